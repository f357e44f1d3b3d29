"""Hooks of the mkdocs site: equations become MathML, and the stored notebooks become pages.

Both happen as the site is built, so that reading it needs no script from elsewhere.
"""

import html
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files

NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"
_EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def mathml(latex: str, displayed: bool) -> str:
    markup = convert(latex.strip(), display="block" if displayed else "inline")
    # The converter prints a command that it does not know as text.
    if unknown := re.search(r"\\[A-Za-z]+", markup):
        raise PluginError(f"{unknown[0]} cannot be set as MathML, in {latex}")
    return re.sub(r"<mi>(sin|cos|tan|ln|log|exp)</mi>", r'<mi class="function">\1</mi>', markup)


def _output(output: dict[str, Any]) -> str:
    data = {kind: "".join(part) for kind, part in output.get("data", {}).items()}
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            return f'<p><img alt="The output of the code above" src="data:{kind};base64,{data[kind]}"></p>'
    if "text/html" in data:
        return f'<div class="output">{data["text/html"]}</div>'
    return f"```text\n{(data.get('text/plain') or ''.join(output.get('text', ''))).rstrip()}\n```"


def _cells(notebook: Path) -> Iterator[str]:
    for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            yield f"```python\n{source}\n```"
            yield from map(_output, cell["outputs"])
        else:
            yield source.replace("](../docs/", "](").replace(".ipynb)", ".md)")


def on_files(files: Files, config: Any) -> Files:
    for notebook in sorted(NOTEBOOKS.glob("*.ipynb")):
        page = "\n\n".join([*_cells(notebook), f"[Download this notebook]({notebook.name})"])
        files.append(File.generated(config, f"{notebook.stem}.md", content=page))
        files.append(File.generated(config, notebook.name, abs_src_path=str(notebook)))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    return re.sub(r"\]\(\.\./notebooks/([\w-]+)\.ipynb\)", r"](\1.md)", markdown)


def on_page_content(content: str, **_: Any) -> str:
    def equation(found: re.Match[str]) -> str:
        tag, latex = found[1], html.unescape(found[2])
        return f'<{tag} class="equation">{mathml(latex, displayed=tag == "div")}</{tag}>'

    return _EQUATION.sub(equation, content)

"""Writes measured figures into the manual.

A page of docs/ asks for a table with the line `<!-- table NAME -->`. `write_table` puts the table there,
between two comments that name the command, and replaces it each time that the command runs.
"""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parents[1] / "docs"
FIGURES = DOCS / "figures"
BLOCK = re.compile(
    r"^<!-- table (?P<name>[\w-]+)"
    r"(?:: (?P<command>[^\n]+) -->\n.*?^<!-- end of table (?P=name): (?P=command))? -->$",
    re.MULTILINE | re.DOTALL,
)


def markdown_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """Cells are printed as they come, but for a true minus sign before a number."""
    lines = [_line(header), "|" + "---|" * len(header)]
    for row in rows:
        if len(row) != len(header):
            raise ValueError(f"the row {row} has {len(row)} cells, and the header {len(header)}")
        lines.append(_line(row))
    return "\n".join(lines)


def _line(cells: Sequence[object]) -> str:
    line = "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"
    return re.sub(r"(?<=[ (])-(?=\d)", "−", line)


def write_table(
    name: str, command: str, header: Sequence[object], rows: Iterable[Sequence[object]], note: str = ""
) -> None:
    """Print a table, and write it into the page of docs/ that asks for `name`.

    `command` is the one that writes it again, such as "python -m validation.uikku paper". `note` goes below
    the table: the hardware, or a sentence with a measured figure.
    """
    table = "\n\n".join(filter(None, (markdown_table(header, rows), note)))
    print(table, end="\n\n", flush=True)
    block = f"<!-- table {name}: {command} -->\n\n{table}\n\n<!-- end of table {name}: {command} -->"
    for page in sorted(DOCS.rglob("*.md")):
        text = page.read_text(encoding="utf-8")
        for found in BLOCK.finditer(text):
            if found["name"] == name:
                page.write_text(text[: found.start()] + block + text[found.end() :], encoding="utf-8")
                return
    raise LookupError(f"no page of {DOCS} has the line <!-- table {name} -->")


def save_figure(figure: "Figure", name: str) -> None:
    figure.savefig(FIGURES / f"{name}.png", dpi=100)

"""Runs the manual. docs/architecture.md, under Tests, gives the rules."""

import argparse
import json
import re
import runpy
import shlex
import sys
import tomllib
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import jsonschema
import pytest
from typer.main import get_command
from typer.testing import CliRunner

import icefem
from icefem.case.schema import SHIPPED
from icefem.case.study import read_study
from icefem.cli.app import app
from icefem.examples import example_path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = get_command(app).commands
FENCE = re.compile(r"^(?:<!-- (not run|file): (.+) -->\n)?```(\w*)\n((?s:.*?))^```$", re.MULTILINE)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


class Block(NamedTuple):
    mark: str
    note: str
    language: str
    text: str


def blocks(page):
    return [Block(*found) for found in FENCE.findall(page.read_text(encoding="utf-8"))]


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def shell_lines(text):
    lines = (shlex.split(line, comments=True) for line in text.replace("\\\n", " ").splitlines())
    return [words for words in lines if words]


def run_command(words):
    assert words[0] == "icefem", f"{shlex.join(words)}: cannot run here; mark its block as not run"
    done = CliRunner().invoke(app, words[1:], catch_exceptions=False)
    assert done.exit_code == 0, f"{shlex.join(words)}\n{done.output}"


def parse_command(words):
    if words[0] == "icefem":
        COMMANDS[words[1]].make_context(words[1], words[2:])
    elif words[0] == "make":
        assert f"\n{words[1]}:" in (ROOT / "Makefile").read_text(encoding="utf-8")
    elif words[:2] == ["python", "-m"]:
        assert find_spec(words[2]), f"there is no module {words[2]}"
        if words[2].startswith("validation.") and words[3:]:
            parse_script(words[2], words[3:])


class Parsed(Exception):
    pass


def parse_script(module, arguments):
    """Runs a script as far as reading its arguments."""
    source = Path(find_spec(module).origin).read_text(encoding="utf-8")
    if "parse_args(" not in source:  # it looks its words up in sys.argv
        assert all(f'"{word}"' in source for word in arguments), module
        return
    parse = argparse.ArgumentParser.parse_args

    def parse_and_stop(parser):
        parse(parser, arguments)
        raise Parsed

    with pytest.MonkeyPatch.context() as patch, pytest.raises(Parsed):
        patch.setattr(argparse.ArgumentParser, "parse_args", parse_and_stop)
        patch.delitem(sys.modules, module, raising=False)
        runpy.run_module(module, run_name="__main__")


def laid_over(base, keys):
    if not (isinstance(base, dict) and isinstance(keys, dict)):
        return keys
    return base | {key: laid_over(base.get(key), value) for key, value in keys.items()}


def check_toml(text, example):
    """A fragment is laid over `example`; a whole file has none."""
    keys = tomllib.loads(text)
    jsonschema.validate(keys, json.loads(SHIPPED.read_bytes()))
    base = tomllib.loads(example_path(example).read_text()) if example else {}
    case = laid_over(base, keys)
    if "vary" in case:
        study = read_study(case)
        case = study.data({each.key: (each.levels or each.ends)[0] for each in study.varied})
    icefem.read_case(case)


# The examples of the reference are those of --help, which tests/cli reads.
WITH_BLOCKS = [page for page in PAGES if blocks(page) and not page.name.startswith("reference-")]


@pytest.mark.parametrize("page", WITH_BLOCKS, ids=lambda page: page.stem)
def test_blocks_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for mark, note, language, text in blocks(page):
        assert language in ("sh", "python", "toml", "text", "json", "csv"), f"name the language of:\n{text}"
        if mark == "file":
            Path(note).write_text(text, encoding="utf-8")
        if language == "sh":
            for words in shell_lines(text):
                (parse_command if mark == "not run" else run_command)(words)
        elif language == "python":
            code = compile(text, page.name, "exec")
            if mark != "not run":
                exec(code, names)
        elif language == "toml" and mark != "not run":
            example = "pc6-side" if page.stem == "drawn-side" else "small-panel"
            check_toml(text, None if mark == "file" else example)


def test_commands_in_running_text_exist():
    flags = {name: {"--help"}.union(*(each.opts for each in it.params)) for name, it in COMMANDS.items()}
    examples = {*icefem.new().examples, "EXAMPLE"}
    for page in PAGES:
        spans = [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", prose(page))]
        scripts = [span for span in spans if span.startswith(("python -m ", "make "))]
        for span in scripts:
            parse_command(shlex.split(span))
        modules = [span.split()[2] for span in scripts if span.startswith("python")]
        named = [Path(find_spec(module).origin).read_text(encoding="utf-8") for module in modules]
        for span in spans:
            used, place = set(re.findall(r"(?<!\S)--[a-z-]+", span)), f"{page.name}: `{span}`"
            if found := re.match(r"icefem ([a-z][a-z-]*) ?(\S*)", span):
                assert used <= flags[found[1]], place
                assert found[1] != "new" or found[2] in {*examples, ""}, place
            elif found := re.match(r"icefem\.(\w+)\(", span):
                assert found[1] in icefem.__all__, place
            elif span.startswith("--") and not any(span.split()[0] in source for source in named):
                assert used <= set().union(*flags.values()), place


def anchors(page):
    """As GitHub makes them of headings."""
    headings = re.findall(r"^#+ (.+)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_and_the_site_list_every_page():
    readme, site = prose(PAGES[0]), (ROOT / "mkdocs.yml").read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == ["index.md"]
    assert [page.name for page in PAGES[1:] if f" {page.name}\n" not in site] == []


def test_every_figure_is_shown():
    shown = "".join(map(prose, PAGES))
    assert [each.name for each in (ROOT / "docs/figures").iterdir() if f"/{each.name})" not in shown] == []

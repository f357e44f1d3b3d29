"""The tables that the scripts of validation/ write into the manual."""

import re
from importlib.util import find_spec

import pytest

from validation import tables


def test_every_table_is_closed_and_names_a_script_that_exists():
    names = []
    for page in tables.DOCS.rglob("*.md"):
        text = page.read_text(encoding="utf-8")
        blocks = list(tables.BLOCK.finditer(text))
        assert len(blocks) == len(re.findall(r"^<!-- table ", text, re.MULTILINE)), page.name
        for block in blocks:
            assert block["command"], f"{page.name}: the table {block['name']} has not been written"
            module = re.match(r"python -m (validation\.[\w.]+)", block["command"])
            assert module and find_spec(module[1]), f"{page.name}: {block['command']}"
            names.append(block["name"])
    assert len(names) == len(set(names))


def test_a_table_is_replaced_and_the_rest_of_its_page_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "DOCS", tmp_path)
    page = tmp_path / "page.md"
    page.write_text("Before.\n\n<!-- table a -->\n\n<!-- table a-b -->\n\nAfter.\n", encoding="utf-8")
    tables.write_table("a-b", "python -m validation.b", ["x"], [[1]])
    tables.write_table("a", "python -m validation.old", ["x"], [[1], [2]], note="Old.")
    tables.write_table("a", "python -m validation.a --all", ["side", "%"], [["pc-6|7", "-1.5"]])
    assert page.read_text(encoding="utf-8").split("\n\n") == [
        "Before.",
        "<!-- table a: python -m validation.a --all -->",
        "| side | % |\n|---|---|\n| pc-6\\|7 | −1.5 |",
        "<!-- end of table a: python -m validation.a --all -->",
        "<!-- table a-b: python -m validation.b -->",
        "| x |\n|---|\n| 1 |",
        "<!-- end of table a-b: python -m validation.b -->",
        "After.\n",
    ]
    with pytest.raises(LookupError, match="table c"):
        tables.write_table("c", "python -m validation.c", ["x"], [])
    with pytest.raises(ValueError, match="2 cells"):
        tables.write_table("a", "python -m validation.a", ["x"], [[1, 2]])

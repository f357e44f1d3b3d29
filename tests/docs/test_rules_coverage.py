"""docs/rules-coverage.md against the rule text's own headings, and against the checklist."""

import re
from pathlib import Path

from icefem.rules.confirmation import ITEMS

PAGE = (Path(__file__).parents[2] / "docs" / "rules-coverage.md").read_text(encoding="utf-8")


def listed(chapter):
    section = PAGE.split(f"### KR Chapter {chapter}")[1].split("\n### ")[0]
    for cell in re.findall(r"^\| (\d{3}[^|]*) \|", section, re.MULTILINE):
        for first, last in re.findall(r"(\d+)(?: to (\d+))?", cell):
            yield from range(int(first), int(last or first) + 1)


def test_every_clause_of_the_guidance_has_a_row(shared):
    text = (shared / "sources" / "kr-ice-guidance-2024.txt").read_text(encoding="utf-8")
    chapters = re.split(r"^#+ (?:CHAPTER \d|ANNEX 1) .*$", text, flags=re.MULTILINE)[1:5]
    for number, chapter in enumerate(chapters, 1):
        clauses = {int(each) for each in re.findall(r"^[#* ]*(\d{3,4})\. [A-Z]", chapter, re.MULTILINE)}
        assert len(clauses) > 20 and clauses - set(listed(number)) == set()


def test_the_page_and_the_checklist_name_the_same_items():
    tables = "".join(re.findall(r"^\|.*$", PAGE.split("### Machinery\n")[0], re.MULTILINE))
    named = set(re.findall(r"`([a-z][a-z\d-]*)`", tables)) - {"power", "check"}
    grouped = {item.key for item in ITEMS if re.fullmatch(r"KR Ch 4 4\d\d", item.clause)}
    assert named | grouped == {item.key for item in ITEMS}

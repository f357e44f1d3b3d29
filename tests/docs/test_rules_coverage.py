"""docs/rules-coverage.md and the checklist, against the rule text's own headings."""

import re
from pathlib import Path

from icefem.rules.confirmation import ITEMS

PAGE = (Path(__file__).parents[2] / "docs" / "rules-coverage.md").read_text(encoding="utf-8")


def accounted_for(chapter):
    """The clauses in the page's brackets, and those of the checklist."""
    section = PAGE.split(f"### KR Chapter {chapter}")[1].split("\n### ")[0]
    cited = re.findall(r"\((\d{3}[^)]*)\)", section)
    cited += [item.clause for item in ITEMS if item.clause.startswith(f"KR Ch {chapter} ")]
    for first, last in re.findall(r"(\d{3,4})(?: to (\d{3,4}))?", "; ".join(cited)):
        yield from range(int(first), int(last or first) + 1)


def test_every_clause_of_the_guidance_is_accounted_for(shared):
    text = (shared / "sources" / "kr-ice-guidance-2024.txt").read_text(encoding="utf-8")
    chapters = re.split(r"^#+ (?:CHAPTER \d|ANNEX 1) .*$", text, flags=re.MULTILINE)[1:5]
    for number, chapter in enumerate(chapters, 1):
        clauses = {int(each) for each in re.findall(r"^[#* ]*(\d{3,4})\. [A-Z]", chapter, re.MULTILINE)}
        assert len(clauses) > 20 and clauses - set(accounted_for(number)) == set(), number

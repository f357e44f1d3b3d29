"""The scantlings that the rules ask of an area: a quick choice, or the lightest that add to its own."""

from collections.abc import Mapping, Sequence
from functools import cache
from math import inf
from typing import Any

from icefem.case.model import Case
from icefem.case.reading import validate
from icefem.case.side.grillage import FRAMES
from icefem.case.side.members import grade_alone
from icefem.case.side.section import Section
from icefem.case.steel import Steel
from icefem.commands.size.by_rules import lightest_by_rules
from icefem.commands.size.choices import Choices
from icefem.commands.size.scantlings import Scantlings, Size, given_spacing, kind
from icefem.structure.mass import amount
from icefem.structure.standard_sizes import PLATES_MM, standard_sections


class _NoLighter(Choices):
    def _sizes(self, part: str) -> Sequence[Size]:
        own = self.given[part]
        return [own, *(each for each in super()._sizes(part) if amount(each) > amount(own))]


class _Shortlisted(Choices):
    """One tee for each standard web of usual slenderness."""

    def _sizes(self, part: str) -> Sequence[Size]:
        if kind(part) == "plate" or part in self.unchecked:
            return PLATES_MM if kind(part) == "plate" else [self.given[part]]
        room = self.given.spacing / (2 if self.case.grillage.intermediate_frames else 1)
        return [
            each for each in _shortlist() if kind(part) not in FRAMES or each.flange_width < (room or inf)
        ]


@cache
def _shortlist() -> list[Section]:
    by_web: dict[tuple[float, float], list[Section]] = {}
    for each in standard_sections("T"):
        if 15 <= each.web_height / each.web_thickness <= 50:
            by_web.setdefault((each.web_height, each.web_thickness), []).append(each)
    usual = (
        min(tees, key=lambda each: abs(each.flange_area / each.web_area - 0.5)) for tees in by_web.values()
    )
    return sorted(usual, key=amount)


def suggestion(case: Case) -> tuple[Scantlings, list[str]]:
    """For each part in turn, the first size of a short list that passes; and the parts that found one.

    It is much quicker than `icefem size`, and a little heavier.
    """
    choices, found = _Shortlisted(_ungraded(case), given_spacing(case.grillage)), list[str]()
    design = choices.given
    for part in (each for each in choices.parts if each not in choices.unchecked):
        trials = (design.having(part, size) for size in choices.sizes[part])
        if passing := next((each for each in trials if choices.ruling(each, part).passes), None):
            design, found = passing, [*found, part]
    return design, found


def reinforced(case: Case) -> Scantlings:
    """The lightest with no part lighter than given. Raises `InputError` if no standard size passes."""
    return lightest_by_rules(_NoLighter(_ungraded(case), given_spacing(case.grillage)))


def _ungraded(case: Case) -> Case:
    """Also without the keys of `[size]` that would hold a part back or waive a check."""
    data = _without_grades(case.model_dump(exclude_unset=True))
    if size := data.get("size"):
        data["size"] = {key: size[key] for key in size.keys() - {"keep", "waive_frame_strength"}}
    return validate(Case, data, case.source)


def _without_grades(data: Any) -> Any:
    """A grade that is not tough enough is mended by another grade, and adds no steel."""
    if isinstance(data, list | tuple):
        return [_without_grades(each) for each in data]
    if not isinstance(data, Mapping):
        return data
    return {
        key: {"yield_mpa": Steel.model_validate(grade_alone(value)).yield_stress}
        if key == "steel" and value
        else _without_grades(value)
        for key, value in data.items()
    }

"""The scantlings that the rules ask of an area: the lightest of all, or the lightest that add to its own."""

from collections.abc import Mapping, Sequence
from typing import Any

from icefem.case.model import Case
from icefem.case.reading import validate
from icefem.case.side.members import grade_alone
from icefem.case.steel import Steel
from icefem.commands.size.by_rules import lightest_by_rules
from icefem.commands.size.choices import Choices
from icefem.commands.size.scantlings import Scantlings, Size, given_spacing
from icefem.structure.mass import amount


class _NoLighter(Choices):
    def _sizes(self, part: str) -> Sequence[Size]:
        own = self.given[part]
        return [own, *(each for each in super()._sizes(part) if amount(each) > amount(own))]


def lightest(case: Case, keep_given: bool = False) -> Scantlings:
    """At the case's own spacings. Raises `InputError` if no standard size passes."""
    data = _without_grades(case.model_dump(exclude_unset=True))
    if size := data.get("size"):
        data["size"] = {key: size[key] for key in size.keys() - {"keep", "waive_frame_strength"}}
    ungraded = validate(Case, data, case.source)
    return lightest_by_rules((_NoLighter if keep_given else Choices)(ungraded, given_spacing(case.grillage)))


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

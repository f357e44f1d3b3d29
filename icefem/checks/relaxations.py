"""Which of a case's optional keys ease a rule check, found by repeating the checks with their defaults."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from typing import Any

from pydantic import BaseModel

from icefem.case.model import Case
from icefem.case.rule_options import RuleOptions
from icefem.checks.checklist import Check, with_note
from icefem.checks.grillage.panel import MEMBERS
from icefem.errors import InputError

Checks = dict[tuple[str, str], Check]

# Beside `[rules]` and its members' tables, the keys with a default that a check can gain by.
_OTHER_KEYS = (
    "rules.stem.vertical_support_spacing_mm",
    *(f"ship.{key}" for key in ("side_angle_deg", "existing", "icebreaker", "bulbous_bow")),
    *(
        f"grillage.{member}.{key}"
        for member in ("frames", "intermediate_frames")
        for key in ("end_brackets", "tripping_brackets")
    ),
    *(f"grillage.{member}.web_stiffeners" for member in ("stringers", "web_frames")),
)
# These describe parts that are not checked without them.
_DESCRIPTIONS = ("belt", "stem", "hull_girder", "plate_structures", "deck_strips", "confirmed")
_ROUNDING = 1e-9


def note_relaxations(
    case: Case, checks: Sequence[Check], check: Callable[[Case], Iterable[Check]]
) -> tuple[list[Check], list[str]]:
    """`checks`, each naming the keys that ease it, and a warning for each check that a key does away with."""
    keys = list(_chosen_keys(case))

    def without(dropped: Iterable[str]) -> Checks:
        try:
            return _by_name(check(reduce(_with_default, dropped, case)))
        except InputError:
            return {}  # The case cannot do without the key, so there is no default to compare with.

    rows, warnings = _by_name(checks), []
    given, plain = dict(rows), without(keys) if keys else {}
    for key in keys:
        others = [other for other in keys if other != key]
        lacking, alone = (without([key]), without(others)) if others else (plain, given)
        for name, before in (plain | lacking).items():
            after = given.get(name)
            effect = _easing(before, after) if name in lacking else ""
            # Where either of two keys gives the same relief, leaving out one of them shows nothing.
            if not effect and name in plain and alone and _easing(plain[name], alone.get(name)):
                effect = _easing(plain[name], after)
            if not effect:
                continue
            note = f"{_typed(case, key)} {effect}"
            if after:
                rows[name] = with_note(rows[name], note)
                continue
            warnings.append(f"{note}.")
            # The check has no row left, so the member's first one tells of it.
            if first := next((each for each in rows if each[0] == name[0]), None):
                rows[first] = with_note(rows[first], note)
    return [rows[each.name, each.quantity] for each in checks], warnings


def _easing(before: Check, after: Check | None) -> str:
    """How `after` is the easier of the two, in words that follow a key's name; or else ""."""
    if after is None:
        if before.ok is None and before.required is None:
            return ""
        subject = f"{before.name} {before.quantity}".replace("_", " ")
        return f"does away with the check of {subject} by {before.clause}"
    if before.ok is False and after.ok is None:
        return "sets aside a check that would fail"
    if before.ok is False and before.required is None and after.required is not None:
        return "gives a requirement where no scantling would be enough"
    sign = 1 if before.limit == "min" else -1
    if sign * _change(before.required, after.required) < -_ROUNDING:
        eases = "lowers the requirement" if sign > 0 else "raises the limit"
        return f"{eases} from {_figure(before.required, before)}"
    if sign * _change(before.actual, after.actual) > _ROUNDING and not _is_harder(before, after):
        return f"{'raises' if sign > 0 else 'lowers'} the actual value from {_figure(before.actual, before)}"
    return ""


def _is_harder(before: Check, after: Check) -> bool:
    """A longer span widens the attached plate, but asks more than that gives."""
    return after.ok is None or _change(before.utilisation, after.utilisation) > 0


def _change(before: float | str | None, after: float | str | None) -> float:
    """Relative; 0 unless both are numbers."""
    if isinstance(before, int | float) and isinstance(after, int | float) and before != after:
        return (after - before) / max(abs(before), abs(after))
    return 0.0


def _figure(value: Any, check: Check) -> str:
    return f"{value:{'.0f' if value >= 1000 else '.4g'}} {check.unit}"


def _by_name(checks: Iterable[Check]) -> Checks:
    return {(check.name, check.quantity): check for check in checks}


def _chosen_keys(case: Case) -> Iterator[str]:
    """The dotted keys that the case sets to other than their defaults."""
    general = (f"rules.{key}" for key in RuleOptions.model_fields if key not in (*MEMBERS, *_DESCRIPTIONS))
    of_members = (
        f"rules.{member}.{key}"
        for member in MEMBERS
        for key in type(getattr(case.rules, member)).model_fields
    )
    for key in (*general, *of_members, *_OTHER_KEYS):
        table, name = _locate(case, key)
        if table is not None and getattr(table, name) != type(table).model_fields[name].default:
            yield key


def _locate(case: Case, key: str) -> tuple[Any, str]:
    *path, name = key.split(".")
    return reduce(getattr, path, case), name


def _with_default(table: Any, key: str) -> Any:
    name, _, rest = key.partition(".")
    value = _with_default(getattr(table, name), rest) if rest else type(table).model_fields[name].default
    return table.model_copy(update={name: value})


def _typed(case: Case, key: str) -> str:
    """The key and its value, as in the file."""
    value = getattr(*_locate(case, key))
    if isinstance(value, BaseModel):
        return key
    if isinstance(value, tuple):
        return f"{key} = [{', '.join(f'{each:g}' for each in value)}]"
    if isinstance(value, bool):
        return f"{key} = {str(value).lower()}"
    return f"{key} = {value:g}" if isinstance(value, int | float) else f'{key} = "{value}"'

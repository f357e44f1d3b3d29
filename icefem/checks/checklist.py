"""A rule check, and the checklist on which the checks of one case are gathered."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from icefem.rules.common import OutOfRange, Overloaded
from icefem.rules.formula import Terms, evaluate, used

STRENGTH = ("section_modulus", "shear_area")
UNITS = {
    "section_modulus": "cm3",
    "shear_area": "cm2",
    **dict.fromkeys(("area", "upper_area", "platform_area"), "cm2"),
    "stiffener_inertia": "cm4",
    **dict.fromkeys(("steel_grade", "stability", "region", "stiffeners"), ""),
    "engine_output": "kW",
    **dict.fromkeys(("bending_stress", "shear_stress", "buckling_stress", "shear_buckling_stress"), "MPa"),
    **dict.fromkeys(("extent_above", "extent_below", "forward_draught"), "m"),
}
CONFIRMED = "confirmed in the file, not computed"


@dataclass(frozen=True)
class Check:
    """One requirement. `ok` is None where it could not be checked, and `reason` then says why.

    On a check that was made, `reason` explains a failure without figures, or names an assumption, a key
    that eases the check, or one that the clause ignores.
    `required` is a minimum, or a maximum where `limit` is "max". Either way a `utilisation`
    above 1 fails, and so does a negative `margin`, which is in the check's unit. Steel grades are text.
    `member` is the kind of part, and `name` says which one, as "web frame 48".
    `doubt` names the reading of the rule text that the check rests on, where that is uncertain.
    `formula` gives `required` from its `terms`, as `rules.formula` works it out. A plain limit has none.
    """

    member: str
    quantity: str
    clause: str
    required: float | str | None
    actual: float | str | None
    unit: str
    utilisation: float | None = None
    ok: bool | None = None
    margin: float | None = None
    limit: str = "min"
    reason: str = ""
    doubt: str = ""
    name: str = field(default="", kw_only=True)
    formula: str = field(default="", kw_only=True)
    terms: dict[str, float] = field(default_factory=dict, kw_only=True, hash=False)

    def __post_init__(self) -> None:
        if not self.name:
            object.__setattr__(self, "name", self.member.replace("_", " "))


def with_note(check: Check, note: str) -> Check:
    """The check with one more remark in its `reason`."""
    return replace(check, reason="; ".join(filter(None, (check.reason, note))))


@dataclass
class Checklist:
    """Checks in the order made, with the warnings and the figures that they rest on."""

    checks: list[Check] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    basis: dict[str, dict[str, float]] = field(default_factory=dict)

    def row(self, member: str, quantity: str, clause: str, doubt: str = "", unit: str | None = None) -> "Row":
        """The `unit` is by default that of the quantity."""
        return Row(self, member, quantity, clause, doubt, UNITS.get(quantity, "mm") if unit is None else unit)

    def note(self, member: str, quantities: Collection[str], note: str) -> None:
        """Adds a remark to those of the member's checks that are on the checklist."""
        self.checks[:] = [
            with_note(check, note) if check.member == member and check.quantity in quantities else check
            for check in self.checks
        ]

    def name_last(self, name: str) -> None:
        self.name_from(-1, name)

    def name_from(self, first: int, name: str) -> None:
        """Names the member of the checks that were added from that index on."""
        self.checks[first:] = [replace(check, name=name) for check in self.checks[first:]]

    def note_last(self, note: str) -> None:
        self.checks[-1] = with_note(self.checks[-1], note)


@dataclass
class Row:
    """A check that is named and still to be made."""

    checklist: Checklist
    member: str
    quantity: str
    clause: str
    doubt: str
    unit: str
    limit: str = "min"
    formula: str = ""
    terms: dict[str, float] = field(default_factory=dict)

    def by(self, formula: str, terms: Terms) -> "Row":
        """The same row, with the formula of its requirement."""
        self.formula, self.terms = formula, used(formula, terms)
        return self

    def at_least_by(self, formula: str, terms: Terms, actual: float | None, key: str = "") -> None:
        """Against what the formula itself gives."""
        self.by(formula, terms).at_least(evaluate(formula, terms), actual, key)

    def at_least(self, required: float | None, actual: float | None, key: str = "", needs: str = "") -> None:
        """`key` is the input that would give `actual`, and `needs` that for `required`, where missing."""
        self._compare("min", required, actual, key, needs)

    def at_most(self, required: float | None, actual: float | None, key: str = "", needs: str = "") -> None:
        self._compare("max", required, actual, key, needs)

    def at_most_degrees(self, required: float, actual: float | None, key: str = "") -> None:
        """Of temperatures, whose ratio means nothing."""
        if actual is None:
            self.at_most(required, None, key)
        else:
            self._add(required, actual, ok=actual <= required, margin=required - actual, limit="max")

    def verdict(
        self, ok: bool | None, required: float | str | None, actual: float | str | None, reason: str = ""
    ) -> None:
        """A check that is no comparison of two numbers."""
        self._add(required, actual, ok=ok, reason=reason, limit=self.limit)

    def unchecked(self, reason: str, actual: float | str | None = None) -> None:
        self.verdict(None, None, actual, reason)

    def left_to_confirm(
        self, item: str, confirmed: Collection[str], reason: str, actual: float | str | None = None
    ) -> None:
        """A requirement that a person settles, and then lists as `item` in `rules.confirmed`."""
        if item in confirmed:
            self.verdict(True, None, actual, f"{reason}: {CONFIRMED}")
        else:
            self.unchecked(f'{reason}; once that is met, add "{item}" to rules.confirmed', actual)

    @contextmanager
    def if_defined(self, actual: float | str | None) -> Iterator["Row"]:
        """Where the formula inside has no value, the check fails or is listed as not made."""
        try:
            yield self
        except Overloaded as error:
            self.verdict(False, None, actual, str(error))
        except OutOfRange as error:
            self.unchecked(str(error), actual)
            name = f"{self.member} {self.quantity}".replace("_", " ")
            self.checklist.warnings.append(f"{self.clause}, {name}, is not checked: {error}.")

    def _compare(
        self, limit: str, required: float | None, actual: float | None, key: str, needs: str
    ) -> None:
        if required is None:
            self.unchecked(f"give {needs}", actual)
        elif actual is None:
            self._add(required, None, limit=limit, reason=f"give {key}")
        else:
            demand, supply = (required, actual) if limit == "min" else (actual, required)
            utilisation = demand / supply if supply > 0 else None
            # The allowance is for rounding alone: a plate of exactly the required thickness passes.
            ok = demand <= supply * (1 + 1e-9)
            self._add(required, actual, utilisation=utilisation, ok=ok, margin=supply - demand, limit=limit)

    def _add(self, required: float | str | None, actual: float | str | None, **outcome: Any) -> None:
        if required is not None:
            outcome |= {"formula": self.formula, "terms": self.terms}
        names = self.member, self.quantity, self.clause
        self.checklist.checks.append(Check(*names, required, actual, self.unit, doubt=self.doubt, **outcome))

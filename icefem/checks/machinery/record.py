"""How the machinery's checks are written down, and how one that lacks an input comes to be listed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from icefem.checks.checklist import Checklist, Row, with_note
from icefem.rules.common import OutOfRange

Value = TypeVar("Value")


class Lacking(Exception):
    """A figure cannot be had; the message is the reason on each check that needs it."""


class Figure(NamedTuple):
    """A load with the assumption and the doubtful reading that it rests on; without a value, the reason."""

    value: float | None
    note: str = ""
    doubt: str = ""

    def need(self) -> float:
        if self.value is None:
            raise Lacking(self.note)
        return self.value


def need(value: Value | None, key: str) -> Value:
    """The value of an optional key below `[machinery]`."""
    if value is None:
        raise Lacking(f"give machinery.{key}")
    return value


def joined(*remarks: str) -> str:
    return "; ".join(dict.fromkeys(filter(None, remarks)))


@dataclass
class Entry:
    """One check in the making."""

    row: Row
    note: str = ""

    def using(self, figure: Figure) -> float:
        """The figure's value. What it rests on is marked on the check."""
        value = figure.need()
        self.mark(figure.note, figure.doubt)
        return value

    def mark(self, note: str = "", doubt: str = "") -> None:
        self.note, self.row.doubt = joined(self.note, note), joined(self.row.doubt, doubt)

    def at_least(self, required: float, actual: float | None, key: str = "") -> None:
        self.row.at_least(required, actual, f"machinery.{key}")

    def at_most(self, allowed: float, actual: float | None, key: str = "") -> None:
        self.row.at_most(allowed, actual, f"machinery.{key}")


@dataclass(frozen=True)
class Part:
    """A part of the machinery, whose checks go on `checklist`."""

    checklist: Checklist
    member: str
    clause: str
    name: str = ""

    @contextmanager
    def check(self, quantity: str, unit: str = "", clause: str = "") -> Iterator[Entry]:
        """The block makes one comparison. If it lacks an input or a formula, that is listed as not made."""
        scratch = Checklist()
        entry = Entry(scratch.row(self.member, quantity, clause or self.clause, unit=unit))
        try:
            yield entry
        except (Lacking, OutOfRange) as reason:
            entry.row.unchecked(str(reason))
        for check in scratch.checks:
            # The reason of a check that was not made says what to give, and nothing else.
            noted = check if check.ok is None else with_note(check, entry.note)
            self.checklist.checks.append(replace(noted, name=self.name or check.name))

    def unchecked(self, quantity: str, reason: str) -> None:
        with self.check(quantity) as entry:
            entry.row.unchecked(reason)

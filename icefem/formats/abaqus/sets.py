"""A deck's node sets and element sets."""

from dataclasses import dataclass

import numpy as np

from icefem.errors import InputError
from icefem.formats.abaqus.assembly import Assembly, Scope
from icefem.formats.abaqus.cards import Card
from icefem.formats.imported_mesh import Numbering, listed, suggestion
from icefem.formats.includes import Line, is_label


@dataclass(frozen=True, eq=False)
class SetMembers:
    """A set's indices. Decks keep sets of things long deleted, so a `fault` counts only on use."""

    indices: np.ndarray
    repeats: bool = False
    fault: InputError | None = None


class Sets:
    """The sets of nodes, or of elements. Those of an instance are named `INSTANCE.SET`."""

    def __init__(self, numbering: Numbering, assembly: Assembly) -> None:
        self.numbering = numbering
        self.named: dict[str, SetMembers] = {}
        self._instances = {scope.prefix: scope for scope in assembly.instances}
        self._outside, self._prefixes = assembly.outside, assembly.prefixes
        self._lone = assembly.instances[0].prefix if len(assembly.instances) == 1 else ""
        self._unsorted: set[str] = set()

    def add(self, name: str, *more: SetMembers) -> None:
        parts = [*([self.named[name]] if name in self.named else []), *more]
        joined = np.concatenate([np.arange(0), *(each.indices for each in parts)])
        indices = np.unique(joined)
        repeats = len(indices) < len(joined) or any(each.repeats for each in parts)
        self.named[name] = SetMembers(indices, repeats, next((e.fault for e in parts if e.fault), None))

    def read(self, card: Card, scope: Scope) -> None:
        """Add an `*NSET` or `*ELSET` card."""
        instance = card.parameters.get("INSTANCE")
        if not (within := scope if instance is None else self._instances.get(f"{instance}.")):
            raise card.line.refused(f"there is no instance named {instance}")
        name = scope.prefix + card.required(card.keyword)
        if "UNSORTED" in card.parameters:
            self._unsorted.add(name)
        generated = "GENERATE" in card.parameters
        found = []
        for line, row in card.rows(3 if generated else 0):
            if generated:
                found.append(self._generated(line, row, within))
            else:
                found += [self.members(field, line, within) for field in row if field]
            if len(found) > 1000 or sum(len(each.indices) for each in found[-len(row) :]) > 10_000:
                self.add(name, *found)
                found = []
        self.add(name, *found)

    def _generated(self, line: Line, row: list[str], scope: Scope) -> SetMembers:
        first, last = line.whole(row[0], "the first number"), line.whole(row[1], "the last number")
        if last < first:
            raise line.refused("the last number must not be below the first")
        step = line.whole(row[2] or "1", "the increment")
        found = self.numbering.between(scope.base + first, scope.base + last, step)
        return SetMembers(
            self.numbering.between(first, last, step) if self._lone and not len(found) else found
        )

    def members(self, field: str, line: Line, scope: Scope | None = None) -> SetMembers:
        """What a field of a data line stands for: one number, or a set."""
        kind, scope = self.numbering.kind, scope or self._outside
        instance = self._instance_of(field) if "." in field else None
        if is_label(number := field.removeprefix(instance.prefix) if instance else field):
            found = np.array([self._index(int(number), instance or scope)])
            if found[0] < 0:
                return SetMembers(found[:0], fault=line.refused(f"{kind} {field} is not defined"))
            return SetMembers(found)
        for name in (scope.prefix + field, field, self._lone + field):
            if name in self.named:
                return self.named[name]
        problem = f"there is no {kind} set named {field[:80]!r}; {suggestion(field, self.named)}"
        return SetMembers(np.arange(0), fault=line.refused(problem))

    def used(self, field: str, line: Line, scope: Scope | None = None) -> SetMembers:
        """As `members`, for a field that bears on the answer."""
        found = self.members(field, line, scope)
        if found.fault:
            raise found.fault
        if not len(found.indices):
            raise line.refused(f"the {self.numbering.kind} set {field} is empty")
        return found

    def in_order(self, field: str, line: Line, scope: Scope) -> np.ndarray:
        """By rising number, as sets are paired in equations."""
        indices = self.used(field, line, scope).indices
        if len(indices) > 1 and self._unsorted & {field, scope.prefix + field, self._lone + field}:
            raise line.refused(
                f"the set {field} is UNSORTED, which is not supported here; name its nodes one by one"
            )
        return indices[np.argsort(self.numbering.ids[indices])]

    def indices(self, numbers: list[int], line: Line, scope: Scope) -> list[int]:
        found = [self._index(number, scope) for number in numbers]
        if -1 in found:
            raise line.refused(f"{self.numbering.kind} {numbers[found.index(-1)]} is not defined")
        return found

    def _index(self, number: int, scope: Scope) -> int:
        """Outside a lone instance, a number may also be one of that."""
        index = self.numbering.index(scope.base + number)
        return self.numbering.index(number) if index < 0 and self._lone else index

    def name(self, indices: np.ndarray) -> str:
        ids = self.numbering.ids
        return listed(self.numbering.kind, ids[indices[indices < len(ids)]], self._prefixes)

    def valid(self) -> dict[str, np.ndarray]:
        """The sets without a fault. The instances' also go by their short names, where those are free."""
        sets = {name: each.indices for name, each in self.named.items() if not each.fault}
        short: dict[str, list[np.ndarray]] = {}
        for name, indices in sets.items():
            if instance := self._instance_of(name):
                short.setdefault(name.removeprefix(instance.prefix), []).append(indices)
        return {name: np.concatenate(parts) for name, parts in short.items()} | sets

    def _instance_of(self, name: str) -> Scope | None:
        heads = (name[: at + 1] for at, letter in enumerate(name[:200]) if letter == ".")
        return next(filter(None, map(self._instances.get, heads)), None)

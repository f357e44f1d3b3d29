"""Everything that stands in the way of reading a file, told in one refusal."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from icefem.errors import InputError
from icefem.formats.includes import Line, Refusal

_MAX_KINDS = 30
_FIGURE = re.compile(r"(?<![\w*])[-+]?\d[\d.e+-]*")


class Obstacles:
    """Obstacles are counted together if they have the same `kind`, and differ only in their figures."""

    def __init__(self) -> None:
        self._first: dict[str, InputError] = {}
        self._counts: dict[str, int] = {}

    def add(self, line: Line, problem: str, count: int = 1, kind: str = "") -> None:
        self._note(line.refused(problem), count, kind)

    @contextmanager
    def noting(self, kind: str = "", count: int = 1) -> Iterator[None]:
        """An `InputError` inside is noted, and reading goes on after the block."""
        try:
            yield
        except InputError as error:
            self._note(error, count, kind)

    def refuse(self) -> None:
        """Raise, if there is any obstacle."""
        found = [
            f"{error}" + (f" ({self._counts[kind]:,} in all)" if self._counts[kind] > 1 else "")
            for kind, error in self._first.items()
        ]
        if len(found) == 1:
            raise InputError(found[0])
        if found:
            more = [f"and {len(found) - _MAX_KINDS:,} more"] if len(found) > _MAX_KINDS else []
            title = f"{len(found):,} kinds of obstacle, each with its first line:"
            raise InputError("\n  ".join([title, *found[:_MAX_KINDS], *more]))

    def _note(self, error: InputError, count: int, kind: str) -> None:
        key = f"{kind}: {_FIGURE.sub('', error.problem if isinstance(error, Refusal) else str(error))}"
        self._first.setdefault(key, error)
        self._counts[key] = self._counts.get(key, 0) + count

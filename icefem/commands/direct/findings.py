"""What a direct analysis has found so far, and what its report draws."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from icefem.commands.direct.buckling import Buckle
from icefem.commands.direct.checks import DirectCheck
from icefem.commands.direct.coverage import unmade
from icefem.commands.direct.members import Nominal
from icefem.commands.direct.nonlinear.cycle import Outcome
from icefem.commands.direct.openings import EdgeStress
from icefem.commands.direct.search import Search
from icefem.commands.direct.shell import MeshedSide
from icefem.commands.direct.survey import Row
from icefem.errors import ConvergenceError
from icefem.side.fields import Fields


class MemberState(NamedTuple):
    """One group under the patch of its governing `check`, whose `member` is the group's key.

    `stress` (elements,) is the membrane von Mises stress on `side`. `nominal` are the linear section forces.
    `opening` is the worst one, with that stress under its own patch.
    """

    check: DirectCheck
    side: MeshedSide
    stress: np.ndarray
    nominal: Nominal
    reactions: dict[str, tuple[float, float, float]]
    buckle: Buckle | None
    opening: tuple[EdgeStress, np.ndarray] | None = None


@dataclass
class Findings:
    """`stress_checks` are the linear search's, also where `checks` are those of a nonlinear analysis.

    `maps` (ys, xs) hold each member's maximum nominal utilisation. `fields` are those under the governing
    check's patch.
    """

    scan: Search
    mesh_mm: float | None
    stress_checks: list[DirectCheck]
    maps: dict[str, np.ndarray]
    sections: list[Row]
    connections: list[Row]
    warnings: list[str]
    checks: list[DirectCheck] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)
    states: list[MemberState] = field(default_factory=list)
    fields: Fields | None = None
    equilibrium_error: float | None = None
    failure: str = ""

    @property
    def ranked(self) -> list[DirectCheck]:
        """The checks that have a utilisation, the governing one last."""
        return _ranked(self.checks)

    @contextmanager
    def or_unmade(self, member: str, quantity: str, clause: str) -> Iterator[None]:
        """A failure to converge leaves this row."""
        try:
            yield
        except ConvergenceError as error:
            self.failure = self.failure or str(error)
            self.checks.append(unmade(member, quantity, clause, str(error)))


def highest_of_each(checks: Iterable[DirectCheck]) -> list[DirectCheck]:
    """Each member's check with the highest utilisation, the governing one last."""
    ranked = _ranked(checks)
    return sorted({check.member: check for check in ranked}.values(), key=ranked.index)


def _ranked(checks: Iterable[DirectCheck]) -> list[DirectCheck]:
    made = (check for check in checks if check.utilisation is not None)
    return sorted(made, key=lambda check: check.utilisation or 0)

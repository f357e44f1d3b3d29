"""What others found for the MT Uikku grillages, and icefem's answers to the same questions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import icefem
from icefem.case.model import Case
from icefem.commands.run.result import RunResult
from icefem.examples import example_path

# Kujala, Kõrgesaar and Kämäräinen (2018), Table 3, in kN on one frame.
DESIGNS = ("bow-ias", "bow-ia", "bow-ib", "stern-ias", "stern-ia", "stern-ib")
PAPER_LIMIT_KN = (1050, 804, 697, 446, 317, 183)
PAPER_YIELD_KN = (461, 316, 263, 154, 105, 88)
PAPER_DESIGN_KN = (421, 348, 274, 164, 119, 67)
PAPER_THREE_HINGE_KN = (839, 602, 532, 265, 210, 137)
# The peaks of its equations 5 and 6.
PAPER_PEAK_MPA = {"bow": 9.4, "stern": 6.27}


def uikku(design: str, changes: dict[str, Any] | None = None) -> Case:
    return icefem.read_case(example_path(f"uikku-{design}"), changes)


@dataclass(frozen=True)
class Reference:
    """One cycle by CalculiX 2.20, with S4 shells on a quarter model that was meshed without icefem."""

    design: str
    load_kn: tuple[float, ...]
    deflection_mm: tuple[float, ...]
    set_mm: float
    changes: dict[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return ", ".join(
            [self.design, *(f"{key} = {str(value).lower()}" for key, value in self.changes.items())]
        )

    def case(self, changes: dict[str, Any]) -> Case:
        own = {f"model.{key}": value for key, value in ({"mesh_mm": 44} | self.changes).items()}
        return uikku(self.design, own | changes)

    def solved(self) -> RunResult:
        """icefem's cycle to the load that leaves the same set, on its own locally refined mesh."""
        return icefem.run(self.case({"limits.permanent_set": f"{self.set_mm} mm"}))

    def load_ratios(self, result: RunResult) -> np.ndarray:
        return load_ratios(result, self.deflection_mm, self.load_kn)


def load_ratios(result: RunResult, deflection_mm: Sequence[float], load_kn: Sequence[float]) -> np.ndarray:
    """icefem's load over a reference's, at each of that one's deflections."""
    rising = slice(int(np.argmax(result.curve.load_kn)) + 1)
    mm, kn = np.array(result.curve.deflection_mm[rising]), np.array(result.curve.load_kn[rising])
    # The same set can come with a peak deflection a hair short of the reference's.
    mm, kn = np.append(mm, 2 * mm[-1] - mm[-2]), np.append(kn, 2 * kn[-1] - kn[-2])
    return np.interp(deflection_mm, mm, kn, right=np.nan) / load_kn


# fmt: off
REFERENCES = (
    Reference("bow-ia", (172, 344, 430, 516, 602, 688, 796, 860),
              (3.38, 6.91, 9.41, 12.68, 16.69, 22.65, 38.13, 48.98), 30.39),
    Reference("stern-ia", (77, 154, 192, 231, 270, 308, 346, 385),
              (3.30, 7.67, 11.22, 16.62, 24.96, 33.41, 40.41, 46.64), 29.03),
    Reference("stern-ia", (76, 152, 190, 228, 266, 321, 380),
              (3.28, 7.59, 11.18, 16.68, 25.25, 36.91, 47.00), 29.63, {"mesh_mm": 22}),
    Reference("stern-ia", (82, 164, 205, 246, 287, 328, 369, 410),
              (3.06, 6.85, 9.96, 14.04, 21.31, 30.50, 38.15, 44.81), 28.19, {"flange_offset": True}),
    Reference("stern-ia", (60, 120, 150, 180, 210, 240, 270, 300),
              (2.56, 5.21, 7.15, 9.61, 12.45, 17.63, 30.18, 60.28), 46.29, {"large_deflection": False}),
    Reference("stern-ib", (52, 103, 129, 155, 181, 206, 232, 258),
              (4.18, 10.17, 14.95, 21.61, 29.65, 36.96, 43.71, 50.20), 29.16),
)
# fmt: on

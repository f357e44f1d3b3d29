"""Whether a side loses stability on its way, in a mode that its model does not follow."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icefem.capacity.collapse import LIMIT_POINT_DROP
from icefem.case.model import Case
from icefem.case.side.section import Section
from icefem.side.model import SideModel
from icefem.solver.model import State
from icefem.solver.nonlinear.limit_points import LimitPointSolver
from icefem.solver.nonlinear.stability import ModeClass, critical_mode, unstable_modes

# A web's height over its thickness, times the root of its yield stress: two thirds of what the Polar Class
# rules allow a flat bar and a flanged frame. Stockier frames are spared a test at every step.
_MAX_BAR_SLENDERNESS, _MAX_WEB_SLENDERNESS = 188, 537
# A state below this fraction of the highest load so far decides no capacity.
_MIN_LOAD_RATIO = 0.97


@dataclass(frozen=True, eq=False)
class Instability:
    """By `load_kn` the side has met a bifurcation, in modes of these `classes`; without any, a limit point.

    `motion` (n, 3) is that of the step there. `shape` computes the translations (n, 3) of a mode of the first
    class; at a limit point it is the motion. Without a `load_kn`, the side may be near a bifurcation.
    """

    load_kn: float | None
    classes: tuple[ModeClass, ...]
    motion: np.ndarray
    shape: Callable[[], np.ndarray]

    def __str__(self) -> str:
        if self.load_kn is None:
            return "Slender flat bars that are not perfectly straight may trip."
        if not self.classes:
            return "A side that is not perfectly straight may reach its limit point sooner."
        is_hidden = all(map(any, self.classes))
        mode = "a mode that symmetry hides, such as tripping" if is_hidden else "a buckling mode"
        return (
            f"By {self.load_kn:.4g} kN the side has lost stability in {mode}. This model may not follow that "
            "mode, and a real side may take less."
        )


class StabilityWatch:
    """Tests the peaks that `solver` passes, each step where symmetry may hide tripping, and what it is given.

    A flat bar may trip on the way and be stable again at the peak, once its edge is stretched.
    """

    def __init__(self, side: SideModel) -> None:
        self._side = side
        hides_tripping = side.shell.large_deflection and side.layout.across in side.planes
        self._every_step = hides_tripping and bool(_slender_sections(side))
        self._found: Instability | None = None
        self._found_kn, self._max_kn = math.inf, 0.0
        self._last_rise = np.zeros(side.shell.fixed.shape)
        self._untested: tuple[State, State] | None = None
        self.solver = LimitPointSolver(
            side.shell,
            shortcuts=side.case.model.shortcuts,
            min_drop=LIMIT_POINT_DROP,
            stay_stable=bool(side.case.imperfection),
            after_step=self._after_step,
        )

    def test(self, start: State, state: State, only_hidden: bool = False) -> None:
        """Test the state that a step from `start` reached. Near a limit point, only hidden modes count."""
        side, load = self._side, self._load_kn(state)
        if not side.shell.large_deflection or (only_hidden and not side.planes):
            return
        if load >= self._found_kn:
            return
        classes = unstable_modes(self.solver, start, state, side.supports, side.mirrors)
        if classes := [each for each in classes if any(each) or not only_hidden]:
            self._found, self._found_kn = self._bifurcation(start, state, classes), load

    def test_last_rise(self) -> None:
        """Test the last step that raised the load to about its highest, if that has not been done."""
        if self._untested:
            self.test(*self._untested, only_hidden=True)
        self._untested = None

    def instability(self, peak: State | None, limit_point_kn: float | None) -> Instability | None:
        """The first on the way. The searches try loads above the `peak`, which do not count."""
        solver, side = self.solver, self._side
        if not side.shell.large_deflection:
            return None
        max_kn = 1.001 * self._load_kn(peak) if peak else math.inf
        lost = None if limit_point_kn else solver.first_unstable
        if lost and self._load_kn(lost[1]) < min(self._found_kn, max_kn):
            return self._bifurcation(*lost, [(False,) * len(side.mirrors)])
        if self._found_kn < max_kn:
            return self._found
        if limit_point_kn and not side.case.imperfection:
            # A load that sinks by small teeth has no one step in which it drops.
            motion = (solver.drops or [self._last_rise])[0][:, :3]
            return Instability(limit_point_kn, (), motion, lambda: motion)
        return None

    def _bifurcation(self, start: State, state: State, classes: list[ModeClass]) -> Instability:
        motion = (state.displacement - start.displacement)[:, :3]

        def shape() -> np.ndarray:
            mode = critical_mode(
                self.solver, start, state, self._side.supports, self._side.mirrors, classes[0]
            )
            # The way that the side already leans is the worse.
            return mode * math.copysign(1, np.vdot(mode, motion))

        return Instability(self._load_kn(state), tuple(classes), motion, shape)

    def _after_step(self, start: State, state: State, passes_limit_point: bool) -> None:
        load = self._load_kn(state)
        self._max_kn = max(self._max_kn, load)
        if load > max(0.999 * self._load_kn(start), _MIN_LOAD_RATIO * self._max_kn):
            self._untested, self._last_rise = (start, state), state.displacement - start.displacement
        if passes_limit_point or self._every_step:
            self.test_last_rise()

    def _load_kn(self, state: State) -> float:
        # Along the patch's own resultant, as a user's model may face any way.
        resultant = self._side.unit_force[:, :3].sum(axis=0)
        return float(state.force[:, :3].sum(axis=0) @ resultant / (resultant @ resultant))


def slender_flat_bars(side: SideModel) -> Instability | None:
    """They may lose several per cent to an imperfection though they stay just stable while straight."""
    if side.case.imperfection or not (side.shell.large_deflection and isinstance(side.case, Case)):
        return None
    if not any(section and not section.flange_width for section in _slender_sections(side)):
        return None
    still = np.zeros_like(side.flat.nodes)
    return Instability(None, ((False,) * len(side.mirrors),), still, lambda: still)


def _slender_sections(side: SideModel) -> list[Section | None]:
    """Of the frames. None stands for one that is not known."""
    slender: list[Section | None] = []
    for label, section in {(frame.label, frame.section) for frame in side.layout.of("frames")}:
        if section:
            limit = _MAX_WEB_SLENDERNESS if section.flange_width else _MAX_BAR_SLENDERNESS
            thickness = section.web_thickness - side.deductions[label]
            if section.web_height / thickness * math.sqrt(side.steels[label].yield_stress) <= limit:
                continue
        slender.append(section)
    return slender

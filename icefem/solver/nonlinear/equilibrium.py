"""One load increment: from a predictor to equilibrium."""

import math
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from icefem.solver.compiled.threads import single_blas_thread
from icefem.solver.elements.choice import elements_of
from icefem.solver.linear.condensed import CondensedTangent
from icefem.solver.model import ShellModel, State
from icefem.solver.nonlinear.arc_length import largest_translation
from icefem.solver.nonlinear.lbfgs import LBFGS, OneSweep, Sweeps, vdot
from icefem.solver.nonlinear.moments import with_skew_part

# On the out-of-balance forces in the energy norm, relative to the largest work of the loads so far.
TOLERANCE = 2e-4
_MAX_FACTORISATIONS = 25
# A step that is to stay near its predictor is better cut than iterated longer.
_MAX_NEAR_FACTORISATIONS = 10
# In quasi-Newton iterations.
_FACTORISATION_COST = 6
_QUASI_NEWTON_ROUNDS = 4
_LINE_SEARCH_SLOPE = 0.6


class StepFailed(Exception):
    """The iteration did not converge; a smaller increment may."""


class RanAway(StepFailed):
    """The iteration left the predictor's neighbourhood, by the displacements `motion`: something snaps."""

    def __init__(self, motion: np.ndarray) -> None:
        self.motion = motion


@dataclass(frozen=True, eq=False)
class Constraint:
    """Any multiple of `pattern` may be added to a step's force, while `held . displacement` is prescribed.

    Without `held`, that is the pattern's own control displacement. No translation may depart from the
    predictor by more than `reach`.
    """

    pattern: np.ndarray
    held: np.ndarray | None = None
    reach: float = math.inf

    @property
    def prescribed(self) -> np.ndarray:
        return self.pattern if self.held is None else self.held


class Tangent(Protocol):
    @property
    def negative_pivots(self) -> int: ...
    def constrain(self, fixed: np.ndarray) -> None: ...
    def refresh(self, start: State, trial: State, everywhere: bool = ...) -> None: ...
    def solve(self, force: np.ndarray) -> np.ndarray: ...


@dataclass
class Effort:
    steps: int = 0
    cutbacks: int = 0
    iterations: int = 0
    factorisations: int = 0

    def add(self, other: "Effort") -> None:
        for name, count in vars(other).items():
            setattr(self, name, getattr(self, name) + count)


class Solver:
    """Finds equilibrium states of one model.

    With `shortcuts` off it is plain Newton: every element integrated through its thickness, and the
    whole tangent factorised in every iteration.
    """

    def __init__(self, model: ShellModel, shortcuts: bool = True) -> None:
        self.model = model
        self.shortcuts = shortcuts
        self.elements = elements_of(model, always_layered=not shortcuts)
        self.effort = Effort()
        self.tangent: Tangent
        if shortcuts:
            self.tangent = CondensedTangent(self.elements, model.fixed)
        else:
            from icefem.solver.linear.sparse import SparseTangent

            self.tangent = SparseTangent(self.elements, model.fixed)
        self._work = 0.0
        self._exact_at: tuple[State, State] | None = None

    def rest(self) -> State:
        return self.elements.rest()

    def elastic_response(self, state: State, force: np.ndarray) -> np.ndarray:
        """The displacements that a small added `force` causes, if all material responds elastically."""
        with single_blas_thread():
            self._refresh(state, self.elements.predicted(state, np.zeros_like(force)))
            return self.tangent.solve(force)

    def step(
        self,
        start: State,
        force: np.ndarray,
        predictor: np.ndarray,
        constraint: Constraint | None = None,
        tolerance: float = TOLERANCE,
    ) -> State:
        """The equilibrium under `force` that follows from `start`, or `StepFailed`.

        `predictor` (n, 6) estimates the step's displacements, and prescribes the constrained ones. With a
        `constraint`, the size of the load is found too.
        """
        try:
            with single_blas_thread(), np.errstate(all="ignore"):
                state = self._iterate(start, force, predictor, constraint, tolerance)
            self._work = max(self._work, abs(vdot(state.internal, state.displacement)))
            self._review(start, state, force, predictor, constraint)
        except (StepFailed, ZeroDivisionError) as failure:
            self.effort.cutbacks += 1
            raise (failure if isinstance(failure, StepFailed) else StepFailed()) from None
        self.effort.steps += 1
        return state

    def _review(
        self,
        start: State,
        state: State,
        force: np.ndarray,
        predictor: np.ndarray,
        constraint: Constraint | None,
    ) -> None:
        """A subclass may refuse a converged step, with `StepFailed`."""

    def refresh_everywhere(self, start: State, state: State) -> None:
        """Make `tangent` that of the step from `start` to `state`, with no part of it left as it was."""
        self._refresh(start, state, everywhere=self._exact_at != (start, state))
        self._exact_at = start, state

    def _refresh(self, start: State, trial: State, everywhere: bool = False) -> None:
        self._exact_at = None
        self.effort.factorisations += 1
        self.tangent.refresh(start, trial, everywhere)

    def _sweeps(self, moments: np.ndarray | None) -> Sweeps:
        if moments is not None:
            return OneSweep(with_skew_part(self.tangent.solve, moments))
        return self.tangent if isinstance(self.tangent, CondensedTangent) else OneSweep(self.tangent.solve)

    def _iterate(
        self,
        start: State,
        force: np.ndarray,
        predictor: np.ndarray,
        constraint: Constraint | None,
        tolerance: float,
    ) -> State:
        trial = self.elements.under(self.elements.predicted(start, predictor), force)
        skew = self.model.large_deflection and bool(force[:, 3:].any())
        reach, expected = constraint.reach if constraint else math.inf, trial.displacement
        for factorisation in range(_MAX_FACTORISATIONS if math.isinf(reach) else _MAX_NEAR_FACTORISATIONS):
            # Where the quasi-Newton updates make slow progress, plain Newton takes over.
            newton = skew or not self.shortcuts or factorisation >= _QUASI_NEWTON_ROUNDS
            self._refresh(start, trial, everywhere=newton)
            lbfgs = LBFGS(
                self._sweeps(force[:, 3:] if skew else None), constraint.prescribed if constraint else None
            )
            errors: list[float] = []
            while True:
                slope, added = _residual_energy(lbfgs, force - trial.resisting, constraint)
                if constraint:
                    force = force + added * constraint.pattern
                    trial = self.elements.under(trial, force)
                work = max(self._work, abs(vdot(trial.internal, trial.displacement)))
                if not np.isfinite(slope):
                    raise StepFailed
                errors.append(np.sqrt(abs(slope) / (work or 1e-300)) / tolerance)
                if errors[-1] <= 1:
                    return replace(trial, force=force)
                if len(errors) > 1 and (newton or slope < 0 or not _worth_reusing(errors, trial)):
                    break
                self.effort.iterations += 1
                reached, step = self._line_search(start, trial, force, lbfgs.correction(), slope)
                if not newton:
                    lbfgs.update(step, reached.resisting - trial.resisting)
                trial = reached
                if constraint and largest_translation(astray := trial.displacement - expected) > reach:
                    raise RanAway(astray)
        raise StepFailed

    def _line_search(
        self, start: State, trial: State, force: np.ndarray, direction: np.ndarray, slope: float
    ) -> tuple[State, np.ndarray]:
        """Shorten a correction that overshoots the minimum energy on its line, as new yielding causes."""
        if slope < 0 and trial.is_yielding:
            direction, slope = -direction, -slope
        length = 1.0
        for _ in range(8):
            step = length * direction
            reached = self.elements.under(self.elements.moved(start, trial, step), force)
            ahead = vdot(direction, force - reached.resisting)
            # An elastic shell that rotates stretches on the way, and converges best with the full step.
            if ahead > -_LINE_SEARCH_SLOPE * slope or not reached.is_yielding:
                break
            length *= max(0.2, slope / (slope - ahead))
        return reached, step


def _residual_energy(
    lbfgs: LBFGS, residual: np.ndarray, constraint: Constraint | None
) -> tuple[float, float]:
    """The residual's work on its correction, and the multiple of the pattern that is added to it."""
    if constraint is None or constraint.held is None:
        return lbfgs.residual_energy(residual)
    # The load that leaves no force in the constraint. With it held, the correction lowers the energy.
    holding = lbfgs.residual_energy(residual.copy())[1]
    added = -holding / lbfgs.residual_energy(constraint.pattern.copy())[1]
    return lbfgs.residual_energy(residual + added * constraint.pattern)[0], added


def _worth_reusing(errors: list[float], trial: State) -> bool:
    """Whether the iteration, at its present rate, ends sooner than after a new factorisation."""
    if errors[-1] > 2 * errors[0]:
        return False
    if errors[-1] > errors[-2] / 2 and not trial.is_yielding:
        return False
    if len(errors) <= 3:
        return True
    rate = (errors[-1] / errors[-4]) ** (1 / 3)
    return errors[-1] * rate ** (2 * _FACTORISATION_COST) < 1 and len(errors) < 4 * _FACTORISATION_COST

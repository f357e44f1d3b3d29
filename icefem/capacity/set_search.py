"""The peak load that leaves a given permanent set, by real unloading.

The permanent set is estimated from the elastic spring-back as the load rises, and corrected by unloading.
Each further try is one step from a saved state, so the loading is done only once.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from icefem.capacity.branch import LoadingBranch
from icefem.capacity.collapse import Collapse, TargetNotReached, is_past_limit_point
from icefem.capacity.loading import Cycle, Leg, Loading
from icefem.solver.model import State
from icefem.solver.nonlinear.path import NoConvergence, PathPoint

# A length in mm from displacements (n, 6).
Measure = Callable[[np.ndarray], float]
# The permanent set that unloading should leave, from the displacements and the load before it.
Estimate = Callable[[np.ndarray, float], float]

# The search ends when an unloading leaves the wanted permanent set within this fraction of it.
SET_TOLERANCE = 2e-3
_MAX_UNLOADINGS = 15
# A search ends in collapse once a try shows that the limit lies past the maximum load. Then the set at that
# maximum is surely less than the limit, the limit is nearly reached, and a multiple of the load's present
# rise would not recover it.
_SURELY_LESS, _NEARLY_REACHED, _RISE_MARGIN = 0.97, 0.93, 3
# For the first try alone: yielding in reverse adds a little to the elastic spring-back.
_SPRING_BACK_FACTOR = 1.07
# A side that hangs in its plate springs back far less than it did when flat. So the first try comes at
# the latest when this fraction of the displacement since first yield would be enough.
_MIN_PERMANENT_FRACTION = 0.35


def cycle_to_set(loading: Loading, branch: LoadingBranch, measure: Measure, wanted_mm: float) -> Cycle:
    """The first cycle of `loading`, along `branch`, with the peak after which `measure` gives `wanted_mm`."""
    at_yield = measure(branch.point.state.displacement)

    def estimate(displacement: np.ndarray, load: float) -> float:
        elastic = measure(displacement - load * _SPRING_BACK_FACTOR * branch.path.elastic_response)
        return max(elastic, _MIN_PERMANENT_FRACTION * (measure(displacement) - at_yield))

    with _as_collapse(branch):
        return loading.close(branch, *_search(loading, branch, measure, wanted_mm, estimate))


def peak_for_set(loading: Loading, branch: LoadingBranch, measure: Measure, wanted_mm: float) -> float:
    """The same peak, in kN, along a `branch` on which `measure` under load is about to reach `wanted_mm`.

    The history of `loading` is left as it is.
    """
    with _as_collapse(branch):
        _search(loading, branch, measure, wanted_mm, lambda displacement, _: measure(displacement))
    return branch.point.load


@contextmanager
def _as_collapse(branch: LoadingBranch) -> Iterator[None]:
    """A search that ends short has still found the capacity, if the branch has a collapse load."""
    try:
        yield
    except (NoConvergence, TargetNotReached) as reason:
        if branch.has_collapse_load:
            raise Collapse(
                branch.max_load, str(reason) if isinstance(reason, NoConvergence) else ""
            ) from None
        raise


def _search(
    loading: Loading, branch: LoadingBranch, measure: Measure, wanted_mm: float, estimate: Estimate
) -> tuple[State, Leg]:
    tries: list[tuple[float, float]] = []
    base, aim = branch.point, math.inf
    at_maximum = estimate(base.state.displacement, base.load)
    while len(tries) < _MAX_UNLOADINGS:
        if branch.has_collapsed() or branch.has_snapped_back():
            less = f"with less permanent set than {wanted_mm:.4g} mm"
            raise TargetNotReached(f"the side collapses at {branch.max_load:.4g} kN, {less}")
        if not tries:
            expected, rate = _extrapolated(estimate, base)
            aim = base.control + max(wanted_mm - expected, 0.01 * wanted_mm) / rate if rate > 0 else math.inf
        point = branch.path.step(base, control=aim)
        branch.accept(point)
        if point.load == branch.max_load:
            at_maximum = estimate(point.state.displacement, point.load)
        if point.control < aim * (1 - 1e-6):
            base = point
            continue

        leg: Leg = []
        unloaded = loading.unload(point, leg)
        left = measure(unloaded.displacement)
        tries.append((point.control, left - wanted_mm))
        estimated, rate = _extrapolated(estimate, point)
        is_after = at_maximum * left < _SURELY_LESS * wanted_mm * estimated
        if is_after and _stays_below_maximum(branch, left / wanted_mm, rate / wanted_mm):
            raise Collapse(branch.max_load)
        if abs(tries[-1][1]) <= SET_TOLERANCE * wanted_mm:
            if branch.is_past_maximum:
                raise Collapse(branch.max_load)
            return unloaded, leg
        aim = _next_control(tries, rate)
        branch.retreat(min(aim, point.control))
        base = branch.point
        if base.steps + 1 == point.steps and base.held is None and point.held is None:
            # The step that was just taken is the best predictor for one a little longer or shorter.
            increment = max(base.increment, point.control - base.control)
            base = replace(base, direction=point.direction, stiffness=point.stiffness)
            base = replace(base, increment=increment, direction_change=0.0)
    raise TargetNotReached(f"{len(tries)} unloadings did not find the peak that leaves {wanted_mm:.4g} mm")


def _stays_below_maximum(branch: LoadingBranch, reached: float, rate: float) -> bool:
    """Whether the load is below its maximum at the limit, of which the fraction `reached` grows at `rate`."""
    if reached >= 1 or not (reached > _NEARLY_REACHED and rate > 0):
        return reached >= 1 and branch.is_past_maximum
    rise = max(branch.point.stiffness, 0) * (1 - reached) / rate
    return is_past_limit_point(branch.point.load + _RISE_MARGIN * rise, branch.max_load)


def _extrapolated(estimate: Estimate, point: PathPoint) -> tuple[float, float]:
    """The estimate at `point`, and its growth with the control displacement."""
    displacement, increment = point.state.displacement, point.increment
    here = estimate(displacement, point.load)
    ahead = estimate(displacement + increment * point.direction, point.load + increment * point.stiffness)
    return here, (ahead - here) / increment


def _next_control(tries: list[tuple[float, float]], rate: float) -> float:
    """A secant step on (control displacement, excess of permanent set), kept within the tries' bracket."""
    control, excess = tries[-1]
    if len(tries) > 1 and control != tries[-2][0]:
        rate = (excess - tries[-2][1]) / (control - tries[-2][0])
    short = max((each for each, over in tries if over < 0), default=control / 2)
    beyond = min((each for each, over in tries if over > 0), default=1.5 * control)
    if rate > 0 and short < control - excess / rate < beyond:
        return control - excess / rate
    return (short + beyond) / 2

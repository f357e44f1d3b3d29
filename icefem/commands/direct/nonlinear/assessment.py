"""Each group's severe patches, with the imperfection of either sign, and the checks that follow from them."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from icefem.case.direct import DirectOptions
from icefem.commands.direct.buckling import Buckle, lowest_buckle
from icefem.commands.direct.checks import DirectCheck, compared, own_limit
from icefem.commands.direct.nonlinear.cycle import STALLED, Loading, Outcome
from icefem.commands.direct.nonlinear.damage import LIMIT_KEYS
from icefem.commands.direct.nonlinear.model import local_model
from icefem.commands.direct.nonlinear.reserve import COLLAPSE
from icefem.commands.direct.openings import Opening
from icefem.commands.direct.shell import MeshedSide
from icefem.progress import Progress
from icefem.solver.compiled.threads import sharing_cores, single_blas_thread, thread_count

# icefem's own default: the rule has no number.
DEPTH_PER_IMPERFECTION = 200
# The first increment, as a fraction of the load at which a linear check would reach its limit.
_FIRST_INCREMENT = 0.5


def both_signs(
    coarse: MeshedSide,
    buckle: Buckle,
    openings: Sequence[Opening],
    options: DirectOptions,
    utilisation: float,
    lowest: float,
    progress: Progress,
) -> list[Outcome]:
    """Under the patch of `buckle`, with its linear `utilisation`. `lowest` is the reserve factor so far."""
    side = local_model(coarse, buckle, openings)
    buckle = lowest_buckle(side, buckle.member, buckle.patch)
    side.release()
    size = options.imperfection_mm
    if size is None:
        size = side.primaries[buckle.member][0].depth / DEPTH_PER_IMPERFECTION
    sizes = (size, -size) if size and buckle.mode.any() else (size,)
    increment = _FIRST_INCREMENT / max(utilisation, 1 / buckle.factor())
    threads = thread_count()

    def run(size: float, progress: Progress) -> Outcome:
        with sharing_cores(max(threads // len(sizes), 1)):
            return Loading(buckle, size, options, increment, progress).run(lowest)

    if min(threads, len(sizes)) == 1:
        return [run(each, progress) for each in sizes]
    # Two paths side by side keep two cores far busier than one path on two threads.
    with single_blas_thread(), ThreadPoolExecutor(1) as pool:
        negative = pool.submit(run, -size, lambda _: None)
        return [run(size, progress), negative.result()]


def cycle_checks(
    member: str, outcomes: Sequence[Outcome], options: DirectOptions, clause: str
) -> list[DirectCheck]:
    """The worst of a group's cycles against the limits."""
    weakest = min(outcomes, key=lambda outcome: outcome.cycle.carried)
    if weakest.cycle.carried < 1:
        force = weakest.cycle.patch.force_kn
        carried = force * weakest.cycle.carried
        reason = "the side collapses under this patch, so there is no permanent set to check"
        names = member, "load_carried", clause
        return [compared(names, "min", force, carried, "kN", weakest.patch, reason=reason)]
    checks = []
    for quantity, key in LIMIT_KEYS.items():
        peaks = [outcome.peaks[quantity] for outcome in outcomes]
        worst = int(np.argmax([peak.value / peak.limit for peak in peaks]))
        peak, (unit, scale) = peaks[worst], ("%", 100) if quantity == "plastic_strain" else ("mm", 1)
        figures = scale * peak.limit, scale * peak.value, unit, outcomes[worst].patch
        reason = "" if getattr(options, key) else own_limit(key)
        checks.append(compared((member, quantity, clause), "max", *figures, reason=reason, at_mm=peak.at_mm))
    return checks


def lowest_reserve(outcomes: Sequence[Outcome]) -> Outcome | None:
    limited = (each for each in outcomes if each.first_limit)
    return min(limited, key=lambda each: each.first_limit.factor if each.first_limit else 0, default=None)


def reserve_check(outcome: Outcome, options: DirectOptions, clause: str) -> DirectCheck:
    assert outcome.first_limit
    factor, quantity, place = outcome.first_limit
    reasons = {
        COLLAPSE: "the side collapses there, before the member reaches any other limit",
        STALLED: "it is a lower bound: no limit was reached, but no higher load converged",
    }
    reason = reasons.get(quantity) or f"the first limit reached is the {quantity.replace('_', ' ')}"
    names = outcome.cycle.member, "reserve_factor", clause
    check = compared(names, "min", options.load_factor, factor, "", outcome.patch, reason=reason)
    return replace(check, at_mm=place)

"""The checks that rest on a run's shell model, and the rule checks that a run could not make."""

from collections.abc import Iterator

from icefem.case.model import Case
from icefem.checks.checklist import Check
from icefem.commands.run.figures import RunFigures
from icefem.output.cycle_tables import largest_set_mm
from icefem.output.judged import not_made


def analysis_checks(result: RunFigures) -> Iterator[Check]:
    if not result.converged:
        yield _unconverged(result)
    elif result.load_at_limit_set_kn or result.collapse_kn:
        yield from _capacity_checks(result)
    if result.cycles and not result.load_at_limit_set_kn:
        dent = max(cycle.plate_dent_mm for cycle in result.cycles)
        yield _set_check(result, "frames", "permanent_set", largest_set_mm(result.cycles))
        yield _set_check(result, "plate", "plate_dent", dent)
    if result.input.ship is None:
        yield not_made("side", "scantlings", "the case names no ice class")
    elif not isinstance(result.input, Case):
        yield not_made("side", "scantlings", "the rule formulas are not applied to an imported mesh")


def _unconverged(result: RunFigures) -> Check:
    reason = next(iter(result.warnings), "").removeprefix("Not converged: ").removesuffix(".")
    if result.collapse_kn and not result.load_at_limit_set_kn and result.input.load.gives_peaks:
        return Check("side", "load_carried", "-", None, result.collapse_kn, "kN", ok=False, reason=reason)
    return not_made("side", "capacity", f"not converged: {reason}")


def _capacity_checks(result: RunFigures) -> Iterator[Check]:
    # An outdated result may lack the plate's load, and then gives an upper bound.
    found = result.capacity_kn or result.load_at_limit_set_kn or result.collapse_kn
    assert found
    load, note = _worse(result, "capacity_kn", found, sign=-1)
    for name, demand in (("design", result.design_load_kn), ("measured", result.measured_kn)):
        if demand and (result.capacity_kn or load < demand):
            yield Check(
                "side",
                f"capacity_for_{name}_load",
                "-",
                required=demand,
                actual=load,
                unit="kN",
                utilisation=demand / load,
                ok=load >= demand,
                margin=load - demand,
                reason=note,
            )
    if result.imperfection_check and not result.imperfection_check.imperfect_kn:
        yield not_made("side", "stability", "it loses stability, and the run with an imperfection failed")
    if not result.capacity_kn:
        yield not_made("plate", "capacity", "the load that dents it to the limit was not sought")


def _set_check(result: RunFigures, member: str, quantity: str, found_mm: float) -> Check:
    limit, (actual, note) = result.limit_set_mm, _worse(result, f"{quantity}_mm", found_mm, sign=1)
    return Check(
        member,
        quantity,
        "-",
        required=limit,
        actual=actual,
        unit="mm",
        utilisation=actual / limit,
        ok=actual <= limit,
        margin=limit - actual,
        limit="max",
        reason=note,
    )


def _worse(result: RunFigures, quantity: str, found: float, sign: int) -> tuple[float, str]:
    """The mesh check's figure and a note, if `sign` times that is greater than what was `found`."""
    for change in result.mesh_check.changes if result.mesh_check else ():
        if change.quantity == quantity and change.fine and sign * (change.fine - found) > 0:
            return change.fine, "on the finer mesh"
    return found, ""

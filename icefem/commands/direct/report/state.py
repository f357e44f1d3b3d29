"""The parts of a direct analysis's report on the state under the governing patch."""

import numpy as np

from icefem.commands.direct.members import PRIMARY_MEMBERS
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.result import DirectResult
from icefem.output.check_tables import check_name
from icefem.output.html.model_views import ModelViews
from icefem.output.html.page import Block, Text, grid
from icefem.output.result import Table


def deformed(result: DirectResult, problem: Problem, views: ModelViews | None) -> list[Block]:
    """`views` are those of the fields' mesh."""
    if views is None:
        return [Text("A beam grillage has no shell fields to show. The analysis without --beams has them.")]
    check, fields = result.governing, result.fields
    if not (fields and check and check.patch):
        return [Text("There is no converged state to show.")]
    patch, centre = check.patch, np.array(check.patch.at_mm)
    force = f"{patch.force_kn:.0f} kN"
    text = (
        f"Under the patch of the governing check ({check_name(check)}): {force} on {patch.length_mm:.0f} × "
        f"{patch.height_mm:.0f} mm, centred at x = {round(centre[0])}, y = {round(centre[1])} mm."
    )
    caption = "The deformed structure from inboard. Each element has the largest value within it. "
    if problem.nonlinear:
        states = {"unloaded": f"Unloaded from {force}", "peak": f"Under {force}"}
        if "displacement_last_mm" in fields.at_nodes:
            states = {"last": f"At the last converged state, collapsing short of {force}"}
        text += " The imperfection is not drawn."
        caption += (
            "The checks are of the primary members alone, and take a mean of the strain around each node."
        )
    else:
        states = {"peak": f"Linear elastic, under {force}"}
        caption += (
            "These are local stresses: they may pass yield in the plate, the frames and at corners, where "
            "they depend on the element size. The checks rest on nominal and mean stresses."
        )
    # The patch, and the whole span of the member where it suffers most.
    place = np.array(check.at_mm or centre)
    along = 1 - PRIMARY_MEMBERS[check.member]
    lines, ends = problem.layout.bay_lines(along), np.array([place, place], float)
    bay = int(np.clip(np.searchsorted(lines, centre[along]), 1, len(lines) - 1))
    ends[:, along] = lines[[bay - 1, bay]] if check.member == "stringers" else lines[[0, -1]]
    around = np.vstack([np.transpose(patch.ranges()), place, ends])
    return [Text(text), views.deformed(fields, states, around, caption)]


def quality(result: DirectResult) -> list[Block]:
    beams = result.model == "beams"
    if result.equilibrium_error is not None:
        where = "in the worst cycle" if result.cycles else "under the governing patch"
        balance = f"{result.equilibrium_error:.1e} of the applied force, against the reactions, {where}"
    else:
        balance = "not measured for beams" if beams else "no loaded state"
    unchecked = "not made" if beams else "not made; --check-mesh makes it"
    rows = [
        ("converged", "yes" if result.converged else "NO"),
        ("equilibrium error", balance),
        ("mesh check", "see above" if result.mesh_check else unchecked),
        ("program", f"icefem {result.version}"),
    ]
    return [grid(Table("", rows), "pairs")]

"""The report of a run."""

from pathlib import Path
from typing import Any

import numpy as np

from icefem.case.model import Case
from icefem.checks.assessment import RuleChecks
from icefem.commands.run.page_verdict import head_of, limit_text, why_unchecked
from icefem.commands.run.result import RunResult, load_table
from icefem.commands.run.weakest_map import CAPTION, weakest_map
from icefem.output.cycle_tables import cycle_tables
from icefem.output.drawings.elevation import elevation
from icefem.output.drawings.scaled import Area, Ice
from icefem.output.html.checks import check_blocks, mesh_section
from icefem.output.html.inputs import case_tables, file_name, input_section, synthetic
from icefem.output.html.model_views import ModelViews
from icefem.output.html.page import (
    Block,
    Figure,
    Finding,
    Page,
    Points,
    Section,
    Text,
    grid,
    tone_of,
    warning_findings,
    warning_section,
)
from icefem.output.html.plots import pressure
from icefem.output.html.side import drawings, edge_supports, parts_table
from icefem.output.result import Table
from icefem.output.rule_tables import basis_tables, figure_rows
from icefem.side.ice_patch import clipped, default_length_mm, footprints
from icefem.side.model import SideModel

_NUMBERED_HITS = 20
_PRESSURE = "The ice pressure is static and given. It acts along the normal of the undeformed shell."
_INDENTER = (
    "A rigid flat indenter moves inboard without tilting. It touches the plate's nodes without friction, and "
    "they can lift off it. The load on one frame is that frame's share of its force, by area."
)


def run_page(result: RunResult, side: SideModel, rules: RuleChecks, equilibrium_error: float | None) -> Page:
    """`equilibrium_error` is that of the last loaded state."""
    case = side.case
    head = head_of(result)
    linked = [getattr(case.model, "file", None), case.load.file]
    files = [Path(case.source), *(Path(case.source).parent / name for name in linked if name)]
    unsaid = [each for each in result.warnings if each not in {text for _, text in head.findings}]
    findings = [
        *head.findings,
        *(Finding("note", text) for text in result.remarks()),
        *synthetic(case.name, *files),
        *warning_findings(unsaid),
    ]
    views = ModelViews(side.whole.mesh, *side.placement)
    remark = (
        "Values marked as default were not in the case. They are icefem's, the ice class's or the mesh's."
    )
    tables = case_tables(result.input, "direct", "size", "output")
    if case.load.hits:
        tables["load"] = result.input.load.model_copy(update={"at_mm": None})
    if case.load.maps:
        tables["load"] = tables["load"].model_copy(update={"maps": None, "history": None})
        remark += " The load's grids of pressure, and any history of them, are in result.json."
    sections = [
        _loads(result, side),
        Section(
            "The weakest place",
            [Figure(weakest_map(result, side).markup(), CAPTION)] if result.scanned_places else [],
        ),
        warning_section(result.warnings),
        input_section(tables, case, remark),
        Section("Assumptions", [Points(_assumptions(result, side))]),
        Section("Structure", _drawings(side)),
        Section("Changes to the imported mesh", _changes(side)),
        Section("Mesh, thicknesses and boundary conditions", _model(result, side, views)),
        Section("Ice pressure", [] if case.load.indenter_mm else _pressure(result, side)),
        Section("Loading and unloading", _response(result)),
        Section("Gauges", _gauges(result)),
        Section("Deformed structure", _deformed(result, side, views)),
        Section("Rule checks", _rules(result, rules)),
        mesh_section(
            result.mesh_check,
            "All other figures in this report are from the coarser mesh. First yield is a value at one "
            "point, and at a sharp corner it keeps falling as the elements shrink.",
        ),
        Section("Numerical quality", _quality(result, equilibrium_error)),
    ]
    ship = case.ship
    facts = [
        f"Ice class {ship.ice_class}" if ship else "No ice class",
        ship and ship.region,
        f"{side.layout.framing.name} framing",
        case.source != "case" and file_name(case.source),
    ]
    return Page(
        "Ice load capacity of a ship's side",
        result.name,
        [fact for fact in facts if fact],
        Finding(tone_of(result.verdict, findings), head.headline),
        head.figure,
        head.meaning,
        findings,
        sections,
        verdict=result.verdict,
        document=result.input.document,
    )


def _loads(result: RunResult, side: SideModel) -> Section:
    table = load_table(result, "")
    text = "Each load is the ice pressure summed over one frame's strip, one spacing wide."
    if design := side.design:
        length = default_length_mm(side.layout, design)
        text += (
            f" The design load is the class's pressure on the frames, even over {length:.0f} × "
            f"{design.height_mm:.0f} mm, and a safety factor is a load over that. The shell model's loads "
            f"are under the case's patch: {_shape(side)}, {side.patch.length:.0f} × "
            f"{side.patch.height:.0f} mm."
        )
    return Section("Loads", [grid(table), Text(text)] if table.rows else [])


def _assumptions(result: RunResult, side: SideModel) -> list[str]:
    case = result.input
    motion = (
        "Deflections are large, so membrane tension, tripping and buckling take part."
        if side.shell.large_deflection
        else "Deflections are taken as small, which leaves out membrane tension, tripping and buckling."
    )
    shape = (
        "The side starts with the imperfection in the inputs. The pictures leave that out."
        if case.imperfection
        else "The side starts exactly as drawn, without imperfection."
    )
    if result.imperfection_check:
        shape += " The curve and the pictures are of that side, not of the one with an added imperfection."
    supports = (
        edge_supports(side.layout)
        if isinstance(case, Case)
        else "The supports are those of the mesh file, and any that the inputs add."
    )
    count = len(side.shell.beams)
    elements = f"shells and {count:,} beams, which the pictures leave out," if count else "shells"
    return [
        f"All steel is modelled as {elements} with von Mises plasticity. {motion}",
        supports,
        _INDENTER if case.load.indenter_mm else _PRESSURE,
        "The permanent set is what remains of the frame's deflection at the patch centre after a full, "
        f"nonlinear unloading. It includes the primary members' own permanent set. "
        f"The limit is {limit_text(result)}.",
        "The plate's dent is read against a straightedge across two frames, and has the same limit.",
        shape,
        "Not modelled: fracture, strain rate, temperature, welds and their stresses, contact within the "
        "structure, and the hull girder's stresses.",
    ]


def _areas(side: SideModel) -> list[Area]:
    load, patch = side.case.load, side.patch
    areas = [Area(*each) for each in footprints(side.case, patch)]
    if not load.moves:
        return [areas[0]._replace(label=f"{patch.length:.0f} × {patch.height:.0f}")]
    if not load.hits or len(load.hits) > _NUMBERED_HITS:
        return areas
    numbers: dict[Any, list[str]] = {}
    for number, track in enumerate(load.tracks, 1):
        numbers.setdefault(track, []).append(str(number))
    if len(numbers) != len(areas):
        return areas
    return [area._replace(label=", ".join(each)) for area, each in zip(areas, numbers.values(), strict=True)]


def _drawings(side: SideModel) -> list[Block]:
    case = side.case
    remark = "Red is all that the ice covers, in each hit or slide." if case.load.moves else ""
    if isinstance(case, Case):
        assert side.structure
        return drawings(case, side.layout, side.structure, _areas(side), remark)
    caption = (
        f"The members found in {file_name(case.model.file)} along two lines through the origin, the small "
        f"ring, in mm. x runs to the right and y up. It is a diagram; the next figure has the mesh. {remark}"
    )
    return [Figure(elevation(side.layout, Ice(_areas(side))).drawing.markup(), caption)]


def _changes(side: SideModel) -> list[Block]:
    if not side.mesh_changes:
        return []
    from icefem.commands.run.page_mesh import mesh_change_blocks
    from icefem.side.imported.model import ImportedSide

    assert isinstance(side, ImportedSide)
    return mesh_change_blocks(side)


def _model(result: RunResult, side: SideModel, views: ModelViews) -> list[Block]:
    whole = side.whole
    part = ("the whole", "half", "a quarter")[len(result.symmetry)]
    solved = (
        f"By symmetry in {' and '.join(result.symmetry)}, {part} of it was solved: {result.nodes:,} nodes."
        if result.symmetry
        else "All of it was solved."
    )
    size = side.mesh_changes.size_after_mm if side.mesh_changes else side.mesh_mm
    caption = "The model from inboard. Black dots are supported nodes; red is the ice, on the far face."
    return [
        Text(
            f"The model has {len(whole.mesh.elements):,} shell elements, of {size:.3g} mm under the "
            f"patch, and {len(whole.mesh.nodes):,} nodes. {solved}"
        ),
        views.model(side.supports[whole.node], _outlines(side), caption),
        parts_table(side.shell),
    ]


def _outlines(side: SideModel) -> list[np.ndarray]:
    """The patches' edges, on the shell in its real shape."""
    rings = []
    for footprint in footprints(side.case, side.patch)[:_NUMBERED_HITS]:
        (x0, x1), (y0, y1) = clipped(footprint, side.layout)
        corners = np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
        ring = np.linspace(corners, np.roll(corners, -1, axis=0), 6, endpoint=False, axis=1).reshape(-1, 2)
        rings.append(side.on_shell(ring))
    return rings


def _pressure(result: RunResult, side: SideModel) -> list[Block]:
    case, patch = side.case, side.patch
    load, when = max(result.curve.load_kn), "the highest load reached"
    if result.converged and result.cycles:
        load, when = max(cycle.peak_kn for cycle in result.cycles), "the highest peak"
    if case.load.hits:
        load, when = case.load.hits[0].peak_kn, "the first hit"
    elif case.load.history:
        load, when = 1 / patch.pressure * case.load.contacts[0][0].factor, "the history's first step"
    elif not load:
        load, when = 1.0, "a unit load"
    text = (
        f"The {_shape(side)} patch is {patch.length:.0f} mm long and {patch.height:.0f} mm high. At {when}, "
        f"{load:.1f} kN on one frame, its highest pressure is {load * patch.peak():.2f} MPa and its whole "
        f"force {load * side.total_per_frame_load:.0f} kN."
    )
    caption = (
        f"The pressure at {load:.1f} kN on one frame. Above: in plan, darker where higher, with the frames "
        "dashed. Below: through its highest point."
    )
    return [Text(text), pressure(patch.scaled(load), side.layout, caption)]


def _shape(side: SideModel) -> str:
    load = side.case.load
    if load.indenter_mm or load.maps:
        return "given" if load.maps else "rigid"
    return {"table": "measured", "zones": "zoned"}.get(load.shape, load.shape)


def _gauges(result: RunResult) -> list[Block]:
    if not result.gauges:
        return []
    from icefem.commands.run.page_gauges import gauge_blocks

    return gauge_blocks(result)


def _response(result: RunResult) -> list[Block]:
    caption = "Load against deflection, at each converged step."
    if result.cycles:
        caption += " Each unloading ends at its permanent set."
    if result.input.load.moves:
        caption += " Each hit or slide is read at its own place."
    if result.measured_curve:
        caption += " The green curve is the one that was given as measured."
    tables = cycle_tables(result.cycles, result.input.load)
    return [Figure(result.chart().svg(), caption), *map(grid, tables)]


def _deformed(result: RunResult, side: SideModel, views: ModelViews) -> list[Block]:
    if not result.fields:
        return []
    if "plastic_strain_last" in result.fields.in_elements:
        states = {"last": f"At the last converged state, {result.curve.load_kn[-1]:.1f} kN"}
    else:
        peak = f"{result.cycles[-1].peak_kn:.1f} kN"
        states = {"unloaded": f"Unloaded from {peak}", "peak": f"Under {peak}"}
    layout, covered = side.layout, np.transpose(footprints(side.case, side.patch), (0, 2, 1)).reshape(-1, 2)
    # A frame's whole span, with its neighbours.
    reach = np.array([2 * layout.spacing, layout.span / 2])[:: -1 if layout.across else 1]
    around = np.vstack([covered, side.patch.centre - reach, side.patch.centre + reach])
    caption = (
        "The deformed structure from inboard. Each element has the largest value within it. At a sharp "
        "corner, the plastic strain depends on the element size."
    )
    return [views.deformed(result.fields, states, around, caption)]


def _rules(result: RunResult, rules: RuleChecks) -> list[Block]:
    blocks: list[Block] = []
    if result.checks or result.ship_checks:
        blocks.append(Text(f"By the formulas of {result.rule_set}. They do not rest on the shell model."))
    else:
        blocks.append(Text(f"None was made, as {why_unchecked(result)}."))
    blocks += check_blocks(result.checks, "Grillage") + check_blocks(result.ship_checks, "Rest of the ship")
    if load := rules.load:
        figures = {"design_pressure_mpa": load.pressure_mpa, "frame_pressure_mpa": load.frame_pressure_mpa}
        sizes = {"load_height_mm": load.height_mm, "load_length_mm": load.length_mm}
        rows = [("ice load", ", ".join(map(" ".join, figure_rows(figures | sizes | load.figures))))]
        rows += [(name, text) for table in basis_tables(rules.basis) for name, text in table.rows]
        blocks.append(grid(Table("What the rules were given", rows), "basis"))
    return blocks


def _quality(result: RunResult, last_error: float | None) -> list[Block]:
    errors = [
        error
        for error in (last_error, *(cycle.equilibrium_error for cycle in result.cycles))
        if error is not None
    ]
    where = "at the worst peak" if result.converged and result.cycles else "up to the last converged state"
    balance = (
        f"{max(errors):.1e} of the applied force, against the reactions, {where}"
        if errors
        else "no loaded state"
    )
    rows = [
        ("converged", "yes, every step" if result.converged else "NO"),
        ("equilibrium error", balance),
        ("mesh check", "see above" if result.mesh_check else "not made; --check-mesh makes it"),
        ("program", f"icefem {result.version}"),
    ]
    return [grid(Table("", rows), "pairs")]

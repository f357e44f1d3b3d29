"""A section of the report for each group of members: its stresses, section forces and buckling mode."""

from collections.abc import Iterator

import numpy as np

from icefem.commands.direct.buckling import Buckle
from icefem.commands.direct.checks import DirectCheck
from icefem.commands.direct.cuts import PrimaryMember
from icefem.commands.direct.findings import MemberState
from icefem.commands.direct.members import group_name, member_groups
from icefem.commands.direct.problem import Problem
from icefem.commands.direct.report.webs import LEFT, RIGHT, WebView, magnitudes, signed
from icefem.commands.direct.shell import MeshedSide
from icefem.formats.soundness import area_vectors
from icefem.output.drawings.svg import FAINT, NAVY, Drawing
from icefem.output.html.page import Block, Figure, Section, Text
from icefem.output.ticks import round_ticks
from icefem.structure.members import Member, Range

# A longer stretch, in depths of the web, would be too thin to read.
_MAX_LENGTH = 12
_DIAGRAM_HEIGHT = 108


def member_section(state: MemberState, letter: str, problem: Problem) -> Section:
    check, side = state.check, state.side
    assert check.patch
    place = check.at_mm or check.patch.at_mm
    primary = side.primary_at(check.member, place)
    name, ends = _name(side, primary), _stretch(side, primary, place[primary.along], check.patch.ranges())
    x, y = check.patch.at_mm
    text = (
        f"Patch {letter}: {check.patch.force_kn:.0f} kN on {check.patch.length_mm:.0f} × "
        f"{check.patch.height_mm:.0f} mm, centred at x = {x:.0f}, y = {y:.0f} mm. It is the worst for the "
        f"{check.quantity.replace('_', ' ')}, with a utilisation of {check.utilisation:.2f}."
    )
    scale = magnitudes(state.stress[primary.elements], _areas(side, primary.elements), "MPa")
    view = WebView(side, primary, ends, room_below=2 * _DIAGRAM_HEIGHT)
    view.paint(state.stress, scale)
    view.mark(check.patch.ranges()[primary.along], place[primary.along], check.from_shell_mm)
    _diagrams(view, state, problem.model.sections[check.member].places, primary)
    linear = " The diagrams are from the linear analysis." if problem.nonlinear else ""
    caption = (
        f"The {name} under patch {letter}, at true proportions: membrane von Mises stress, shear force and "
        f"bending moment. The moment is positive when it stretches the flange. {view.key}{linear}"
    )
    blocks: list[Block] = [Text(text), Figure(view.drawing.markup(), caption)]
    blocks += [*_opening(state), *(_mode(state.buckle, problem.nonlinear) if state.buckle else ())]
    return Section(group_name(side.layout, check.member).capitalize(), blocks)


def _drawn(side: MeshedSide, primary: PrimaryMember) -> Member:
    return member_groups(side.layout)[primary.member][side.primaries[primary.member].index(primary)]


def _name(side: MeshedSide, primary: PrimaryMember) -> str:
    return side.layout.name_of([_drawn(side, primary)])


def _areas(side: MeshedSide, elements: np.ndarray) -> np.ndarray:
    return np.linalg.norm(area_vectors(side.flat.nodes[side.flat.elements[elements]]), axis=1)


def _stretch(side: MeshedSide, primary: PrimaryMember, place: float, patch: tuple[Range, Range]) -> Range:
    """The spans that hold `place` and the patch, or as much of them round `place` as can be read."""
    member, inside = _drawn(side, primary), np.array([1.0, -1.0])
    spans = [side.layout.span_of(member, each) for each in (place, *(patch[primary.along] + inside))]
    low, high = np.clip([np.min(spans), np.max(spans)], *primary.lines[[0, -1]]).tolist()
    length = min(high - low, _MAX_LENGTH * primary.depth)
    start = min(max(place - length / 2, low), high - length)
    return start, start + length


def _diagrams(view: WebView, state: MemberState, places: np.ndarray, primary: PrimaryMember) -> None:
    along = places[:, primary.along]
    shown = (
        (places[:, 1 - primary.along] == primary.position)
        & (along >= view.ends[0] - 1)
        & (along <= view.ends[1] + 1)
    )
    diagrams = (
        ("shear, kN", state.nominal.shear_force / 1e3),
        ("moment, kNm", state.nominal.moment / 1e6),
    )
    for row, (label, values) in enumerate(diagrams):
        _diagram(
            view.drawing,
            view.pixels(along[shown]),
            values[shown],
            view.bottom + 12 + row * _DIAGRAM_HEIGHT,
            label,
        )


def _diagram(drawing: Drawing, xs: np.ndarray, values: np.ndarray, top: float, label: str) -> None:
    ticks, bottom = round_ticks(values.tolist(), 4), top + _DIAGRAM_HEIGHT - 26
    rows, ys, (zero,) = (
        np.interp(each, ticks[[0, -1]], (bottom, top)) for each in (ticks, values, np.zeros(1))
    )
    for tick, row in zip(ticks, rows, strict=True):
        drawing.line([(xs[0], row), (xs[-1], row)], "#e3e7eb" if tick else FAINT)
        drawing.text(xs[0] - 6, row, f"{tick + 0:g}", "end")
    outline = np.column_stack([[xs[0], *xs, xs[-1]], [zero, *ys, zero]])
    drawing.shape(outline, NAVY, fill_opacity=0.15, stroke=NAVY, stroke_width=1.2)
    drawing.text(xs[0] - 52, (top + bottom) / 2, label, upward=True)
    for index in {int(values.argmin()), int(values.argmax())}:
        if abs(values[index]) > 0.2 * np.abs(values).max():
            x, y = np.clip(xs[index], LEFT + 22, RIGHT - 22), ys[index] + 9 * np.sign(values[index])
            drawing.text(x, y, f"{values[index]:.0f}", font_weight=600)


def _opening(state: MemberState) -> Iterator[Figure]:
    if not state.opening:
        return
    found, stress = state.opening
    x, y, z = found.point.tolist()
    primary, check = state.side.primary_at(found.opening.member, (x, y)), found.check("")
    assert check.patch
    low, high = found.opening.outline.box_with(4 * found.opening.radius)
    margin = max(1.2 * (high[2] - low[2]) - (high - low)[primary.along] / 2, 0)
    ends = (
        max(low[primary.along] - margin, primary.lines[0]),
        min(high[primary.along] + margin, primary.lines[-1]),
    )
    view = WebView(state.side, primary, ends, heights=(low[2], high[2]))
    view.paint(stress, magnitudes(stress[view.web], _areas(state.side, view.web), "MPa"), with_mesh=True)
    view.ring((x, y)[primary.along], z, found.opening.radius)
    yield Figure(view.drawing.markup(), _opening_caption(check, _name(state.side, primary)))


def _opening_caption(check: DirectCheck, name: str) -> str:
    assert check.patch
    x, y = check.patch.at_mm
    return (
        f"The most stressed {check.opening} of the {name}, with its mesh, under the patch at x = {x:.0f}, "
        f"y = {y:.0f} mm. The mean within the ring is {check.actual:.0f} MPa, and {check.required:.0f} MPa "
        "is permissible."
    )


def _mode(buckle: Buckle, is_imperfection: bool) -> Iterator[Figure]:
    if not buckle.mode.any():
        return
    side, place = buckle.side, buckle.outline()[0]
    primary, (x, y) = side.primary_at(buckle.member, place.tolist()), buckle.patch.centre
    view = WebView(
        side, primary, _stretch(side, primary, place[primary.along], ((place[0],) * 2, (place[1],) * 2))
    )
    corners = buckle.mode[side.flat.elements].mean(axis=1)
    normal = side.form.normals(side.flat.nodes[side.flat.elements[:, 0]])
    values = side.in_layout_axes(corners)[:, 1 - primary.along].copy()
    values[primary.flange] = (corners * normal).sum(axis=1)[primary.flange]
    view.paint(values / np.abs(values[primary.elements]).max(), signed())
    factors = f"The elastic factor is {buckle.elastic_factor:.2f}"
    factors += (
        ", and the mode is the imperfection."
        if is_imperfection
        else f", or {buckle.factor():.2f} with plasticity."
    )
    caption = (
        f"The lowest buckling mode of the {_name(side, primary)}, under the patch at x = {x:.0f}, "
        f"y = {y:.0f} mm: the displacement out of each plate's plane, over its peak. {factors}"
    )
    yield Figure(view.drawing.markup(), caption)

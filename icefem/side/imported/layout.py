"""The frames and primary members of an imported mesh, found where webs stand on its shell plate."""

import numpy as np

from icefem.case.imported_case import ImportedModelOptions
from icefem.errors import InputError
from icefem.mesh.shell import edges
from icefem.side.imported.chart import Chart, welds
from icefem.structure.framing import Framing
from icefem.structure.layout import Layout, gap_at, with_primary_members
from icefem.structure.members import Member

# Crossings nearer than this are one member.
_SAME_MM = 5.0
# Against the usual frame's depth: a member beside it is primary above the first, and one that
# crosses it is no support below the second.
PRIMARY_DEPTH = 1.25
SUPPORT_DEPTH = 0.9
_UNEVEN = 0.1
_SKEW_DEG = 5


class _Webs:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self._welds = welds(chart.mesh, chart.faces)[0]
        self._edges = edges(chart.mesh.elements)[0]

    def lines(self, axis: int, place: float) -> np.ndarray:
        """The plate's edges, and the members between them, met along `axis` at `place` on the other axis."""
        chart = self.chart
        plate = chart.crossings(chart.face_edges, 1 - axis, place).places
        if len(plate) < 2:
            raise InputError("model.origin_mm: the surface has a gap at its centre; give a point of it")
        met = chart.crossings(self._crossing(axis), 1 - axis, place).places
        met = met[(np.diff(met, prepend=plate[0]) > _SAME_MM) & (met < plate[-1] - _SAME_MM)]
        return np.concatenate([plate[:1], met, plate[-1:]])

    def depths(self, axis: int, place: float, lines: np.ndarray, reach: float) -> np.ndarray:
        """How far inboard the structure goes at each of `lines`."""
        crossings = self.chart.crossings(self._edges, 1 - axis, place)
        depths = crossings.of(self.chart.depths[:, None])[:, 0]
        return np.array([depths[np.abs(crossings.places - line) < reach].max(initial=0) for line in lines])

    def skew_deg(self, axis: int, line: float, place: float) -> float:
        crossings = self.chart.crossings(self._crossing(axis), 1 - axis, place)
        if not len(crossings.places):
            return 0.0
        run = np.abs(
            np.subtract(*self.chart.points[crossings.ends[np.abs(crossings.places - line).argmin()]])
        )
        return float(np.degrees(np.arctan2(run[axis], run[1 - axis])))

    def _crossing(self, axis: int) -> np.ndarray:
        run = np.abs(np.subtract(*self.chart.points[self._welds.T]))
        return self._welds[run[:, 1 - axis] > run[:, axis]]


def find_layout(chart: Chart, options: ImportedModelOptions) -> tuple[Chart, Layout, list[str]]:
    """Unless the case gives an origin, the chart's moves to mid-span of the frame nearest the centre."""
    webs, warnings = _Webs(chart), []
    both = [webs.lines(axis, 0.0) for axis in (0, 1)]
    gaps = [np.median(np.diff(lines)) if len(lines) > 2 else np.inf for lines in both]
    across = int(options.framing == "longitudinal" if options.framing else gaps[1] < 0.99 * gaps[0])
    along = 1 - across
    between, gap = _gap(both[across])
    supports = webs.lines(along, between)
    middle = _gap(supports)[0]
    if len(interior := webs.lines(across, middle)[1:-1]):
        usual = np.quantile(webs.depths(across, middle, interior, gap / 3), 0.5, method="lower")
        deep = webs.depths(along, between, supports[1:-1], gap / 3) >= SUPPORT_DEPTH * usual
        supports = supports[[True, *deep, True]]
    middle, span = _gap(supports)
    place = 0.0 if options.origin_mm else middle
    lines = webs.lines(across, place)
    if len(lines) > 2:
        depths = webs.depths(across, middle, lines[1:-1], gap / 3)
        is_primary = np.r_[True, depths > PRIMARY_DEPTH * abs(np.quantile(depths, 0.5, method="lower")), True]
    else:
        lines = _imagined(lines, options)
        is_primary = np.isin(lines, lines[[0, -1]])
        warnings.append(
            "No frame stands on the surface, so the load is that on a strip of model.frame_spacing_mm, and "
            "the set the plate's own."
        )
    frames = lines[~is_primary]
    frame = frames[np.abs(frames - 1e-3).argmin()]
    before, after = np.diff(lines)[np.searchsorted(lines, frame) - 1 :][:2]
    spacing = options.frame_spacing_mm or round(float(before + after) / 2, 3)
    if abs(before - after) > _UNEVEN * spacing and not options.frame_spacing_mm:
        warnings.append(
            f"The frame at the origin has neighbours {before:.0f} and {after:.0f} mm away, so s is taken as "
            f"{spacing:.0f} mm. model.frame_spacing_mm sets it."
        )
    if (skew := webs.skew_deg(across, frame, place)) > _SKEW_DEG:
        warnings.append(
            f"The frames run {skew:.0f} degrees off the patch's edges, while the load on one frame and the "
            "plate dent are measured as if they did not. model.along turns the patch."
        )
    shift = np.zeros(2)
    if not options.origin_mm:
        shift[across], shift[along] = frame, middle
    span = options.frame_span_mm or round(span, 3)
    lines, supports = np.round(lines - shift[across], 3) + 0.0, np.round(supports - shift[along], 3) + 0.0
    bay_lines = {across: lines[is_primary], along: supports}
    members = [Member("frames", across, position) for position in lines[~is_primary].tolist()]
    framing = Framing(not across, spacing, span, web_frame_spacing=span if across else _gap(bay_lines[0])[1])
    return chart.centred(shift), with_primary_members(framing, members, bay_lines), warnings


def frame_depth(chart: Chart, layout: Layout, place: tuple[float, float]) -> float:
    """Of the frame nearest to `place`; zero on a bare plate."""
    line = np.array([layout.frame_at(place).position])
    return float(_Webs(chart).depths(layout.across, place[layout.along], line, layout.spacing / 3)[0])


def _gap(lines: np.ndarray) -> tuple[float, float]:
    """The middle and width of the gap at the origin."""
    start, end = gap_at(lines).tolist()
    return (start + end) / 2, end - start


def _imagined(ends: np.ndarray, options: ImportedModelOptions) -> np.ndarray:
    """Lines on a bare plate, one of them through the origin."""
    if not (spacing := options.frame_spacing_mm):
        raise InputError(
            "model.frame_spacing_mm is missing, and no frame stands on the surface to show it; the load on "
            "one frame and s/12 need it"
        )
    lines = spacing * np.arange(np.floor(ends[0] / spacing), ends[1] / spacing)
    inside = lines[(lines > ends[0] + _SAME_MM) & (lines < ends[1] - _SAME_MM)]
    if not len(inside):
        raise InputError("model.origin_mm: lies on the surface's edge; move it inward")
    return np.concatenate([ends[:1], inside, ends[1:]])

"""The patches that a class prescribes for a direct analysis, and where their centres may lie."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from icefem.case.direct import DirectOptions
from icefem.case.imported_case import OwnCase
from icefem.case.model import Case
from icefem.case.ship import Ship
from icefem.checks.belt import ice_belt, waterlines_mm
from icefem.checks.design_load import DesignLoad, class_load
from icefem.checks.grillage import baltic
from icefem.commands.direct.members import PRIMARY_MEMBERS, member_groups
from icefem.errors import InputError
from icefem.rules import direct_analysis
from icefem.rules.common import NotRequired, OutOfRange
from icefem.rules.fsicr.loads import ICE_THICKNESS_M
from icefem.rules.polar.loads import primary_peak_factor
from icefem.structure.labels import kind_of
from icefem.structure.layout import Layout
from icefem.structure.members import Range
from icefem.structure.plates import COINCIDENT_MM
from load_patches import Patch, UniformPatch


@dataclass(frozen=True)
class MovingPatch:
    """A patch, with the ranges of x and y over which its centre moves, and the hull `region` of its load."""

    patch: Patch
    ranges: tuple[Range, Range]
    region: str | None

    def nearest(self, x: float, y: float) -> tuple[float, float]:
        (left, right), (bottom, top) = self.ranges
        return min(max(x, left), right), min(max(y, bottom), top)


@dataclass(frozen=True)
class RuleLoad:
    """`waterlines` are the y of the lower and the upper one, where the case gives them.

    `shortfalls` are the quantity and the reason of each way in which the patches are less than the rule's.
    """

    rule_set: str
    patches: tuple[MovingPatch, ...]
    waterlines: tuple[float, ...]
    warnings: tuple[str, ...]
    shortfalls: tuple[tuple[str, str], ...] = ()


def judged_ship(case: Case | OwnCase) -> Ship:
    """The case's ship, if its class has rules for a direct analysis."""
    ship, classes = case.ship, "a Baltic class (IA Super to ID) or a Polar Class (PC1 to PC7)"
    if ship is None:
        raise InputError(f"[ship] is missing; a direct analysis takes its load and limits from {classes}")
    if ship.family not in ("Baltic", "Polar"):
        hint = (
            "; icefem rules checks this class's primary members by formula" if ship.family == "Arctic" else ""
        )
        raise InputError(
            f'ship.ice_class = "{ship.ice_class}": its rules set no load and limits for a direct analysis, '
            f"which needs {classes}{hint}"
        )
    return ship


def rule_load(case: Case | OwnCase, options: DirectOptions, layout: Layout) -> RuleLoad:
    ship = judged_ship(case)
    try:
        design = class_load(ship, case.rules, layout.framing)
    except OutOfRange as reason:
        raise InputError(f'ship.region = "{ship.region}": has no ice load to analyse, as {reason}') from None
    warnings = list(design.warnings)
    waterlines = _waterlines(case, options) if ship.family == "Baltic" or layout.is_drawn else ()
    if ship.family == "Polar":
        patches = list(_polar_patches(case, options, layout, design, warnings))
    else:
        heights = None
        if waterlines:
            lower = waterlines[0] if len(waterlines) > 1 else -math.inf
            heights = (
                direct_analysis.lowest_load_centre_mm(lower, ICE_THICKNESS_M[ship.ice_class]),
                waterlines[-1],
            )
        patches = [
            (each, heights, ship.region) for each in _baltic_patches(ship, options, layout, design.height_mm)
        ]
    moving = tuple(
        MovingPatch(each, _ranges(each, options, layout, heights, warnings), region)
        for each, heights, region in patches
    )
    shortfalls = list(_unsearched(moving, options, layout, [heights for _, heights, _ in patches]))
    peak = _rule_peak_factor(layout, design) if ship.family == "Polar" else 1.0
    if (options.peak_factor or peak) < peak:
        why = f"direct.peak_factor = {options.peak_factor:g} is below the rule's {peak:.3g}"
        shortfalls.append(("full_load", why))
    return RuleLoad(design.rule_set, moving, waterlines, tuple(dict.fromkeys(warnings)), tuple(shortfalls))


def _unsearched(
    patches: Sequence[MovingPatch], options: DirectOptions, layout: Layout, asked: Sequence[Range | None]
) -> Iterator[tuple[str, str]]:
    """A side with `bays` repeats along the ship, so one bay's length of positions stands for all."""
    free = options.model_copy(update={"search_x_mm": None, "search_y_mm": None})
    bay, reasons = float(np.diff(layout.bay_lines(0)).max()), []
    for each, heights in zip(patches, asked, strict=True):
        along, up = (high - low + COINCIDENT_MM for low, high in each.ranges)
        all_along, all_up = (high - low for low, high in _ranges(each.patch, free, layout, heights, []))
        if not layout.repeats and along < all_along:
            reasons.append("direct.search_x_mm leaves out a part of the side")
        elif along < min(bay, all_along):
            reasons.append("direct.search_x_mm covers less than one bay")
        if up < all_up:
            reasons.append("direct.search_y_mm leaves out some heights")
        if heights and all_up + COINCIDENT_MM < heights[1] - heights[0] < math.inf:
            reasons.append("the model does not reach all heights between the waterlines")
    if reasons:
        yield "worst_patch_position", "; ".join(dict.fromkeys(reasons))


def _rule_peak_factor(layout: Layout, design: DesignLoad) -> float:
    """1 where the primary members form a grillage (KR Ch 2 205.4(2))."""
    if set(map(kind_of, member_groups(layout))) == set(PRIMARY_MEMBERS):
        return 1.0
    width = max(design.length_mm or 0, design.height_mm)
    return primary_peak_factor(float(np.diff(layout.bay_lines(0)).min()) / 1000, width / 1000)


def _polar_patches(
    case: Case | OwnCase, options: DirectOptions, layout: Layout, design: DesignLoad, warnings: list[str]
) -> Iterator[tuple[Patch, Range | None, str | None]]:
    """With the heights of its centre, and its region. On a drawn side, each hull area has its own."""
    if not layout.is_drawn:
        yield _polar_patch(options, layout, design, warnings), None, judged_ship(case).region
        return
    belt, ship, count = ice_belt(case), judged_ship(case), 0
    warnings += filter(None, [belt.remark])
    for low, high, region in belt.plating:
        with suppress(NotRequired):
            load = class_load(ship.model_copy(update={"region": region}), case.rules, layout.framing)
            bottom, top = layout.edges[1] + (load.height_mm / 2, -load.height_mm / 2)
            if low < layout.edges[1][1] and high > layout.edges[1][0]:
                count += 1
                start, end = np.clip([low, high], bottom, max(bottom, top)).tolist()
                yield _polar_patch(options, layout, load, warnings), (start, end), region
    if not count:
        raise InputError(
            f"grillage.y_mm = {layout.edges[1].tolist()}: lies outside the hull areas that the class "
            "strengthens; check it against the draughts of [[ship.waterlines]]"
        )


def _polar_patch(options: DirectOptions, layout: Layout, design: DesignLoad, warnings: list[str]) -> Patch:
    assert design.length_mm
    peak = options.peak_factor or _rule_peak_factor(layout, design)
    if options.peak_factor is None and peak > 1:
        warnings.append(
            f"The primary members form no grillage, so the pressure has the peak factor {peak:.3g} "
            "(KR Ch 2 205.4(2)); direct.peak_factor sets it."
        )
    pressure = peak * design.figures["area_factor"] * design.pressure_mpa
    return UniformPatch(design.length_mm, design.height_mm, pressure=pressure)


def _baltic_patches(ship: Ship, options: DirectOptions, layout: Layout, height: float) -> list[Patch]:
    edges = layout.bay_lines(0)
    bays = [layout.framing.web_frame_spacing] if layout.repeats else np.diff(edges).round(6).tolist()
    room = edges[-1] - edges[0] + COINCIDENT_MM
    lengths = sorted(set(options.load_lengths_mm or ()))
    if lengths and lengths[-1] > room:
        raise InputError(
            f"direct.load_lengths_mm = {lengths[-1]:g}: must not exceed the model's length, "
            f"{edges[-1] - edges[0]:g} mm; shorten it or {layout.enlarging}"
        )
    if not lengths:
        # Table 4-4 gives stringers one bay and web frames two. A shorter load presses harder.
        shortest = min(direct_analysis.FULL_PRESSURE_LENGTH_MM, *bays)
        two = max(map(sum, pairwise(bays)), default=2 * bays[0])
        tried = shortest, min(bays) / 2, min(bays), max(bays), two
        lengths = sorted({each for each in tried if shortest <= each <= room})
    factor = direct_analysis.BALTIC_PRESSURE_FACTOR
    return [
        UniformPatch(length, height, pressure=factor * baltic.pressure_mpa(ship, length / 1000))
        for length in lengths
    ]


def _waterlines(case: Case | OwnCase, options: DirectOptions) -> tuple[float, ...]:
    """Those that are known, the lower first."""
    lower, upper = waterlines_mm(case)
    if options.upper_waterline_mm is not None and math.isinf(lower):
        raise InputError(
            "direct.lower_waterline_mm is missing; give it with upper_waterline_mm, "
            "or give both draughts as [[ship.waterlines]]"
        )
    return tuple(filter(math.isfinite, (lower, upper)))


def _ranges(
    patch: Patch, options: DirectOptions, layout: Layout, heights: Range | None, warnings: list[str]
) -> tuple[Range, Range]:
    """Where the whole patch lies on the model, within what the waterlines and the case allow."""
    ranges = []
    for axis, (size, chosen) in enumerate(
        ((patch.length, options.search_x_mm), (patch.height, options.search_y_mm))
    ):
        name, edges = "xy"[axis], layout.bay_lines(axis)
        low, high = float(edges[0] + size / 2), float(edges[-1] - size / 2)
        if low > high + COINCIDENT_MM:
            key = f"grillage.{name}_mm" if layout.is_drawn else "grillage.bays"
            raise InputError(
                f"{'model.surface' if layout.is_imported else key}: the class's patch is "
                f"{size:.0f} mm {('long', 'high')[axis]}, and the model "
                f"only {edges[-1] - edges[0]:g} mm; {layout.enlarging}"
            )
        high = max(low, high)
        if axis and heights:
            asked = f"the rule centres the load from y = {heights[0]:g} to {heights[1]:g} mm"
            fits = f"it stays on the model only from {low:g} to {high:g}"
            if heights[0] > high or heights[1] < low:
                key = "ship.waterlines" if options.upper_waterline_mm is None else "direct.upper_waterline_mm"
                raise InputError(
                    f"{key} = {heights[1]:g}: {asked}, and {fits}; "
                    f"give the waterlines in the model's y, or {layout.enlarging}"
                )
            if -math.inf < heights[0] < low or heights[1] > high:
                warnings.append(f"Some heights are not searched: {asked}, and {fits}; {layout.enlarging}.")
            low, high = max(low, heights[0]), min(high, heights[1])
        if chosen:
            if chosen[0] > high or chosen[1] < low:
                raise InputError(
                    f"direct.search_{name}_mm = [{chosen[0]:g}, {chosen[1]:g}]: must reach into {low:g} to "
                    f"{high:g} mm, where the {patch.length:.0f} x {patch.height:.0f} mm patch can be centred"
                )
            if chosen[0] > low or chosen[1] < high:
                warnings.append(
                    f"direct.search_{name}_mm narrows the search: a worse place may lie outside it."
                )
            low, high = max(low, chosen[0]), min(high, chosen[1])
        ranges.append((low, high))
    return ranges[0], ranges[1]

"""Safe speed against ice thickness, beside POLARIS."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from icefem.case.ice import Ice
from icefem.commands.loads.plots import panels
from icefem.commands.safe_speed.bow import read_bow
from icefem.commands.safe_speed.figures import SpeedFigures, StationLimit
from icefem.commands.safe_speed.speeds import LimitForce, safe_knots
from icefem.commands.safe_speed.tables import floe_text
from icefem.ice import polaris
from icefem.ice.limit import thickness_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from icefem.output.picture import Picture

_MIN_TOP_KNOTS, _MAX_TOP_KNOTS = 12, 30
_STYLES = ("-", "--", "-.", ":")
_POLARIS_COLOURS = {"normal": "#d7ecd9", "elevated risk": "#fbe9b7"}


def speed_figure(result: SpeedFigures) -> "Picture":
    """The curves come down from the top where the ice no longer breaks first."""
    thickest = 1.05 * max(*(each.thickness_m for each in result.points), result.limit_thickness_m or 0)
    speeds = [each.speed_knots or 0 for each in result.points]
    top = max(np.clip(1.15 * max(speeds), _MIN_TOP_KNOTS, _MAX_TOP_KNOTS), 1.15 * (result.speed_knots or 0))

    def draw(axes: "Axes", _: int) -> None:
        _draw_curves(axes, result, [each.capacity for each in result.stations], "capacity", "C3", thickest)
        if yields := [each.first_yield for each in result.stations if each.first_yield]:
            _draw_curves(axes, result, yields, "first yield", "C0", thickest)
        marked = [(each.thickness_m, each.speed_knots) for each in result.points if each.speed_knots]
        axes.plot(*np.reshape(marked, (-1, 2)).T, "o", color="C3", markersize=4)
        if result.polaris:
            _draw_polaris(axes, result.polaris.ice_class, thickest, top)
        if (measured := result.uikku) and measured.is_thinner:
            label = f"Uikku's loads, {thickness_text(measured.limit_thickness_m, measured.bound)}"
            axes.axvline(measured.limit_thickness_m, color="C4", linewidth=1.2, label=label)
        if result.speed_knots:
            axes.axhline(result.speed_knots, color="grey", linewidth=0.8)
            if limit := result.limit_thickness_m:
                label = f"at {result.speed_knots:g} knots, {limit:.2f} m"
                axes.plot(limit, result.speed_knots, "D", color="C3", markeredgecolor="black", label=label)
        axes.set(xlabel="ice thickness, m", ylabel="speed, knots", xlim=(0, thickest), ylim=(0, top))
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=3, fontsize="small", frameon=False)

    return panels(1, f"{result.name}: safe speed".removeprefix(": "), draw)


def _draw_curves(
    axes: "Axes",
    result: SpeedFigures,
    reached: Sequence[StationLimit],
    name: str,
    colour: str,
    thickest_m: float,
) -> None:
    bow = read_bow(result.input.ship, result.input.ice or Ice())
    limits = [
        LimitForce(station.x_m, station.collision, limit.force_kn / 1000)
        for station, limit in zip(bow.stations, reached, strict=True)
    ]
    steps = [each.breaking_thickness_m + shift for each in limits for shift in (-1e-9, 1e-9)]
    thicknesses = np.unique([*np.linspace(0.01, thickest_m, 150), *steps])
    floes = list(dict.fromkeys(each.floe_m for each in result.points))
    for place, floe in enumerate(floes[::-1]):
        # Far above the plot, so that the curve leaves it upright.
        speeds = [safe_knots(limits, each, floe)[0] or 1000 for each in thicknesses]
        label = name if floe is None else f"{name}, floe of {floe_text(floe)}"
        axes.plot(thicknesses, speeds, color=colour, linestyle=_STYLES[place % len(_STYLES)], label=label)


def _draw_polaris(axes: "Axes", ice_class: str, thickest_m: float, top_knots: float) -> None:
    """Alone, at ten tenths: no speed limit in normal operation, and that of Table 1.2 under elevated risk."""
    lower, labelled = 0.0, set()
    for ice, upper in polaris.ICE_TYPES.items():
        rio = 10 * polaris.risk_index(ice_class, ice)
        if (operation := polaris.operation(ice_class, rio)) in _POLARIS_COLOURS and lower < thickest_m:
            axes.fill_between(
                [lower, min(upper, thickest_m)],
                polaris.speed_limit_knots(ice_class, rio) or top_knots,
                color=_POLARIS_COLOURS[operation],
                linewidth=0,
                zorder=0,
                label=None if operation in labelled else f"POLARIS {ice_class}, {operation}",
            )
            labelled.add(operation)
        lower = upper

"""A study's pictures, from its rows as `labelled`."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from textwrap import shorten
from typing import Any

from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from icefem.commands.study.labels import is_number
from icefem.commands.study.rows import Curve, Row, as_text
from icefem.output.curve_chart import AXIS_LABELS
from icefem.output.picture import Picture

_MASS = "mass_kg_per_m2"
_MAX_COLOURS = 10
_MAX_CURVES = 500
# Dollar signs in a user's text are no formula.
_PLAIN: Any = {"text.parse_math": False}


@rc_context(_PLAIN)
def overview_figure(title: str, rows: Sequence[Row], varied: Sequence[str], is_grid: bool) -> Figure:
    solved = [row for row in rows if row["status"] == "ok"]
    is_capacity = not solved or any(map(_capacity, solved))
    outcome = {row["case"]: _capacity(row) if is_capacity else row.get("permanent_set_mm") for row in solved}
    drawn = [row for row in solved if outcome[row["case"]] is not None]
    keys = [*varied, *([_MASS] if len({row.get(_MASS) for row in drawn} - {None}) > 1 else [])]
    columns = min(len(keys), 2 if len(keys) <= 6 else 3)
    lines = math.ceil(len(keys) / columns)
    figure = Picture(figsize=(max(4.4 * columns, 7), 4 * lines + 0.9), layout="constrained")
    first = None
    for place, key in enumerate(keys):
        axes = figure.add_subplot(lines, columns, place + 1, sharey=first)
        first = first or axes
        others = [each for each in varied if each != key]
        hue = next((each for each in others if 1 < len(_levels(rows, each)) <= _MAX_COLOURS), None)
        joined = others if is_grid and key != _MASS else None
        _panel(
            axes, [row for row in drawn if row[key] is not None or key != _MASS], outcome, key, hue, joined
        )
        axes.set_xlabel("mass, kg/m²" if key == _MASS else key)
        if place % columns == 0:
            axes.set_ylabel("capacity of one frame, kN" if is_capacity else "permanent set, mm")
    left_out = len(rows) - len(drawn)
    remarks = (
        "Hollow: a rule check fails." if any(row.get("failed_checks") for row in drawn) else "",
        (
            "Triangle: collapse came first."
            if any(is_capacity and row.get("collapse_kn") for row in drawn)
            else ""
        ),
        f"{left_out} of {len(rows)} cases have no result to show." if left_out else "",
    )
    figure.suptitle(shorten(title, 90))
    figure.supxlabel("  ".join(filter(None, remarks)), fontsize="small")
    return figure


def _panel(
    axes: Axes,
    rows: Sequence[Row],
    outcome: Mapping[int, Any],
    key: str,
    hue: str | None,
    joined: list[str] | None,
) -> None:
    """A line joins the cases that are alike in the keys `joined`."""
    names = [] if all(is_number(row[key]) for row in rows) else _levels(rows, key)
    place = {row["case"]: names.index(as_text(row[key])) if names else row[key] for row in rows}
    hues = _levels(rows, hue) if hue else []
    series, marks = defaultdict(list), defaultdict(list)
    for row in rows:
        colour = f"C{hues.index(as_text(row[hue])) if hue else 0}"
        point = place[row["case"]], outcome[row["case"]]
        marks[colour, "v" if row.get("collapse_kn") else "o", bool(row.get("failed_checks"))].append(point)
        if joined is not None:
            series[colour, *(as_text(row[each]) for each in joined)].append(point)
    for (colour, *_), points in series.items():
        axes.plot(
            *zip(*sorted(points), strict=True), color=colour, linewidth=1, linestyle=":" if names else "-"
        )
    for (colour, marker, fails), points in marks.items():
        axes.plot(
            *zip(*points, strict=True), marker, color=colour, markerfacecolor="white" if fails else colour
        )
    if names:
        axes.set_xticks(range(len(names)), names, rotation=20, ha="right", fontsize="small")
        axes.margins(x=0.15)
    if hues:
        handles = [Line2D([], [], color=f"C{index}", marker="o") for index in range(len(hues))]
        axes.legend(
            handles,
            hues,
            title=hue,
            loc="lower center",
            bbox_to_anchor=(0.5, 1),
            ncols=max(1, 68 // (max(map(len, hues)) + 8)),
            frameon=False,
            fontsize="x-small",
            title_fontsize="x-small",
        )
    axes.grid(alpha=0.3)


@rc_context(_PLAIN)
def curves_figure(
    title: str, rows: Sequence[Row], varied: Sequence[str], curves: Sequence[Curve | None]
) -> Figure:
    """A few cases are named in a legend; many are coloured by their number."""
    figure = Picture(figsize=(9, 5.5), layout="constrained")
    axes = figure.add_subplot()
    drawn = [(row, curve) for row, curve in zip(rows, curves, strict=True) if curve][:_MAX_CURVES]
    is_few = len(drawn) <= _MAX_COLOURS
    shades = ScalarMappable(Normalize(1, drawn[-1][0]["case"] if drawn else 1), colormaps["viridis"])
    for row, curve in drawn:
        is_whole = row["status"] == "ok"
        values = ", ".join(as_text(row[key]) for key in varied)
        axes.plot(
            *curve,
            color=None if is_few else shades.to_rgba(row["case"]),
            linestyle="-" if is_whole else "--",
            linewidth=1.3 if is_few else 0.8,
            label=shorten(f"{row['case']}: {values}", 60) + (" (not converged)" if not is_whole else ""),
        )
    if drawn and is_few:
        figure.legend(loc="outside right center", fontsize="small", title="case")
    elif drawn:
        figure.colorbar(shades, ax=axes, label="case").ax.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    axes.set(title=shorten(title, 80), xlabel=AXIS_LABELS[0], ylabel=AXIS_LABELS[1])
    axes.set_ylim(bottom=0)
    axes.grid(alpha=0.3)
    return figure


def _capacity(row: Row) -> float | None:
    return row.get("capacity_kn")


def _levels(rows: Sequence[Row], key: str) -> list[str]:
    values = [row[key] for row in rows]
    return list(dict.fromkeys(map(as_text, sorted(values) if all(map(is_number, values)) else values)))

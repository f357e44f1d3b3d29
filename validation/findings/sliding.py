"""The load at s/12 under a patch that stands, and under one that slides across or along the frames.

The patch is uniform, 700 by 300 mm, on a model of three by three bays. It slides over four frame spacings
at mid-span, or along the middle half of one frame.
"""

from matplotlib.figure import Figure

from validation.findings.common import Run, cell, main, solve
from validation.parts import Measured, percent

SPANS_MM = {"bow-ia": 2000, "stern-ia": 1220}


def compute() -> list[Run]:
    runs = []
    for example, span in SPANS_MM.items():
        tracks: dict[str, dict[str, list[float]]] = {
            "standing": {},
            "sliding across": {"at_mm": [-700, 0], "slide_mm": [1400, 0]},
            "sliding along": {"at_mm": [0, -span / 4], "slide_mm": [0, span / 2]},
        }
        for way, track in tracks.items():
            load = {"length_mm": 700, "height_mm": 300, **track}
            runs.append(solve(example, {"grillage.bays": [3, 3], "load": load}, way=way))
    return runs


def tabulate(runs: list[Run]) -> Measured:
    rows = []
    for example in SPANS_MM:
        standing, *slides = (run for run in runs if run["example"] == example)
        losses = ((run, (run["capacity_kn"] or float("nan")) / standing["capacity_kn"] - 1) for run in slides)
        rows.append([example, cell(standing), *(f"{cell(run)} ({percent(loss, 0)})" for run, loss in losses)])
    return Measured(("kN", "standing", "across four frame spacings", "along half a frame"), rows)


def draw(runs: list[Run]) -> Figure:
    figure = Figure(figsize=(10, 4), layout="constrained")
    for axes, example in zip(figure.subplots(1, 2), SPANS_MM, strict=True):
        for run in (run for run in runs if run["example"] == example):
            label = f"{run['way']}: {run['capacity_kn'] or float('nan'):.0f} kN"
            axes.plot(run["curve"]["deflection_mm"], run["curve"]["load_kn"], marker=".", label=label)
        axes.set(title=run["name"], xlabel="deflection where the set is largest, mm")
        axes.set(ylabel="load on one frame, kN", ylim=(0, 1.2 * axes.get_ylim()[1]))
        axes.legend(title="load that leaves s/12", loc="upper left", fontsize="small")
    return figure


if __name__ == "__main__":
    main("sliding", compute, tabulate, draw)

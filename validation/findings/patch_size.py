"""The load at s/12 against the length and height of a uniform patch, down to a line."""

from matplotlib.figure import Figure

from validation.findings.common import Run, cell, main, solve
from validation.parts import Measured

LENGTHS_MM = {"bow-ia": (350, 700, 1400, 2800), "stern-ia": (350, 700, 1400, 2100)}
LINE_MM = 20
HEIGHTS_MM = (LINE_MM, 150, 300, 600)


def compute() -> list[Run]:
    runs = []
    for example, lengths in LENGTHS_MM.items():
        for height in HEIGHTS_MM:
            for length in lengths:
                load = {"length_mm": length, "height_mm": height}
                line = {"shape": "line", "line_mm": LINE_MM, "height_mm": 300} if height == LINE_MM else {}
                runs.append(solve(example, {"load": load | line}, length=length, height=height))
    return runs


def tabulate(runs: list[Run]) -> Measured:
    """The line beside the patch 300 mm high."""
    found = {(run["example"], run["length"], run["height"]): run for run in runs}
    rows = []
    for example, lengths in LENGTHS_MM.items():
        for length in lengths:
            pair = [found[example, length, height] for height in (300, LINE_MM)]
            dents = ", ".join(
                f"{run['cycles'][0]['plate_dent_mm']:.0f}" if run["cycles"] else "-" for run in pair
            )
            rows.append([example, length, *map(cell, pair), dents])
    return Measured(("side", "length, mm", "300 mm high, kN", "a line, kN", "their plate dents, mm"), rows)


def draw(runs: list[Run]) -> Figure:
    figure = Figure(figsize=(10, 4), layout="constrained")
    for axes, (example, lengths) in zip(figure.subplots(1, 2), LENGTHS_MM.items(), strict=True):
        for height in reversed(HEIGHTS_MM):
            chosen = [run for run in runs if (run["example"], run["height"]) == (example, height)]
            label = f"a line, {height} mm" if height == LINE_MM else f"{height} mm high"
            axes.plot(lengths, [run["capacity_kn"] for run in chosen], marker="o", label=label)
        axes.set(title=chosen[0]["name"], xlabel="patch length, mm", ylabel="load on one frame at s/12, kN")
        axes.set(xticks=lengths, ylim=(0, None))
        axes.legend()
    return figure


if __name__ == "__main__":
    main("patch_size", compute, tabulate, draw)

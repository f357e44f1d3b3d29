"""Shipped examples against CalculiX, on the decks that `icefem export` writes.

    python -m validation.calculix_examples [small [EXAMPLE ...] | pc6-side]

Both solve the same mesh through one cycle. At each deflection that CalculiX reaches on its way up, its
load is set against icefem's at that deflection. Exits with status 1 if they differ by more than 5 %.
CalculiX's S3 in the mesh's transitions is too stiff; `model.local_refinement = false` gives it quads alone.
It runs on one thread. `pc6-side` takes far longer than the others together, and over 10 GB.
"""

from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.interpolate import PchipInterpolator

import icefem
from icefem.case.model import Case
from icefem.examples import example_path
from validation.parts import Measured, percent_range, run_parts
from validation.peers import calculix
from validation.tables import save_figure

EXAMPLES = ("longitudinal-hp", "web-frame-openings", "slender-flat-bar")
# At its default mesh, CalculiX would take hours.
CHANGES = {"pc6-side": {"model.mesh_mm": 75}}
# In fractions of the peak. With its own, longer increments CalculiX diverges and does not recover.
INCREMENTS = {"pc6-side": (0.2, 0.4, 0.6, 0.7, 0.76, *np.arange(0.8, 1.001, 0.02))}
TOLERANCE, LIMIT_S = 0.05, 3600
ONE_RUN = {"model.check_pull_in": False, "model.check_imperfection": False}
# Where a side collapses, CalculiX's load control cannot reach the top of the curve.
SHORT_OF_COLLAPSE = 0.98


def peak_kn(case: Case) -> float:
    if case.load.cycles_kn:
        return case.load.cycles_kn[0]
    result = icefem.run(case)
    return result.load_at_limit_set_kn or SHORT_OF_COLLAPSE * (result.collapse_kn or 0)


def own_curve(case: Case, peak: float) -> PchipInterpolator:
    """The load for a deflection, on the way up to somewhat beyond `peak`, or to where the side collapses."""
    try:
        result = icefem.run(icefem.read_case(case, {"load.cycles_kn": [(1 + 2 * TOLERANCE) * peak]}))
    except icefem.ConvergenceError as error:
        result = error.result
    loads, deflections = np.array([result.curve.load_kn, result.curve.deflection_mm])
    rising = np.logical_and.accumulate(np.diff(deflections, prepend=-1) > 0)
    return PchipInterpolator(deflections[rising], loads[rising], extrapolate=False)


def prescribe_increments(deck: Path, times: Sequence[float]) -> None:
    """In the first step, which is the loading."""
    points = "*TIME POINTS, NAME=LOADING\n" + "".join(f"{time:.3f}\n" for time in times)
    text = deck.read_text().replace("*STEP", f"{points}*STEP", 1)
    deck.write_text(text.replace("*NODE PRINT,", "*NODE PRINT, TIME POINTS=LOADING,", 1))


def compare(name: str, folder: Path, axes: Axes) -> tuple[list[str], bool]:
    """The example's row, and whether the two agree."""
    case = icefem.read_case(example_path(name), ONE_RUN | CHANGES.get(name, {}))
    peak = peak_kn(case)
    cycle = icefem.read_case(case, {"load.cycles_kn": [peak]})
    deck = icefem.export(cycle, folder / f"{name}.inp").path
    if name in INCREMENTS:
        prescribe_increments(deck, INCREMENTS[name])
    theirs, own = calculix.solve_deck(deck, 1, LIMIT_S), own_curve(case, peak)
    rising = np.array([(mm, time * peak) for time, mm in theirs.history if time <= 1 + 1e-6]).reshape(-1, 2)
    if not len(rising):
        raise SystemExit(f"{name}: CalculiX finished no increment")
    differences = own(rising[:, 0]) / rising[:, 1] - 1
    axes.plot(own.x, own(own.x), label="icefem")
    axes.plot(*rising.T, "o", markersize=4, label="CalculiX")
    axes.set(title=name, xlabel="deflection, mm")
    if (their_set := theirs.deflection_at(2)) is not None:
        sets = f"{icefem.run(cycle).cycles[0].permanent_set_mm:.1f}, {their_set:.1f}"
    elif theirs.reached < 1:
        sets = f"CalculiX stops at {100 * theirs.reached:.0f} % of the peak"
    else:
        sets = "CalculiX does not converge in unloading"
    print(f"{name}: CalculiX took {theirs.timing.seconds:.0f} s", flush=True)
    agrees = bool(np.abs(differences).max() <= TOLERANCE and theirs.reached >= 1 - TOLERANCE)
    return [f"`{name}`", f"{peak:.0f}", percent_range(differences), sets], agrees


def compare_all(names: Sequence[str]) -> Measured:
    if not calculix.is_installed():
        raise SystemExit(calculix.MISSING)
    figure = Figure(figsize=(3 * len(names), 3), layout="constrained")
    (panels,) = figure.subplots(1, len(names), squeeze=False)
    with TemporaryDirectory() as folder:
        found = [compare(name, Path(folder), axes) for name, axes in zip(names, panels, strict=True)]
    if names == EXAMPLES:
        panels[0].set_ylabel("load on one frame, kN")
        panels[0].legend()
        save_figure(figure, "calculix-examples")
    header = (
        "example",
        "peak, kN",
        "load at equal deflection",
        "permanent set, mm: icefem, CalculiX",
    )
    return Measured(header, [row for row, _ in found], passed=all(agrees for _, agrees in found))


if __name__ == "__main__":
    parts: dict[str, Callable[..., Measured]] = {
        "small": compare_all,
        "pc6-side": lambda: compare_all(["pc6-side"]),
    }
    run_parts("calculix_examples", __doc__, parts, {"small": EXAMPLES})

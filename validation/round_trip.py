"""Shipped examples through `export`, and back in by `solve` and by `[model] file`.

    python -m validation.round_trip [sets [EXAMPLE ...]]

Each is loaded to its allowable permanent set and unloaded. Exits with status 1 if a permanent set differs
from that of `run` by more than 2 %. `solve` takes the deck's own increments, so it differs a little.
"""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import icefem
from icefem.examples import example_path
from validation.parts import Measured, run_parts

EXAMPLES = ("uikku-bow-ia", "uikku-stern-ia", "longitudinal-hp", "web-frame-openings", "slender-flat-bar")
# An export has another mesh than a run, unless the case names one.
CHANGES = {"load.cycles_kn": None, "model.local_refinement": True, "model.check_imperfection": False}
TOLERANCE = 0.02
# At the collapse load itself, any change of the increments decides whether it is reached.
SHORT_OF_COLLAPSE = 0.98


def sets_mm(name: str, folder: Path) -> tuple[float, list[float]]:
    """The peak, and the set that it leaves: by `run`, by `solve`, and by `run` on the deck's mesh."""
    found = icefem.run(icefem.read_case(example_path(name), CHANGES))
    peak = found.load_at_limit_set_kn or SHORT_OF_COLLAPSE * (found.collapse_kn or 0)
    case = icefem.read_case(found.input, {"load.cycles_kn": [peak]})
    exported = icefem.export(case, folder / f"{name}.inp")
    move = icefem.solve(exported.path).steps[-1].displacements[exported.gauge_nodes[0]]
    own = {"load": case.load.model_dump(exclude_none=True), "model": {"file": exported.path}}
    generated, read = (icefem.run(each).cycles[-1].permanent_set_mm for each in (case, own))
    return peak, [generated, float(np.dot(move, exported.gauge_direction)), read]


def compare(names: Sequence[str]) -> Measured:
    rows, worst = [], 0.0
    for name in names:
        with TemporaryDirectory() as folder:
            peak, sets = sets_mm(name, Path(folder))
        rows.append([f"`{name}`", f"{peak:.0f}", *(f"{each:.2f}" for each in sets)])
        worst = max(worst, *(abs(each / sets[0] - 1) for each in sets))
    header = ("example", "peak, kN", "permanent set by `run`, mm", "by `solve`", "by `[model] file`")
    return Measured(header, rows, passed=worst <= TOLERANCE)


if __name__ == "__main__":
    run_parts("round_trip", __doc__, {"sets": compare}, {"sets": EXAMPLES})

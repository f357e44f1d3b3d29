"""Examples at half the element size, and sliding patches at a third of the step.

python -m validation.convergence [mesh [EXAMPLE ...] | sliding]
"""

from collections.abc import Sequence
from unittest.mock import patch

import icefem
from icefem.examples import example_path
from icefem.side import history
from validation.parts import Measured, percent, run_parts
from validation.uikku_reference import uikku

EXAMPLES = ("longitudinal-hp", "web-frame-openings")
ONE_RUN = {"load.cycles_kn": None, "model.check_pull_in": False, "model.check_imperfection": False}
TRACKS = {
    "700 mm across the frames": {"at_mm": [-350, 0], "slide_mm": [700, 0]},
    "600 mm along a frame": {"at_mm": [0, -300], "slide_mm": [0, 600]},
}


def mesh(names: Sequence[str]) -> Measured:
    rows = []
    for name in names:
        result = icefem.run(icefem.read_case(example_path(name), ONE_RUN))
        assert result.input.model.mesh_mm
        fine = icefem.run(icefem.read_case(result.input, {"model.mesh_mm": result.input.model.mesh_mm / 2}))
        assert result.capacity_kn and fine.capacity_kn
        rows.append(
            [f"`{name}`", f"{result.capacity_kn:.0f}", percent(fine.capacity_kn / result.capacity_kn - 1)]
        )
    return Measured(("example", "capacity, kN", "at half the element size"), rows)


def sliding() -> Measured:
    """One panel of the Uikku IA stern, with 450 kN on a patch of 700 by 300 mm."""
    rows = []
    for name, track in TRACKS.items():
        load = {"length_mm": 700, "height_mm": 300, "cycles_kn": [450], **track}
        case = uikku("stern-ia", {"grillage.bays": [1, 1], "model.mesh_mm": 44, "load": load})
        usual = icefem.run(case).cycles[0].permanent_set_mm
        with patch.object(history, "_STEP_FRACTION", history._STEP_FRACTION / 3):
            finer = icefem.run(case).cycles[0].permanent_set_mm
        rows.append([name, f"{usual:.1f}", percent(finer / usual - 1)])
    return Measured(("slide", "permanent set, mm", "with steps about a third as long"), rows)


if __name__ == "__main__":
    run_parts("convergence", __doc__, {"mesh": mesh, "sliding": sliding}, {"mesh": EXAMPLES})

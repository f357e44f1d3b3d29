"""The search of `icefem direct`: against beam theory and a dense scan; and its cost.

python -m validation.direct [hand | scan | cost] [EXAMPLE ...]
"""

import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from icefem.case.direct import DirectOptions
from icefem.case.model import Case
from icefem.case.reading import read_case
from icefem.checks.design_load import deductions
from icefem.commands.direct.beams import BeamSide
from icefem.commands.direct.checks import stress_criteria
from icefem.commands.direct.members import LinearModel, member_groups
from icefem.commands.direct.rule_load import MovingPatch, judged_ship, rule_load
from icefem.commands.direct.search import Measure, measured, search, stresses
from icefem.commands.direct.shell import ShellSide
from icefem.examples import example_path
from icefem.structure.grillage import build_grillage
from icefem.structure.layout import lay_out
from load_patches import Patch, UniformPatch
from validation.parts import Measured, run_parts

EXAMPLES = ("uikku-bow-ia", "uikku-stern-ib", "pc6-midbody", "pc6-bow", "longitudinal-hp")

# One slender web frame between two decks. Its longitudinals are long and light, and bring it all the load.
SPAN_MM = 5000.0
WEB_FRAME: dict[str, Any] = {
    "name": "One web frame (synthetic)",
    "ship": {"ice_class": "IA", "region": "midbody", "displacement_t": 20000, "engine_output_kw": 7000},
    "steel": {"yield_mpa": 355},
    "grillage": {
        "framing": "longitudinal",
        "plate_mm": 16,
        "bays": [2, 1],
        "frames": {"section": "FB 140x12", "spacing_mm": 500},
        "stringers": {"section": "T 500x12/150x20", "spacing_mm": SPAN_MM},
        "web_frames": {"section": "T 500x12/200x20", "spacing_mm": 4000},
    },
}


class Side:
    """A case with its criteria and moving patches."""

    def __init__(self, case: Case) -> None:
        self.case, self.layout = case, lay_out(case.grillage)
        self.structure = build_grillage(case, self.layout, deductions(case))
        self.moving = rule_load(case, DirectOptions(), self.layout).patches
        self.criteria = [
            criterion
            for member in member_groups(self.layout)
            for criterion in stress_criteria(
                case, judged_ship(case), self.layout, self.structure, member, beams=False
            )
        ]

    def shells(self, mesh_mm: float | None = None) -> ShellSide:
        return ShellSide(self.case, self.layout, self.structure, mesh_mm)

    def beams(self) -> BeamSide:
        return BeamSide(self.case, self.layout, self.structure, deductions(self.case))

    def worst(self, model: LinearModel) -> np.ndarray:
        """The stress that the search finds for each criterion."""
        found = search(model, self._measure(model), self.moving, self.layout, DirectOptions().steps_per_bay)
        return self.stresses(model, found.worst).diagonal()

    def stresses(self, model: LinearModel, patches: Sequence[Patch]) -> np.ndarray:
        """(criteria, patches)."""
        return measured(model, self._measure(model), patches)

    def _measure(self, model: LinearModel) -> Measure:
        return lambda responses, _: stresses(model, self.criteria, responses)


def built_in_beam(force: float, below: float, span: float = SPAN_MM) -> tuple[float, float, float]:
    """Under a point load `below` from its lower end: the shear and moment there, and the moment at the load.

    Young and Budynas, Roark's Formulas for Stress and Strain, Table 8.1, case 1d.
    """
    above = span - below
    shear, moment = force * above**2 * (span + 2 * below) / span**3, force * below * above**2 / span**2
    return shear, -moment, shear * below - moment


def web_frame_forces(model: LinearModel, patch: Patch) -> tuple[float, float, float]:
    """The same three from a model of `WEB_FRAME`."""
    sections = model.sections["web_frames"]
    nominal = sections.nominal(model.respond([patch])[:, 0])
    at_load = np.abs(sections.places[:, 1] - patch.centre[1]).argmin()
    return float(nominal.shear_force[0]), float(nominal.moment[0]), float(nominal.moment[at_load])


def patch_on_web_frame(side: Side, below: float) -> Patch:
    """1 MN on the longitudinal that lies `below` from the lower end."""
    centre = float(side.layout.bay_lines(0)[1]), float(side.layout.bay_lines(1)[0]) + below
    return UniformPatch(400, 100, centre=centre, pressure=25)


def lattice(moving: MovingPatch, counts: tuple[int, int], quarter: bool = False) -> list[Patch]:
    """Patches evenly over their range, or over its lower left quarter."""
    xs, ys = (
        np.linspace(low, (low + high) / 2 if quarter else high, count).tolist()
        for (low, high), count in zip(moving.ranges, counts, strict=True)
    )
    return [moving.patch.at(x, y) for x in xs for y in ys]


def hand() -> Measured:
    """The hand values have no shear deformation, and no help from the longitudinals."""
    side = Side(read_case(WEB_FRAME))
    models, rows = (side.shells(), side.beams()), []
    for below in (2500, 1500):
        forces = (
            built_in_beam(1e6, below),
            *(web_frame_forces(model, patch_on_web_frame(side, below)) for model in models),
        )
        names = "shear at that end, kN", "moment there, kNm", "moment at the load, kNm"
        for name, values in zip(names, (np.array(forces) / [1e3, 1e6, 1e6]).T, strict=True):
            rows.append([f"{below / 1000} m", name, *(f"{each:.0f}" for each in values)])
    return Measured(("1 MN, from one end", "", "built-in beam", "shells", "`--beams`"), rows)


def scan(examples: Sequence[str]) -> Measured:
    """The scan takes a quarter of the side, at steps of 40 mm; its other quarters are mirror images."""
    rows = []
    for name in examples:
        side = Side(read_case(example_path(name)))
        model, dense = side.shells(), []
        for each in side.moving:
            along, up = (int((high - low) / 80) + 2 for low, high in each.ranges)
            dense += lattice(each, (along, up), quarter=True)
        ratios = side.worst(model) / side.stresses(model, dense).max(axis=1)
        rows.append([f"`{name}`", f"{len(dense):,}", f"{ratios.min():.3f} to {ratios.max():.3f}"])
    return Measured(("example", "positions scanned", "the search's stresses over the scan's maxima"), rows)


def cost(examples: Sequence[str]) -> Measured:
    """Each figure is the minimum of three processor times, from the meshing on."""

    def single(side: Side) -> None:
        model = side.shells().side
        model.elastic.tangent.solve(model.force(side.moving[-1].patch))

    def many(side: Side) -> None:
        side.stresses(side.shells(), lattice(side.moving[-1], (25, 20)))

    def timed(job: Callable[[Side], object], side: Side) -> float:
        start = time.process_time()
        job(side)
        return time.process_time() - start

    rows = []
    for name in examples:
        side = Side(read_case(example_path(name)))
        jobs = single, many, lambda side: side.worst(side.shells())
        one, five_hundred, whole = np.min([[timed(job, side) for job in jobs] for _ in range(3)], axis=0)
        rows.append([f"`{name}`", f"{five_hundred / one:.1f}", f"{whole / one:.1f}"])
    return Measured(("processor time, in linear solutions", "500 positions", "the whole search"), rows)


if __name__ == "__main__":
    cases = {"scan": EXAMPLES, "cost": ("uikku-bow-ia", "pc6-midbody", "longitudinal-hp")}
    run_parts("direct", __doc__, {"hand": hand, "scan": scan, "cost": cost}, cases)

"""Gauges, reactions and the indenter against beam theory and statics, and frame loads against applied ones.

python -m validation.gauges
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

import icefem
from icefem.commands.frame_loads.calibration import Calibration
from icefem.commands.frame_loads.recovery import LoadRecovery
from icefem.examples import example_path
from icefem.side.ice_patch import frame_load_kn
from load_patches import LoadHistory, Patch, PeakedPatch, PressureMap, UniformPatch, Zone, ZonedPatch
from validation.tables import write_table

COMMAND = "python -m validation.gauges"
YOUNG, POISSON = 206_000.0, 0.3
_SAMPLES = 40


@dataclass(frozen=True)
class Beam:
    """One of an endless row of clamped frames under a band of pressure, so that beam theory holds.

    Heights are from the plate's mid-plane. The row keeps the plate from contracting, which stiffens it.
    `as_modelled`, the web runs between the mid-planes of the plate and the flange, as it does in shells.
    """

    plate: float = 14
    web: tuple[float, float] = (180, 10)
    flange: tuple[float, float] = (70, 12)
    spacing: float = 350
    span: float = 3600
    band: float = 300
    as_modelled: bool = False

    def case(self, **tables: Any) -> dict[str, Any]:
        sizes = "{:g}x{:g}".format
        section = (
            f"T {sizes(*self.web)}/{sizes(*self.flange)}" if self.flange[0] else f"FB {sizes(*self.web)}"
        )
        grillage = {
            "x_mm": [-2 * self.spacing, 2 * self.spacing],
            "y_mm": [-self.span / 2, self.span / 2],
            "plate_mm": self.plate,
            "frames": {"section": section, "spacing_mm": self.spacing},
            "edges": {"aft": "symmetric", "fore": "symmetric", "top": "clamped", "bottom": "clamped"},
        }
        load = {"at_mm": [0, 0], "length_mm": 4 * self.spacing, "height_mm": self.band, "cycles_kn": [10]}
        steel = {"yield_mpa": 355, "young_mpa": YOUNG, "poisson": POISSON}
        return {"steel": steel, "grillage": grillage, "load": load} | tables

    @property
    def top(self) -> float:
        return self.plate / 2 + self.web[0] + self.flange[1]

    def _parts(self) -> np.ndarray:
        """Rows of breadth, lowest and highest z."""
        foot, head = self.plate / 2, self.plate / 2 + self.web[0]
        breadth = self.spacing / (1 - POISSON**2)
        web = (0, (head + self.top) / 2) if self.as_modelled else (foot, head)
        return np.array([(breadth, -foot, foot), (self.web[1], *web), (self.flange[0], head, self.top)])

    def _moment(self, power: int, about: float = 0.0, above: float = -np.inf) -> float:
        breadth, low, high = self._parts().T
        low, high = np.maximum(low, above) - about, np.maximum(high, above) - about
        return float(breadth @ (high ** (power + 1) - low ** (power + 1))) / (power + 1)

    @property
    def neutral_axis(self) -> float:
        return self._moment(1) / self._moment(0)

    @property
    def inertia(self) -> float:
        return self._moment(2, self.neutral_axis)

    def strain(self, load_kn: float, y: float, z: float) -> float:
        """M z / E I, outside the band."""
        moment = 1000 * load_kn * (self.span / 8 - abs(y) / 2 + self.band**2 / (24 * self.span))
        return moment * (z - self.neutral_axis) / (YOUNG * self.inertia)

    def shear_strain(self, load_kn: float, z: float) -> float:
        """V Q / G I t, below the band."""
        flow = 500 * load_kn * self._moment(1, self.neutral_axis, above=z) / self.inertia
        return flow / self.web[1] / (YOUNG / (2 + 2 * POISSON))

    def indenter_kn(self, travel_mm: float, height: float) -> float:
        """A flat indenter lifts off between its edges, so it acts as two point loads."""
        arm, shear_area = (self.span - height) / 2, self.web[1] * (self.top - self.flange[1] / 2)
        bending = arm**3 * (2 * self.span - 3 * arm) / (6 * YOUNG * self.inertia * self.span)
        return 2 * travel_mm / (bending + arm * (2 + 2 * POISSON) / (YOUNG * shear_area)) / 1000


def strain_errors(beam: Beam, **tables: Any) -> dict[str, float]:
    """Relative to beam theory, by gauge."""
    near, far, axis = -0.1 * beam.span, -0.4 * beam.span, beam.neutral_axis
    gauges = [
        {"name": "top, in the span", "at_mm": [0, near, beam.top]},
        {"name": "top, near the end", "at_mm": [0, far, beam.top]},
        {"name": "shear, at the neutral axis", "at_mm": [0, -beam.span / 4, axis], "shear": True},
    ]
    result = icefem.run(beam.case(gauges=gauges, **tables))
    peak = int(np.argmax(result.curve.load_kn))
    theory = beam.strain(10, near, beam.top), beam.strain(10, far, beam.top), beam.shear_strain(10, axis)
    return {
        each.name: each.strain[peak] / known - 1 for each, known in zip(result.gauges, theory, strict=True)
    }


def indenter_error(beam: Beam, **tables: Any) -> float:
    height = beam.span / 3
    load = {"at_mm": [0, 0], "length_mm": 4 * beam.spacing, "height_mm": height, "indenter_mm": 0.5}
    return icefem.run(beam.case(load=load, **tables)).cycles[0].peak_kn / beam.indenter_kn(0.5, height) - 1


def reaction_error(result: icefem.RunResult) -> float:
    """The largest at any step, as a fraction of the highest force."""
    curve = result.curve
    return float(
        np.abs(np.subtract(curve.reaction_kn, curve.total_force_kn)).max() / max(curve.total_force_kn)
    )


def _percent(errors: Iterable[float]) -> str:
    return f"{100 * max(errors, key=abs):+.1f} %"


def _theory_rows() -> Iterator[tuple[str, str, str]]:
    bar, tee = Beam(web=(200, 16), flange=(0, 0)), Beam(as_modelled=True)
    *of_bar, bar_shear = strain_errors(bar).values()
    *of_tee, tee_shear = strain_errors(tee).values()
    *as_built, _ = strain_errors(Beam()).values()
    yield "bending strain of a flat bar", "$Mz/EI$", _percent(of_bar)
    yield "of a tee", "the same, with the web between mid-planes", _percent(of_tee)
    yield "of a tee", "the same, as built", _percent(as_built)
    yield "shear strain of both", "$VQ/GIt$", _percent([bar_shear, tee_shear])
    yield "an indenter's force on both", "point loads at its edges", _percent(map(indenter_error, (bar, tee)))
    panel, slide = (
        example_path("small-panel"),
        LoadHistory.slide(UniformPatch(350, 300, pressure=4), (0, 200), 50),
    )
    runs = [icefem.run(example_path(name)) for name in ("uikku-bow-ia", "pc6-side")]
    runs += [
        icefem.run(panel, load=slide),
        icefem.run(icefem.read_case(panel, {"load": {"indenter_mm": 30}})),
    ]
    worst = max(map(reaction_error, runs))
    yield "reactions at every step of four plastic runs", "the force, over its peak", f"{100 * worst:.2f} %"


def _families(random: np.random.Generator) -> dict[str, Callable[[], Patch]]:
    """For the example's frames, which are 350 mm apart, with gauges 1,200 mm apart."""
    between = random.uniform

    def placed(patch: Patch) -> Patch:
        return patch.at(between(-350, 350), between(-150, 150))

    def zones() -> tuple[Zone, ...]:
        return tuple(Zone(175, 150, 0.3, centre=(way * between(0, 500), 0)) for way in (-1, 1))

    return {
        "any load on each frame's strip": lambda: PressureMap.from_frame_loads(
            between(0, 3e5, 5), 350, between(20, 450), first=-700
        ).at(0, between(-150, 150)),
        "even, 0.3 to 3 spacings long": lambda: placed(UniformPatch(between(105, 1050), between(20, 450))),
        "even, 3 to 7 spacings long": lambda: placed(UniformPatch(between(1050, 2450), between(20, 450))),
        "peaked": lambda: placed(PeakedPatch(between(1050, 1750), between(20, 450), 350)),
        "two high-pressure zones": lambda: ZonedPatch(1400, 300, zones()),
    }


def _recovery_rows() -> Iterator[tuple[str, ...]]:
    calibration = Calibration(icefem.read_case(example_path("gauged-frames")))
    layout, methods = calibration.side.layout, (LoadRecovery(calibration), LoadRecovery(calibration, True))
    for name, draw in _families(np.random.default_rng(0)).items():
        patches = [draw() for _ in range(_SAMPLES)]
        differences = np.array([calibration.differences @ calibration.strains(each) for each in patches])
        lines = [frame.at_mm[0] for frame in calibration.frames]
        applied = np.array([[frame_load_kn(each, layout, line) for line in lines] for each in patches])
        fitted, linear = (method(differences) - applied for method in methods)
        errors = (np.abs(each).max(axis=1) / applied.max(axis=1) for each in (fitted, linear))
        total = np.abs(fitted.sum(axis=1) / applied.sum(axis=1))
        yield name, *(f"{100 * np.median(each):.0f} / {100 * each.max():.0f}" for each in (*errors, total))


def main() -> None:
    write_table("gauge-theory", COMMAND, ("quantity", "against", "worst error"), _theory_rows())
    header = ("pressure", "worst frame, with the fit", "with `--linear`", "sum of the frames")
    write_table("frame-loads", COMMAND, header, _recovery_rows())


if __name__ == "__main__":
    main()

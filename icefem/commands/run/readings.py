"""What a run read at each point of its curve: forces, gauges and fields."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from icefem.capacity.recorder import Sample, sample_at
from icefem.output.curve_chart import Curve
from icefem.output.result import Table

if TYPE_CHECKING:
    from icefem.side.gauges import PlacedGauge

Vector = tuple[float, float, float]
Points = Sequence[tuple[float, float]]

MICRO = 1e6


@dataclass(frozen=True)
class RunCurve(Curve):
    """The forces are on the whole side. A result that was stored without them has none."""

    total_force_kn: tuple[float, ...] = ()
    reaction_kn: tuple[float, ...] = ()
    indenter_mm: tuple[float, ...] = ()


@dataclass(frozen=True)
class GaugeHistory:
    """`at_mm`, `direction`, `part` and `face` say where it reads. The rest has an entry for each point."""

    name: str
    at_mm: Vector
    direction: Vector
    part: str
    face: str
    shear: bool
    displacement_mm: tuple[Vector, ...]
    strain: tuple[float, ...]
    stress_mpa: tuple[float, ...]


def samples_of(points: Points) -> list[Sample]:
    return [sample_at(deflection) for _, deflection in points]


def run_curve(points: Points, has_indenter: bool) -> RunCurve:
    samples = samples_of(points)
    return RunCurve(
        load_kn=tuple(float(load) for load, _ in points),
        deflection_mm=tuple(float(deflection) for _, deflection in points),
        total_force_kn=tuple(sample.force_kn for sample in samples),
        reaction_kn=tuple(sample.reaction_kn for sample in samples),
        indenter_mm=tuple(sample.indenter_mm for sample in samples if has_indenter),
    )


def gauge_histories(gauges: "Sequence[PlacedGauge]", points: Points) -> tuple[GaugeHistory, ...]:
    at_rest = np.zeros((len(gauges), 5))
    readings = (
        np.array([at_rest if each.gauges is None else each.gauges for each in samples_of(points)]) + 0.0
    )
    return tuple(
        GaugeHistory(
            name=gauge.given.name,
            **gauge.site._asdict(),
            shear=gauge.given.shear,
            displacement_mm=tuple(map(tuple, own[:, :3].tolist())),
            strain=tuple(own[:, 3].tolist()),
            stress_mpa=tuple(own[:, 4].tolist()),
        )
        for gauge, own in zip(gauges, readings.swapaxes(0, 1), strict=True)
    )


def history_columns(curve: RunCurve, gauges: Sequence[GaugeHistory]) -> dict[str, Sequence[float]]:
    columns = {name: values for name, values in vars(curve).items() if values}
    for gauge in gauges:
        names = ("ux_mm", "uy_mm", "uz_mm", "strain", "stress_mpa")
        values = (*zip(*gauge.displacement_mm, strict=True), gauge.strain, gauge.stress_mpa)
        columns |= {f"{gauge.name}.{name}": each for name, each in zip(names, values, strict=True)}
    return columns


def gauge_table(curve: Curve, gauges: Sequence[GaugeHistory]) -> Table:
    peak = int(np.argmax(curve.load_kn))
    rows = [
        (
            gauge.name,
            f"{gauge.part}, {gauge.face}" + (", shear" if gauge.shear else ""),
            f"{round(gauge.displacement_mm[peak][2], 2) + 0:.2f}",
            *(str(round(value)) for value in (MICRO * gauge.strain[peak], gauge.stress_mpa[peak])),
            str(round(MICRO * gauge.strain[-1])),
        )
        for gauge in gauges
    ]
    columns = ("gauge", "reads", "uz mm", "microstrain", "MPa", "microstrain at the end")
    return Table(f"Gauges at {curve.load_kn[peak]:.1f} kN", rows, columns)

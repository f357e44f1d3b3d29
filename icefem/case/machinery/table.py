"""The keys of `[machinery]` itself. A check whose key is left out is listed as not made."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import model_validator

from icefem.case.fields import Between, InputTable, refuse
from icefem.case.machinery.auxiliaries import MachineryMaterial, SeaInlets, StartingAir
from icefem.case.machinery.blade import Blade
from icefem.case.machinery.hub import Bolts, Pins, PitchMechanism, StressedPart, Thruster
from icefem.case.machinery.line import ShaftLine
from icefem.case.machinery.quantities import (
    Amplitude,
    Few,
    Force,
    Frequencies,
    Power,
    Share,
    Speed,
    Torque,
    refuse_twins,
    words,
)
from icefem.case.machinery.shafting import (
    Bearings,
    Clutch,
    ElasticCoupling,
    Flange,
    Gearing,
    Shaft,
    ShrinkFit,
    Spline,
    TorquePart,
)

PrimeMover = Annotated[
    Literal["diesel", "direct-two-stroke", "turbine", "electric"],
    words(electric_motor="electric", diesel_electric="electric", diesel_engine="diesel"),
]
Pitch = Annotated[float, Between(0.1, 20, "m")]
Depth = Annotated[float, Between(0, 30, "m")]

# What a part is called unless it has a name. Those of a list are numbered.
_SINGLE_PARTS = {
    "shaft": "propeller shaft",
    "propeller_fit": "propeller fit",
    "propeller_flange": "propeller flange",
    "crankshaft": "crankshaft",
}
CONNECTIONS = {
    "fits": "shrink fit",
    "flanges": "flange",
    "elastic_couplings": "elastic coupling",
    "clutches": "clutch",
    "splines": "spline",
}
_LISTED_PARTS = {"intermediate_shafts": "intermediate shaft"} | CONNECTIONS


class Machinery(InputTable):
    """One shaft line at full power, running free. Speeds and torques are the propeller shaft's."""

    prime_mover: PrimeMover
    power_kw: Power | None = None
    peak_torque_knm: Torque | None = None
    speed_rpm: Speed
    bollard_speed_rpm: Speed | None = None
    minimum_speed_rpm: Annotated[float, Between(1, 2000, "rpm")] | None = None
    position: Annotated[Literal["centre", "wing", "pulling"], words(center="centre", side="wing")] | None = (
        None
    )
    at_bow: bool = False
    stern_first: bool = False
    ducted: bool = False
    azimuthing: bool | None = None
    reversing: bool | None = None
    geared: bool | None = None
    blades: Annotated[int, Between(2, 9)]
    hub_diameter_m: Annotated[float, Between(0.05, 6, "m")]
    area_ratio: Annotated[float, Between(0.2, 1.5)] | None = None
    pitch_m: Pitch | None = None
    bollard_pitch_m: Pitch | None = None
    shaft_depth_m: Depth | None = None
    ballast_depth_m: Depth | None = None
    thrust_kn: Force | None = None
    bollard_thrust_kn: Force | None = None
    inertia_ratio: Share | None = None
    vibratory_torque_knm: Amplitude | None = None
    natural_frequencies_hz: Frequencies | None = None
    cylinders: Annotated[int, Between(1, 40)] | None = None
    slip_coupling: bool = False
    line: ShaftLine | None = None
    blade: Blade = Blade()
    blade_bolts: Bolts | None = None
    blade_pins: Pins | None = None
    hub: StressedPart = StressedPart()
    pitch_mechanism: PitchMechanism = PitchMechanism()
    shaft: Shaft = Shaft()
    propeller_fit: ShrinkFit | None = None
    propeller_flange: Flange | None = None
    intermediate_shafts: Annotated[tuple[Shaft, ...], Few] | None = None
    crankshaft: Shaft | None = None
    fits: Annotated[tuple[ShrinkFit, ...], Few] | None = None
    flanges: Annotated[tuple[Flange, ...], Few] | None = None
    elastic_couplings: Annotated[tuple[ElasticCoupling, ...], Few] | None = None
    clutches: Annotated[tuple[Clutch, ...], Few] | None = None
    splines: Annotated[tuple[Spline, ...], Few] | None = None
    gear: Gearing | None = None
    bearings: Bearings = Bearings()
    thruster: Thruster | None = None
    starting_air: StartingAir = StartingAir()
    sea_inlets: SeaInlets = SeaInlets()
    materials: Annotated[tuple[MachineryMaterial, ...], Few] = ()

    @model_validator(mode="after")
    def _one_plant(self) -> Self:
        for key in ("bollard_speed_rpm", "minimum_speed_rpm"):
            if (getattr(self, key) or 0) > self.speed_rpm:
                raise refuse(key, f"must not exceed speed_rpm, {self.speed_rpm:g}")
        if self.propeller_fit and self.propeller_flange:
            raise refuse("propeller_flange", "give either this or propeller_fit")
        if self.line and self.natural_frequencies_hz:
            raise refuse("natural_frequencies_hz", "give either this or [machinery.line], which finds them")
        if self.geared is False and (self.gear or (self.line and self.line.gears)):
            raise refuse("geared", "but the table describes a gear")
        refuse_twins("materials", (material.name for material in self.materials))
        return self

    @model_validator(mode="after")
    def _parts_are_placed(self) -> Self:
        springs = [spring.label for spring in self.line.springs] if self.line else []
        shafts, seen = [name for _, name, _ in self.parts("shaft", "intermediate_shafts")], set()
        for key, name, part in self.parts():
            if name in seen:
                raise refuse(f"{key}.name", f'two parts are called "{name}"; give each a name of its own')
            seen.add(name)
            if part.spring and part.spring not in springs:
                known = f"its springs are {', '.join(springs)}" if springs else "it is not given"
                raise refuse(f"{key}.spring", f'[machinery.line] has no spring "{part.spring}"; {known}')
            if isinstance(part, Flange) and part.shaft and part.shaft not in shafts:
                raise refuse(
                    f"{key}.shaft", f'there is no shaft "{part.shaft}"; the shafts are {", ".join(shafts)}'
                )
        return self

    def parts(self, *keys: str) -> Iterator[tuple[str, str, TorquePart]]:
        """The key, name and table of each part that carries torque: under `keys`, or all of them."""
        for key in keys or (*_SINGLE_PARTS, *_LISTED_PARTS):
            given = getattr(self, key)
            if isinstance(given, TorquePart):
                yield key, given.name or _SINGLE_PARTS[key], given
                continue
            for number, part in enumerate(given or (), 1):
                yield f"{key}[{number}]", part.name or f"{_LISTED_PARTS[key]} {number}", part

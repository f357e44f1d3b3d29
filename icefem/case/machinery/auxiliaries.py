"""Starting air, sea inlets, and the toughness of the machinery's materials."""

from typing import Annotated, Literal

from icefem.case.fields import Between, InputTable
from icefem.case.machinery.quantities import Name, words

PipeArea = Annotated[float, Between(0.001, 100, "m2")]


class StartingAir(InputTable):
    reversing_engine: bool | None = None
    starts: Annotated[int, Between(0, 200)] | None = None
    charging_min: Annotated[float, Between(2, 600, "minutes")] | None = None


class SeaInlets(InputTable):
    ice_boxes: Annotated[int, Between(0, 20)] | None = None
    volume_m3: Annotated[float, Between(0.05, 1000, "m3")] | None = None
    total_power_kw: Annotated[float, Between(100, 4e5, "kW")] | None = None
    height_m: Annotated[float, Between(0.2, 30, "m")] | None = None
    alternating: bool = False
    pipe_area_m2: PipeArea | None = None
    grating_area_m2: PipeArea | None = None
    slot_mm: Annotated[float, Between(2, 300, "mm")] | None = None
    discharge_area_m2: PipeArea | None = None
    recirculation_area_m2: PipeArea | None = None


class MachineryMaterial(InputTable):
    name: Name
    kind: Annotated[
        Literal["steel", "austenitic-steel", "bronze", "nodular-iron"],
        words(austenitic="austenitic-steel", nodular_cast_iron="nodular-iron"),
    ]
    in_sea_water: bool = False
    elongation_percent: Annotated[float, Between(1, 80, "%")] | None = None
    charpy_j: Annotated[float, Between(1, 500, "J")] | None = None

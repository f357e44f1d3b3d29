"""The keys of `[machinery]` that are given and play no part, lest the user think that they were checked."""

from collections.abc import Iterator

from pydantic import BaseModel

from icefem.checks.machinery.plant import Plant

_ARCTIC_ONLY = {
    *("crankshaft", "vibration", "form_factor", "factor_a", "face_count", "reversal_s", "rated_torque_knm"),
    *("tip_mm", "edge_mm", "suction_fillet_mm", "pressure_fillet_mm", "pull_up_mm", "interference_mm"),
    *("application_factor", "alternating_ratio"),
}
_ICE_LOADS_ONLY = {
    *("stresses", "blade_pins", "hub", "bearings", "thruster", "splines", "pin", "servo", "pins", "bolts"),
    *("pressure_mpa", "root_safety", "fatigue_safety", "single_torque_knm", "maximum_torque_knm"),
    *("torque_range_knm", "response_torque_knm"),
}
_POLAR_ONLY = {"fillet_mm", "pitting_safety", "scuffing_safety", "dynamic_torque_knm", "life_h", "slot_mm"}
_BEYOND_ID = {
    *("line", "blade_bolts", "pitch_mechanism", "intermediate_shafts", "gear"),
    *("fits", "flanges", "elastic_couplings", "clutches"),
}
_IDLE = {
    "Baltic": _ARCTIC_ONLY | _POLAR_ONLY | {"open_water_mm", "thickness_095_mm"},
    "Polar": _ARCTIC_ONLY | {"open_water_mm", "thickness_095_mm"},
    "Arctic": _ICE_LOADS_ONLY | _POLAR_ONLY | {"thickness_095_mm", "materials", "starting_air"},
    "ID": _ARCTIC_ONLY | _POLAR_ONLY | _ICE_LOADS_ONLY | _BEYOND_ID,
}


def warn_of_idle_keys(plant: Plant) -> None:
    idle = _IDLE["ID" if plant.design_class == "ID" else plant.ship.family]
    if keys := ", ".join(_given(plant.machinery, "machinery", idle)):
        plant.warn(f"Without effect in class {plant.design_class}: {keys}.")
    if plant.machinery.line and (keys := ", ".join(_given(plant.machinery, "machinery", {"inertia_ratio"}))):
        plant.warn(f"Without effect, as machinery.line has the inertias: {keys}.")


def _given(table: BaseModel, place: str, wanted: set[str]) -> Iterator[str]:
    for key, value in table:
        if key not in table.model_fields_set or value in (None, ()):
            continue
        if key in wanted:
            yield f"{place}.{key}"
        elif isinstance(value, BaseModel):
            yield from _given(value, f"{place}.{key}", wanted)
        elif isinstance(value, tuple):
            for number, item in enumerate(value, 1):
                if isinstance(item, BaseModel):
                    yield from _given(item, f"{place}.{key}[{number}]", wanted)

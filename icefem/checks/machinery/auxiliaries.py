"""The propeller's submersion, the materials, the starting air and the sea inlets."""

from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Part, need
from icefem.rules.machinery import auxiliaries as rules

_SMALL_BOX_DOUBT = (
    "the volume is printed after the sentence on PC1 to PC5, and is taken to hold for all classes"
)


def check_submersion(plant: Plant) -> None:
    with plant.part("propeller", "submersion").check("shaft_depth", "m") as entry:
        entry.at_least(plant.diameter_m / 2, plant.machinery.shaft_depth_m, "shaft_depth_m")


def check_materials(plant: Plant) -> None:
    materials = plant.machinery.materials
    for number, material in enumerate(materials, 1):
        part, key = plant.part("material", "materials", material.name), f"materials[{number}]"
        if material.in_sea_water:
            with part.check("elongation", "%") as entry:
                entry.at_least(
                    rules.ELONGATION_PERCENT, material.elongation_percent, f"{key}.elongation_percent"
                )
        if energy := rules.charpy_j(material.kind):
            with part.check("impact_energy", "J") as entry:
                entry.at_least(energy, material.charpy_j, f"{key}.charpy_j")
    if {material.in_sea_water for material in materials} != {True, False}:
        plant.part("material", "materials", "materials").unchecked(
            "toughness", "give machinery.materials, of the parts in sea water and of those at its temperature"
        )


def check_starting_air(plant: Plant) -> None:
    air, part = plant.machinery.starting_air, plant.part("starting_air", "starting air")
    if not (plant.is_diesel or air.model_fields_set):
        return
    reversing, note = air.reversing_engine, ""
    if reversing is None:
        reversing = not plant.controllable and plant.is_diesel
        note = "the engine of a fixed-pitch propeller is taken to reverse" if reversing else ""
    with part.check("starts", "no.") as entry:
        entry.mark(note)
        entry.at_least(rules.starts(reversing), air.starts, "starting_air.starts")
    with part.check("charging_time", "min") as entry:
        entry.mark(note)
        entry.at_most(
            rules.charging_min(plant.ship.ice_class, reversing), air.charging_min, "starting_air.charging_min"
        )


def check_sea_inlets(plant: Plant) -> None:
    inlets, ice_class, family = plant.machinery.sea_inlets, plant.ship.ice_class, plant.ship.family
    part = Part(
        plant.checklist, "sea_inlets", "KR Ch 3 408" if family == "Arctic" else plant.clause("sea inlets")
    )
    with part.check("ice_boxes", "no.") as entry:
        required = 2 if inlets.alternating and family == "Baltic" else rules.ice_boxes(ice_class)
        # A count has no utilisation: just enough boxes would read as the highest one.
        count = need(inlets.ice_boxes, "sea_inlets.ice_boxes")
        entry.row.verdict(count >= required, required, count)
    with part.check("recirculation_area", "m2") as entry:
        discharge = need(inlets.discharge_area_m2, "sea_inlets.discharge_area_m2")
        entry.mark("the full flow is taken to need the discharge pipe's area" if family == "Baltic" else "")
        entry.at_least(discharge, inlets.recirculation_area_m2, "sea_inlets.recirculation_area_m2")
    if family == "Arctic" or ice_class == "ID":
        return
    if plant.is_polar or not inlets.alternating:
        _check_chest(plant, part)
    with part.check("grating_area", "m2") as entry:
        required_m2 = rules.grating_area_m2(ice_class, need(inlets.pipe_area_m2, "sea_inlets.pipe_area_m2"))
        entry.at_least(required_m2, inlets.grating_area_m2, "sea_inlets.grating_area_m2")
    if plant.is_polar:
        with part.check("slot_width", "mm") as entry:
            entry.at_least(rules.SLOT_MM, inlets.slot_mm, "sea_inlets.slot_mm")


def _check_chest(plant: Plant, part: Part) -> None:
    inlets = plant.machinery.sea_inlets

    def volume_m3() -> float:
        return rules.chest_volume_m3(need(inlets.total_power_kw, "sea_inlets.total_power_kw"))

    with part.check("volume", "m3") as entry:
        entry.mark("" if plant.is_polar else "the rule gives this volume as guidance")
        entry.mark(doubt=_SMALL_BOX_DOUBT if plant.ship.ice_class in ("PC6", "PC7") else "")
        entry.at_least(volume_m3(), inlets.volume_m3, "sea_inlets.volume_m3")
    if plant.text == "kr":
        with part.check("height", "m") as entry:
            entry.at_least(rules.chest_height_m(volume_m3()), inlets.height_m, "sea_inlets.height_m")

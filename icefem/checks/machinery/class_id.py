"""Class ID by its own increases on the open-water scantlings."""

from icefem.checks.machinery.loads import section_at
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Part, need
from icefem.rules.machinery import class_id as rules


def check_class_id(plant: Plant) -> None:
    machinery, blade = plant.machinery, plant.machinery.blade
    with Part(plant.checklist, "shaft", "KR Ch 1 608.2", "propeller shaft").check("diameter", "mm") as entry:
        required = rules.shaft_diameter_mm(need(machinery.shaft.open_water_mm, "shaft.open_water_mm"))
        entry.at_least(required, machinery.shaft.diameter_mm, "shaft.diameter_mm")
    for number, section in enumerate(blade.sections, 1):
        part = Part(plant.checklist, "blade", "KR Ch 1 608.3(1)", f"blade at {section.radius_m:g} m")
        with part.check("thickness", "mm") as entry:
            open_water = need(section.open_water_mm, f"blade.sections[{number}].open_water_mm")
            entry.at_least(rules.blade_thickness_mm(open_water), section.thickness_mm)
    with Part(plant.checklist, "blade", "KR Ch 1 608.3(2)", "blade at 0.95 R").check(
        "thickness", "mm"
    ) as entry:
        key, root = section_at(plant, 0.35 if plant.controllable else 0.25)
        sizes = need(root.open_water_mm, f"{key}.open_water_mm"), need(blade.tensile_mpa, "blade.tensile_mpa")
        entry.at_least(rules.outer_thickness_mm(*sizes), blade.thickness_095_mm, "blade.thickness_095_mm")
    if not (machinery.propeller_flange or (machinery.propeller_fit and machinery.propeller_fit.keyed)):
        Part(plant.checklist, "propeller_fitting", "KR Ch 1 608.4").unchecked(
            "pull_up", "a keyless fit follows KR's open-water rules, which icefem does not have"
        )

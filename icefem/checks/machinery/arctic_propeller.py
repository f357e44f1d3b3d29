"""The propeller of an Arctic class or an Icebreaker."""

from icefem.checks.machinery.loads import section_at
from icefem.checks.machinery.plant import Plant
from icefem.checks.machinery.record import Entry, Lacking, Part, need
from icefem.rules.machinery import arctic as rules

_BRONZE_DOUBT = (
    "the rule prints a bar on CU3 and CU4 in the highest classes alone; the weaker CU1 and CU2 may be meant"
)


def arctic_part(plant: Plant, member: str, clause: str, name: str = "") -> Part:
    return Part(plant.checklist, member, f"KR Ch 3 {clause}", name)


def check_propeller(plant: Plant) -> None:
    machinery = plant.machinery
    root = rules.root_section(
        plant.controllable, plant.has_blade_bolts, machinery.hub_diameter_m / plant.diameter_m
    )
    _check_material(plant)
    for section in (root, rules.OUTER_SECTION):
        with arctic_part(plant, "blade", "403.2(1)", f"blade at {section:g} R").check(
            "thickness", "mm"
        ) as entry:
            _check_thickness(entry, plant, section)
    _check_edges(plant)
    if plant.has_blade_bolts:
        _check_bolts(plant, root)
    if plant.controllable:
        mechanism = machinery.pitch_mechanism
        with arctic_part(plant, "pitch_mechanism", "403.2(4)").check("failure_stress", "MPa") as entry:
            allowed = need(mechanism.yield_mpa, "pitch_mechanism.yield_mpa")
            entry.at_most(allowed, mechanism.failure_stress_mpa, "pitch_mechanism.failure_stress_mpa")
        with arctic_part(plant, "pitch_mechanism", "403.4(3)").check("reversal_time", "s") as entry:
            entry.at_most(
                rules.pitch_reversal_s(plant.diameter_m), mechanism.reversal_s, "pitch_mechanism.reversal_s"
            )


def _check_material(plant: Plant) -> None:
    blade = plant.machinery.blade
    with arctic_part(plant, "blade", "403.1").check("material") as entry:
        if need(blade.metal, "blade.alloy") == "steel":
            entry.row.verdict(True, None, "steel")
            return
        grade, is_high = need(blade.grade, "blade.grade"), rules.is_highest(plant.ship.ice_class)
        if is_high or grade in ("CU1", "CU2"):
            entry.mark(doubt=_BRONZE_DOUBT)
        if grade in ("CU1", "CU2"):
            raise Lacking(f"{grade} is not barred in print, but stronger bronzes are; ask the Society")
        entry.row.verdict(
            not is_high, None, grade, f"{grade} is not admitted in this class" if is_high else ""
        )


def _check_thickness(entry: Entry, plant: Plant, relative_radius: float) -> None:
    machinery, blade, ice_class = plant.machinery, plant.machinery.blade, plant.ship.ice_class
    rules.increases(ice_class, plant.is_wing)
    (key, section), power = section_at(plant, relative_radius), need(machinery.power_kw, "power_kw")
    few_cylinders = plant.is_diesel and (machinery.cylinders or 4) < 4
    required = rules.blade_thickness_mm(
        section=relative_radius,
        factor_a=need(section.factor_a, f"{key}.factor_a, from the rule's Fig 3.12"),
        k=rules.blade_coefficient(
            ice_class, plant.is_wing, power, few_cylinders, plant.is_diesel and machinery.slip_coupling
        ),
        power_kw=power,
        speed_rpm=machinery.speed_rpm,
        blades=machinery.blades,
        chord_m=section.chord_m,
        strength_mpa=rules.blade_strength_mpa(
            need(blade.metal, "blade.alloy"), need(blade.tensile_mpa, "blade.tensile_mpa")
        ),
        rake_mm=0.0 if relative_radius == rules.OUTER_SECTION else need(blade.rake_mm, "blade.rake_mm"),
        diameter_m=plant.diameter_m,
    )
    entry.at_least(required, section.thickness_mm)


def _check_edges(plant: Plant) -> None:
    blade = plant.machinery.blade
    for size, share in (("tip", 1.0), ("edge", 0.5)):
        with arctic_part(plant, "blade", "403.2(2)").check(f"{size}_thickness", "mm") as entry:
            required = share * rules.tip_thickness_mm(plant.ship.ice_class, plant.diameter_m)
            entry.at_least(required, getattr(blade, f"{size}_mm"), f"blade.{size}_mm")
    fillets = rules.fillets_mm(plant.diameter_m, raked=blade.rake_mm != 0)
    for size, required in zip(("suction_fillet", "pressure_fillet"), fillets, strict=True):
        with arctic_part(plant, "blade", "403.3(1)").check(size, "mm") as entry:
            entry.at_least(required, getattr(blade, f"{size}_mm"), f"blade.{size}_mm")


def _check_bolts(plant: Plant, root: float) -> None:
    with arctic_part(plant, "blade_bolts", "403.3(3)").check("diameter", "mm") as entry:
        bolts, (_, section) = need(plant.machinery.blade_bolts, "blade_bolts"), section_at(plant, root)
        required = rules.blade_bolt_mm(
            face_count=need(bolts.face_count, "blade_bolts.face_count"),
            chord_m=section.chord_m,
            thickness_mm=section.thickness_mm,
            blade_mpa=need(plant.machinery.blade.tensile_mpa, "blade.tensile_mpa"),
            bolt_mpa=need(bolts.tensile_mpa, "blade_bolts.tensile_mpa"),
            circle_m=bolts.circle_m,
        )
        entry.at_least(required, bolts.diameter_mm, "blade_bolts.diameter_mm")

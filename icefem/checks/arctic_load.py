"""The design load of an Arctic class or an Icebreaker, from the ship's form."""

from typing import NamedTuple

from icefem.case.ship import Ship
from icefem.checks.class_load import DesignLoad, bow_sections
from icefem.errors import InputError
from icefem.rules import arctic
from icefem.rules.arctic import hull_form, loads


class _Patch(NamedTuple):
    pressure_kpa: float
    height_m: float
    length_m: float


def design_load(ship: Ship) -> DesignLoad:
    ice_class, region = ship.ice_class, ship.hull_region
    depth_factor = loads.depth_factor(ice_class, region)
    warnings = _form_warnings(ship)
    # Only for Arctic5 does a second source confirm Table 3.18 against Table 3.9.
    if not loads.is_strengthened(ice_class, region) and ice_class != "Arctic5":
        warnings.append(
            f"Doubtful reading: KR Ch 3 Table 3.9 leaves region {region} of class {ice_class} "
            "unstrengthened, but Table 3.18 gives it a load, which is used."
        )
    patch = _icebelt(ship, region[0], warnings)
    pressure = depth_factor * patch.pressure_kpa / 1000
    sides = 1000 * patch.height_m, 1000 * patch.length_m
    return DesignLoad(
        pressure, pressure, *sides, arctic.TITLE, tuple(warnings), {"depth_factor": depth_factor}
    )


def _icebelt(ship: Ship, letter: str, warnings: list[str]) -> _Patch:
    ice_class, displacement = ship.ice_class, ship.need("displacement_t", "the ice load")
    if arctic.is_icebreaker(ice_class):
        bow, output = _bow(ship, displacement), ship.need("engine_output_kw", "the ice load")
        return bow._replace(
            pressure_kpa=loads.icebreaker_pressure_kpa(ice_class, letter, bow.pressure_kpa, output)
        )
    if letter == "A":
        return _bow(ship, displacement)
    if letter == "C":
        return _midship(ship, displacement, warnings)
    if letter == "D":
        lead = (
            _bow(ship, displacement)
            if loads.stern_follows_bow(ice_class)
            else _midship(ship, displacement, warnings)
        )
        pressure, height = loads.stern_load(ice_class, lead.pressure_kpa, lead.height_m)
        return _Patch(pressure, height, loads.after_length_m(displacement, height))
    v_m, u_m, beta = shape_factors(ship, intermediate=True)
    bow, midship = _bow(ship, displacement), _midship(ship, displacement, warnings)
    pressure = loads.intermediate_pressure_kpa(ice_class, displacement, v_m)
    line_loads = bow.pressure_kpa * bow.height_m, midship.pressure_kpa * midship.height_m
    height = loads.intermediate_height_m(ice_class, displacement, u_m, pressure, *line_loads)
    return _Patch(pressure, height, loads.forward_length_m("B", displacement, height, beta))


def shape_factors(ship: Ship, intermediate: bool) -> tuple[float, float, float]:
    """v_m, u_m, and the frame angle where u is at its maximum."""
    sections = bow_sections(ship, intermediate)
    for section in sections:
        if section.beta < 1:
            raise InputError(
                f"ship.stations[{section.number}]: the frame angle is {section.beta:.2g} degrees; "
                "the Arctic load has no value for a vertical side, so it must be at least 1"
            )
    forms = [(section.x_over_length, section.alpha, section.beta) for section in sections]
    u_m, beta = max((loads.height_shape_factor(*form), form[2]) for form in forms)
    return max(loads.pressure_shape_factor(*form) for form in forms), u_m, beta


def _bow(ship: Ship, displacement: float) -> _Patch:
    v_m, u_m, beta = shape_factors(ship, intermediate=False)
    height = loads.bow_height_m(ship.ice_class, displacement, u_m)
    pressure = loads.bow_pressure_kpa(ship.ice_class, displacement, v_m)
    return _Patch(pressure, height, loads.forward_length_m("A", displacement, height, beta))


def _midship(ship: Ship, displacement: float, warnings: list[str]) -> _Patch:
    angle = ship.side_angle_deg
    if angle is None:
        warnings.append(
            "ship.side_angle_deg is not given: the side is taken as vertical, which asks the most."
        )
    elif angle > loads.SIDE_ANGLES_DEG[-1]:
        warnings.append(
            f"KR Ch 3 Table 3.21 ends at a side angle of 18°, whose factor is used for {angle:g}°."
        )
    elif 10 < angle < 14:
        warnings.append(
            "Doubtful reading: KR Ch 3 Table 3.21 prints 0.54 at 12°, which is used; its neighbours suggest "
            "0.59, and a load up to 9 % higher."
        )
    height = loads.midship_height_m(ship.ice_class, displacement, angle or 0.0)
    pressure = loads.midship_pressure_kpa(ship.ice_class, displacement)
    return _Patch(pressure, height, loads.after_length_m(displacement, height))


def _form_warnings(ship: Ship) -> list[str]:
    limits, faults = hull_form.form_limits(ship.ice_class), []
    if (ship.upper_stem_rake_deg or 0) > limits.maximum_stem_rake:
        faults.append(f"the stem's rake is over {limits.maximum_stem_rake:g}°")
    if (ship.stem_waterline_angle_deg or 0) > limits.maximum_stem_waterline_angle:
        faults.append(f"the waterline angle at the stem is over {limits.maximum_stem_waterline_angle:g}°")
    if ship.side_angle_deg is not None and ship.side_angle_deg < limits.minimum_side_angle:
        faults.append(f"the side angle amidships is under {limits.minimum_side_angle:g}°")
    if ship.length_m and any(not station.intermediate for station in ship.stations):
        faults += [
            f"the frame angle of station {section.number} is under {limits.minimum_bow_frame_angle:g}°"
            for section in bow_sections(ship)
            if section.x_over_length <= limits.bow_share
            and section.beta < limits.minimum_bow_frame_angle - 1e-9
        ]
    if ship.bulbous_bow:
        faults.append("the bow has a bulb")
    if not faults:
        return []
    return [f"The load holds for the hull forms of KR Ch 3 202, and this is not one: {'; '.join(faults)}."]

# ruff: noqa: E501
"""The short clauses about a whole ship, as two tables: limits on what is built, and values to design for."""

from collections.abc import Mapping
from typing import NamedTuple

from icefem.rules.fsicr.loads import ICE_THICKNESS_M
from icefem.rules.scopes import FROM_ARCTIC6, FROM_ARCTIC8

# Each symbol's meaning and unit, and the key of a ship file that gives it.
INPUTS = {
    "L": ("length", "m", "ship.length_m"),
    "B": ("breadth", "m", "ship.breadth_m"),
    "T": ("upper ice draught", "m", "ship.waterlines"),
    "V": ("service speed", "knots", "ship.speed_knots"),
    "s": ("main frame spacing in the bow", "m", "an area in the bow"),
    "x_foot": ("the stem's foot, abaft the stem", "m", "hull.stem_foot_m"),
    "A_R": ("rudder area", "m2", "rudder.area_m2"),
    "A_p": ("propeller post by the ordinary rules", "cm2", "stern.ordinary_propeller_post_cm2"),
    "A_r": ("rudder post by the ordinary rules", "cm2", "stern.ordinary_rudder_post_cm2"),
    "t_w": ("web as built", "mm", "arrangement.peak_stringer.web_thickness"),
    "A_d": ("exposed decks", "m2", "stability.exposed_deck_m2"),
    "A_l": ("lateral area of one side", "m2", "stability.lateral_area_m2"),
    "z_d": ("centroid of the exposed decks", "m", "stability.deck_height_m"),
    "z_l": ("centroid of the lateral area", "m", "stability.lateral_height_m"),
    "L_UI": ("length of the upper ice waterline", "m", "stability.waterline_length_m"),
    "L_f": ("freeboard length", "m", "stability.freeboard_length_m"),
    "T_y": ("lowest mean daily low temperature", "°C", "winterization.mean_daily_low_c"),
}


class Clause(NamedTuple):
    """`key` gives what is built, and is empty for a design value. `k` has the factor of each class.

    A Baltic `clause` without a number is a topic of `fsicr.clause`. An `optional` value is left out where
    its input is.
    """

    scope: str
    member: str
    quantity: str
    unit: str
    clause: str
    formula: str
    key: str = ""
    limit: str = "min"
    k: Mapping[str, float] | None = None
    doubt: str = ""
    optional: bool = False


def _by_class(*factors: float) -> dict[str, float]:
    """From Arctic4 to Arctic9, then from Icebreaker3 to Icebreaker6."""
    classes = [
        *(f"Arctic{number}" for number in range(4, 10)),
        *(f"Icebreaker{number}" for number in range(3, 7)),
    ]
    return dict(zip(classes, factors, strict=True))


_PEAKS_DOUBT = "the print names Arctic8 and Arctic9 alone, and leaves Arctic5 to Arctic7 without a rule"
_DAMAGE = "Icebreaker side-damage"
_ICING = "m = ({} * A_d + 2 * {} * A_l{}) / 1000"


def _peaks(scope: str, doubt: str = "") -> tuple[Clause, ...]:
    return (
        Clause(scope, "fore_peak", "platform_spacing", "mm", "KR Ch 3 205.5(2)", "s = 2000", "arrangement.fore_peak_spacing_mm", "max", doubt=doubt),
        Clause(scope, "after_peak", "stringer_spacing", "mm", "KR Ch 3 205.5(3)", "s = 2000", "arrangement.after_peak_spacing_mm", "max", doubt=doubt),
        Clause(scope, "peak_stringer", "web_height", "mm", "KR Ch 3 205.5(3)", "d = 5 * L + 400", "arrangement.peak_stringer.web_height", doubt=doubt),
        Clause(scope, "peak_stringer", "web_thickness", "mm", "KR Ch 3 205.5(3)", "t = 0.05 * L + 7", "arrangement.peak_stringer.web_thickness", doubt=doubt),
    )  # fmt: skip


def _ice_damage(scope: str, clause: str) -> tuple[Clause, ...]:
    return (
        Clause(scope, "ice_damage", "length_forward", "m", clause, "l = 0.045 * L_UI"),
        Clause(scope, "ice_damage", "height_forward", "m", clause, "h = min(0.2 * T, 0.045 * L_UI)"),
        Clause(scope, "ice_damage", "length_aft", "m", clause, "l = 0.015 * L_UI"),
        Clause(scope, "ice_damage", "height_aft", "m", clause, "h = min(0.2 * T, 0.015 * L_UI)"),
        Clause(scope, "ice_damage", "depth", "m", clause, "d = 0.76"),
        Clause(scope, "ice_damage", "highest_level", "m", clause, "z = 1.2 * T"),
    )


# fmt: off
LIMITS = (
    Clause("Baltic", "propeller", "tip_clearance", "m", "stern", "c = k", "stern.tip_clearance_m", k=ICE_THICKNESS_M),
    Clause("Baltic", "rudder", "design_speed", "knots", "rudder", "V_d = max(V, k)", "rudder.design_speed_knots", k={"IA Super": 20, "IA": 18, "IB": 16, "IC": 14}),
    Clause("side-propellers", "propeller", "tip_clearance", "m", "KR Ch 3 202.4", "c = k", "stern.tip_clearance_m", k={"Icebreaker3": 0.5, "Icebreaker4": 0.75, "Icebreaker5": 1.25, "Icebreaker6": 1.5}),
    Clause(FROM_ARCTIC6, "ice_skeg", "height", "m", "KR Ch 3 202.7", "h = 0.1 * T", "arrangement.skeg_height_m"),
    *_peaks(FROM_ARCTIC8),
    *_peaks("Arctic5|Arctic6|Arctic7", _PEAKS_DOUBT),
    Clause("Arctic4", "peak_stringer", "web_height", "mm", "KR Ch 3 205.5(5)", "d = 3 * L + 400", "arrangement.peak_stringer.web_height"),
    Clause("Arctic4", "peak_stringer", "web_thickness", "mm", "KR Ch 3 205.5(5)", "t = 0.04 * L + 6.5", "arrangement.peak_stringer.web_thickness"),
    Clause("Arctic", "peak_stringer", "flange_width", "mm", "KR Ch 3 205.5(6)", "b = 10 * t_w", "arrangement.peak_stringer.flange_width"),
    Clause("Arctic", "peak_stringer", "flange_thickness", "mm", "KR Ch 3 205.5(6)", "t = t_w", "arrangement.peak_stringer.flange_thickness"),
    Clause("Arctic", "ice_knife", "clearance", "mm", "KR Ch 3 205.6(6)", "c = 100", "rudder.ice_knife_clearance_mm", "max"),
    Clause(FROM_ARCTIC8, "centre_girder", "height", "mm", "KR Ch 3 205.7(4)", "d = k * (9 * L + 800)", "arrangement.centre_girder_mm", k=_by_class(0, 0, 0, 0, 0.8, 0.9, 1, 1, 1, 1)),
    Clause(FROM_ARCTIC8, "bottom_stringers", "spacing", "mm", "KR Ch 3 205.7(5)", "s = 3000", "arrangement.bottom_stringer_spacing_mm", "max"),
    Clause("Arctic", "propeller_post", "area", "cm2", "KR Ch 3 216.2", "A = k * A_p", "stern.propeller_post_cm2", k=_by_class(1.25, 1.5, 1.75, 2, 2.5, 3, 1.75, 2, 2.5, 3)),
    Clause("Arctic", "rudder_post", "area", "cm2", "KR Ch 3 216.2", "A = k * A_r", "stern.rudder_post_cm2", k=_by_class(1.5, 1.8, 2, 2.5, 3.5, 4, 2, 2.5, 3.5, 4)),
    Clause("Arctic", "rudder", "design_force", "kN", "KR Ch 3 302.1", "F_R = k * A_R", "rudder.design_force_kn", k=_by_class(53, 66, 75, 81, 95, 110, 110, 130, 150, 171)),
    Clause(_DAMAGE, "damaged_ship", "metacentric_height", "m", "KR Ch 3 505.6(1)", "GM = 0.05", "stability.metacentric_height_m"),
    Clause(_DAMAGE, "damaged_ship", "heel", "°", "KR Ch 3 505.6(2)", "heel = 20", "stability.heel_deg", "max"),
    Clause(_DAMAGE, "damaged_ship", "equalised_heel", "°", "KR Ch 3 505.6(2)", "heel = 12", "stability.equalised_heel_deg", "max"),
    Clause(_DAMAGE, "damaged_ship", "range", "°", "KR Ch 3 505.6(3)", "range = 20", "stability.range_deg"),
    Clause(_DAMAGE, "damaged_ship", "lever", "m", "KR Ch 3 505.6(5)", "GZ = 0.1", "stability.lever_m"),
    Clause(_DAMAGE, "damaged_ship", "lever_area", "m rad", "KR Ch 3 505.6(5)", "A = 0.0175", "stability.lever_area_m_rad"),
    Clause(_DAMAGE, "damaged_ship", "intermediate_lever", "m", "KR Ch 3 505.6(6)", "GZ = 0.05", "stability.intermediate_lever_m"),
    Clause(_DAMAGE, "damaged_ship", "intermediate_range", "°", "KR Ch 3 505.6(6)", "range = 7", "stability.intermediate_range_deg"),
    Clause(_DAMAGE, "damaged_ship", "opening_height", "m", "KR Ch 3 505.6(7)", "h = min(0.3, 0.1 + (L_f - 10) / 150)", "stability.opening_height_m"),
)

DESIGN_VALUES = (
    Clause("IA_Super", "fore_foot", "length", "m", "belt", "x = x_foot + 5 * s"),
    Clause("upper-bow-belt", "upper_bow_belt", "length", "m", "belt", "x = 0.2 * L"),
    Clause("Polar|Arctic", "icing", "mass", "t", "KR Ch 2 104.1(1)", _ICING.format(30, 7.5, " * 1.05")),
    Clause("Polar|Arctic", "icing", "moment", "t m", "KR Ch 2 104.1(1)", "M = (30 * A_d * z_d + 2 * 7.5 * A_l * z_l * 1.1) / 1000", optional=True),
    *_ice_damage("Polar", "KR Ch 2 104.1(2)"),
    *_ice_damage("Arctic", "KR Ch 3 504.1"),
    Clause(_DAMAGE, "side_damage", "length", "m", "KR Ch 3 505.5", "l = min(L_f^(2/3) / 3, 14.5)"),
    Clause(_DAMAGE, "side_damage", "depth", "m", "KR Ch 3 505.5", "d = min(B / 5, 11.5)"),
    Clause("H|M|E1|E2|E3|D", "winterization", "design_temperature", "°C", "KR Ch 4 104.2", "t = floor(T_y - 10)", optional=True),
    Clause("S(C)", "winterization_icing", "mass", "t", "KR Ch 4 701", _ICING.format(30, 7.5, "")),
    Clause("S(B)", "winterization_icing", "mass", "t", "KR Ch 4 701", _ICING.format(60, 15, "")),
    Clause("S(A)", "winterization_icing", "mass", "t", "KR Ch 4 701", _ICING.format(100, 20, ""), doubt="the sides take 20 kg/m2, as printed; the other levels suggest 25"),
)
# fmt: on

"""The engine output that a ship's ice class requires."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from icefem.case.rule_options import RuleOptions
from icefem.case.ship import MissingKey, Propellers, Ship
from icefem.checks.grillage.baltic import rule_set
from icefem.errors import InputError
from icefem.rules import arctic, fsicr, vanern
from icefem.rules.arctic import power as arctic_power
from icefem.rules.common import OutOfRange
from icefem.rules.formula import Terms, used
from icefem.rules.fsicr import power, power_formulas

_PURPOSE = "the engine output"
EXTRAPOLATED = "The formula is extrapolated"


@dataclass(frozen=True)
class WaterlinePower:
    draught_m: float
    resistance_kn: float
    power_kw: float
    formula: str = ""
    terms: dict[str, float] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class RequiredPower:
    """`required_kw` is the greater of `formula_kw` and the class's `minimum_kw`, by `formula`."""

    required_kw: float
    formula_kw: float | None
    minimum_kw: float
    rule_set: str
    clause: str
    waterlines: tuple[WaterlinePower, ...] = ()
    warnings: tuple[str, ...] = ()
    formula: str = ""
    terms: dict[str, float] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class _Formula:
    """What one formula gives, before the class's minimum."""

    power_kw: float
    clause: str
    steps: str
    terms: Terms
    waterlines: tuple[WaterlinePower, ...] = ()
    warnings: tuple[str, ...] = ()

    def warn(self, *warnings: str) -> "_Formula":
        return replace(self, warnings=(*self.warnings, *warnings))

    def at_least(self, minimum_kw: float, title: str) -> RequiredPower:
        required, steps = max(self.power_kw, minimum_kw), f"{self.steps}; P_req = max(P, P_min)"
        terms = used(steps, {**self.terms, "P_min": minimum_kw})
        return RequiredPower(
            required,
            self.power_kw,
            minimum_kw,
            title,
            self.clause,
            self.waterlines,
            self.warnings,
            steps,
            terms,
        )


def assess_power(ship: Ship, options: RuleOptions) -> RequiredPower:
    """Raises `MissingKey` where the ship is not described fully, and `OutOfRange` where no rule applies."""
    if ship.family == "Polar":
        raise OutOfRange(
            f"the Polar Class rules set {ship.ice_class} no engine output; Baltic, Lake Vänern and Arctic "
            "classes have one"
        )
    if ship.family == "Vanern":
        brash_ice = vanern.BRASH_ICE_M[ship.ice_class]
        clauses = "SJÖFS 2003:16 3:5", "SJÖFS 2003:16 3:6"
        formula = _channel(ship, options, brash_ice, clauses, vanern.VALID_RANGES)
        return _as_new(ship, formula).at_least(vanern.MINIMUM_OUTPUT_KW, vanern.TITLE)
    return _arctic(ship, options) if ship.family == "Arctic" else _baltic(ship, options)


def _baltic(ship: Ship, options: RuleOptions) -> RequiredPower:
    ice_class, rules = ship.ice_class, rule_set(ship.ice_class, options.rule_set)
    title, minimum = fsicr.TITLES[rules], power.minimum_output_kw(ice_class)

    def new_ship() -> _Formula:
        clauses = fsicr.clause(rules, "power"), fsicr.clause(rules, "power, model tests")
        return _channel(ship, options, power.BRASH_ICE_M[ice_class], clauses, power.VALID_RANGES)

    if options.channel_resistance_kn:
        return new_ship().at_least(minimum, title)
    if not ship.existing or ice_class == "ID":
        return _as_new(ship, new_ship()).at_least(minimum, title)
    if ice_class in ("IB", "IC"):
        (displacement, breadth, rake), controllable = _form(ship), _propellers(ship).pitch == "controllable"
        output = power.existing_output_kw(ice_class, displacement, breadth, rake, controllable)
        counted = min(displacement, power.MAXIMUM_EXISTING_T)
        terms = _form_terms(counted, breadth, rake, controllable, power.existing_terms(ice_class, counted))
        clause = fsicr.clause(rules, "power, existing IB and IC")
        formula = _without_tests(_Formula(output, clause, power_formulas.BY_DISPLACEMENT, terms), options)
        if rules == "fsicr":
            formula = formula.warn(
                "This holds for a ship built to the 1985 rules, whose formula is taken from KR Ch 1 502.3."
            )
        return formula.at_least(power.MINIMUM_EXISTING_KW, title)
    formula = _existing_channel(ship, options, fsicr.clause(rules, "power, existing IA"))
    try:
        new = new_ship()
    except MissingKey:
        return formula.at_least(minimum, title)
    return formula.warn(
        f"{formula.clause} is for a hull whose form is hard to obtain. This one's is given, and with it "
        f"{new.clause} asks {max(new.power_kw, minimum):.0f} kW: remove ship.existing to use that."
    ).at_least(minimum, title)


def _as_new(ship: Ship, formula: _Formula) -> _Formula:
    if not ship.existing:
        return formula
    return formula.warn(
        f"Class {ship.ice_class} has no formula for existing ships: that of new ones is used."
    )


def _arctic(ship: Ship, options: RuleOptions) -> RequiredPower:
    minimum = arctic_power.minimum_output_kw(ship.ice_class)
    if arctic.is_icebreaker(ship.ice_class):
        return RequiredPower(minimum, None, minimum, arctic.TITLE, "KR Ch 3 401.1(1)")
    is_arctic4 = ship.ice_class == "Arctic4"
    formula = _arctic4(ship, options) if is_arctic4 else _without_tests(_by_displacement(ship), options)
    return _as_new(ship, formula).at_least(minimum, arctic.TITLE)


def _without_tests(formula: _Formula, options: RuleOptions) -> _Formula:
    if not (options.channel_resistance_kn or options.propeller_factor):
        return formula
    return formula.warn(
        f"{formula.clause} has no resistance or propeller factor, so those given are ignored."
    )


def _form_terms(
    displacement: float, breadth: float, rake: float, controllable: bool, line: tuple[float, float]
) -> Terms:
    own = {"f_1": 0.9 if controllable else 1.0, "f_4": line[0], "P_0": line[1]}
    return own | {"Delta": displacement, "B": breadth, "phi_1": rake}


def _by_displacement(ship: Ship) -> _Formula:
    (displacement, breadth, rake), propellers = _form(ship), _propellers(ship)
    controllable = propellers.pitch == "controllable" or propellers.drive == "electric"
    output = arctic_power.output_kw(ship.ice_class, displacement, breadth, rake, controllable)
    line = arctic_power.output_terms(ship.ice_class, displacement)
    terms = _form_terms(displacement, breadth, rake, controllable, line)
    formula = _Formula(output, "KR Ch 3 401.1(3)", power_formulas.BY_DISPLACEMENT, terms)
    if ship.ice_class == "Arctic8":
        formula = formula.warn(
            "Doubtful reading: for Arctic8 alone, the two rows of KR Ch 3 Table 3.38 do not meet: they drop "
            "300 kW at 30,000 t. They are used as printed."
        )
    return formula


def _arctic4(ship: Ship, options: RuleOptions) -> _Formula:
    """Either formula suffices (401.1(2)), so one that lacks its input is left out, with a word."""

    def in_channel(ship: Ship) -> _Formula:
        clauses = "KR Ch 3 401.1(4)", "KR Ch 3 401.1(4), Ch 1 502.5"
        return _channel(ship, options, arctic_power.ARCTIC4_BRASH_ICE_M, clauses, power.VALID_RANGES)

    found, lacking = [], []
    for formula in (_by_displacement, in_channel):
        try:
            found.append(formula(ship))
        except MissingKey as error:
            lacking.append(error)
    if not found:
        raise lacking[0]
    lesser, *other = sorted(found, key=lambda formula: formula.power_kw)
    rest = (
        f"{other[0].clause} gives {other[0].power_kw:.0f} kW"
        if other
        else f"the other needs {lacking[0].key}, and may give less"
    )
    return lesser.warn(f"Arctic4 takes the lesser of two formulas; {rest}.")


def _propellers(ship: Ship) -> Propellers:
    return ship.need("propellers", _PURPOSE)


def _form(ship: Ship) -> tuple[float, float, float]:
    """The displacement, breadth and stem rake of the formulas that know no waterline."""
    rake = 90.0 if ship.bulbous_bow else ship.upper_stem_rake_deg or ship.need("stem_rake_deg", _PURPOSE)
    return ship.need("displacement_t", _PURPOSE), ship.need("breadth_m", _PURPOSE), rake


def _hulls(ship: Ship) -> list[power.Hull]:
    length, breadth = ship.need("length_m", _PURPOSE), ship.need("breadth_m", _PURPOSE)
    return [power.Hull(length, breadth, line.draught_m) for line in ship.need("waterlines", _PURPOSE)]


def _at(ship: Ship, index: int, key: str) -> Any:
    """A value that the formula needs of one waterline."""
    value = getattr(ship.waterlines[index], key)
    if value is None:
        raise MissingKey(f"ship.waterlines[{index + 1}].{key}", f"{_PURPOSE} of class {ship.ice_class}")
    return value


def _stem_rake(ship: Ship, index: int) -> float:
    if ship.bulbous_bow:
        return 90.0
    if ship.stem_rake_deg and ship.waterlines[index] is ship.upper_waterline:
        return ship.stem_rake_deg
    return _at(ship, index, "stem_rake_deg")


def _channel(
    ship: Ship,
    options: RuleOptions,
    brash_ice_m: float,
    clauses: tuple[str, str],
    ranges: Mapping[str, tuple[float, float]],
) -> _Formula:
    """`clauses` are those of the formula and of model tests."""
    if options.channel_resistance_kn:
        return _from_tests(ship, options, clauses[1])
    resistances, is_super = [], ship.ice_class == "IA Super"
    for index, hull in enumerate(_hulls(ship)):
        keys = ("parallel_length_m", "bow_area_m2", "waterline_angle_deg", "bow_rake_deg")
        parallel, *bow = (_at(ship, index, key) for key in keys)
        resistance = power.brash_resistance_n(hull, brash_ice_m, parallel, *bow)
        terms = dict(
            zip(("L", "B", "T", "L_PAR", "A_wf", "alpha", "phi_2"), (*hull, parallel, *bow), strict=True)
        )
        if is_super:
            terms |= {"L_BOW": _at(ship, index, "bow_length_m"), "phi_1": _stem_rake(ship, index)}
            resistance += power.consolidated_resistance_n(hull, parallel, terms["L_BOW"], terms["phi_1"])
        resistances.append((resistance, terms | {"H_M": brash_ice_m}))
    formula = _through_propellers(ship, options, resistances, power_formulas.resistance(is_super), clauses[0])
    return formula.warn(*_range_warnings(ship, ranges))


def _from_tests(ship: Ship, options: RuleOptions, clause: str) -> _Formula:
    measured, lines = options.channel_resistance_kn, ship.need("waterlines", _PURPOSE)
    if len(measured) != len(lines):
        raise InputError(
            f"rules.channel_resistance_kn = [{', '.join(f'{each:g}' for each in measured)}]: must have one "
            f"value for each of the {len(lines)} of [[ship.waterlines]], in their order"
        )
    resistances = [(1000 * each, {"R_test": each}) for each in measured]
    return _through_propellers(ship, options, resistances, power_formulas.TESTED, clause).warn(
        "The resistance is that of rules.channel_resistance_kn, at 5 knots in the class's channel. It needs "
        "approval, which may be revoked."
    )


def _existing_channel(ship: Ship, options: RuleOptions, clause: str) -> _Formula:
    hulls, bulb = _hulls(ship), None
    forces = list(map(power.existing_brash_resistance_n, hulls))
    if ship.ice_class == "IA Super":
        bulb = ship.bulbous_bow
        if bulb is None:
            # The rule writes a bulb as a rake of 90 degrees.
            rake = ship.upper_stem_rake_deg
            bulb = rake == 90 if rake else ship.need("bulbous_bow", _PURPOSE)
        for index, hull in enumerate(hulls):
            forces[index] += power.existing_consolidated_resistance_n(hull, bulb)
    terms = [{"L": length, "B": breadth, "T": draught, "H_M": 1.0} for length, breadth, draught in hulls]
    steps, resistances = power_formulas.existing_resistance(bulb), list(zip(forces, terms, strict=True))
    ranges = {name: power.VALID_RANGES[name] for name in ("L", "B", "T", "D_P/T")}
    return _through_propellers(ship, options, resistances, steps, clause).warn(*_range_warnings(ship, ranges))


def _through_propellers(
    ship: Ship, options: RuleOptions, resistances: Sequence[tuple[float, Terms]], steps: str, clause: str
) -> _Formula:
    """Each waterline has its resistance in N, and the terms of the `steps` to that."""
    propellers, steps = _propellers(ship), f"{steps}; {power_formulas.OUTPUT}"
    if (diameter := propellers.diameter_m) is None:
        raise MissingKey("ship.propellers.diameter_m", f"{_PURPOSE} of class {ship.ice_class}")
    controllable = propellers.pitch == "controllable" or propellers.drive != "mechanical"
    k_e = options.propeller_factor or power.propeller_factor(propellers.count, controllable)
    lines = tuple(
        WaterlinePower(
            line.draught_m,
            force / 1000,
            power.output_kw(force, k_e, diameter),
            steps,
            used(steps, {**terms, "K_e": k_e, "D_P": diameter}),
        )
        for line, (force, terms) in zip(ship.waterlines, resistances, strict=True)
    )
    governing = max(lines, key=lambda line: line.power_kw)
    formula = _Formula(governing.power_kw, clause, steps, governing.terms, lines)
    if options.propeller_factor:
        formula = formula.warn(f"K_e is rules.propeller_factor, {k_e:g}, which needs approval.")
    if len(lines) > 1:
        return formula
    return formula.warn("Only one waterline is given; the rule takes the greater of the upper and the lower.")


def _range_warnings(ship: Ship, ranges: Mapping[str, tuple[float, float]]) -> list[str]:
    faults = [
        f"{name} = {value:.3g}{place} is outside {ranges[name][0]:g} to {ranges[name][1]:g}"
        for name, value, place in _proportions(ship)
        if name in ranges and not ranges[name][0] - 1e-9 <= value <= ranges[name][1] + 1e-9
    ]
    if not faults:
        return []
    return [
        f"{EXTRAPOLATED}, as {'; '.join(faults)}. The rule then asks for another method, "
        "such as model tests; rules.channel_resistance_kn takes their result."
    ]


def _proportions(ship: Ship) -> Iterator[tuple[str, float, str]]:
    """The quantities whose ranges the rule states, each with its waterline where it has one."""
    length, breadth, upper, propellers = ship.length_m, ship.breadth_m, ship.upper_waterline, ship.propellers
    assert length and breadth and upper and propellers and propellers.diameter_m
    yield from (("L", length, ""), ("B", breadth, ""), ("D_P/T", propellers.diameter_m / upper.draught_m, ""))
    for index, line in enumerate(ship.waterlines):
        uses_rake = ship.ice_class == "IA Super" and not ship.existing
        for name, value, scale in (
            ("T", line.draught_m, 1.0),
            ("alpha", line.waterline_angle_deg, 1.0),
            ("phi_1", _stem_rake(ship, index) if uses_rake else None, 1.0),
            ("phi_2", line.bow_rake_deg, 1.0),
            ("L_BOW/L", line.bow_length_m, length),
            ("L_PAR/L", line.parallel_length_m, length),
            ("A_wf/(L B)", line.bow_area_m2, length * breadth),
        ):
            if value is not None:
                yield name, value / scale, f" on waterline {index + 1}" if len(ship.waterlines) > 1 else ""

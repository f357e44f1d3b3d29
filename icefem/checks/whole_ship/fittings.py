"""A Baltic ship's draught marks and rudder blade, and a Polar or Arctic ship's tanks."""

from dataclasses import replace

from icefem.case.rule_options import RuleOptions
from icefem.case.ship import MissingKey
from icefem.case.whole_ship.model import WholeShip
from icefem.checks.checklist import STRENGTH, Checklist
from icefem.checks.grillage.baltic import rule_set
from icefem.checks.grillage.panel import Panel, PanelMember, Subject
from icefem.checks.subjects import check_subject
from icefem.checks.whole_ship.limits import upper_draught_m
from icefem.rules import fsicr
from icefem.rules.formula import evaluate

SYMBOLS = {"T_F": ("summer draught in fresh water", "m"), "D": ("depth to the deck line", "m")}

_TRIANGLE = "z = min(T_F + 1, D)"
_MARK_TOLERANCE_M = 0.01
_TANK_DISTANCE_M = 0.76
_SMALL_FUEL_CAPACITY_M3 = 600
# The greatest tank of each contents that may lie on the shell. The Polar rule is of oil alone.
_EXEMPT_M3: dict[str, dict[str, float]] = {
    "Polar": {"fuel": 30, "sludge": 30, "cargo-oil": 0},
    "Arctic": {"working-liquid": 20, **dict.fromkeys(("fuel", "sludge", "cargo-oil", "pollutant"), 0)},
}


def _clause(file: WholeShip, topic: str) -> str:
    return fsicr.clause(rule_set(file.ship.ice_class, file.rules.rule_set), topic)


def check_draught_marks(file: WholeShip, checklist: Checklist) -> None:
    summer, upper, depth = file.hull.summer_draught_m, upper_draught_m(file), file.ship.depth_m
    row = checklist.row("warning_triangle", "height", _clause(file, "draught marks"), unit="m")
    if not (summer and upper):
        row.unchecked(f"give {'ship.waterlines' if summer else 'hull.summer_draught_m'}")
    elif summer <= upper:
        checklist.warnings.append(
            "No warning triangle is needed: the summer load line is not above the UIWL."
        )
    elif not depth:
        row.unchecked("give ship.depth_m", file.hull.warning_triangle_m)
    else:
        terms, actual = {"T_F": summer, "D": depth}, file.hull.warning_triangle_m
        required = evaluate(_TRIANGLE, terms)
        if actual is None:
            row.by(_TRIANGLE, terms).verdict(None, required, None, "give hull.warning_triangle_m")
        else:
            ok = abs(actual - required) <= _MARK_TOLERANCE_M + 1e-9
            row.by(_TRIANGLE, terms).verdict(
                ok, required, actual, "" if ok else "its top must be at that height"
            )


def check_rudder_blade(file: WholeShip, checklist: Checklist) -> None:
    """As if all of it lay in the midbody's ice belt."""
    clause, own = _clause(file, "rudder"), Checklist()
    try:
        panel, ship = _rudder_panel(file), file.ship.model_copy(update={"region": "midbody"})
        for part in ("plate", "frames"):
            check_subject(Subject(part, f"rudder {part}", "rudder", (panel,)), ship, own)
    except MissingKey as error:
        for quantity in ("thickness", *STRENGTH):
            checklist.row("rudder", quantity, clause).unchecked(f"give {error.key}")
        return
    checklist.checks += (
        replace(check, member="rudder", clause=clause)
        for check in own.checks
        if check.quantity in ("thickness", *STRENGTH)
    )


def _rudder_panel(file: WholeShip) -> Panel:
    frames, plate, steel = file.rudder.frames, file.rudder.plate_mm, file.rudder.steel or file.steel
    if not (frames and plate and steel):
        raise MissingKey(
            f"rudder.{'frames' if not frames else 'steel' if plate else 'plate_mm'}", "the rudder"
        )
    member = PanelMember("rudder.frames", frames.section, steel, frames.spacing_mm, frames.span_mm)
    support = replace(member, spacing_mm=frames.span_mm)
    rules = RuleOptions(rule_set=file.rules.rule_set, abrasion_mm=file.rules.abrasion_mm)
    return Panel(rules, "midbody", not frames.horizontal, "rudder", plate, steel, member, support, support)


def check_tanks(file: WholeShip, checklist: Checklist) -> None:
    is_polar = file.ship.family == "Polar"
    exempt, clause = _EXEMPT_M3[file.ship.family], "KR Ch 2 104.1(3)" if is_polar else "KR Ch 3 506.3"
    fuel = sum(tank.volume_m3 for tank in file.tanks if tank.contents == "fuel")
    for number, tank in enumerate(file.tanks, 1):
        row = checklist.row("tank", "shell_distance", clause, unit="m")
        if tank.contents not in exempt:
            row.verdict(
                True, None, tank.shell_distance_m, "the clause is of fuel, oil cargo and sludge alone"
            )
        elif is_polar and tank.contents == "fuel" and fuel >= _SMALL_FUEL_CAPACITY_M3:
            row.verdict(True, None, tank.shell_distance_m, "exempt, as the ship has 600 m3 of fuel or more")
        elif tank.volume_m3 <= exempt[tank.contents]:
            where = "" if is_polar else ", if it lies in way of the main machinery"
            row.verdict(
                True, None, tank.shell_distance_m, f"exempt up to {exempt[tank.contents]:g} m3{where}"
            )
        else:
            row.at_least(_TANK_DISTANCE_M, tank.shell_distance_m)
        checklist.name_last(tank.name or f"tank {number}")

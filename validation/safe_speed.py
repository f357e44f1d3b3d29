"""The safe speed against `run`, and MT Uikku's bows against Table 4 of Kujala et al. (2018).

    python -m validation.safe_speed [polar | runs | uikku]

polar: the example's hull, at the ice strength and speed that the factors of each Polar Class imply. The rule
has a shape coefficient in place of the mass reduction Co, so the forces differ.

runs: each station's patch is run afresh, and its capacity must be within 3 % of the load that the collision
puts on the frame. A curve may cost 15 runs. Its time is given in units of one such run. The errors
are the largest among the stations.

uikku: the paper gives no hull form, so the main dimensions below are assumed, and the angles cover a range.
The ice is icefem's default first-year ice. Nothing is fitted to the table, but the reference curve is read
from it, so that column tests the capacities alone.
"""

import time
from typing import Any

import numpy as np

import icefem
from icefem.case.model import Case
from icefem.commands.limit_thickness.api import limit_thickness
from icefem.commands.limit_thickness.tables import limit_text
from icefem.commands.safe_speed.api import safe_speed
from icefem.commands.safe_speed.figures import Contact, StationResult
from icefem.examples import example_path
from icefem.ice.collision import Collision, HullForm, IceEdge, estimated_body, mass_reduction
from icefem.rules.polar import loads
from validation.parts import Measured, percent, percent_range, run_parts
from validation.uikku_reference import uikku

TOLERANCE, MAX_RUNS = 0.03, 15

# By design: the limit ice thickness in m against s/12, and against yield.
TABLE_4_M = {"bow-ias": (2.0, 1.0), "bow-ia": (1.2, 0.7), "bow-ib": (1.0, 0.5)}
UIKKU_FORM = {
    "length_m": 150,
    "breadth_m": 22,
    "draught_m": 9.5,
    "depth_m": 12,
    "block_coefficient": 0.70,
    "waterplane_coefficient": 0.85,
    "midship_coefficient": 0.98,
}
NORMAL_FRAME_ANGLES_DEG, WATERLINE_ANGLES_DEG = (10, 15, 20, 30, 45), (10, 30)
SPEED_KNOTS = 10
EXAMPLE_FORM, EXAMPLE_MASS_KT = HullForm(120, 20, 7, 10, 0.70, 0.85, 0.95), 12.054
# x from the stem and y in m, alpha and beta' in degrees.
EXAMPLE_STATIONS = ((6, 3.5, 35, 55), (12, 6, 30, 45), (18, 8, 25, 30), (24, 9, 20, 20))


def _stations(angles: Any) -> list[dict[str, float]]:
    return [
        {"x_m": x, "half_breadth_m": y, "waterline_angle_deg": alpha, "normal_frame_angle_deg": beta}
        for x, y, alpha, beta in angles
    ]


def sides() -> dict[str, Case]:
    example = icefem.read_case(example_path("safe-speed"))
    assert example.ship
    hull = example.ship.model_dump(exclude_unset=True, exclude={"ice_class", "region", "engine_output_kw"})
    on_hull = {f"ship.{key}": value for key, value in (hull | {"waterplane_area_m2": None}).items()}
    many = _stations(np.linspace((2, 1.5, 40, 60), (30, 9.8, 10, 10), 20).tolist())
    return {
        "the example, default mesh": icefem.read_case(example, {"model.mesh_mm": None}),
        "the example, 20 stations": icefem.read_case(example, {"ship.stations": many}),
        "the example, multi-year ice": icefem.read_case(example, {"ice.type": "multi-year"}),
        "the example, 10 mm plate": icefem.read_case(example, {"grillage.plate_mm": 10}),
        "pc6-bow, 66 mm elements": icefem.read_case(example_path("pc6-bow"), on_hull | {"model.mesh_mm": 66}),
        "longitudinal-hp, 100 mm elements": icefem.read_case(
            example_path("longitudinal-hp"), on_hull | {"model.mesh_mm": 100}
        ),
    }


def _run_under(case: Case, contact: Contact, **load: Any) -> icefem.RunResult:
    patch = {"length_mm": contact.length_mm, "height_mm": contact.height_mm}
    return icefem.run(icefem.read_case(case, {"load": patch | load, "model.check_pull_in": False}))


def _load_error(case: Case, station: StationResult) -> float:
    capacity = _run_under(case, station.capacity).capacity_kn
    assert capacity
    return station.capacity.frame_load_kn / capacity - 1


def _yield_error(case: Case, station: StationResult) -> float:
    assert station.first_yield
    load = _run_under(case, station.first_yield, cycles_kn=[1]).first_yield_kn
    assert load
    return station.first_yield.frame_load_kn / load - 1


def _against_polar_class(ice_class: str, x: float, y: float, alpha: float, beta: float) -> np.ndarray:
    """The relative differences in force, pressure and line load. KR 2024 Ch 2 203.2(1)(C)."""
    factors, mass, length = loads.CLASS_FACTORS[ice_class], EXAMPLE_MASS_KT, EXAMPLE_FORM.length_m
    crushing = factors.patch ** (1 / 0.389)
    speed = (factors.crushing / crushing**0.36) ** (1 / 1.28)
    reduction = mass_reduction(estimated_body(EXAMPLE_FORM), (length / 2 - x, y, 0), alpha, beta)
    hit = Collision(alpha, beta, mass / reduction, IceEdge(crushing, factors.flexural))
    force = min(hit.crushing_force_mn(speed, hit.ship_mass_kt), hit.breaking_force_mn(1))
    shape = loads.shape_coefficient(ice_class, mass, x / length, alpha, beta)
    rule = loads.sloping_bow_impact(ice_class, mass, shape, loads.aspect_ratio(beta))
    patch = hit.patch(force)
    ours = force, patch.pressure_mpa, force / patch.length_m
    return np.divide(ours, (rule.force_mn, rule.pressure_mpa, rule.line_load_mn_per_m)) - 1


def against_polar_rule() -> Measured:
    rows = []
    for station in EXAMPLE_STATIONS:
        found = np.array([_against_polar_class(f"PC{number}", *station) for number in range(1, 8)])
        rows.append([f"{station[0]} m abaft the stem", *(percent_range(each, 0) for each in found.T)])
    return Measured(("against PC1 to PC7", "force", "pressure", "line load"), rows)


def against_runs() -> Measured:
    icefem.run(example_path("small-panel"))  # loads the solver, which is not part of a curve's cost
    rows, passed = [], True
    for name, case in sides().items():
        start = time.process_time()
        result = safe_speed(case)
        middle = time.process_time()
        worst = max((_load_error(case, station) for station in result.stations), key=abs)
        cost = len(result.stations) * (middle - start) / (time.process_time() - middle)
        at_yield = max((_yield_error(case, station) for station in result.stations), key=abs)
        rows.append(
            [name, len(result.stations), result.runs, f"{cost:.1f}", percent(worst), percent(at_yield)]
        )
        passed &= abs(worst) <= TOLERANCE and result.runs <= MAX_RUNS
    header = ("side", "stations", "runs", "time, in runs", "largest error in capacity", "in first yield")
    return Measured(header, rows, passed=passed)


def against_table_4() -> Measured:
    angles = [(30, 10, alpha, beta) for beta in NORMAL_FRAME_ANGLES_DEG for alpha in WATERLINE_ANGLES_DEG]
    hull = {f"ship.{key}": value for key, value in (UIKKU_FORM | {"stations": _stations(angles)}).items()}
    rows = []
    for design, (at_set, at_yield) in TABLE_4_M.items():
        result = safe_speed(uikku(design, hull), speed_knots=SPEED_KNOTS)
        assert result.uikku
        capacity = result.uikku.capacity_kn
        borrowed = limit_text(limit_thickness(reference="uikku", capacity_kn=capacity, spacing_mm=350))
        criteria = (
            ("s/12", at_set, f"{borrowed} ({capacity:.0f} kN)", [each.capacity for each in result.stations]),
            ("yield", at_yield, "", [each.first_yield for each in result.stations if each.first_yield]),
        )
        for against, paper, reference, limits in criteria:
            # The waterline angle changes the speed alone.
            thicknesses = (
                f"{each.breaking_thickness_m:.2f}" for each in limits[:: len(WATERLINE_ANGLES_DEG)]
            )
            speeds = [each.speed_knots for each in limits]
            knots = f"{min(speeds):.1f} to {max(speeds):.1f}"
            rows.append([f"{design}, {against}", f"{paper:.1f}", reference, *thicknesses, knots])
    by_angle = (f"β′ = {beta}°" for beta in NORMAL_FRAME_ANGLES_DEG)
    return Measured(
        ("limit thickness, m", "Table 4", "reference curve", *by_angle, "knots in thicker ice"), rows
    )


if __name__ == "__main__":
    run_parts(
        "safe_speed", __doc__, {"polar": against_polar_rule, "runs": against_runs, "uikku": against_table_4}
    )

"""The safe speed against `run`, and MT Uikku's bows against Table 4 of Kujala et al. (2018).

    python -m validation.safe_speed [runs] [uikku]

runs: each station's patch is run afresh, and its capacity must be within 3 % of the load that the collision
puts on the frame. A curve may cost 15 runs. Its time is given in units of one such run. The errors
are the largest among the stations.

uikku: the paper gives no hull form, so the main dimensions below are assumed, and the angles cover a range.
The ice is icefem's default first-year ice. Nothing is fitted to the table, but the reference curve is read
from it, so that column tests the capacities alone.
"""

import sys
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


def against_runs() -> bool:
    print("| Side | Stations | Limit | Runs | Elastic solutions | Time, in runs | Capacity | First yield |")
    print("|---" * 8 + "|")
    icefem.run(example_path("small-panel"))  # loads the solver, which is not part of a curve's cost
    passed = True
    for name, case in sides().items():
        start = time.process_time()
        result = safe_speed(case)
        middle = time.process_time()
        worst = max((_load_error(case, station) for station in result.stations), key=abs)
        cost = len(result.stations) * (middle - start) / (time.process_time() - middle)
        at_yield = max((_yield_error(case, station) for station in result.stations), key=abs)
        limits = ", ".join(sorted({station.governed_by for station in result.stations}))
        print(
            f"| {name} | {len(result.stations)} | {limits} | {result.runs} | {result.elastic_solutions} | "
            f"{cost:.1f} | {100 * worst:+.1f} % | {100 * at_yield:+.1f} % |",
            flush=True,
        )
        passed &= abs(worst) <= TOLERANCE and result.runs <= MAX_RUNS
    return passed


def against_table_4() -> None:
    angles = [(30, 10, alpha, beta) for beta in NORMAL_FRAME_ANGLES_DEG for alpha in WATERLINE_ANGLES_DEG]
    hull = {f"ship.{key}": value for key, value in (UIKKU_FORM | {"stations": _stations(angles)}).items()}
    by_angle = " | ".join(f"β′ = {beta}°" for beta in NORMAL_FRAME_ANGLES_DEG)
    print(f"| Bow | Against | Table 4, m | By the reference curve | {by_angle} | Knots |")
    print("|---" * (5 + len(NORMAL_FRAME_ANGLES_DEG)) + "|")
    for design, (at_set, at_yield) in TABLE_4_M.items():
        result = safe_speed(uikku(design, hull), speed_knots=SPEED_KNOTS)
        assert result.uikku
        capacity = result.uikku.capacity_kn
        borrowed = limit_text(limit_thickness(reference="uikku", capacity_kn=capacity, spacing_mm=350))
        rows = (
            ("s/12", at_set, f"{borrowed} ({capacity:.0f} kN)", [each.capacity for each in result.stations]),
            ("yield", at_yield, "", [each.first_yield for each in result.stations if each.first_yield]),
        )
        for against, paper, reference, limits in rows:
            # The waterline angle changes the speed alone.
            thicknesses = (
                f"{each.breaking_thickness_m:.2f}" for each in limits[:: len(WATERLINE_ANGLES_DEG)]
            )
            speeds = [each.speed_knots for each in limits]
            print(
                f"| {design} | {against} | {paper:.1f} | {reference} | {' | '.join(thicknesses)} | "
                f"{min(speeds):.1f} to {max(speeds):.1f} |",
                flush=True,
            )


def main() -> int:
    asked = sys.argv[1:] or ["runs", "uikku"]
    if set(asked) - {"runs", "uikku"}:
        sys.exit(__doc__)
    passed = against_runs() if "runs" in asked else True
    if "uikku" in asked:
        print()
        against_table_4()
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())

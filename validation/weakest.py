"""The search for the weakest place against a scan that solves every place, on synthetic sides.

    python -m validation.weakest [small | pc6-side]

Both use the side's own mesh, and compare the pressure taken, over the class's. Times are processor times.
"""

import time
from typing import Any

import icefem
from icefem.case.model import Case
from icefem.examples import example_path
from icefem.side.belt_places import Belt
from validation.parts import Measured, percent, percent_range, run_parts

_SHIP = {
    "ice_class": "IA",
    "region": "midbody",
    "displacement_t": 12000,
    "engine_output_kw": 4500,
    "waterlines": [{"draught_m": 5.0}, {"draught_m": 5.3}],
}
_COMMON = {"ship": _SHIP, "steel": {"grade": "A"}, "model": {"mesh_mm": 44, "check_pull_in": False}}
SIDES: dict[str, dict[str, Any]] = {
    # A short patch, and a thin strake between stout frames: the plate can govern.
    "transverse": {
        **_COMMON,
        "grillage": {
            "x_mm": [0, 3150],
            "y_mm": [3600, 6600],
            "plate_mm": 12,
            "strakes": [{"y_mm": [5200, 6600], "plate_mm": 9}],
            "frames": {"section": "FB 140x12", "spacing_mm": 350},
            "stringers": {"section": "T 300x10/80x12", "at_mm": [5000]},
            "web_frames": {"section": "T 400x12/100x14", "at_mm": [1400]},
        },
        "load": {"length_mm": 500},
    },
    "longitudinal": {
        **_COMMON,
        "grillage": {
            "framing": "longitudinal",
            "x_mm": [0, 4400],
            "y_mm": [3900, 6350],
            "plate_mm": 12,
            "frames": {
                "section": "FB 160x12",
                "spacing_mm": 350,
                "ranges": [{"y_mm": [5200, 6350], "section": "FB 140x12"}],
            },
            "stringers": {"section": "T 300x10/80x12", "at_mm": [4750]},
            "web_frames": {"section": "T 450x12/100x14", "at_mm": [1800]},
        },
        "load": {"length_mm": 1200},
    },
}
PC6_MESH_MM = 75


def side(name: str) -> Case:
    if name in SIDES:
        return icefem.read_case(SIDES[name])
    return icefem.read_case(example_path(name), {"model.mesh_mm": PC6_MESH_MM})


def compare(name: str) -> list[object]:
    case = side(name)
    every = Belt(case).places()
    # The example's patch is eight frame spaces long, so its plate fields repeat its frames.
    places = [each for each in every if name in SIDES or not each.on_field]
    icefem.run(icefem.read_case(case, {"load.cycles_kn": [10]}))  # loads the kernels
    start = time.process_time()
    found = icefem.run(icefem.read_case(case, {"load.at_mm": "weakest"}))
    search_s, start = time.process_time() - start, time.process_time()
    scan = {}
    for place in places:
        try:
            result = icefem.run(icefem.read_case(case, {"load.at_mm": place.at}))
            scan[place.at] = (result.capacity_kn or 0) / place.demand_kn
        except icefem.ConvergenceError:
            print(f"  no convergence at {place.at}", flush=True)
    scan_s = time.process_time() - start
    lowest = min(filter(None, scan.values()))
    own = (found.capacity_kn or 0) / next(each.demand_kn for each in every if each.at == found.at_mm)
    errors = [
        each.relative * own / factor - 1
        for each in found.scanned_places
        if each.capacity_kn and each.relative and (factor := scan.get(each.at_mm))
    ]
    counted = f"{len(scan)} of {len(places)}"
    return [
        name,
        counted,
        percent(own / lowest - 1),
        f"{100 * search_s / scan_s:.0f} %",
        percent_range(errors, 0),
    ]


def table(*names: str) -> Measured:
    header = (
        "side",
        "places converged",
        "pressure against the scan's lowest",
        "time, of the scan's",
        "the map's error",
    )
    return Measured(header, [compare(name) for name in names])


if __name__ == "__main__":
    run_parts("weakest", __doc__, {"small": lambda: table(*SIDES), "pc6-side": lambda: table("pc6-side")})

"""Synthetic sides written as a yard would, against the generated ones; or one of 300,000 elements.

python -m validation.yard_model [capacity | direct | large]
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import icefem
from icefem.formats.reading import read_mesh
from validation.yard_side import YardSide

SHIP = {"ice_class": "IA", "region": "bow", "displacement_t": 22654, "engine_output_kw": 6614}
LOAD = {"load": {"height_mm": 300}}
SIDES = {
    "tees, one element between frames": YardSide(),
    "flat bars, two": YardSide(frames="FB 160x14", per_spacing=2),
    "bulb flats, one": YardSide(frames="HP 200x10", plate_mm=18),
    "tees, two, all members beams": YardSide(per_spacing=2, primaries_as_beams=True),
}


def imported(side: YardSide, folder: Path) -> dict:
    (path := folder / "side.bdf").write_text(side.bulk_data(), encoding="ascii")
    return {"model": {"file": path, "surface": "PSHELL 1"}}


def capacity(folder: Path) -> None:
    for name, side in SIDES.items():
        ours, theirs = (icefem.run(case | LOAD).capacity_kn for case in (side.case(), imported(side, folder)))
        assert ours and theirs
        print(
            f"{name}: generated {ours:.1f} kN, imported {theirs:.1f} kN, {theirs / ours - 1:+.1%}", flush=True
        )


def direct(folder: Path) -> None:
    for name, side in SIDES.items():
        ours, theirs = (
            {
                (each.member, each.quantity): each.utilisation
                for each in icefem.direct(case | {"ship": SHIP}).checks
            }
            for case in (side.case(), imported(side, folder))
        )
        changes = {key: mine / other - 1 for key, mine in theirs.items() if mine and (other := ours.get(key))}
        worst = max(changes, key=lambda key: abs(changes[key]))
        print(
            f"{name}: of {len(changes)} utilisations, {worst} differs most, {changes[worst]:+.1%}", flush=True
        )


def large(folder: Path) -> None:
    for bays in ((15, 15), (35, 25), (65, 35)):
        case = imported(YardSide(per_spacing=2, bays=bays, bays_per_hold=5), folder)
        start = time.process_time()
        mesh = read_mesh(case["model"]["file"])
        count, seconds = len(mesh.elements) + len(mesh.beams), time.process_time() - start
        print(
            f"{count:,} elements are read in {seconds:.1f} s, {1e6 * seconds / count:.0f} us each", flush=True
        )
    start = time.perf_counter()
    result = icefem.run(case | LOAD)
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    print(
        f"{result.capacity_kn} kN in {time.perf_counter() - start:.0f} s and {peak_gb:.1f} GB",
        *result.remarks(),
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for job in sys.argv[1:] or ("capacity", "direct"):
            {"capacity": capacity, "direct": direct, "large": large}[job](Path(scratch))

"""Synthetic sides written as a yard would, against the generated ones; or one of 300,000 elements.

python -m validation.yard_model [generated | large]
"""

import resource
import tempfile
import time
from pathlib import Path

import icefem
from icefem.formats.reading import read_mesh
from validation.parts import Measured, percent, run_parts
from validation.processes import processor
from validation.yard_side import YardSide

SHIP = {"ice_class": "IA", "region": "bow", "displacement_t": 22654, "engine_output_kw": 6614}
LOAD = {"load": {"height_mm": 300}}
SIDES = {
    "tees, one element between frames": YardSide(),
    "flat bars, two elements": YardSide(frames="FB 160x14", per_spacing=2),
    "bulb flats, one element": YardSide(frames="HP 200x10", plate_mm=18),
    "tees, two elements, all members beams": YardSide(per_spacing=2, primaries_as_beams=True),
}


def imported(side: YardSide, folder: Path) -> dict:
    (path := folder / "side.bdf").write_text(side.bulk_data(), encoding="ascii")
    return {"model": {"file": path, "surface": "PSHELL 1"}}


def _perfect_kn(case: dict) -> float | None:
    """Without the imperfect run, which one of two like sides may just need and the other not."""
    return icefem.run(icefem.read_case(case | LOAD, {"model.check_imperfection": False})).capacity_kn


def _utilisations(case: dict) -> dict[tuple[str, str], float]:
    checks = icefem.direct(case | {"ship": SHIP}).checks
    return {(each.member, each.quantity): each.utilisation for each in checks if each.utilisation}


def against_generated(folder: Path) -> Measured:
    rows = []
    for name, side in SIDES.items():
        cases = side.case(), imported(side, folder)
        ours, theirs = (_perfect_kn(case) for case in cases)
        assert ours and theirs
        generated, read = map(_utilisations, cases)
        changes = {key: read[key] / generated[key] - 1 for key in read.keys() & generated.keys()}
        print(name, {key: percent(change) for key, change in sorted(changes.items())}, flush=True)
        worst = max(changes.values(), key=abs)
        rows.append([name, f"{ours:.1f}", percent(theirs / ours - 1), percent(worst)])
    return Measured(
        ("frames", "capacity as generated, kN", "imported", "largest difference in `direct`"), rows
    )


def large(folder: Path) -> Measured:
    """With decks and bulkheads five bays apart."""
    case = imported(YardSide(per_spacing=2, bays=(65, 35), bays_per_hold=5), folder)
    start = time.process_time()
    mesh = read_mesh(case["model"]["file"])
    count, read = len(mesh.elements) + len(mesh.beams), time.process_time()
    del mesh
    result = icefem.run(case | LOAD)
    peak_gb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    times = f"{read - start:.0f}", f"{time.process_time() - read:.0f}"
    header = ("shells and beams", "reading, s", "the whole `run`, s", "memory, GB", "capacity, kN")
    row = [f"{count:,}", *times, f"{peak_gb:.1f}", f"{result.capacity_kn:.0f}"]
    return Measured(header, [row], f"Processor time on {processor()}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        parts = {"generated": lambda: against_generated(Path(scratch)), "large": lambda: large(Path(scratch))}
        run_parts("yard_model", __doc__, parts)

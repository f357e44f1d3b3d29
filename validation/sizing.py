"""`icefem size` against every lighter choice, against the paper's Uikku, and with a target load.

    python -m validation.sizing [steps | paper | target]

The paper is Kujala, Korgesaar and Kamarainen (2018), whose Table 2 the Uikku examples hold.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

import icefem
from icefem.case.model import Case
from icefem.examples import example_path
from icefem.structure.mass import amount
from icefem.structure.standard_sizes import PLATES_MM, standard_sections
from validation.parts import Measured, percent, run_parts

UIKKU = [f"uikku-{region}-{ice_class}" for region in ("bow", "stern") for ice_class in ("ias", "ia", "ib")]


def lighter_in_one_part(case: Case, members: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    """Each change to one lighter entry of the standard lists."""
    yield from ({"grillage.plate_mm": plate} for plate in PLATES_MM if plate < case.grillage.plate_mm)
    for name in members:
        own = getattr(case.grillage, name).section
        lighter = sorted(
            (each for each in standard_sections(own.kind) if amount(each) < amount(own)), key=amount
        )
        yield from ({f"grillage.{name}.section": str(section)} for section in lighter)


def passes(case: Case, changes: dict[str, Any]) -> bool:
    try:
        return not icefem.check_rules(icefem.read_case(case, changes)).failed
    except icefem.InputError:
        return False


def steps() -> Measured:
    """Each sized file goes through `rules --strict`, and each lighter size is tried in each part's place."""
    rows = []
    for name in (*UIKKU, "pc6-midbody", "pc6-bow", "arctic5-midbody"):
        with tempfile.TemporaryDirectory() as folder:
            result = icefem.size(example_path(name), out=folder)
            command = [sys.executable, "-m", "icefem", "rules", "--strict", str(result.case)]
            status = subprocess.run(command, capture_output=True, check=False).returncode
            sized = icefem.read_case(str(result.case))
        # The Polar rules have no formula for the primary members' strength.
        members = ("frames",) if name.startswith("pc") else ("frames", "stringers", "web_frames")
        verdicts = [passes(sized, changes) for changes in lighter_in_one_part(sized, members)]
        print(f"{name}: {result.mass_kg_per_m2:.1f} kg/m², {len(verdicts):,} lighter choices", flush=True)
        rows.append((1, status == 0, len(verdicts), sum(verdicts)))
    sides, passing, tried, lighter = map(sum, zip(*rows, strict=True))
    header = ("examples sized", "that pass `rules --strict`", "lighter choices", "that pass")
    return Measured(
        header, [(sides, passing, f"{tried:,}", lighter)], passed=passing == sides and not lighter
    )


def paper() -> Measured:
    rows = []
    for name in UIKKU:
        case = icefem.read_case(example_path(name))
        result = icefem.size(case)
        plate, frames = result.parts[:2]
        required = next(check.required for check in result.checks if check.member == "plate")
        given = [part.given.removesuffix(" mm") + " ✗" * (part.given_ok is False) for part in (plate, frames)]
        plates = f"{required:.2f}", given[0], plate.sized.removesuffix(" mm")
        rows.append([case.name.removeprefix("Uikku "), *plates, given[1], frames.sized])
    header = ("", "plate required, mm", "paper", "icefem", "frames, paper", "icefem")
    return Measured(header, rows, "✗ fails `icefem rules`.")


def target() -> Measured:
    """The targets are the load that the paper's scantlings take in the same model, and 1.5 design loads."""
    rows = []
    for name in ("uikku-stern-ia", "uikku-bow-ia"):
        case = icefem.read_case(example_path(name), {"model.mesh_mm": 44, "model.check_imperfection": False})
        own = icefem.run(case)
        assert own.capacity_kn and own.design_load_kn
        for load, waived in ((own.capacity_kn, False), (1.5 * own.design_load_kn, True)):
            result = icefem.size(
                icefem.read_case(case, {"size.waive_frame_strength": waived}),
                target_kn=load,
                progress=lambda line: print(line, file=sys.stderr),
            )
            plate, frames = result.parts[:2]
            mass, given_mass = result.mass_kg_per_m2, result.given_mass_kg_per_m2
            if not waived:
                given = plate.given, frames.given, f"{load:.0f}", f"{given_mass:.1f}"
                rows.append([case.name.removeprefix("Uikku "), "as in the paper", *given])
            aim = f"for {load:.0f} kN, {'waiving' if waived else 'keeping'} the frames' rule"
            weight = f"{mass:.1f} ({percent(mass / given_mass - 1)})"
            rows.append(["", aim, plate.sized, frames.sized, f"{result.load_kn:.0f}", weight])
    return Measured(("", "sized", "plate", "frames", "capacity, kN", "side, kg/m²"), rows)


if __name__ == "__main__":
    run_parts("sizing", __doc__, {"steps": steps, "paper": paper, "target": target})

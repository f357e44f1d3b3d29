"""200 synthetic sides, drawn by seed and sized by the rules: does each end with a capacity, and how soon?

    python -m validation.sides RESULTS.jsonl [--only FIRST LAST]    runs those that the file still lacks
    python -m validation.sides RESULTS.jsonl --write                the manual's table and figure
    python -m validation.sides --case NUMBER                        prints one side's case file

Several processes may add to one file, each with its own numbers.
"""

import argparse
import json
import math
import random
import statistics
import time
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import tomlkit
from matplotlib.figure import Figure

import icefem
from icefem.case.ice_class import FAMILIES
from icefem.case.model import Case
from icefem.case.writing import case_document
from icefem.checks.design_load import design_load
from icefem.side.ice_patch import default_length_mm
from icefem.structure.layout import lay_out
from icefem.structure.mass import amount
from icefem.structure.standard_sizes import standard_sections
from validation.processes import processor
from validation.tables import save_figure, write_table

Row = dict[str, Any]

COUNT = 200
# The two classes of Lake Vanern have no ice load.
CLASSES = [name for name, family in FAMILIES.items() if family != "Vanern"]
_SECTIONS = ("T", "HP", "L", "FB")
_FIRST_FRAMES = {"T": "T 300x12/100x15", "HP": "HP 260x11", "L": "L 250x10/90x15", "FB": "FB 250x20"}
_GRADES = {
    "Baltic": ("A", "AH32", "DH36"),
    "Polar": ("DH36", "EH36", "EH40"),
    "Arctic": ("FH32", "FH36", "FH40"),
}
# Stations: the fraction of the length from the stem, and the waterline and buttock angles.
_BOW = ((0.025, 36, 30), (0.075, 29, 31), (0.125, 21, 33), (0.175, 12, 35))
_LIMITS = {"frame": "#0072b2", "plate": "#009e73", "collapse": "#d55e00", "imperfection": "#cc79a7"}
# Each family from its lightest class to its heaviest.
_ORDER = [*CLASSES[4::-1], *CLASSES[11:4:-1], *CLASSES[12:]]
_TICKS = (1, 1.5, 2, 3, 5, 10, 20)
_PRIMARY_SECTIONS = [
    f"T {depth}x{depth // ratio}/{10 * (depth // ratio)}x{depth // ratio}"
    for depth in range(300, 2400, 50)
    for ratio in (25, 35, 50)
]
_MAX_ARCTIC_STRINGER_SPACING_MM = 2000
_MAX_DRAWS, _MAX_SECTIONS = 40, 400


def side(number: int) -> Case:
    """The classes take turns, and so do the sections within a class. What cannot be sized is redrawn."""
    draw, ice_class = random.Random(number), CLASSES[number % len(CLASSES)]
    turn = number % len(CLASSES) + number // len(CLASSES)
    for attempt in range(_MAX_DRAWS):
        # No rolled section is strong enough for the highest classes.
        kind = _SECTIONS[(turn + attempt // 3) % len(_SECTIONS)]
        try:
            return _sized(_drawn(draw, ice_class, kind) | {"name": f"Synthetic side {number}"})
        except icefem.InputError as error:
            refusal = error
    raise refusal


def _drawn(draw: random.Random, ice_class: str, kind: str) -> dict[str, Any]:
    is_baltic = FAMILIES[ice_class] == "Baltic"
    tonnes = round(math.exp(draw.uniform(math.log(3000), math.log(90_000))), -2)
    ship: dict[str, Any] = {"ice_class": ice_class, "displacement_t": tonnes}
    ship["engine_output_kw"] = round(draw.uniform(8, 16) * tonnes ** (2 / 3), -2)
    if is_baltic:
        ship["region"] = draw.choice(("bow", "midbody", "stern"))
    else:
        ship["region"] = draw.choice(("bow icebelt", "midbody icebelt", "stern icebelt"))
        ship["length_m"] = length = round(5.2 * tonnes ** (1 / 3))
        ship["stations"] = [
            {"x_m": share * length, "waterline_angle_deg": waterline, "buttock_angle_deg": buttock}
            for share, waterline, buttock in _BOW
        ]
    if FAMILIES[ice_class] == "Arctic":
        ship |= {"breadth_m": round(0.85 * tonnes ** (1 / 3), 1), "side_angle_deg": draw.choice((0, 8, 15))}
    framing = draw.choices(("transverse", "longitudinal"), (2, 1))[0]
    spacing, span = draw.choice((350, 400, 500, 600)), draw.choice((1600, 2000, 2400, 2800))
    bay = spacing * draw.randint(5, 8)
    stringers, web_frames = (span, bay) if framing == "transverse" else (bay, span)
    if FAMILIES[ice_class] == "Arctic" and framing == "transverse":
        stringers = min(stringers, _MAX_ARCTIC_STRINGER_SPACING_MM)
    return {
        "ship": ship,
        "size": {"keep": ["stringers", "web_frames"], "frames": _frames(kind)},
        "steel": {"grade": draw.choice(_GRADES[FAMILIES[ice_class]])},
        "grillage": {
            "framing": framing,
            "bays": [3, 3],
            "plate_mm": 25,
            "frames": {"section": _FIRST_FRAMES[kind], "spacing_mm": spacing},
            "stringers": {"section": "T 2400x60/600x60", "spacing_mm": stringers},
            "web_frames": {"section": "T 2400x60/600x60", "spacing_mm": web_frames},
        },
    }


@cache
def _frames(kind: str) -> list[str]:
    """An even sample of the standard list: to search thousands of sections takes longer than a run."""
    sections = sorted(standard_sections(kind), key=amount)
    return [str(section) for section in sections[:: math.ceil(len(sections) / _MAX_SECTIONS)]]


def _sized(drawn: dict[str, Any]) -> Case:
    first = icefem.size(drawn).sized
    choices = {"keep": ["plate", "frames"], "stringers": _PRIMARY_SECTIONS, "web_frames": _PRIMARY_SECTIONS}
    sized = icefem.size(icefem.read_case(first, _primary_members(first) | {"size": choices}))
    grillage = sized.sized.grillage
    for part in (grillage.stringers, grillage.web_frames):
        if part and part.section.web_height <= grillage.frames.section.web_height:
            raise icefem.InputError("a primary member is no deeper than the frames")
    return icefem.read_case(sized.sized, {"size": None, "model.check_pull_in": False})


def _primary_members(case: Case) -> dict[str, str]:
    """For a class that has no formula for them: fixed-ended beams that stay elastic under its patch.

    A stringer spans from one web frame to the next, and a web frame spans the model's height.
    """
    grillage, layout = case.grillage, lay_out(case.grillage)
    design, bay = design_load(case, layout.framing), layout.framing.web_frame_spacing
    assert design and design.height_mm and bay
    force = design.pressure_mpa * design.height_mm * min(default_length_mm(layout, design), bay)
    moments = {"stringers": force * bay / 12, "web_frames": force * float(np.ptp(layout.edges[1])) / 8}
    least = 50 * math.ceil(max(1.5 * grillage.frames.section.web_height, 450) / 50)
    sections = {}
    for part, moment in moments.items():
        for depth in range(least, 3000, 50):
            thickness, width = math.ceil(max(depth / 35, 0.6 * grillage.plate_mm)), depth // 4
            modulus, area = thickness * depth * (width + depth / 3), thickness * depth
            if max(moment / modulus, math.sqrt(3) * force / 2 / area) < case.steel.yield_stress:
                break
        sections[f"grillage.{part}.section"] = f"T {depth}x{thickness}/{width}x{thickness}"
    return sections


def solved(number: int, elements: int) -> Row:
    case = side(number)
    case = icefem.read_case(case, {"model.mesh_mm": lay_out(case.grillage).spacing / elements})
    start = time.process_time()
    try:
        result = icefem.run(case)
    except icefem.ConvergenceError as error:
        result = error.result
    seconds, check = time.process_time() - start, result.imperfection_check
    return {
        "number": number,
        "elements": elements,
        "ice_class": CLASSES[number % len(CLASSES)],
        "framing": case.grillage.framing,
        "frames": str(case.grillage.frames.section),
        "capacity_kn": result.capacity_kn,
        "design_load_kn": result.design_load_kn,
        "governed_by": result.governed_by,
        "imperfect_limit": check and check.governed_by,
        "perfect_kn": check and check.perfect_kn,
        "imperfect_kn": check and check.imperfect_kn,
        "imperfection": check and check.shape,
        "nodes": result.nodes,
        "imperfect_nodes": check.nodes if check else 0,
        "seconds": seconds,
        "effort": vars(result.effort),
        "warnings": result.warnings,
    }


def read_rows(path: Path) -> dict[int, Row]:
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {row["number"]: row for row in map(json.loads, lines)}


def run_missing(path: Path, numbers: range, elements: int) -> None:
    # The first run of a process loads the kernels, or compiles them.
    icefem.run(icefem.read_case(side(0), {"model.mesh_mm": 200}))
    for number in numbers:
        if number not in read_rows(path):
            row = solved(number, elements)
            with path.open("a", encoding="utf-8") as file:
                file.write(json.dumps(row) + "\n")
            print(
                *(row[key] for key in ("number", "ice_class", "frames", "governed_by", "seconds")), flush=True
            )


def write(rows: list[Row]) -> None:
    for row in rows:
        row["factor"] = row["capacity_kn"] and row["capacity_kn"] / row["design_load_kn"]
    save_figure(_figure(rows), "sides")
    families = dict.fromkeys(FAMILIES[name] for name in CLASSES)
    groups = {name: [row for row in rows if FAMILIES[row["ice_class"]] == name] for name in families}
    header = ("classes", "sides", "least ratio", "median", "most", *(f"by {limit}" for limit in _LIMITS))
    table = [_summary(name, group) for name, group in groups.items()]
    write_table("sides", "python -m validation.sides sides.jsonl --write", header, table, _note(rows))


def _summary(name: str, rows: list[Row]) -> tuple[object, ...]:
    factors = [row["factor"] for row in rows if row["factor"]]
    spread = (f"{each(factors):.2f}" for each in (min, statistics.median, max))
    return name, len(rows), *spread, *(sum(row["governed_by"] == limit for row in rows) for limit in _LIMITS)


def _note(rows: list[Row]) -> str:
    per_node = [row["seconds"] / row["nodes"] for row in rows]
    median = statistics.median(per_node)
    per_solved = [row["seconds"] / (row["nodes"] + row["imperfect_nodes"]) for row in rows]
    losses = [1 - row["imperfect_kn"] / row["perfect_kn"] for row in rows if row["imperfect_kn"]]
    return (
        f"{sum(bool(row['factor']) for row in rows)} of {len(rows)} end with a capacity. {len(losses)} are "
        f"run again with an imperfection, which costs them {100 * statistics.median(losses):.1f} % in the "
        f"median and {100 * max(losses):.0f} % at most. The median side takes {1000 * median:.2f} ms of "
        f"processor time per node ({processor()}). The slowest takes {max(per_node) / median:.1f} times "
        f"that, or {max(per_solved) / statistics.median(per_solved):.1f} times if the imperfect run's nodes "
        "count too."
    )


def _figure(rows: list[Row]) -> Figure:
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    axes, jitter = figure.subplots(), random.Random(0)
    for limit, colour in _LIMITS.items():
        for framing, marker in (("transverse", "o"), ("longitudinal", "^")):
            chosen = [row for row in rows if (row["governed_by"], row["framing"]) == (limit, framing)]
            places = [_ORDER.index(row["ice_class"]) + jitter.uniform(-0.25, 0.25) for row in chosen]
            factors = [row["factor"] for row in chosen]
            if chosen:
                axes.scatter(
                    places, factors, 22, colour, marker=marker, label=f"{limit}, {framing}", linewidths=0
                )
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set_xticks(range(len(_ORDER)), _ORDER, rotation=45, ha="right", rotation_mode="anchor")
    axes.set(ylabel="capacity / design load", yscale="log", title="Synthetic sides, sized by the rules")
    axes.set_yticks(_TICKS, map(str, _TICKS))
    axes.minorticks_off()
    axes.grid(axis="y", alpha=0.3)
    figure.legend(title="limit, framing", loc="outside right center", frameon=False)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("results", type=Path, nargs="?", default=Path("sides.jsonl"))
    parser.add_argument("--only", type=int, nargs=2, default=(0, COUNT - 1))
    parser.add_argument("--elements", type=int, default=6, help="between two frames; icefem's default is 12")
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--case", type=int)
    asked = parser.parse_args()
    if asked.case is not None:
        print(tomlkit.dumps(case_document(side(asked.case))))
    elif asked.write:
        write(list(read_rows(asked.results).values()))
    else:
        first, last = asked.only
        numbers = range(first, last + 1) if first <= last else range(first, last - 1, -1)
        run_missing(asked.results, numbers, asked.elements)


if __name__ == "__main__":
    main()

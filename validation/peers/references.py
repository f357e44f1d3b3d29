"""Makes the decks behind the stored CalculiX figures again: `python -m validation.peers.references FOLDER`.

With --solve, CalculiX solves them, which takes from a minute to a quarter of an hour for each. The stored
figures come from meshes that were made without icefem, so they are met closely and not to the digit.
"""

import argparse
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

import icefem
from icefem.output.result import Table
from icefem.side.material import material
from icefem.solver.compiled.threads import thread_count
from validation.experiments.solids import PANELS, SolidPanel
from validation.peers import bricks, calculix
from validation.uikku_reference import REFERENCES, Reference

_BRICK_MM = 45.0
_LIMIT_S = 7200


def shell_deck(reference: Reference, path: Path) -> Path:
    """All in quads, with each mesh line through the whole side, as the stored figures' meshes were."""
    changes = {"load.cycles_kn": [reference.load_kn[-1]], "model.local_refinement": False}
    return icefem.export(reference.case(changes), path).path


def brick_deck(panel: SolidPanel, path: Path, size_mm: float = _BRICK_MM) -> Path:
    case = icefem.read_case(panel.case())
    section, spacing, face = case.grillage.frames.section, panel.spacing_mm, panel.plate_mm / 2
    along, top = (0.0, panel.span_mm / 2), face + section.web_height
    walls = [(section.web_thickness, (face, top))]
    if section.flange_width:
        walls.append((section.flange_width, (top, top + section.flange_thickness)))
    boxes = [((0.0, 3 * spacing), along, (-face, face))]
    for x in (0, spacing, 2 * spacing):
        boxes += [((max(x - width / 2, 0), x + width / 2), along, heights) for width, heights in walls]
    footprint = (0.0, spacing), (0.0, panel.patch_height_mm / 2), (-face, face)
    pressure = 1000 * panel.load_kn[-1] / (spacing * panel.patch_height_mm)
    lines = bricks.deck_lines(boxes, footprint, size_mm, material(case.steel, 0).curve, pressure)
    path.write_text("\n".join(lines) + "\n", encoding="ascii")
    return path


def decks() -> dict[str, tuple[Reference | SolidPanel, Callable[[Path], Path]]]:
    """By name: the stored figures, and what writes their deck."""
    shells = {re.sub(r"\W+", "-", each.name): (each, partial(shell_deck, each)) for each in REFERENCES}
    return shells | {
        f"solid-{each.plate_mm:g}".replace(".", "-"): (each, partial(brick_deck, each)) for each in PANELS
    }


def main() -> None:
    parser, known = argparse.ArgumentParser(description=__doc__), decks()
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=known, default=list(known))
    parser.add_argument("--solve", action="store_true", help="also run CalculiX")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    for name in options.only:
        stored, write = known[name]
        print(deck := write(options.folder / f"{name}.inp"), flush=True)
        if options.solve:
            outcome = calculix.solve_deck(deck, thread_count(), _LIMIT_S)
            found = [outcome.deflection_at(time) for time in (1, 2)]
            rows = [
                ("stored", f"{stored.deflection_mm[-1]:.2f}", f"{stored.set_mm:.2f}"),
                ("now", *("not reached" if mm is None else f"{mm:.2f}" for mm in found)),
            ]
            print(Table(f"{name} at {stored.load_kn[-1]:g} kN", rows, ("", "peak, mm", "set, mm")), "\n")


if __name__ == "__main__":
    main()

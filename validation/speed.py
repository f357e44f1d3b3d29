"""Every table of the speed page, in one sitting, from whole processes with their result files.

    python -m validation.speed EARLIER [--only PART ...] [--cases CASE ...]

EARLIER is a folder with the source of commit d482f3f, as `git worktree add EARLIER d482f3f` makes it.
Keep the machine idle; CalculiX takes most of the twenty minutes. Further CASE files are set beside it too,
and only printed. The Python peers are best kept in an environment of their own:
`pip install openseespy "anysolver[accelerated]"`, and then `--python` names it.
"""

import argparse
import json
import math
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import icefem
from icefem.case.model import Case
from icefem.examples import example_path
from icefem.side.model import build_model
from icefem.solver.compiled.threads import thread_count
from validation.parts import Measured
from validation.peers import calculix, scripted
from validation.peers.outcome import Outcome
from validation.processes import Timing, hardware, median, saved, timed_icefem
from validation.tables import markdown_table, write_table
from validation.uikku_reference import uikku

_COMMAND = "python -m validation.speed EARLIER"
_PEAKS_KN = {"bow-ia": 840, "stern-ia": 380}
_SCRIPTED = {
    "OpenSees": ("openseespy.opensees", "run_opensees.py"),
    "ANYsolver": ("anysolver", "run_anysolver.py"),
}
_SIZES_MM = (29.2, 14.6, 7.3)
# A peer that is stopped then has shown enough.
_LIMIT_S = 600
_REPEATS = 5
_PERFECT = {"model.check_imperfection": False}

Row = list[str]


class Sitting:
    def __init__(self, folder: Path, options: argparse.Namespace) -> None:
        self._folder = folder
        self._options = options

    def run(self, case: Case, repeats: int = 1, command: str = "run") -> Timing:
        path = saved(case, self._folder)
        return median([timed_icefem([command, path], self._folder) for _ in range(repeats)])

    def release(self) -> Measured:
        """The search for the capacity at default settings, beside the earlier release."""
        header = ("side", "nodes then", "now", "s then", "now", "times as fast", "capacity then, kN", "now")
        timed_icefem(["run", example_path("small-panel")], self._folder, self._options.earlier)  # compiles
        if given := [self._beside_release(path.stem, icefem.read_case(path)) for path in self._options.cases]:
            print(markdown_table(header, given), end="\n\n", flush=True)
        bulbs = {"grillage.frames.section": "HP 280x11"}
        angles = {"grillage.frames.section": "L 240x9/70x11"}
        rows = [
            self._beside_release("Uikku's stern", uikku("stern-ia")),
            self._beside_release("the demo, without its imperfect run", uikku("bow-ia"), _PERFECT),
            self._beside_release("the demo", uikku("bow-ia")),
            self._beside_release("its bow with bulb flats", uikku("bow-ia", bulbs)),
            self._beside_release("`pc6-midbody` with angles", _example("pc6-midbody", angles)),
        ]
        return Measured(header, rows, f"Medians of three, in turns, on {hardware()}.")

    def _beside_release(self, name: str, case: Case, changes: dict[str, Any] | None = None) -> Row:
        # In turns, so that a slow minute of the machine meets both alike.
        pairs = [
            (
                timed_icefem(["run", saved(case, self._folder)], self._folder, self._options.earlier),
                self.run(icefem.read_case(case, changes)),
            )
            for _ in range(3)
        ]
        then, now = (median(each) for each in zip(*pairs, strict=True))
        old, new = json.loads(then.output), json.loads(now.output)
        return [
            name,
            *(f"{each['nodes']:,}" for each in (old, new)),
            *(f"{each.seconds:.2f}" for each in (then, now)),
            f"{then.seconds / now.seconds:.1f}",
            f"{old['load_at_limit_set_kn'] or old['collapse_kn']:.0f}",
            f"{new['capacity_kn']:.0f}",
        ]

    def peers(self) -> Measured:
        """One cycle at the default element size."""
        rows = []
        for design, peak in _PEAKS_KN.items():
            case = uikku(design, {"load.cycles_kn": [peak]})
            found = list(self._race(case))
            own_s = found[0][2].timing.seconds
            for solver, nodes, outcome in found:
                timing, left = outcome.timing, outcome.deflection_at(2)
                figures = f"{timing.seconds:.3g}", f"{timing.seconds / own_s:.0f}", f"{timing.peak_mb:.0f}"
                ending = f"{left:.2f}" if left is not None else f"stopped at {outcome.reached:.2f} of 2 steps"
                rows.append(
                    [f"{design.removesuffix('-ia')}, {peak} kN", solver, f"{nodes:,}", *figures, ending]
                )
        return Measured(("cycle", "solver", "nodes", "s", "× icefem", "MB", "permanent set, mm"), rows)

    def _race(self, case: Case) -> Iterator[tuple[str, int, Outcome]]:
        timing = self.run(case, _REPEATS)
        result = json.loads(timing.output)
        (cycle,) = result["cycles"]
        history = [(1.0, cycle["deflection_mm"]), (2.0, cycle["permanent_set_mm"])]
        yield "icefem", result["nodes"], Outcome(history, result["effort"]["iterations"], timing)
        for name, is_local in (("CalculiX, quads throughout", False), ("CalculiX, on icefem's mesh", True)):
            meshed = icefem.read_case(case, {"model.local_refinement": is_local})
            deck = icefem.export(meshed, self._folder / "model.inp")
            outcome = calculix.solve_deck(deck.path, thread_count(), _LIMIT_S)
            yield name, deck.nodes, outcome
        for name, (module, script) in _SCRIPTED.items():
            if (python := self._options.python) and scripted.is_installed(python, module):
                side = build_model(icefem.read_case(case, {"model.local_refinement": False}))
                peak = cycle["peak_kn"]
                found = scripted.solve_cycle(
                    python, script, side, peak, self._folder, thread_count(), _LIMIT_S
                )
                yield name, len(side.flat.nodes), found

    def scaling(self) -> Measured:
        """The bow's cycle on finer meshes."""
        rows, points = [], []
        for size in _SIZES_MM:
            timing = self.run(
                uikku("bow-ia", {"model.mesh_mm": size, "load.cycles_kn": [_PEAKS_KN["bow-ia"]]})
            )
            result = json.loads(timing.output)
            points.append((6 * result["nodes"], timing.seconds))
            left = result["cycles"][0]["permanent_set_mm"]
            rows.append([f"{size:g}", f"{points[-1][0]:,}", *_cost(timing), f"{left:.2f}"])
        exponent = math.log(points[-1][1] / points[-2][1], points[-1][0] / points[-2][0])
        note = f"In the last row the time has grown as the degrees of freedom to the power {exponent:.2f}."
        return Measured(("mesh, mm", "degrees of freedom", "s", "MB", "permanent set, mm"), rows, note)

    def examples(self) -> Measured:
        """The larger examples, and the first run after an install."""
        jobs = [
            ("`run pc6-side`", "run", _example("pc6-side")),
            ("`direct pc6-midbody`", "direct", _example("pc6-midbody")),
            ("the same, nonlinear", "direct", _example("pc6-midbody", {"direct.method": "nonlinear"})),
            ("`direct pc6-side`", "direct", _example("pc6-side")),
            ("`direct tanker-side`", "direct", _example("tanker-side")),
        ]
        rows = [[name, *_cost(self.run(case, command=command))] for name, command, case in jobs]
        with patch.dict(os.environ, NUMBA_CACHE_DIR=str(self._folder / "empty-cache")):
            cold, warm = (self.run(_example("small-panel")).seconds for _ in range(2))
        note = f"`run small-panel`, which is nearly all start-up, takes {warm:.2f} s."
        return Measured(
            ("command", "s", "MB"), rows, f"{note} The first run compiles for {cold - warm:.0f} s."
        )


def _example(name: str, changes: dict[str, Any] | None = None) -> Case:
    return icefem.read_case(example_path(name), changes)


def _cost(timing: Timing) -> Row:
    return [f"{timing.seconds:.1f}", f"{timing.peak_mb:,.0f}"]


def main() -> None:
    parts = ("release", "examples", "scaling", "peers")
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("earlier", type=Path, metavar="EARLIER")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="printed, and not written")
    parser.add_argument("--cases", type=Path, nargs="+", default=[], metavar="CASE")
    parser.add_argument("--python", help="the Python that has OpenSees or ANYsolver")
    options = parser.parse_args()
    if "peers" in options.only and not calculix.is_installed():
        sys.exit(calculix.MISSING)
    with tempfile.TemporaryDirectory() as scratch:
        sitting = Sitting(Path(scratch), options)
        sitting.run(_example("small-panel"))  # compiles
        for part in options.only:
            found = getattr(sitting, part)()
            if options.only == parts:
                write_table(f"speed-{part}", _COMMAND, found.header, found.rows, found.note)
            else:
                print(markdown_table(found.header, found.rows), found.note, sep="\n\n", flush=True)


if __name__ == "__main__":
    main()

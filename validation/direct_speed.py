"""`icefem direct` as a whole process, beside an earlier release and that release's demo.

python -m validation.direct_speed EARLIER [CASE ...]

EARLIER is a folder with that release's source, as `git worktree add EARLIER COMMIT` makes it.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from icefem.examples import example_path
from icefem.solver.compiled.threads import thread_count
from validation.processes import Timing, hardware, timed

_REPEATS = 3
_LIMIT_S = 1800


def median(source: Path, folder: Path, *words: object, repeats: int = _REPEATS) -> Timing:
    """`python -m` takes icefem from the working folder, `source`."""
    command = ["env", "-C", source, sys.executable, "-m", "icefem", *words, "--out", folder / "results"]
    timings = [timed(command, folder, thread_count(), _LIMIT_S) for _ in range(repeats)]
    if timings[0].status:
        raise SystemExit(timings[0].errors)
    return sorted(timings, key=lambda each: each.seconds)[repeats // 2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", type=Path)
    parser.add_argument("cases", type=Path, nargs="*")
    given, here = parser.parse_args(), Path(__file__).parents[1]
    print(hardware())
    with tempfile.TemporaryDirectory() as name:
        folder, linear = Path(name), example_path("pc6-midbody")
        nonlinear = folder / "pc6-midbody-nonlinear.toml"
        nonlinear.write_text(linear.read_text("utf-8") + '\n[direct]\nmethod = "nonlinear"\n', "utf-8")
        for source in (given.earlier, here):
            median(source, folder, "demo", repeats=1)  # compiles the kernels
        demo, before = (median(given.earlier, folder, *words) for words in (["demo"], ["direct", linear]))
        print(f"earlier: demo {demo.seconds:.1f} s; direct {before.seconds:.1f} s, {before.peak_mb:.0f} MB")
        for case in (linear, nonlinear, example_path("pc6-side"), example_path("tanker-side"), *given.cases):
            now = median(here, folder, "direct", case.resolve())
            faster = f", {before.seconds / now.seconds:.1f} times as fast" if case == linear else ""
            figures = f"{now.seconds:.1f} s, {now.seconds / demo.seconds:.1f} demos, {now.peak_mb:.0f} MB"
            print(f"{case.stem}: {figures}{faster}", flush=True)


if __name__ == "__main__":
    main()

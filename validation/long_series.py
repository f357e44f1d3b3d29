"""Time and memory to reduce a long synthetic raw series, beside `pandas.read_csv` on the same file.

    python -m validation.long_series [--rows 10000000] [--repeats 3]

Each measurement is a fresh process, timed after its imports. Both readers use one core, so processor time is
taken, which other programs disturb less. The two take turns, and the least time of each counts. pandas is
given the separator and decimal mark, and leaves the dates as text. Needs Linux or macOS.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from validation.tables import write_table

RATE_HZ = 10
PERIOD_ROWS = 20 * 60 * RATE_HZ
MOST_RATIO, MOST_MB = 2, 1000


@dataclass(frozen=True)
class Layout:
    name: str
    heading: str
    separator: str = ","
    decimal: str = "."


ISO = Layout("ISO times", "time")
FINNISH = Layout("Finnish times, semicolons, decimal commas", "aika", ";", ",")
SECONDS = Layout("elapsed seconds", "time_s")


def _times(layout: Layout, ticks: np.ndarray) -> list[str]:
    if layout == SECONDS:
        return [f"{tick / RATE_HZ:.1f}" for tick in ticks.tolist()]
    stamps = (np.datetime64("2024-03-11", "ms") + ticks * (1000 // RATE_HZ)).astype(str).tolist()
    if layout == ISO:
        return stamps
    return [f"{int(s[8:10])}.{int(s[5:7])}.{s[:4]} {s[11:]}" for s in stamps]


def write_series(path: Path, layout: Layout, rows: int) -> list[float]:
    """Writes exponential loads in ice that thickens, and returns the maximum of each period."""
    random, maxima = np.random.default_rng(0), []
    with path.open("w") as file:
        file.write(layout.separator.join([layout.heading, "load_kn", "thickness_m"]) + "\n")
        for first in range(0, rows, PERIOD_ROWS):
            ticks = np.arange(first, min(rows, first + PERIOD_ROWS))
            thickness = round(0.2 + 1.8 * first / rows, 2)
            loads = random.exponential(30 * thickness, len(ticks)).round(2)
            maxima.append(float(loads.max()))
            for stamp, load in zip(_times(layout, ticks), loads.tolist(), strict=True):
                numbers = f"{load}{layout.separator}{thickness}".replace(".", layout.decimal)
                file.write(f"{stamp}{layout.separator}{numbers}\n")
    return maxima


def _measured(job: Callable[[], list[float]]) -> tuple[float, float, list[float]]:
    start = time.process_time()
    maxima = job()
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, maxima


def with_pandas(path: Path, layout: Layout) -> tuple[float, float, list[float]]:
    return _measured(lambda: [len(pd.read_csv(path, sep=layout.separator, decimal=layout.decimal))])


def with_icefem(path: Path, layout: Layout) -> tuple[float, float, list[float]]:
    import scipy.optimize  # noqa: F401  (else imported by the first fit)

    from icefem.commands.loads.api import fit_loads

    def reduce() -> list[float]:
        result = fit_loads(path, "load_kn", thickness="thickness_m", min_coverage=0)
        return [value for fit in result.classes for value in fit.maxima.tolist()]

    return _measured(reduce)


def _in_fresh_process(job: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(job, *arguments).result()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    rows, passed = [], True
    for layout in (ISO, FINNISH, SECONDS):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "synthetic-series.csv"
            written = write_series(path, layout, arguments.rows)
            turns = [
                [_in_fresh_process(job, path, layout) for job in (with_pandas, with_icefem)]
                for _ in range(arguments.repeats)
            ]
            size = path.stat().st_size / 1e6
        (theirs, their_mb, _), (ours, our_mb, maxima) = map(min, zip(*turns, strict=True))
        right = len(maxima) == len(written) and np.allclose(maxima, written, rtol=1e-12)
        passed &= right and ours <= MOST_RATIO * theirs and our_mb < MOST_MB
        costs = f"{theirs:.1f}", f"{ours:.1f}", f"{their_mb:.0f}", f"{our_mb:.0f}"
        rows.append([layout.name, f"{size:.0f}", *costs, "as written" if right else "WRONG"])
    from validation.processes import processor  # here, as it would load the solver into the fresh processes

    header = ("layout", "file, MB", "pandas, s", "icefem, s", "pandas, MB", "icefem, MB", "maxima")
    note = f"{arguments.rows:,} synthetic rows; processor time on one core of {processor()}, and peak memory."
    write_table("long-series", "python -m validation.long_series", header, rows, note)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())

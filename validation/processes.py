"""Whole processes, measured from outside. Needs a POSIX system."""

import os
import platform
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import tomlkit

from icefem.case.model import Case
from icefem.case.writing import case_document
from icefem.solver.compiled.threads import thread_count


@dataclass(frozen=True)
class Timing:
    """`stopped` says that the process passed its time limit."""

    seconds: float
    peak_mb: float
    stopped: bool
    status: int
    output: str
    errors: str


def timed(command: Sequence[object], folder: Path, threads: int, limit_s: float) -> Timing:
    """Run `command` in `folder`, with `threads` for OpenMP, numba and icefem."""
    environment = os.environ | dict.fromkeys(("OMP_NUM_THREADS", "ICEFEM_THREADS"), str(threads))
    output, errors = folder / "stdout.txt", folder / "stderr.txt"
    with output.open("w") as out, errors.open("w") as err:
        start = time.perf_counter()
        process = subprocess.Popen([*map(str, command)], cwd=folder, env=environment, stdout=out, stderr=err)
        timer = threading.Timer(limit_s, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
        finally:
            timer.cancel()
            process.kill()
    peak_mb = usage.ru_maxrss / (1e6 if platform.system() == "Darwin" else 1e6 / 1024)
    texts = (path.read_text(errors="replace") for path in (output, errors))
    return Timing(seconds, peak_mb, seconds >= limit_s, process.returncode, *texts)


def saved(case: Case, folder: Path) -> Path:
    (path := folder / "case.toml").write_text(tomlkit.dumps(case_document(case)), encoding="utf-8")
    return path


def timed_icefem(words: Sequence[object], folder: Path, source: Path = Path(__file__).parents[1]) -> Timing:
    """A command as a user starts it, with `--json` and all its result files, from the tree `source`."""
    start = ["env", f"PYTHONPATH={source.resolve()}", sys.executable, "-m", "icefem"]
    timing = timed([*start, *words, "--json", "--out", source.name], folder, thread_count(), 3600)
    if timing.status:
        raise SystemExit(timing.errors)
    return timing


def median(timings: Sequence[Timing]) -> Timing:
    return sorted(timings, key=lambda each: each.seconds)[len(timings) // 2]


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor()


def hardware() -> str:
    return f"{thread_count()} cores of {processor()}, Python {platform.python_version()}"

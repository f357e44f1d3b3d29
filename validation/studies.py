"""A study on a real dask scheduler with two worker processes on loopback: whole, and with processes killed.

    python -m validation.studies

The workers log each case that they start, so a repeat is seen without asking icefem. Starts beyond the
number of cases are of those under way at the kill. The difference is the largest relative one between any
number in a row and that of a single `run`.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import icefem
from icefem.case.study import read_study
from icefem.examples import example_path
from validation.tables import write_table

_LOGGER = """
import os, time
from distributed import WorkerPlugin

class Log(WorkerPlugin):
    def transition(self, key, start, finish, **_):
        if finish == "executing" and str(key).startswith("icefem-case-"):
            with open("started.log", "a") as log:
                print(time.time(), os.getpid(), key.removeprefix("icefem-case-"), file=log)

async def dask_setup(worker):
    await worker.plugin_add(Log(), name="log")
"""
_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@dataclass
class Cluster:
    """Runs in `folder`, which holds nothing of any study."""

    folder: Path
    stack: ExitStack
    address: str = ""
    scheduler: subprocess.Popen[bytes] | None = None
    workers: list[subprocess.Popen[bytes]] = field(default_factory=list)

    def start(self, module: str, *arguments: str, cwd: Path | None = None) -> subprocess.Popen[bytes]:
        log = self.stack.enter_context((self.folder / "output.log").open("ab"))
        command = [sys.executable, "-m", module, *arguments]
        process = subprocess.Popen(command, cwd=cwd or self.folder, stdout=log, stderr=log)
        self.stack.callback(kill, process)
        return process

    def add_worker(self) -> None:
        options = ("--nthreads", "1", "--no-nanny", "--preload", "logger.py", "--local-directory", "scratch")
        self.workers.append(self.start("distributed.cli.dask_worker", self.address, *_LOOPBACK, *options))

    def client(self, study: Path, out: Path) -> subprocess.Popen[bytes]:
        arguments = ("study", str(study), "--out", str(out), "--scheduler", self.address)
        return self.start("icefem", *arguments, cwd=study.parent)

    def starts(self, since: float = 0.0) -> list[tuple[float, int, str]]:
        """The time, worker and hash of each case that was started."""
        log = self.folder / "started.log"
        lines = (line.split() for line in (log.read_text().splitlines() if log.exists() else ()))
        return [(float(when), int(worker), name) for when, worker, name in lines if float(when) >= since]


def kill(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()


def wait_for(condition: Callable[[], Any], seconds: float = 600) -> None:
    end = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > end:
            raise TimeoutError
        time.sleep(0.01)


@contextmanager
def cluster(folder: Path) -> Iterator[Cluster]:
    folder.mkdir()
    (folder / "logger.py").write_text(_LOGGER)
    with ExitStack() as stack:
        started, file = Cluster(folder, stack), folder / "scheduler.json"
        options = ("--port", "0", "--scheduler-file", str(file))
        started.scheduler = started.start("distributed.cli.dask_scheduler", *_LOOPBACK, *options)
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("\n}"))
        started.address = json.loads(file.read_text())["address"]
        started.add_worker()
        started.add_worker()
        yield started


def stored(out: Path) -> dict[str, float]:
    """When each case was stored, by its hash."""
    return {path.stem: path.stat().st_mtime for path in (out / "cases").glob("*.json")}


@dataclass(frozen=True)
class Trial:
    """`lost` and `repeated` count among the cases that were stored before the kill."""

    rows: list[dict[str, Any]]
    stored_at_kill: int
    lost: int
    repeated: int
    starts: int
    workers: int


def trial(on: Cluster, study: Path, out: Path, victim: str | None, after: int = 3) -> Trial:
    """Run `study`, and with SIGKILL end the "worker" or the "client" once `after` cases are stored."""
    began, before = time.time(), {}
    client = on.client(study, out)
    if victim:
        wait_for(lambda: len(stored(out)) >= after or client.poll() is not None)
        if victim == "worker":
            busy = on.starts()[-1][1]
            kill(next(worker for worker in on.workers if worker.pid == busy))
            before = stored(out)
        else:
            kill(client)
            before, client = stored(out), on.client(study, out)
    if client.wait(timeout=1800):
        raise RuntimeError((on.folder / "output.log").read_text())
    end, starts = stored(out), on.starts(began)
    return Trial(
        json.loads((out / "study.json").read_text(encoding="utf-8"))["rows"],
        len(before),
        sum(end.get(name) != when for name, when in before.items()),
        sum(when > (end | before).get(name, when) for when, _, name in starts),
        len(starts),
        len({worker for _, worker, _ in starts}),
    )


def single_runs(study: Path, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    read = read_study(study)
    return [
        icefem.run(read.data({each.key: row[each.key] for each in read.varied})).to_dict() for row in rows
    ]


def difference(rows: list[dict[str, Any]], singles: list[dict[str, Any]]) -> float:
    """The largest relative one, over every number of each run and its last cycle."""
    pairs = [
        (row[key], value)
        for row, single in zip(rows, singles, strict=True)
        for key, value in (single["cycles"][-1] | single).items()
        if isinstance(value, int | float) and key not in ("format", "outdated")
    ]
    return max(abs(ours - theirs) / (abs(theirs) or 1) for ours, theirs in pairs)


def main() -> None:
    os.environ["ICEFEM_THREADS"] = "1"
    study, singles = example_path("study-grid"), None
    rows = []
    with tempfile.TemporaryDirectory() as scratch, cluster(Path(scratch, "cluster")) as on:
        for victim in (None, "client", "worker"):
            found = trial(on, study, Path(scratch, str(victim)), victim)
            singles = singles or single_runs(study, found.rows)
            counts = (len(found.rows), found.stored_at_kill, found.lost, found.repeated, found.starts)
            rows.append((victim or "nothing", *counts, f"{difference(found.rows, singles):.1g}"))
    header = ("killed", "cases", "stored by then", "lost", "repeated", "starts", "difference from `run`")
    write_table("studies", "python -m validation.studies", header, rows)


if __name__ == "__main__":
    main()

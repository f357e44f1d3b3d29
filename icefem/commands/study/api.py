"""`study`, the function behind `icefem study`."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from icefem.case.imported_case import read_side
from icefem.case.model import Case
from icefem.case.reading import naming
from icefem.case.study import Study, StudyLike, read_study
from icefem.commands.results_folder import Out, ResultsFolder
from icefem.commands.study import COMMAND
from icefem.commands.study.files import write_study
from icefem.commands.study.job import Job, Packer
from icefem.commands.study.plan import plan
from icefem.commands.study.result import StudyResult
from icefem.commands.study.rows import Curve, Row, figures_of
from icefem.commands.study.store import store, stored
from icefem.errors import InputError
from icefem.output.files import check_writable
from icefem.progress import Progress
from icefem.structure.mass import mass_kg_per_m2

_MAX_WORKERS = 1024
_WARNINGS_SHOWN = 3


def study(
    case: StudyLike,
    vary: Mapping[str, Any] | None = None,
    *,
    out: Out = None,
    scheduler: Any = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> StudyResult:
    """Run many variants of a case in parallel. A case that fails is a row with its `reason`.

    Args:
        case: A study file's path, a dictionary of the same shape, or a case.
        vary: The values to take, by dotted key and in that key's unit. It replaces the file's `[vary]`
            table.
        out: The results folder. Each finished case is stored there at once, and is never run again.
        scheduler: A dask scheduler's address or file, a cluster or a client. Without it, processes start
            on this machine.
        workers: How many local processes. The default is one for each core.
        progress: Called with a line of text for each case.

    Returns:
        A row for each case, with the figures of `run`.

    Raises:
        InputError: No case is valid, or the cluster was lost.

    Example:
        >>> case = icefem.read_case(icefem.new("small-panel").path, {"model.mesh_mm": 88})
        >>> plates = icefem.study(case, {"grillage.plate_mm": [12, 14]}, workers=1)
        >>> plates.to_frame()["capacity_kn"].is_monotonic_increasing
        True
    """
    if workers is not None and scheduler is not None:
        raise InputError(f"`workers={workers}`: is for a local cluster; a scheduler has its own workers")
    if workers is not None and not (isinstance(workers, int) and 1 <= workers <= _MAX_WORKERS):
        raise InputError(f"`workers={workers}`: must be a whole number from 1 to {_MAX_WORKERS}")
    read = read_study(case, vary)
    packer = Packer(Path(read.source).parent)
    with naming(read.source):
        entries = _entries(read, packer)
    folder = ResultsFolder(COMMAND, out)
    ledger = _Ledger(folder.path and folder.path / "cases", progress or (lambda _: None))
    jobs = ledger.unfinished({entry.hash: entry.job for entry in entries if entry.job})
    reused = set(ledger.done)
    if jobs:
        ledger.run(
            jobs, packer.contents, str(scheduler) if isinstance(scheduler, PathLike) else scheduler, workers
        )
    rows = _rows(entries, ledger)
    result = StudyResult(
        name=str(read.base.get("name", "")),
        method=read.options.method,
        varied=tuple(each.key for each in read.varied),
        computed=sum(entry.hash in jobs for entry in entries),
        reused=sum(entry.hash in reused for entry in entries),
        rows=rows,
        warnings=tuple(_warnings(rows)),
        curves=tuple(ledger.curves.get(entry.hash) for entry in entries),
    )
    return folder.deliver(result, partial(write_study, study=read))


@dataclass(frozen=True)
class _Entry:
    """One case: a job, or the reason why its input is refused."""

    values: dict[str, Any]
    job: Job | None = None
    hash: str = ""
    mass: float | None = None
    reason: str = ""


def _entries(read: Study, packer: Packer) -> list[_Entry]:
    entries = []
    for values in plan(read):
        try:
            case = read_side(read.data(values))
            job, mass = packer.job(case), mass_kg_per_m2(case) if isinstance(case, Case) else None
            entries.append(_Entry(values, job, job.hash, mass))
        except InputError as error:
            entries.append(_Entry(values, reason=str(error).removeprefix("case: ")))
    if not any(entry.job for entry in entries):
        raise InputError(entries[0].reason)
    return entries


@dataclass
class _Ledger:
    """What is known of each job, by its hash. With a `folder`, that is also on disk."""

    folder: Path | None
    progress: Progress
    done: dict[str, Row] = field(default_factory=dict)
    curves: dict[str, Curve] = field(default_factory=dict)

    def unfinished(self, jobs: dict[str, Job]) -> dict[str, Job]:
        if self.folder:
            check_writable(self.folder)
            for name in jobs:
                if record := stored(self.folder, name):
                    try:
                        self._enter(name, record)
                    except (KeyError, TypeError, AttributeError):
                        continue  # edited by hand, and so run again
        return {name: job for name, job in jobs.items() if name not in self.done}

    def run(
        self, jobs: dict[str, Job], contents: dict[str, bytes], scheduler: Any, workers: int | None
    ) -> None:
        from icefem.commands.study.cluster import Lost, connected, outcomes

        total = len(jobs) + len(self.done)
        try:
            with connected(scheduler, workers, len(jobs)) as connection:
                count = len(connection.client.nthreads())
                where = f"on {count} worker(s)" if count else "once the scheduler has workers"
                self.progress(f"{len(self.done)} of {total} cases are stored; {len(jobs)} to run {where}")
                for name, outcome in outcomes(connection, jobs, contents):
                    if outcome.pop("final") and self.folder:
                        job = jobs[name]
                        origin = {"version": job.version, "input": job.data, "files": job.files}
                        store(self.folder, name, origin | outcome)
                    self._enter(name, outcome)
                    failure = outcome["reason"] and f"; one failed: {outcome['reason']}"
                    self.progress(f"{len(self.done)} of {total} done{failure}")
        except Lost as reason:
            message = f"{reason} after {len(self.done)} of {total} cases"
            if self.folder:
                message += f"; the finished ones are in {self.folder}, and the study resumes from there"
            raise InputError(message) from None

    def _enter(self, name: str, outcome: Mapping[str, Any]) -> None:
        result, reason = outcome["result"], outcome["reason"]
        if result:
            self.curves[name] = result["curve"]["deflection_mm"], result["curve"]["load_kn"]
        self.done[name] = {"status": "failed" if reason else "ok", **figures_of(result), "reason": reason}


def _rows(entries: list[_Entry], ledger: _Ledger) -> tuple[Row, ...]:
    """All with the same keys, in the same order."""
    rows: list[Row] = []
    for number, entry in enumerate(entries, 1):
        found = ledger.done.get(entry.hash) or {"status": "failed", "reason": entry.reason}
        head = {"case": number, **entry.values, "status": found["status"], "mass_kg_per_m2": entry.mass}
        rows.append({"warnings": []} | head | found | {"hash": entry.hash or None})
    last = ("reason", "warnings", "hash")
    fullest_first = sorted(rows, key=len, reverse=True)
    keys = dict.fromkeys(key for row in fullest_first for key in row if key not in last)
    return tuple({key: row.get(key) for key in (*keys, *last)} for row in rows)


def _warnings(rows: tuple[Row, ...]) -> Iterator[str]:
    if failed := sum(row["status"] != "ok" for row in rows):
        yield f"{failed} of {len(rows)} cases failed."
    counts = Counter(warning for row in rows if row["status"] == "ok" for warning in row["warnings"])
    for warning, count in counts.most_common(_WARNINGS_SHOWN):
        yield f"In {count} of {len(rows)} cases: {warning}"
    if len(counts) > _WARNINGS_SHOWN:
        yield f"{len(counts) - _WARNINGS_SHOWN} more are in the cases' rows, under warnings."

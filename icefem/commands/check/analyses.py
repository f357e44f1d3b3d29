"""Each area's capacity and direct analysis, on a study's workers and in a study's store."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from icefem.case.load import WITHOUT_PEAKS
from icefem.case.model import Case
from icefem.case.reading import naming, read_case
from icefem.checks.checklist import Check
from icefem.checks.verdict import judge, worst_verdict
from icefem.checks.whole_ship.assessment import Side
from icefem.commands.check.result import AreaResult, awaits_direct_analysis
from icefem.commands.study.job import Job, Packer, work
from icefem.commands.study.store import store, stored
from icefem.errors import ConvergenceError, InputError
from icefem.output.files import check_writable
from icefem.output.judged import not_made
from icefem.progress import Progress
from icefem.solver.compiled.threads import sharing_cores

Outcome = Mapping[str, Any]

_LABELS = {"run": "capacity", "direct": "direct analysis"}
# Warnings about what the ship's report has in its own place.
_REPEATED = ("Beyond the", "Engine output", "The hull girder")


def with_analyses(
    areas: Sequence[AreaResult],
    sides: Sequence[Side],
    out: Path | None,
    workers: int | None,
    progress: Progress,
) -> list[AreaResult]:
    """An area without scantlings, or without an ice load, has nothing to analyse."""
    packer = Packer(Path(sides[0].case.source).parent if sides else Path())
    jobs = [_jobs(packer, side.case) if side.built and side.found.load else {} for side in sides]
    labels = {
        job.hash: f"{side.name}: {_LABELS[kind]}"
        for side, own in zip(sides, jobs, strict=True)
        for kind, job in own.items()
    }
    distinct, folder = {job.hash: job for own in jobs for job in own.values()}, out and out / "cases"
    if folder:
        check_writable(folder)
    done: dict[str, Outcome] = {
        name: record for name in distinct if folder and (record := stored(folder, name))
    }
    waiting = {name: job for name, job in distinct.items() if name not in done}
    progress(f"{len(done)} of {len(distinct)} analyses are stored; {len(waiting)} to run")
    for name, outcome in _run(waiting, packer.contents, workers) if waiting else ():
        if outcome.pop("final") and folder:
            job = distinct[name]
            store(folder, name, {"version": job.version, "input": job.data, "files": job.files} | outcome)
        done[name] = outcome
        progress(f"{len(done)} of {len(distinct)} done: {labels[name]}")
    return [
        _with_outcomes(area, {kind: done[job.hash] for kind, job in own.items()})
        for area, own in zip(areas, jobs, strict=True)
    ]


def _jobs(packer: Packer, case: Case) -> dict[str, Job]:
    """A direct analysis is told from a run by its `[direct]` table. The Arctic rules have none."""
    with naming(case.source):
        # What a person has confirmed changes no analysis, and so repeats none.
        run = packer.job(read_case(case, WITHOUT_PEAKS | {"rules.confirmed": None}))
    if case.ship and case.ship.family == "Arctic":
        return {"run": run}
    options = case.direct.model_dump(mode="json", exclude_unset=True) if case.direct else {}
    return {"run": run, "direct": Job(run.data | {"direct": options}, run.files)}


def _run(
    jobs: Mapping[str, Job], contents: Mapping[str, bytes], workers: int | None
) -> Iterator[tuple[str, dict[str, Any]]]:
    from distributed import as_completed

    from icefem.commands.study.cluster import Lost, connected, job_outcome, wait_on

    try:
        with connected(None, workers, len(jobs)) as connection:
            client = connection.client
            assert connection.local
            running = {
                client.submit(
                    analyse, asdict(job), dict(contents), connection.threads, key=f"icefem-area-{name}"
                ): name
                for name, job in jobs.items()
            }
            finished = as_completed(list(running), loop=client.loop)
            while running:
                wait_on(connection.local, finished)
                outcome = job_outcome(future := next(finished))
                future.release()
                yield running.pop(future), outcome
    except Lost as reason:
        raise InputError(
            f"{reason}; the finished analyses are kept, and the check resumes from there"
        ) from None


def analyse(job: dict[str, Any], contents: Mapping[str, bytes], threads: int) -> dict[str, Any]:
    """On a worker. The outcome is that of a study's case."""
    if "direct" not in job["data"]:
        return work(Job(**job), contents, threads)
    from icefem.commands.direct.api import direct

    with sharing_cores(threads):
        try:
            return {"result": direct(job["data"]).to_dict(), "reason": "", "final": True}
        except ConvergenceError as error:
            result, reason, final = error.result and error.result.to_dict(), str(error), True
        except InputError as error:
            result, reason, final = None, str(error), False
    return {"result": result, "reason": reason.removeprefix("case: "), "final": final}


def _with_outcomes(area: AreaResult, outcomes: Mapping[str, Outcome]) -> AreaResult:
    for kind, outcome in outcomes.items():
        result, label = outcome["result"], _LABELS[kind]
        checks = (
            [] if result is None else _run_checks(result) if kind == "run" else _direct_checks(result, area)
        )
        if outcome["reason"] and judge(checks) == "pass":
            checks.append(not_made("side", label.replace(" ", "_"), outcome["reason"]))
        figures = {} if result is None else _run_figures(result) if kind == "run" else _direct_figures(result)
        told = (each for each in (result or {}).get("warnings", ()) if each not in area.warnings)
        warnings = [f"{label.capitalize()}: {each}" for each in told if not each.startswith(_REPEATED)]
        area = replace(
            area,
            analysis_checks=(*area.analysis_checks, *checks),
            warnings=(*area.warnings, *warnings),
            **figures,
        )
    return area


def _check(record: Mapping[str, Any]) -> Check:
    return Check(**{each.name: record[each.name] for each in fields(Check) if each.name in record})


def _run_checks(result: Outcome) -> list[Check]:
    return [_check(each) for each in result["analysis_checks"]]


def _run_figures(result: Outcome) -> dict[str, Any]:
    return {key: result[key] for key in ("capacity_kn", "governed_by", "design_load_kn")}


def _direct_checks(result: Outcome, area: AreaResult) -> list[Check]:
    """Without the rule checks that it repeats. Its own verdict is never lost."""
    unsettled = {each.member for each in area.checks if awaits_direct_analysis(each)}
    omitted = (each for each in result["omissions"] if each["clause"] != "-" or each["member"] in unsettled)
    every = list(dict.fromkeys(map(_check, (*result["checks"], *result["rule_checks"], *omitted))))
    repeated = {(each.name, each.quantity, each.clause) for each in area.checks}
    checks = [each for each in every if (each.name, each.quantity, each.clause) not in repeated]
    if worst_verdict([judge(every), result["verdict"]]) != judge(every):
        ok, reason = False if result["verdict"] == "fail" else None, "icefem direct on this area says why"
        checks.append(Check("girders", "direct_analysis", "-", None, None, "", ok=ok, reason=reason))
    return checks


def _direct_figures(result: Outcome) -> dict[str, Any]:
    governing = result["governing"] if result["converged"] else None
    return {
        "direct_utilisation": governing and governing["utilisation"],
        "reserve_factor": result.get("reserve_factor"),
    }

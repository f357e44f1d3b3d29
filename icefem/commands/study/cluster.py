"""Running a study's jobs on dask.distributed."""

import logging
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass
from importlib.machinery import ModuleSpec
from itertools import islice
from typing import Any

import dask
from distributed import Client, Future, KilledWorker, LocalCluster, as_completed
from distributed.core import Status

from icefem.commands.study.job import Job
from icefem.errors import InputError
from icefem.solver.compiled.threads import thread_count
from icefem.version import __version__

# So many jobs wait on the scheduler at most.
_MAX_QUEUED_JOBS = 2000
# Ctrl-C reaches every process of a terminal. The client closes the workers, without a traceback from each.
_IGNORE_CTRL_C = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)"
# A local cluster that has had no worker for this long will not get one.
_RESTART_TIMEOUT_S = 300
_POLL_S = 0.02
_NO_SCHEDULER, _NO_WORKERS = "the scheduler was lost", "the worker processes died and could not be restarted"


class Lost(Exception):
    """The cluster can run no more cases. The message says why."""


@dataclass(frozen=True)
class Connection:
    """`threads` are for one case. `local` is the cluster, if it was started for this study."""

    client: Client
    threads: int = 1
    local: LocalCluster | None = None


@contextmanager
def connected(scheduler: Any, workers: int | None, jobs: int) -> Iterator[Connection]:
    """What is started here is closed here."""
    if isinstance(scheduler, Client):
        yield Connection(scheduler)
    elif scheduler is None:
        workers = min(workers or thread_count(), jobs)
        threads = max(1, thread_count() // workers)
        with _local_cluster(workers, threads) as cluster, _client(cluster) as client:
            yield Connection(client, threads, cluster)
    else:
        with _client(scheduler) as client:
            yield Connection(client)


def _client(scheduler: Any) -> Client:
    is_file = isinstance(scheduler, str) and scheduler.endswith(".json")
    try:
        if is_file:
            with open(scheduler, "rb"):  # noqa: PTH123 (dask would wait for it for ever)
                return Client(scheduler_file=scheduler, set_as_default=False)
        return Client(scheduler, set_as_default=False)
    except (OSError, ValueError, TypeError, KeyError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or str(error).partition("\n")[0]
        raise InputError(
            f'`scheduler="{scheduler}"`: cannot connect: {reason}. Give a running dask scheduler\'s address, '
            "as tcp://HOST:8786, or its scheduler file, ending in .json"
        ) from None


@contextmanager
def _local_cluster(workers: int, threads: int) -> Iterator[LocalCluster]:
    settings = {
        # A fork after numba's threads have run kills the child.
        "distributed.worker.multiprocessing-method": "spawn",
        "distributed.scheduler.http.routes": [],
        "distributed.worker.http.routes": [],
        # Otherwise dask retires a worker for good if it happens to be restarting 15 s after an earlier death.
        "distributed.deploy.lost-worker-timeout": "10000 h",
    }
    with dask.config.set(settings), _without_main_script(), _environment_restored(), ExitStack() as stack:
        try:
            cluster = LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                processes=True,
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
                # An equal share for each worker would kill one large case that the machine has room for.
                memory_limit=0,
                silence_logs=logging.CRITICAL,
                preload=[_IGNORE_CTRL_C],
                env={"ICEFEM_THREADS": str(threads)},
            )
        except (RuntimeError, OSError) as error:
            raise Lost(f"the worker processes could not be started ({error.__cause__ or error})") from None
        yield stack.enter_context(cluster)


@contextmanager
def _environment_restored() -> Iterator[None]:
    """dask hands its workers `OMP_NUM_THREADS=1` and the like by setting them in the caller's process."""
    before = dict(os.environ)
    try:
        yield
    finally:
        for name in os.environ.keys() - before.keys():
            del os.environ[name]
        os.environ.update(before)


@contextmanager
def _without_main_script() -> Iterator[None]:
    """A spawned process runs the user's script again, unless that goes by the name `__main__`.

    Workers need nothing from it, and a script without a main guard would start the study in each of them.
    """
    main = sys.modules["__main__"]
    spec, main.__spec__ = getattr(main, "__spec__", None), ModuleSpec("__main__", None)
    try:
        yield
    finally:
        main.__spec__ = spec


def outcomes(
    connection: Connection, jobs: Mapping[str, Job], contents: Mapping[str, bytes]
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each job's hash and outcome, as it finishes."""
    client = connection.client
    # As tasks, not scattered data, so that the scheduler can restore what a dead worker held.
    needed = {digest for job in jobs.values() for digest in job.files.values()}
    files = {digest: client.submit(bytes, contents[digest], key=f"icefem-file-{digest}") for digest in needed}
    waiting = iter(jobs.items())
    running: dict[Future, str] = {}
    task = _task()
    finished = as_completed(loop=client.loop)

    def submit(count: int) -> None:
        for name, job in islice(waiting, count):
            own = {digest: files[digest] for digest in job.files.values()}
            future = client.submit(task, asdict(job), own, connection.threads, key=f"icefem-case-{name}")
            running[future] = name
            finished.add(future)

    try:
        submit(_MAX_QUEUED_JOBS)
        while running:
            if connection.local:
                wait_on(connection.local, finished)
            future = next(finished)
            outcome = job_outcome(future)
            # A result that is still wanted would be computed again if its worker died.
            future.release()
            yield running.pop(future), outcome
            submit(1)
    finally:
        for future in (*running, *files.values()):
            future.release()


def wait_on(cluster: LocalCluster, finished: as_completed) -> None:
    """Until a job has finished. The scheduler would wait for ever for workers that nobody will start."""
    last_seen = time.monotonic()
    while not finished.has_ready():
        if cluster.scheduler.workers:
            last_seen = time.monotonic()
        nannies = [nanny.status for nanny in list(cluster.workers.values())]
        if {*nannies} <= {Status.closed, Status.failed} or time.monotonic() - last_seen > _RESTART_TIMEOUT_S:
            raise Lost(_NO_WORKERS)
        time.sleep(_POLL_S)


def _task() -> Callable[..., dict[str, Any]]:
    """A nested function travels as code. A name from icefem would crash a worker that lacks it."""

    def task(job: dict[str, Any], contents: dict[str, bytes], threads: int) -> dict[str, Any]:
        try:
            from icefem.version import __version__ as installed
        except ImportError:
            return {"has_instead": "no icefem"}
        if installed != job["version"]:
            return {"has_instead": f"icefem {installed}"}
        from icefem.commands.study.job import Job, work

        return work(Job(**job), contents, threads)

    return task


def job_outcome(future: Future) -> dict[str, Any]:
    try:
        outcome = future.result()
    except CancelledError:
        raise Lost(_NO_SCHEDULER) from None
    except KilledWorker:
        reason = "its worker died each time, as when memory runs out"
    except Exception as error:
        if future.status != "error":
            raise Lost(_NO_SCHEDULER) from None
        reason = f"{type(error).__name__}: {error}"
    else:
        if other := outcome.get("has_instead"):
            raise InputError(f"scheduler: a worker has {other}; all must have icefem {__version__}, as here")
        return outcome
    return {"result": None, "reason": reason, "final": False}

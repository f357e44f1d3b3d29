"""Running kernels on all cores. They release the GIL, so plain threads do."""

import math
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from threadpoolctl import ThreadpoolController

_SHARE: ContextVar[int] = ContextVar("threads", default=0)


def thread_count() -> int:
    """The cores this process may use, unless the environment or `sharing_cores` asks for another number."""
    asked = (_asked("ICEFEM_THREADS"), _SHARE.get(), _asked("NUMBA_NUM_THREADS"), _asked("OMP_NUM_THREADS"))
    return next(filter(None, asked), 0) or core_count()


@contextmanager
def sharing_cores(threads: int) -> Iterator[None]:
    """Analyses in the calling thread use this many threads, unless `ICEFEM_THREADS` is set."""
    token = _SHARE.set(threads)
    try:
        yield
    finally:
        _SHARE.reset(token)


def single_blas_thread() -> Any:
    """A context in which BLAS leaves the cores to the solver's threads."""
    return _blas_libraries(len(sys.modules)).limit(limits=1, user_api="blas")


@lru_cache(maxsize=1)
def _blas_libraries(modules: int) -> ThreadpoolController:
    # Keyed by the count of modules, as an import may bring another BLAS.
    return ThreadpoolController()


def core_count(root: Path = Path("/")) -> int:
    """The cores of this process's affinity, or fewer if a container's CPU quota allows fewer."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *(math.ceil(quota) for quota in _cpu_quotas(root) if quota > 0)])


def _asked(variable: str) -> int:
    text = os.environ.get(variable, "")
    return int(text) if text.isdecimal() else 0


def _cpu_quotas(root: Path) -> Iterator[float]:
    """In cores, of this process's control group and of those above it.

    dask reads them too, but importing it would slow the start of every run.
    """
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except (OSError, ValueError):
        return
    for _, controllers, group in (line.split(":", 2) for line in lines if line.count(":") >= 2):
        if controllers and "cpu" not in controllers.split(","):
            continue
        # Version 1 has a hierarchy for each controller, and version 2 one without a name.
        names = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
        own = Path(group.lstrip("/"))
        for level in (own, *own.parents):
            folder = root / "sys/fs/cgroup" / controllers / level
            with suppress(OSError, ValueError, ZeroDivisionError):
                quota, period = " ".join((folder / name).read_text() for name in names).split()
                yield int(quota) / int(period)


@cache
def _pool(process: int, workers: int) -> ThreadPoolExecutor:
    # Keyed by process, as a forked child inherits the pool but not its threads.
    return ThreadPoolExecutor(workers, thread_name_prefix="icefem")


def in_parallel(work: Callable[[int], object], threads: int) -> None:
    """Call `work(0)` to `work(threads - 1)` side by side, or in turn where the other cores are busy."""
    others = {index: _pool(os.getpid(), threads - 1).submit(work, index) for index in range(1, threads)}
    try:
        work(0)
        for index in list(others):
            if others[index].cancel():
                del others[index]
                work(index)
    except BaseException:
        wait(others.values())
        raise
    for other in others.values():
        other.result()

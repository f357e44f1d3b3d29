"""Compiling the kernels, and keeping them on disk."""

import os
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no reference counting for threads to fight over. The price is that
# kernels cannot allocate: callers pass in all scratch space.
_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
}


def source_stamp(package: Path) -> int:
    """A checksum of the place and text of every module below `package`."""
    stamp = 0
    # No kernel calls anything of the path following.
    for path in sorted(set(package.rglob("*.py")) - set(package.glob("nonlinear/*.py"))):
        stamp = zlib.crc32(path.relative_to(package).as_posix().encode() + path.read_bytes(), stamp)
    return stamp


def _cache_folder() -> Path | None:
    """A writable folder for this very solver: numba alone misses edits to what a kernel calls."""
    solver = Path(__file__).parents[1]
    stamp = source_stamp(solver)
    home = os.path.expanduser("~/.cache")  # noqa: PTH111 (Path.expanduser raises where there is no home)
    user = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or home
    for base in (os.environ.get("NUMBA_CACHE_DIR"), solver / "__pycache__", Path(user, "icefem")):
        if base:
            folder = Path(base, f"kernels-{stamp:08x}")
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except OSError:
                continue
            if os.access(folder, os.W_OK):
                return folder
    return None


_FOLDER = _cache_folder()


def inlined(function: Function) -> Function:
    """A function that only kernels call.

    It is compiled into each caller. As a call, it would reach one copy just after compiling and another from
    the cache, and the first run after an install would differ from the later ones in its last digits.
    """
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """A compiled function that Python calls."""
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_FOLDER)
    try:
        compiled: Any = numba.njit(cache=_FOLDER is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_folder
    # Before it looks in the cache, numba spends 0.3 s importing its whole compiler and starting its
    # runtime. A cached kernel needs neither, and compiling does both again.
    if load := getattr(getattr(compiled, "_cache", None), "_load_overload", None):
        compiled._cache.load_overload = load
    return cast(Function, compiled)


def must_compile() -> bool:
    """Whether the next analysis begins by compiling."""
    return _FOLDER is None or not any(_FOLDER.glob("*/*.nbi"))

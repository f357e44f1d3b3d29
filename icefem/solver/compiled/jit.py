"""Kernels: compiled at their first call, and kept on disk.

Importing numba takes a third of a small run, so only compiling does. A kept kernel is linked by llvmlite.
"""

import ctypes
import os
import struct
import threading
import zlib
from collections.abc import Callable
from functools import update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

_LINKING = threading.Lock()


def source_stamp(package: Path) -> int:
    """A checksum of the place and text of every module below `package`."""
    stamp = 0
    # No kernel calls anything of the path following.
    for path in sorted(set(package.rglob("*.py")) - set(package.glob("nonlinear/*.py"))):
        stamp = zlib.crc32(path.relative_to(package).as_posix().encode() + path.read_bytes(), stamp)
    return stamp


def _cache_folder() -> Path | None:
    """A writable folder for the kernels of this very source."""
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
    """A function that only kernels call. It is compiled into each of them."""
    function.__dict__["is_inlined"] = True
    return function


def kernel(function: Function) -> Function:
    """A compiled function that Python calls, with arrays, numbers and named tuples of those.

    It returns an integer or nothing.
    """
    return cast(Function, update_wrapper(_Kernel(function), function))


class _Kernel:
    def __init__(self, function: Any) -> None:
        self._function = function
        self._by_types: dict[tuple[object, ...], Callable[..., int]] = {}

    def __call__(self, *arguments: Any) -> int:
        kinds: list[object] = []
        words: list[int] = []
        _flatten(arguments, kinds, words)
        code = self._by_types.get(key := tuple(kinds)) or self._linked(key, arguments)
        result = (ctypes.c_int64 * 2)()
        if code(result, ctypes.byref(result, 8), struct.pack(f"{len(words)}q", *words)):
            raise RuntimeError(f"the kernel {self._function.__name__} failed")
        return result[0]

    def _linked(self, key: tuple[object, ...], arguments: tuple[Any, ...]) -> Callable[..., int]:
        from icefem.solver.compiled.machine_code import MachineCode, platform_name

        with _LINKING:
            if key not in self._by_types:
                variant = zlib.crc32(f"{platform_name()} {key}".encode())
                name = f"{self._function.__module__}.{self._function.__name__}-{variant:08x}.kernel"
                if not (code := _FOLDER and MachineCode.read(_FOLDER / name)):
                    code = _compiler().compile_kernel(self._function, arguments)
                    if _FOLDER:
                        code.write(_FOLDER / name)
                if code.needs_numba:
                    _compiler().install_symbols()
                self._by_types[key] = code.linked()
        return self._by_types[key]


def _compiler() -> Any:
    from icefem.solver.compiled import compiler

    return compiler


def _flatten(values: tuple[Any, ...], kinds: list[object], words: list[int]) -> None:
    """Add each value's type, and the word that stands for it: a number's bits, or an array's address."""
    for value in values:
        if isinstance(value, np.ndarray):
            kinds += value.dtype, value.ndim, value.flags.c_contiguous
            words.append(id(value))
        elif isinstance(value, tuple):
            kinds += type(value), len(value)
            _flatten(value, kinds, words)
        elif isinstance(value, float):
            kinds.append(float)
            words += struct.unpack("q", struct.pack("d", value))
        else:
            kinds.append(bool if isinstance(value, bool | np.bool_) else int)
            words.append(value.__index__() if kinds[-1] is int else int(value))


def must_compile() -> bool:
    """Whether the next analysis begins by compiling."""
    return _FOLDER is None or not any(_FOLDER.glob("*.kernel"))

"""A compiled kernel as bytes: kept in a file, and linked into the process."""

import ctypes
import os
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import llvmlite
import llvmlite.binding as llvm

ENTRY = "icefem_kernel"
# numba's convention: where the result goes, where an exception would, and then the arguments.
_PROTOTYPE = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p)
# Linked code lives as long as its engine.
_ENGINES: list[Any] = []


class MachineCode(NamedTuple):
    """With `needs_numba`, it calls functions that numba supplies."""

    object_file: bytes
    needs_numba: bool

    @classmethod
    def read(cls, path: Path) -> "MachineCode | None":
        """None if the file is missing or damaged."""
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        is_whole = len(stored) > 5 and stored[:4] == _checksum(stored[4:])
        return cls(stored[5:], bool(stored[4])) if is_whole else None

    def write(self, path: Path) -> None:
        """A full disk only costs the next run its time."""
        content, part = bytes([self.needs_numba]) + self.object_file, path.with_suffix(f".{os.getpid()}")
        with suppress(OSError):
            part.write_bytes(_checksum(content) + content)
            part.replace(path)

    def linked(self) -> Callable[..., int]:
        """The function, which returns 0 unless it raised. A call releases the GIL."""
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
        engine.add_object_file(llvm.ObjectFileRef.from_data(self.object_file))
        engine.finalize_object()
        _ENGINES.append(engine)
        return _PROTOTYPE(engine.get_function_address(ENTRY))


def target_machine() -> Any:
    """A new one each time, as an engine takes it over."""
    triple, name, features = _processor()
    target = llvm.Target.from_triple(triple)
    # As in numba's own compiler.
    relocation = "static" if target.name.startswith("x86") else "pic" if "ppc" in target.name else "default"
    return target.create_target_machine(name, features, 3, relocation, "jitdefault", jit=True)


def platform_name() -> str:
    """All that machine code depends on, besides its source. A cache may be shared by unlike machines."""
    return " ".join([*_processor(), llvmlite.__version__, str(object.__basicsize__)])


@cache
def _processor() -> tuple[str, str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    features = ""
    with suppress(RuntimeError):
        features = llvm.get_host_cpu_features().flatten()
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4)

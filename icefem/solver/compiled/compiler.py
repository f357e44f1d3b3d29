"""From a kernel's Python to machine code that runs without numba."""

import ctypes
import sys
from collections.abc import Iterator
from functools import cache
from itertools import count
from types import FunctionType
from typing import Any

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from icefem.solver.compiled import lane_code, lanes
from icefem.solver.compiled.machine_code import ENTRY, MachineCode, target_machine

# Without numba's runtime there is no reference counting for threads to fight over. The price is that
# kernels cannot allocate: callers pass in all scratch space.
_OPTIONS = {
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "no_cpython_wrapper": True,
}
_WORD = ir.IntType(64)
# In NumPy's C interface, the words after an array's object header: data, ndim, shape and strides.
_DATA, _SHAPE, _STRIDES = (object.__basicsize__ // 8 + word for word in (0, 2, 3))


def compile_kernel(function: FunctionType, arguments: tuple[Any, ...]) -> MachineCode:
    """For arguments of these types. Its one parameter points to a word for each array and number in them."""
    kind, body = types.BaseTuple.from_types([_type_of(each) for each in arguments]), _inlined(function)

    @intrinsic
    def unpacked(typing: Any, words: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return _unpack(context, builder, kind, (_word(builder, values[0], at) for at in count()))

        return kind(words), build

    def call(words: Any) -> Any:
        result = body(*unpacked(words))
        return 0 if result is None else result

    signature = (types.CPointer(types.int64),)
    entry: Any = numba.njit(signature, **_OPTIONS)(call)
    module = llvm.parse_assembly(entry.inspect_llvm(signature))
    module.get_function(entry.overloads[signature].fndesc.llvm_func_name).name = ENTRY
    called = [each.name for each in module.functions if each.is_declaration]
    return MachineCode(target_machine().emit_object(module), not _are_in_process(called))


def install_symbols() -> None:
    """Tell LLVM where numba's own mathematical functions are."""
    cpu_target.target_context.refresh()


def _are_in_process(names: list[str]) -> bool:
    """Whether the C library has them all. Only on Linux is that known to be enough."""
    return sys.platform == "linux" and all(
        name.startswith("llvm.") or hasattr(ctypes.CDLL(None), name) for name in names
    )


@cache
def _inlined(function: FunctionType) -> Any:
    """A copy for numba, in which the names of other inlined functions stand for their own copies."""
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(used := names.get(name), FunctionType):
            if used.__module__ == lanes.__name__:
                names[name] = getattr(lane_code, used.__name__)
            elif hasattr(used, "is_inlined"):
                names[name] = _inlined(used)
    copy = FunctionType(function.__code__, names, function.__name__, function.__defaults__)
    return numba.njit(forceinline=True, **_OPTIONS)(copy)


def _type_of(value: Any) -> Any:
    if isinstance(value, tuple):
        return types.BaseTuple.from_types([_type_of(each) for each in value], type(value))
    kind = numba.typeof(value)
    if isinstance(kind, types.Array):
        return types.Array(kind.dtype, kind.ndim, "C" if kind.layout == "C" else "A")
    return types.int64 if isinstance(kind, types.Integer) else kind


def _word(builder: Any, address: Any, at: int) -> Any:
    if address.type == _WORD:
        address = builder.inttoptr(address, _WORD.as_pointer())
    return builder.load(builder.gep(address, [_WORD(at)]))


def _unpack(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    if isinstance(kind, types.BaseTuple):
        return context.make_tuple(builder, kind, [_unpack(context, builder, each, words) for each in kind])
    word = next(words)
    if isinstance(kind, types.Float):
        return builder.bitcast(word, ir.DoubleType())
    if not isinstance(kind, types.Array):
        return context.cast(builder, word, types.int64, kind)
    array = context.make_array(kind)(context, builder)
    shape, strides = (
        [_word(builder, _word(builder, word, field), axis) for axis in range(kind.ndim)]
        for field in (_SHAPE, _STRIDES)
    )
    context.populate_array(
        array,
        data=builder.inttoptr(_word(builder, word, _DATA), array.data.type),
        shape=cgutils.pack_array(builder, shape),
        strides=cgutils.pack_array(builder, strides),
        itemsize=context.get_abi_sizeof(context.get_data_type(kind.dtype)),
        meminfo=None,
    )
    return array._getvalue()

"""The machine instructions of what `lanes.py` declares."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

_DOUBLE, _INDEX = ir.DoubleType(), ir.IntType(32)
_CACHE_LINE = 64


class _LanesType(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(f"Lanes{width}")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, ir.VectorType(_DOUBLE, _room(kind.width)))


def _room(width: int) -> int:
    # LLVM takes a vector apart in every loop unless its length is a power of two.
    return 1 << (width - 1).bit_length()


def _resized(builder: Any, vector: Any, width: int) -> Any:
    """Cut short, or filled up with zeros."""
    places = [min(place, vector.type.count) for place in range(width)]
    return builder.shuffle_vector(vector, vector.type(None), ir.VectorType(_INDEX, width)(places))


def _joined(builder: Any, values: list[Any]) -> Any:
    joined = ir.VectorType(_DOUBLE, _room(len(values)))(None)
    for place, value in enumerate(values):
        joined = builder.insert_element(joined, value, _INDEX(place))
    return joined


def _pointer(context: Any, builder: Any, signature: Any, values: Any, width: int) -> Any:
    """To `width` numbers from array[index], which are the first two of `values`."""
    kind, index = signature.args[:2]
    if isinstance(index, types.BaseTuple):
        pairs = list(zip(cgutils.unpack_tuple(builder, values[1]), index, strict=True))
    else:
        pairs = [(values[1], index)]
    places = [context.cast(builder, value, own, types.intp) for value, own in pairs]
    places += [context.get_constant(types.intp, 0)] * (kind.ndim - len(places))
    array = context.make_array(kind)(context, builder, values[0])
    first = cgutils.get_item_pointer(context, builder, kind, array, places)
    return builder.bitcast(first, ir.VectorType(context.get_value_type(kind.dtype), width).as_pointer())


def _reader(width: int, loaded: int = 0) -> Any:
    def read(typing: Any, array: Any, index: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            found = builder.load(_pointer(context, builder, signature, values, loaded or width), align=4)
            found = _resized(builder, found, _room(width))
            is_single = array.dtype == types.float32
            return builder.fpext(found, ir.VectorType(_DOUBLE, _room(width))) if is_single else found

        return (_LanesType(width)(array, index), build) if array.layout == "C" else None

    read.__name__ = read.__qualname__ = f"read{width}_{loaded}"
    return intrinsic(read)


read4, read6, read8, read20 = map(_reader, (4, 6, 8, 20))
peek6 = _reader(6, loaded=8)


@intrinsic
def write(typing: Any, array: Any, index: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        value = values[2]
        if array.dtype == types.float32:
            value = builder.fptrunc(value, ir.VectorType(ir.FloatType(), _room(lanes.width)))
        value = _resized(builder, value, lanes.width)
        builder.store(value, _pointer(context, builder, signature, values, lanes.width), align=4)
        return context.get_dummy_value()

    return (types.none(array, index, lanes), build) if array.layout == "C" else None


@intrinsic
def lanes_of(typing: Any, numbers: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _joined(builder, cgutils.unpack_tuple(builder, values[0]))

    return _LanesType(len(numbers))(types.UniTuple(types.float64, len(numbers))), build


@intrinsic
def total(typing: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        used = _resized(builder, values[0], lanes.width)
        kind = ir.FunctionType(_DOUBLE, [_DOUBLE, used.type])
        name = f"llvm.vector.reduce.fadd.v{lanes.width}f64"
        reduce = cgutils.get_or_insert_function(builder.module, kind, name)
        return builder.call(reduce, [_DOUBLE(-0.0), used], fastmath=("reassoc",))

    return types.float64(lanes), build


@intrinsic
def root(typing: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = values[0].type
        name = f"llvm.sqrt.v{kind.count}f64"
        return builder.call(
            cgutils.get_or_insert_function(builder.module, ir.FunctionType(kind, [kind]), name), values
        )

    return lanes(lanes), build


@intrinsic
def is_positive(typing: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = values[0].type
        return builder.select(
            builder.fcmp_ordered(">", values[0], kind(None)), kind([1.0] * kind.count), kind(None)
        )

    return lanes(lanes), build


def _prefetch(builder: Any, address: Any) -> None:
    kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _INDEX, _INDEX, _INDEX])
    prefetch = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(prefetch, [builder.bitcast(address, cgutils.voidptr_t), _INDEX(0), _INDEX(3), _INDEX(1)])


@intrinsic
def fetch_ahead(typing: Any, array: Any, index: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        _prefetch(builder, _pointer(context, builder, signature, values, 1))
        return context.get_dummy_value()

    return types.none(array, index), build


@intrinsic
def fetch_row(typing: Any, array: Any, row: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = builder.bitcast(_pointer(context, builder, signature, values, 1), cgutils.voidptr_t)
        size = builder.extract_value(context.make_array(array)(context, builder, values[0]).strides, 0)
        with cgutils.for_range_slice(builder, size.type(0), size, size.type(_CACHE_LINE)) as (offset, _):
            _prefetch(builder, builder.gep(first, [offset]))
        return context.get_dummy_value()

    return types.none(array, row), build


def _teach(operation: Callable[..., Any], instruction: str) -> None:
    @type_callable(operation)
    def result_type(context: Any) -> Any:
        def typer(a: Any, b: Any) -> Any:
            kinds = {each for each in (a, b) if not isinstance(each, types.Float | types.Integer)}
            return kind if len(kinds) == 1 and isinstance(kind := kinds.pop(), _LanesType) else None

        return typer

    @lower_builtin(operation, _LanesType, _LanesType)
    @lower_builtin(operation, _LanesType, types.Number)
    @lower_builtin(operation, types.Number, _LanesType)
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        width = _room(signature.return_type.width)
        operands = [
            value
            if isinstance(kind, _LanesType)
            else _joined(builder, [context.cast(builder, value, kind, types.float64)] * width)
            for value, kind in zip(values, signature.args, strict=True)
        ]
        return getattr(builder, instruction)(*operands)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _teach(getattr(operator, _name), _instruction)
    _teach(getattr(operator, f"i{_name}"), _instruction)


@type_callable(operator.getitem)
def _lane_type(context: Any) -> Any:
    def typer(lanes: Any, place: Any) -> Any:
        return types.float64 if isinstance(lanes, _LanesType) and isinstance(place, types.Integer) else None

    return typer


@lower_builtin(operator.getitem, _LanesType, types.Integer)
def _lane(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.extract_element(*values)

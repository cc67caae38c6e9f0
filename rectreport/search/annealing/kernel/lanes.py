"""A Numba type that holds one number for each panel, so that panels cost one SIMD instruction.

Each function's body says what it means, and is what runs when the kernel is not compiled.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import lower_builtin, models, register_model, type_callable

from rectreport.search.annealing.kernel.compiling import Function
from rectreport.search.annealing.kernel.records import LANES

Lanes = Any
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
BLOCK = 8
_FUSED = ("contract",)


class LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_lanes = LanesType()


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _widen(context: Any, builder: Any, value: Any, numba_type: Any) -> Any:
    if numba_type == _lanes:
        return value
    number = context.cast(builder, value, numba_type, types.float64)
    vector = ir.Constant(_VECTOR, ir.Undefined)
    for lane in range(LANES):
        vector = builder.insert_element(vector, number, ir.IntType(32)(lane))
    return vector


def _define(function: Callable[..., Any], emit: Callable[[Any, Any, Any], Any]) -> None:
    """Teach Numba `function` of two lanes, or of lanes and a number."""

    @type_callable(function)
    def _type(_context: Any) -> Any:
        return lambda left, right: _lanes if _lanes in (left, right) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_widen(context, builder, *pair) for pair in pairs))

    for operands in ((LanesType, LanesType), (LanesType, types.Float), (types.Float, LanesType)):
        lower_builtin(function, *operands)(lower)


def larger(left: Lanes, right: Lanes) -> Lanes:
    """The lane-wise maximum."""
    return np.maximum(left, right)


def smaller(left: Lanes, right: Lanes) -> Lanes:
    """The lane-wise minimum."""
    return np.minimum(left, right)


def exceeds(left: Lanes, right: Lanes) -> Lanes:
    """1 in each lane where `left` is greater, else 0."""
    return 1.0 * (left > right)


for _function in (operator.add, operator.iadd):
    _define(_function, lambda builder, a, b: builder.fadd(a, b, flags=_FUSED))
for _function in (operator.sub, operator.isub):
    _define(_function, lambda builder, a, b: builder.fsub(a, b, flags=_FUSED))
_define(operator.mul, lambda builder, a, b: builder.fmul(a, b, flags=_FUSED))
_define(operator.truediv, lambda builder, a, b: builder.fdiv(a, b))
_define(larger, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
_define(smaller, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
_define(exceeds, lambda builder, a, b: builder.uitofp(builder.fcmp_ordered(">", a, b), _VECTOR))


def _compiled_as(result: Any, emit: Callable[..., Any]) -> Callable[[Function], Function]:
    """`emit` takes a builder, then a pointer for an array and a row, then any value as lanes."""

    def define(function: Function) -> Function:
        arity = function.__code__.co_argcount
        typers = (lambda a: result, lambda a, b: result, lambda a, b, c: result)
        type_callable(function)(lambda _context: typers[arity - 1])

        @lower_builtin(function, *[types.Any] * arity)
        def _lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            given, kinds = [], signature.args
            if arity > 1:
                data = context.make_array(kinds[0])(context, builder, values[0]).data
                row = context.cast(builder, values[1], kinds[1], types.int64)
                given.append(builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [row]))
            if arity != 2:
                given.append(_widen(context, builder, values[-1], kinds[-1]))
            made = emit(builder, *given)
            return context.get_dummy_value() if result == types.none else made

        return function

    return define


def _emit_accumulate(builder: Any, address: Any, value: Any) -> None:
    total = builder.fadd(builder.load(address, align=8), value, flags=_FUSED)
    builder.store(total, address, align=8)


def _emit_root(builder: Any, value: Any) -> Any:
    prototype, name = ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.sqrt.v{LANES}f64"
    return builder.call(cgutils.get_or_insert_function(builder.module, prototype, name), [value])


def _emit_mean(builder: Any, value: Any) -> Any:
    terms = [builder.extract_element(value, ir.IntType(32)(k)) for k in range(LANES)]
    while len(terms) > 1:
        half = len(terms) // 2
        terms = [builder.fadd(a, b) for a, b in zip(terms[:half], terms[half:], strict=True)]
    return builder.fmul(terms[0], ir.DoubleType()(1 / LANES))


@_compiled_as(_lanes, lambda builder, address: builder.load(address, align=8))
def load(array: Any, row: int) -> Lanes:
    """Row `row` of an array whose last axis is the lanes."""
    return array[row].copy()


@_compiled_as(types.none, lambda builder, address, value: builder.store(value, address, align=8))
def store(array: Any, row: int, value: Lanes) -> None:
    array[row] = value


@_compiled_as(types.none, _emit_accumulate)
def accumulate(array: Any, row: int, value: Lanes) -> None:
    array[row] += value


@_compiled_as(_lanes, lambda builder, value: value)
def every(number: float) -> Lanes:
    """The same number in every lane."""
    return np.full(LANES, number)


@_compiled_as(_lanes, _emit_root)
def root(value: Lanes) -> Lanes:
    return np.sqrt(value)


@_compiled_as(types.float64, _emit_mean)
def mean(value: Lanes) -> float:
    return float(value.sum() / LANES)


def copy_block(source: Any, target: Any, block: int) -> None:
    """Copy BLOCK rows of two short integers in one instruction, where a loop would mispredict."""
    target[block * BLOCK : (block + 1) * BLOCK] = source[block * BLOCK : (block + 1) * BLOCK]


@type_callable(copy_block)
def _type_copy_block(_context: Any) -> Any:
    return lambda source, target, block: types.none


@lower_builtin(copy_block, types.Array, types.Array, types.Integer)
def _lower_copy_block(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    pointer = ir.VectorType(ir.IntType(32), BLOCK).as_pointer()
    block = context.cast(builder, values[2], signature.args[2], types.int64)
    source, target = (
        builder.gep(
            builder.bitcast(context.make_array(kind)(context, builder, value).data, pointer),
            [block],
        )
        for kind, value in zip(signature.args[:2], values, strict=False)
    )
    builder.store(builder.load(source, align=2), target, align=2)
    return context.get_dummy_value()

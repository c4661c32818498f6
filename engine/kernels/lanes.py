"""A numba type for 32 float32 numbers that move together: one lane an ant, or one lane an item.

LLVM turns each operation into the machine's own vector instructions (AVX-512, AVX2 or NEON), so the
kernels do not depend on a loop vectoriser's goodwill. `+ - * /` work lane by lane. A comparison gives an
integer with bit k set where it holds in lane k, and `where` takes such bits. A plain number stands for
itself in every lane. Nothing here checks bounds.

A uint16 matrix gives lanes of uint16, twice as many to an instruction. Their `+` and `-` stop at MOST and 0.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending
from numba.core import cgutils, types
from numba.cpython.unsafe import numbers
from numba.extending import models, register_model

# As Any, since numba's own hints lack some options, and count the first argument that callers leave out.
intrinsic: Any = extending.intrinsic
overload: Any = extending.overload
trailing_zeros: Any = numbers.trailing_zeros  # the first lane that a comparison holds in

LANES = 32
MOST = 65535  # the highest uint16
TILE = 8  # `add_rows` turns squares of this side, a power of two

_FLOAT, _INT, _SHORT = ir.FloatType(), ir.IntType(32), ir.IntType(16)
_FLOATS, _INTS, _BITS = (ir.VectorType(element, LANES) for element in (_FLOAT, _INT, ir.IntType(1)))


class _Lanes(types.Type):
    def __init__(self, number: Any) -> None:
        self.number = number
        super().__init__(name=f"Lanes({number})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes_type: Any) -> None:
        super().__init__(manager, lanes_type, ir.VectorType(manager.lookup(lanes_type.number).get_value_type(), LANES))


_lanes = _Lanes(types.float32)


def _shuffle(builder: Any, a: Any, b: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(_INT, len(order)), order))


def _vector(context: Any, builder: Any, value: Any, kind: Any, lanes: _Lanes = _lanes) -> Any:
    if kind == lanes:
        return value
    number = context.cast(builder, value, kind, lanes.number)
    first = builder.insert_element(context.get_value_type(lanes)(None), number, _INT(0))
    return _shuffle(builder, first, first, [0] * LANES)


def _address(context: Any, builder: Any, kind: Any, array: Any, index: list[Any], width: int) -> Any:
    """A pointer to `width` numbers of a matrix, from `index` on."""
    assert kind.dtype in (types.float32, types.uint16) and kind.ndim == 2 and kind.layout == "C"
    matrix = context.make_array(kind)(context, builder, array)
    first = cgutils.get_item_pointer(context, builder, kind, matrix, index)
    return builder.bitcast(first, ir.VectorType(context.get_value_type(kind.dtype), width).as_pointer())


def _row(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    """A pointer to a row of a matrix with LANES columns. Counting in vectors spares a multiplication."""
    row = context.cast(builder, args[1], signature.args[1], types.intp)
    return builder.gep(_address(context, builder, signature.args[0], args[0], [row.type(0)] * 2, LANES), [row])


def _llvm(builder: Any, name: str, *args: Any, result: Any = None) -> Any:
    vector = args[0].type
    kind = ir.FunctionType(result or vector, [vector] * len(args))
    name = f"llvm.{name}.v{LANES}{vector.element.intrinsic_name}"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)


def _lanewise(emit: Callable[..., Any], *kinds: Any, result: Any = None) -> Any:
    """The signature and code of an intrinsic whose arguments all become vectors."""
    lanes = next((kind for kind in kinds if isinstance(kind, _Lanes)), _lanes)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return emit(builder, *(_vector(context, builder, *pair, lanes) for pair in zip(args, kinds, strict=True)))

    return (result or lanes)(*kinds), generate


@intrinsic
def load(_: Any, matrix: Any, row: Any) -> Any:
    """matrix[row], of a matrix with LANES columns."""
    return _Lanes(matrix.dtype)(matrix, row), lambda c, builder, s, args: builder.load(
        _row(c, builder, s, args), align=2
    )


@intrinsic
def store(_: Any, matrix: Any, row: Any, value: Any) -> Any:
    """matrix[row] = value."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        vector = _vector(context, builder, args[2], value, _Lanes(matrix.dtype))
        builder.store(vector, _row(context, builder, signature, args), align=2)

    return types.void(matrix, row, value), generate


@intrinsic
def where(_: Any, bits: Any, a: Any, b: Any) -> Any:
    """a in the lanes whose bit is set, b in the others."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        mask = builder.bitcast(context.cast(builder, args[0], bits, types.uint32), _BITS)
        return builder.select(mask, _vector(context, builder, args[1], a), _vector(context, builder, args[2], b))

    return _lanes(bits, a, b), generate


@intrinsic
def every(_: Any, x: Any) -> Any:
    """x in every lane."""
    return _lanewise(lambda builder, x: x, x)


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c."""
    return _lanewise(lambda builder, *args: _llvm(builder, "fmuladd", *args), a, b, c)


@intrinsic
def larger(_: Any, a: Any, b: Any) -> Any:
    return _lanewise(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b), a, b)


@intrinsic
def smaller(_: Any, a: Any, b: Any) -> Any:
    """For uint16 lanes."""
    return _lanewise(lambda builder, a, b: _llvm(builder, "umin", a, b), a, b)


@intrinsic
def lowest(_: Any, x: Any) -> Any:
    """The lowest number in any of the uint16 lanes."""
    return _lanewise(lambda builder, x: _llvm(builder, "vector.reduce.umin", x, result=_SHORT), x, result=types.uint16)


@intrinsic
def nearest(_: Any, x: Any) -> Any:
    """The nearest whole number."""
    return _lanewise(lambda builder, x: _llvm(builder, "rint", x), x)


def _ints(value: int) -> Any:
    return _INTS([value] * LANES)


def _octaves(builder: Any, x: Any) -> Any:
    root_half = _ints(0x3F3504F3)  # the bits of √½
    return builder.ashr(builder.sub(builder.bitcast(x, _INTS), root_half), _ints(23))


def _shifted(builder: Any, x: Any, octaves: Any) -> Any:
    return builder.bitcast(builder.add(builder.bitcast(x, _INTS), builder.shl(octaves, _ints(23))), _FLOATS)


@intrinsic
def exponent(_: Any, x: Any) -> Any:
    """The whole number e for which x / 2^e lies between √½ and √2."""
    return _lanewise(lambda builder, x: builder.sitofp(_octaves(builder, x), _FLOATS), x)


@intrinsic
def mantissa(_: Any, x: Any) -> Any:
    """x / 2^exponent(x)."""
    return _lanewise(lambda builder, x: _shifted(builder, x, builder.sub(_ints(0), _octaves(builder, x))), x)


@intrinsic
def ldexp(_: Any, x: Any, e: Any) -> Any:
    """x · 2^e, for a whole e that leaves the result a normal number."""
    return _lanewise(lambda builder, x, e: _shifted(builder, x, builder.fptosi(e, _INTS)), x, e)


@intrinsic
def add_rows(_: Any, target: Any, matrix: Any, rows: Any, column: Any, lane: Any) -> Any:
    """target[column + c, lane + k] += matrix[rows[lane + k], column + c], for c and k below TILE."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        def plus(value: Any, offset: int) -> Any:
            return builder.add(value, value.type(offset))

        indices = context.make_array(rows)(context, builder, args[2]).data
        tile = []
        for k in range(TILE):
            row = builder.load(builder.gep(indices, [plus(args[4], k)]))
            tile.append(builder.load(_address(context, builder, matrix, args[1], [row, args[3]], TILE), align=4))
        # Transpose by swapping the off-diagonal blocks of side 1, 2, 4 and so on.
        for side in (2**level for level in range(TILE.bit_length() - 1)):
            low = [TILE + c - side if c & side else c for c in range(TILE)]
            high = [TILE + c if c & side else c + side for c in range(TILE)]
            for k in (k for k in range(TILE) if not k & side):
                a, b = tile[k], tile[k + side]
                tile[k], tile[k + side] = _shuffle(builder, a, b, low), _shuffle(builder, a, b, high)
        for c in range(TILE):
            cells = _address(context, builder, target, args[0], [plus(args[3], c), args[4]], TILE)
            builder.store(builder.fadd(builder.load(cells, align=4), tile[c]), cells, align=4)

    assert rows.dtype == types.intp
    return types.void(target, matrix, rows, types.intp, types.intp), generate


def _define(symbol: Any, emit: Callable[..., Any], result: Any = None) -> None:
    @intrinsic
    def operation(_: Any, a: Any, b: Any) -> Any:
        return _lanewise(emit, a, b, result=result)

    @overload(symbol, jit_options={"no_cpython_wrapper": True, "forceinline": True})
    def overloaded(a: Any, b: Any) -> Any:
        def implementation(a: Any, b: Any) -> Any:
            return operation(a, b)

        return implementation if isinstance(a, _Lanes) or isinstance(b, _Lanes) else None


def _comparison(sign: str) -> Callable[..., Any]:
    def emit(builder: Any, a: Any, b: Any) -> Any:
        compare = builder.fcmp_ordered if a.type == _FLOATS else builder.icmp_unsigned
        return builder.zext(builder.bitcast(compare(sign, a, b), _INT), ir.IntType(64))

    return emit


def _either(on_floats: Callable[..., Any], on_shorts: str) -> Callable[..., Any]:
    return lambda builder, a, b: on_floats(builder, a, b) if a.type == _FLOATS else _llvm(builder, on_shorts, a, b)


_define(operator.add, _either(ir.IRBuilder.fadd, "uadd.sat"))
_define(operator.sub, _either(ir.IRBuilder.fsub, "usub.sat"))
_define(operator.mul, ir.IRBuilder.fmul)
_define(operator.truediv, ir.IRBuilder.fdiv)
_define(operator.and_, ir.IRBuilder.and_)
_define(operator.lt, _comparison("<"), types.int64)
_define(operator.gt, _comparison(">"), types.int64)
_define(operator.le, _comparison("<="), types.int64)

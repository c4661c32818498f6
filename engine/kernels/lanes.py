"""A numba type for float32 numbers that move together: one lane an ant, or one lane an item.

LLVM turns each operation into the machine's own vector instructions (AVX-512, AVX2 or NEON), so the
kernels do not depend on a loop vectoriser's goodwill. `+ - * /` work lane by lane. A comparison gives an
integer with bit k set where it holds in lane k, and `where` takes such bits. A plain number stands for
itself in every lane. Nothing here checks bounds.

A value has LANES lanes, or TEAM of them: one for each ant of a team. Where the two meet, the shorter repeats.
`teams.py` has the operations that lay four items side by side for a team.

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
TEAM = 8  # as many float32 as one AVX2 register holds
MOST = 65535  # the highest uint16

_FLOAT, _INT, _SHORT = ir.FloatType(), ir.IntType(32), ir.IntType(16)


class _Lanes(types.Type):
    def __init__(self, number: Any = types.float32, width: int = LANES) -> None:
        self.number, self.width = number, width
        super().__init__(name=f"Lanes({number}, {width})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes_type: Any) -> None:
        number = manager.lookup(lanes_type.number).get_value_type()
        super().__init__(manager, lanes_type, ir.VectorType(number, lanes_type.width))


def _shuffle(builder: Any, a: Any, b: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(_INT, len(order)), order))


def _vector(context: Any, builder: Any, value: Any, kind: Any, lanes: _Lanes) -> Any:
    """A number or shorter lanes, repeated to fill `lanes`."""
    if isinstance(kind, _Lanes):
        return _shuffle(builder, value, value, [k % kind.width for k in range(lanes.width)])
    number = context.cast(builder, value, kind, lanes.number)
    first = builder.insert_element(context.get_value_type(lanes)(None), number, _INT(0))
    return _shuffle(builder, first, first, [0] * lanes.width)


def _address(context: Any, builder: Any, kind: Any, array: Any, index: list[Any], width: int) -> Any:
    """A pointer to `width` numbers of a matrix, from `index` on."""
    assert kind.dtype in (types.float32, types.uint16) and kind.ndim == 2 and kind.layout == "C"
    matrix = context.make_array(kind)(context, builder, array)
    first = cgutils.get_item_pointer(context, builder, kind, matrix, index)
    return builder.bitcast(first, ir.VectorType(context.get_value_type(kind.dtype), width).as_pointer())


def _row(context: Any, builder: Any, signature: Any, args: Any, width: int) -> Any:
    """A pointer to a row of a matrix with `width` columns. Counting in vectors spares a multiplication."""
    row = context.cast(builder, args[1], signature.args[1], types.intp)
    return builder.gep(_address(context, builder, signature.args[0], args[0], [row.type(0)] * 2, width), [row])


def _llvm(builder: Any, name: str, *args: Any, result: Any = None) -> Any:
    vector = args[0].type
    kind = ir.FunctionType(result or vector, [vector] * len(args))
    name = f"llvm.{name}.v{vector.count}{vector.element.intrinsic_name}"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)


def _widest(*kinds: Any) -> _Lanes:
    return max((kind for kind in kinds if isinstance(kind, _Lanes)), key=lambda kind: kind.width, default=_Lanes())


def _lanewise(emit: Callable[..., Any], *kinds: Any, result: Any = None) -> Any:
    """The signature and code of an intrinsic whose arguments all become vectors."""
    lanes = _widest(*kinds)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return emit(builder, *(_vector(context, builder, *pair, lanes) for pair in zip(args, kinds, strict=True)))

    return (result or lanes)(*kinds), generate


def _accessors(width: int) -> tuple[Any, Any]:
    """`load(matrix, row)` and `store(matrix, row, value)`, for a matrix with `width` columns."""

    def load(_: Any, matrix: Any, row: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return builder.load(_row(context, builder, signature, args, width), align=2)

        return _Lanes(matrix.dtype, width)(matrix, row), generate

    def store(_: Any, matrix: Any, row: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
            vector = _vector(context, builder, args[2], value, _Lanes(matrix.dtype, width))
            builder.store(vector, _row(context, builder, signature, args, width), align=2)

        return types.void(matrix, row, value), generate

    return intrinsic(load), intrinsic(store)


load, store = _accessors(LANES)
load_team, store_team = _accessors(TEAM)


@intrinsic
def where(_: Any, bits: Any, a: Any, b: Any) -> Any:
    """a in the lanes whose bit is set, b in the others."""
    lanes = _widest(a, b)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        low = builder.trunc(context.cast(builder, args[0], bits, types.int64), ir.IntType(lanes.width))
        mask = builder.bitcast(low, ir.VectorType(ir.IntType(1), lanes.width))
        yes, no = _vector(context, builder, args[1], a, lanes), _vector(context, builder, args[2], b, lanes)
        return builder.select(mask, yes, no)

    return lanes(bits, a, b), generate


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


def _ints(like: Any, value: int = 0) -> Any:
    return ir.VectorType(_INT, like.type.count)([value] * like.type.count)


def _octaves(builder: Any, x: Any) -> Any:
    root_half = _ints(x, 0x3F3504F3)  # the bits of √½
    return builder.ashr(builder.sub(builder.bitcast(x, root_half.type), root_half), _ints(x, 23))


def _shifted(builder: Any, x: Any, octaves: Any) -> Any:
    return builder.bitcast(builder.add(builder.bitcast(x, octaves.type), builder.shl(octaves, _ints(x, 23))), x.type)


@intrinsic
def exponent(_: Any, x: Any) -> Any:
    """The whole number e for which x / 2^e lies between √½ and √2."""
    return _lanewise(lambda builder, x: builder.sitofp(_octaves(builder, x), x.type), x)


@intrinsic
def mantissa(_: Any, x: Any) -> Any:
    """x / 2^exponent(x)."""
    return _lanewise(lambda builder, x: _shifted(builder, x, builder.sub(_ints(x), _octaves(builder, x))), x)


@intrinsic
def ldexp(_: Any, x: Any, e: Any) -> Any:
    """x · 2^e, for a whole e that leaves the result a normal number."""
    return _lanewise(lambda builder, x, e: _shifted(builder, x, builder.fptosi(e, _ints(e).type)), x, e)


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
        compare = builder.fcmp_ordered if a.type.element == _FLOAT else builder.icmp_unsigned
        return builder.zext(builder.bitcast(compare(sign, a, b), ir.IntType(a.type.count)), ir.IntType(64))

    return emit


def _either(on_floats: Callable[..., Any], on_shorts: str) -> Callable[..., Any]:
    return lambda builder, a, b: (
        _llvm(builder, on_shorts, a, b) if a.type.element == _SHORT else on_floats(builder, a, b)
    )


_define(operator.add, _either(ir.IRBuilder.fadd, "uadd.sat"))
_define(operator.sub, _either(ir.IRBuilder.fsub, "usub.sat"))
_define(operator.mul, ir.IRBuilder.fmul)
_define(operator.truediv, ir.IRBuilder.fdiv)
_define(operator.and_, ir.IRBuilder.and_)
_define(operator.lt, _comparison("<"), types.int64)
_define(operator.gt, _comparison(">"), types.int64)
_define(operator.le, _comparison("<="), types.int64)

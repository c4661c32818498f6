"""Lanes that hold four items for a team of eight ants: lane 8·q + a is the q-th item as ant a sees it.

Eight ants fill an AVX2 register, so few lanes idle whatever the number of ants. Four items at a time give the
processor four sums that do not wait for one another.
"""

from typing import Any

from numba.core import cgutils, types

from engine.kernels.lanes import _FLOAT, _INT, LANES, TEAM, _address, _Lanes, _row, _shuffle, _vector, intrinsic

_ONE_ITEM, _FOUR_ITEMS = _Lanes(width=TEAM), _Lanes(width=LANES)


def _joined(builder: Any, quarters: list[Any]) -> Any:
    low, high = (_shuffle(builder, a, b, list(range(2 * TEAM))) for a, b in (quarters[:2], quarters[2:]))
    return _shuffle(builder, low, high, list(range(LANES)))


def _quarters(builder: Any, x: Any) -> list[Any]:
    return [_shuffle(builder, x, x, list(range(first, first + TEAM))) for first in range(0, LANES, TEAM)]


@intrinsic
def shared(_: Any, matrix: Any, row: Any) -> Any:
    """matrix[row], of a float32 matrix with a column for each of four items, the same for every ant."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        first = builder.bitcast(_row(context, builder, signature, args, 4), _FLOAT.as_pointer())
        numbers = [builder.load(builder.gep(first, [_INT(q)])) for q in range(4)]
        return _joined(builder, [_vector(context, builder, x, matrix.dtype, _ONE_ITEM) for x in numbers])

    return _FOUR_ITEMS(matrix, row), generate


@intrinsic
def running_sums(_: Any, start: Any, x: Any) -> Any:
    """For each ant, `start` plus the first item's x, plus the second's, and so on. Also the last of these sums."""
    result = types.Tuple([_FOUR_ITEMS, _ONE_ITEM])

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        sums = [_vector(context, builder, args[0], start, _ONE_ITEM)]
        for quarter in _quarters(builder, args[1]):
            sums.append(builder.fadd(sums[-1], quarter))
        return context.make_tuple(builder, result, [_joined(builder, sums[1:]), sums[-1]])

    return result(start, x), generate


@intrinsic
def highest(_: Any, x: Any) -> Any:
    """For each ant, the highest x among the four items."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        top, *others = _quarters(builder, args[0])
        for other in others:
            top = builder.select(builder.fcmp_ordered(">", top, other), top, other)
        return top

    return _ONE_ITEM(x), generate


@intrinsic
def add_rows(_: Any, target: Any, matrix: Any, chosen: Any, column: Any) -> Any:
    """Add matrix[chosen[ant], j] to what `target` holds for item j and that ant, for TEAM items from `column` on."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        number = args[3].type
        tile = [
            builder.load(_address(context, builder, matrix, args[1], [row, args[3]], TEAM), align=4)
            for row in cgutils.unpack_tuple(builder, args[2])
        ]
        # Transpose by swapping the off-diagonal blocks of side 4, 2 and 1.
        for side in (4, 2, 1):
            low = [TEAM + c - side if c & side else c for c in range(TEAM)]
            high = [TEAM + c if c & side else c + side for c in range(TEAM)]
            for k in (k for k in range(TEAM) if not k & side):
                a, b = tile[k], tile[k + side]
                tile[k], tile[k + side] = _shuffle(builder, a, b, low), _shuffle(builder, a, b, high)
        first = builder.gep(_address(context, builder, target, args[0], [number(0)] * 2, TEAM), [args[3]])
        for c in range(TEAM):
            cells = builder.gep(first, [number(c)])
            builder.store(builder.fadd(builder.load(cells, align=4), tile[c]), cells, align=4)

    return types.void(target, matrix, chosen, types.intp), generate

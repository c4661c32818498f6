"""The moves of 2-opt and 3-opt: cut two or three edges, and join the pieces in another way.

A move is looked for as Lin and Kernighan (1973) do it. Cut the edge a–b, and join b to a neighbour c. Cut c–d, and
either close the tour with d–a, or join d to a neighbour e, cut e–f and close with f–a. The search goes on only while
what was cut is longer than what was joined. Every move that gains has an edge to begin with for which that holds.

On an asymmetric matrix a stretch has another length when it is turned round. There 2-opt counts that change too,
and the only move of three edges is the one that turns nothing: two stretches change places, as in Or-opt.
"""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined
from engine.kernels.tour_order import Order, beside, steps

# With the tour as a b …, a move's kind says where its other cities stand.
NO_MOVE, ONE_TURN, TWO_TURNS, SWAP, BOTH_TURNED = range(5)
_SURELY = 1 - 1e-12  # a gain within rounding error could be made over and over


class Roads(NamedTuple):
    distances: np.ndarray  # float64 [n, n]
    neighbours: np.ndarray  # uint16 [n, k], the nearest first
    near: np.ndarray  # float64 [n, k]: the distances to those
    symmetric: bool


class Move(NamedTuple):
    kind: int
    gains: bool
    c: int
    d: int
    e: int
    f: int
    cut: float  # the length of all edges cut so far
    joined: float  # and of all joined, but for the one that closes the tour


@inlined
def find_move(
    roads: Roads, order: Order, cuts: int, a: int, b: int, cut: float, joined: float, kept: np.ndarray
) -> Move:
    """The first move that gains, among those that begin by cutting a–b, which `cut` includes.

    If none gains, the move of three edges with the highest cut − joined, whose last cut is not in `kept`.
    That is int16 [n, 2], with up to two partners of each city.
    """
    distances, neighbours, near, symmetric = roads
    way = 1 if beside(order, a, 1) == b else -1
    best = Move(NO_MOVE, False, a, a, a, a, 0.0, 0.0)
    for slot in range(neighbours.shape[1]):
        c, joined_c = neighbours[b, slot], joined + near[b, slot]
        if joined_c >= cut:
            break
        if c == a or (symmetric and c == beside(order, b, way)):
            continue
        to_c = steps(order, b, c, way)
        for side in (-way, way):
            d = beside(order, c, side)
            cut_d = cut + distances[d, c]
            if side != way:
                old, new = cut_d, joined_c + distances[d, a]
                if not symmetric:
                    old, new = _with_turning(roads, order, a, c, cut + distances[c, d], joined_c + distances[a, d])
                if new < old * _SURELY:
                    return Move(ONE_TURN, True, c, d, d, d, old, new)
            if cuts == 2 or not (symmetric or side == way):
                continue
            for other in range(neighbours.shape[1]):
                e, joined_e = neighbours[d, other], joined_c + near[d, other]
                if joined_e >= cut_d:
                    break
                inside = steps(order, b, e, way) <= to_c
                for onward in (way, -way):
                    if side != way:
                        kind = TWO_TURNS if (onward == way) == inside and e != a else NO_MOVE
                    elif onward == way:
                        kind = SWAP if inside else NO_MOVE
                    else:
                        kind = BOTH_TURNED if inside and symmetric and e != b else NO_MOVE
                    if kind == NO_MOVE or e == c:
                        continue
                    f = beside(order, e, onward)
                    if f == d:
                        continue
                    cut_f = cut_d + distances[f, e]
                    if joined_e + distances[f, a] < cut_f * _SURELY:
                        return Move(kind, True, c, d, e, f, cut_f, joined_e)
                    if cut_f - joined_e > best.cut - best.joined and kept[e, 0] != f and kept[e, 1] != f:
                        best = Move(kind, False, c, d, e, f, cut_f, joined_e)
    return best


@inlined
def _with_turning(roads: Roads, order: Order, first: int, last: int, old: float, new: float) -> tuple[float, float]:
    """Add the stretch from `first` to `last` to the old length, and the same stretch backwards to the new."""
    city = first
    while city != last:
        after = beside(order, city, 1)
        old, new, city = old + roads.distances[city, after], new + roads.distances[after, city], after
    return old, new


@inlined
def list_turns(a: int, b: int, move: Move, turns: np.ndarray, count: int) -> int:
    """Add the arguments of the calls of `turn` that make the move to turns[:count], and return the new count."""
    kind, _, c, d, e, f, _, _ = move
    if kind == ONE_TURN:  # a b … d c becomes a d … b c
        return _add(turns, count, b, a, c)
    if kind == TWO_TURNS:
        return _add(turns, _add(turns, count, a, b, d), a, d, f)
    if kind == SWAP:  # a b … e f … c d becomes a f … c b … e d
        return _add(turns, _add(turns, _add(turns, count, a, b, c), a, c, f), c, e, b)
    return _add(turns, _add(turns, count, a, b, f), b, e, c)  # a b … f e … c d becomes a f … b c … e d


@inlined
def _add(turns: np.ndarray, count: int, before: int, first: int, last: int) -> int:
    turns[count, 0], turns[count, 1], turns[count, 2] = before, first, last
    return count + 1

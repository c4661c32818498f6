"""Local search on tours, with the moves of tour_moves.py and don't-look bits.

Only cities in a queue are looked at: a city outside it has its don't-look bit set. A move that gains puts the ends
of its edges back in the queue.

Where no move gains, a chain may: make the most promising move anyway, cut its closing edge again, and look for the
next move from there (Lin and Kernighan 1973, with moves of three edges as in Helsgaun 2000). A chain that has not
gained by its last move is undone.
"""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined, kernel
from engine.kernels.tour_moves import NO_MOVE, Roads, find_move, list_turns
from engine.kernels.tour_order import Order, beside, turn


class _Scratch(NamedTuple):
    queue: np.ndarray  # uint16 [n], a ring
    queued: np.ndarray  # bool [n]
    ends: np.ndarray  # int64 [2]: how many cities have left the queue, and how many have joined it
    turns: np.ndarray  # uint16 [3 depth, 3]: what the chain has done
    touched: np.ndarray  # uint16 [depth, 5]: b to f of each of its moves
    kept: np.ndarray  # int16 [n, 2]: the cities that it has joined each city to, or -1


def improve_tours(
    roads: Roads, tours: np.ndarray, cuts: int, depth: int, settled: np.ndarray, halt: np.ndarray
) -> np.ndarray:
    """The tours, int16 [ants, n], after chains of up to `depth` moves of up to `cuts` edges, 2 or 3.

    Each tour keeps its first city. `settled` is a tour that this search has improved before, or empty. The search
    then starts only at edges which that tour lacks, and so does every chain of more than one move.
    If another thread sets halt[0], some tours are left as they were.
    """
    n, improved = tours.shape[1], tours.copy()
    following = np.full(n, -1, np.int16)
    following[settled] = np.roll(settled, -1)
    order = Order(np.empty(n, np.uint16), np.empty(n, np.uint16), roads.symmetric)
    scratch = _Scratch(
        np.empty(n, np.uint16), np.zeros(n, bool), np.zeros(2, np.int64),
        np.empty((3 * depth, 3), np.uint16), np.empty((depth, 5), np.uint16), np.full((n, 2), -1, np.int16),
    )  # fmt: skip
    if n > 2:
        _improve(roads, order, scratch, cuts, depth, following, halt, improved)
    return improved


@kernel
def _improve(
    roads: Roads,
    order: Order,
    scratch: _Scratch,
    cuts: int,
    depth: int,
    following: np.ndarray,
    halt: np.ndarray,
    tours: np.ndarray,
) -> None:
    ants, n = tours.shape
    for ant in range(ants):
        for place in range(n):
            order.cities[place], order.places[tours[ant, place]] = tours[ant, place], place
        # Don't-look bits can hide a move. Looking everywhere again finds it, and is cheap for single moves.
        while _search(roads, order, scratch, cuts, depth, following, halt) and depth == 1:
            pass
        home = np.int64(order.places[tours[ant, 0]])
        for place in range(n):
            tours[ant, place] = order.cities[home + place - n]


@inlined
def _search(
    roads: Roads, order: Order, scratch: _Scratch, cuts: int, depth: int, following: np.ndarray, halt: np.ndarray
) -> bool:
    """Queue the ends of all new edges, and work until the queue is empty. Returns whether the tour got shorter."""
    n, gained = len(following), False
    for place in range(n):
        before, city = order.cities[place - 1], order.cities[place]
        if _is_new(following, before, city, roads.symmetric):
            _look_again(scratch, before)
            _look_again(scratch, city)
    while scratch.ends[0] < scratch.ends[1] and not halt[0]:
        b = scratch.queue[scratch.ends[0] % n]
        scratch.ends[0] += 1
        scratch.queued[b] = False
        # The lists say where to go from b, so where direction matters the edge to cut is the one that leaves it.
        for side in range(1, -2 if roads.symmetric else 0, -2):
            a = beside(order, b, side)
            if _chain(roads, order, scratch, cuts, depth if _is_new(following, b, a, roads.symmetric) else 1, a, b):
                gained = True
                break
    return gained


@inlined
def _chain(roads: Roads, order: Order, scratch: _Scratch, cuts: int, depth: int, a: int, b: int) -> bool:
    """Shorten the tour by up to `depth` moves that begin by cutting a–b, or leave it as it is."""
    turns, touched, kept = scratch.turns, scratch.touched, scratch.kept
    cut, joined, moves, turned, gains = roads.distances[b, a], 0.0, 0, 0, False
    while not gains:
        move = find_move(roads, order, cuts, a, b, cut, joined, kept)
        if not move.gains and (move.kind == NO_MOVE or moves + 1 == depth):
            break
        done, turned = turned, list_turns(a, b, move, turns, turned)
        for k in range(done, turned):
            turn(order, turns[k, 0], turns[k, 1], turns[k, 2])
        _, gains, c, d, e, f, cut, joined = move
        for k, city in enumerate((b, c, d, e, f)):
            touched[moves, k] = city
        for one, other in ((b, c), (c, b), (d, e), (e, d)):
            kept[one, 0], kept[one, 1] = other, kept[one, 0]
        b, moves = f, moves + 1
    for k in range(moves):
        for column in range(5):
            city = touched[k, column]
            kept[city, 0] = kept[city, 1] = -1
            if gains:
                _look_again(scratch, city)
    if gains:
        _look_again(scratch, a)
    else:
        for k in range(turned - 1, -1, -1):
            turn(order, turns[k, 0], turns[k, 2], turns[k, 1])
    return gains


@inlined
def _is_new(following: np.ndarray, start: int, end: int, symmetric: bool) -> bool:
    return following[start] != end and not (symmetric and following[end] == start)


@inlined
def _look_again(scratch: _Scratch, city: int) -> None:
    if not scratch.queued[city]:
        scratch.queued[city] = True
        scratch.queue[scratch.ends[1] % len(scratch.queue)] = city
        scratch.ends[1] += 1

"""Ke's local search: the best exchange of one chosen item for one or two unchosen ones.

With shadow prices w, let c_j = p_j − w·r_j be item j's reduced cost. No exchange that fits can gain more than
Σ c(in) − c(out) + w·d, where d is the room left. Items come sorted by falling c, so each loop stops as soon as
that bound cannot beat the best gain so far; the result is the one that trying every exchange would give.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from engine.kernels.jit import helper, kernel
from engine.kernels.lanes import LANES, load
from engine.kernels.packing import blocker, empty, pack, unpack


class Shelf(NamedTuple):
    """The items by falling reduced cost, in blocks of LANES. All is in the units of the whole numbers."""

    items: np.ndarray  # int64 [n]: the item at each place
    profits: np.ndarray  # int64 [n]
    weights: np.ndarray  # int64 [n, m]
    capacities: np.ndarray  # int64 [m]
    blocks: np.ndarray  # float32 [blocks · m, LANES]: the weights again, with items as lanes
    prices: np.ndarray  # float64 [m]
    reduced: np.ndarray  # float64 [n]
    margin: float  # covers the rounding in the bound
    room: np.ndarray  # scratch, int64 [m]
    outside: np.ndarray  # scratch, int64 [blocks]: a bit for each unchosen place
    found: np.ndarray  # scratch, int64 [n]


@kernel
def improve(shelf: Shelf, held: np.ndarray, repeat: bool, halt: np.ndarray) -> None:
    """Make the best exchange in each row of held (bool [ants, n]) and fill the room left, once or until none gains."""
    for ant in range(len(held)):
        take_out(shelf, held[ant])
        while _exchange(shelf, halt):
            fill(shelf)
            if not repeat:
                break
        put_back(shelf, held[ant])


@helper
def take_out(shelf: Shelf, held: np.ndarray) -> None:
    """Load one knapsack into the shelf's scratch."""
    empty(shelf.room, shelf.capacities)
    for block in range(len(shelf.outside)):
        shelf.outside[block] = 0
    for place in range(len(held)):
        if held[shelf.items[place]]:
            pack(shelf.weights, place, shelf.room)
        else:
            shelf.outside[place // LANES] |= 1 << place % LANES


@helper
def put_back(shelf: Shelf, held: np.ndarray) -> None:
    for place in range(len(held)):
        held[shelf.items[place]] = not is_outside(shelf, place)


@helper
def is_outside(shelf: Shelf, place: int) -> bool:
    return shelf.outside[place // LANES] >> place % LANES & 1 != 0


@helper
def flip(shelf: Shelf, place: int) -> None:
    """Put an unchosen item in, or take a chosen one out."""
    if is_outside(shelf, place):
        pack(shelf.weights, place, shelf.room)
    else:
        unpack(shelf.weights, place, shelf.room)
    shelf.outside[place // LANES] ^= 1 << place % LANES


@helper
def find_fitting(shelf: Shelf, least_reduced: float) -> int:
    """List in `found` the unchosen places that fit and have at least that reduced cost. Returns how many."""
    m, count = len(shelf.room), 0
    for block in range(len(shelf.outside)):
        if shelf.reduced[block * LANES] < least_reduced:
            break
        bits = shelf.outside[block]
        if bits:
            for i in range(m):
                bits &= load(shelf.blocks, block * m + i) <= shelf.room[i]
        while bits:
            place = block * LANES + trailing_zeros(bits)
            bits &= bits - 1
            if shelf.reduced[place] >= least_reduced and blocker(shelf.weights, place, shelf.room) < 0:
                shelf.found[count] = place
                count += 1
    return count


@helper
def fill(shelf: Shelf) -> None:
    """Add the most profitable item that fits, until none does."""
    while True:
        count = find_fitting(shelf, -np.inf)
        if not count:
            return
        best = shelf.found[0]
        for k in range(1, count):
            if shelf.profits[shelf.found[k]] > shelf.profits[best]:
                best = shelf.found[k]
        flip(shelf, best)


@helper
def _exchange(shelf: Shelf, halt: np.ndarray) -> bool:
    """Make the exchange that gains most. Returns whether any gains."""
    profits, weights, reduced, room, found = (
        shelf.profits,
        shelf.weights,
        shelf.reduced,
        shelf.room,
        shelf.found,
    )
    slack = shelf.margin
    for i in range(len(room)):
        slack += shelf.prices[i] * room[i]
    top = 0.0  # the most that one more item can add to the bound
    for block in range(len(shelf.outside)):
        if shelf.outside[block]:
            top = max(top, reduced[block * LANES + trailing_zeros(shelf.outside[block])])
            break

    gain, leaves, enters, also = 0, -1, -1, -1
    for out in range(len(profits) - 1, -1, -1):
        if is_outside(shelf, out):
            continue
        allowance = slack - reduced[out]
        if allowance + 2 * top < gain + 1 or halt[0]:
            break
        unpack(weights, out, room)
        count = find_fitting(shelf, gain + 1 - allowance - top)
        cheapest, richest = np.inf, 0
        for k in range(count - 1, -1, -1):  # backwards, so that the two above describe a's partners
            a = found[k]
            single = profits[a] - profits[out]
            if single > gain:
                gain, leaves, enters, also = single, out, a, -1
            cost = profits[a] - reduced[a]
            if cost + cheapest <= allowance + profits[out] and single + richest > gain:
                pack(weights, a, room)
                for partner in range(k + 1, count):
                    b = found[partner]
                    if allowance + reduced[a] + reduced[b] < gain + 1:
                        break
                    if single + profits[b] > gain and blocker(weights, b, room) < 0:
                        gain, leaves, enters, also = single + profits[b], out, a, b
                unpack(weights, a, room)
            cheapest, richest = min(cheapest, cost), max(richest, profits[a])
        pack(weights, out, room)
    for place in (leaves, enters, also):
        if place >= 0:
            flip(shelf, place)
    return gain > 0

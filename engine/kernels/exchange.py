"""Ke's local search: the best exchange of one chosen item for one or two unchosen ones.

The result is the one that trying every exchange would give, but a bound and a sieve spare most of the work.

With shadow prices w, let c_j = p_j − w·r_j be item j's reduced cost. No exchange that fits can gain more than
Σ c(in) − c(out) + w·d, where d is the room left. Items come sorted by falling c, so each loop stops as soon as
that bound cannot beat the best gain so far.

The sieve holds, for each resource and each of LEVELS amounts of room, the set of items that may fit. One
vector holds a bit for each of SPAN items, so an intersection a resource finds all that may fit. Profit is
sieved as one more resource. Whatever passes is checked in whole numbers.
"""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined, kernel
from engine.kernels.lanes import LANES, load, store, trailing_zeros
from engine.kernels.packing import blocker, empty, pack, unpack

LEVELS, SPAN = 128, 16 * LANES


class RankedItems(NamedTuple):
    """The items by falling reduced cost. All is in the units of the whole numbers."""

    items: np.ndarray  # int64 [n]: the item at each place
    profits: np.ndarray  # int64 [n]
    weights: np.ndarray  # int64 [n, m]
    capacities: np.ndarray  # int64 [m]
    prices: np.ndarray  # float64 [m]
    reduced: np.ndarray  # float64 [n]
    margin: float  # covers the rounding in the bound
    richest: int  # the highest profit
    shifts: np.ndarray  # int64 [m + 1]: a weight's level is weight >> shift, and a profit's (richest − profit) >> shift
    levels: np.ndarray  # uint8 [1 + n, m + 1]: zeros, then each place's. Any two add up to less than LEVELS
    sieve: np.ndarray  # uint16 [spans · (m + 1) · LEVELS, LANES]: a bit for each place at or under the level


class Scratch(NamedTuple):
    room: np.ndarray  # int64 [m]
    levels: np.ndarray  # int64 [m + 1]: the room's
    outside: np.ndarray  # uint16 [spans, LANES]: a bit for each unchosen place
    passed: np.ndarray  # uint16 [1, LANES]
    words: np.ndarray  # int64: a view of passed
    found: np.ndarray  # int64 [n]
    partners: np.ndarray  # int64 [n]


@kernel
def improve(ranked: RankedItems, scratch: Scratch, held: np.ndarray, repeat: bool, halt: np.ndarray) -> None:
    """Make the best exchange in each row of held (bool [ants, n]), once or until none gains. Fill any room left."""
    ants, n = held.shape
    for ant in range(ants):
        empty(scratch.room, ranked.capacities)
        for span in range(len(scratch.outside)):
            store(scratch.outside, span, 0)
        for place in range(n):
            if held[ant, ranked.items[place]]:
                pack(ranked.weights, place, scratch.room)
            else:
                _toggle(scratch.outside, place)
        exchanges = 0
        while True:
            _fill(ranked, scratch)
            if (exchanges and not repeat) or not _exchange(ranked, scratch, halt):
                break
            exchanges += 1
        for place in range(n):
            held[ant, ranked.items[place]] = not _has(scratch.outside, place)


@inlined
def _exchange(ranked: RankedItems, scratch: Scratch, halt: np.ndarray) -> bool:
    """Make the exchange that gains most. Returns whether any gains."""
    profits, weights, reduced, room = ranked.profits, ranked.weights, ranked.reduced, scratch.room
    slack = ranked.margin
    for i in range(len(room)):
        slack += ranked.prices[i] * room[i]
    top = 0.0  # the most that one more item can add to the bound
    for place in range(len(profits)):
        if _has(scratch.outside, place):
            top = max(top, reduced[place])
            break

    gain, leaves, enters, also = 0, -1, -1, -1
    for out in range(len(profits) - 1, -1, -1):
        if _has(scratch.outside, out):
            continue
        allowance = slack - reduced[out]
        if allowance + 2 * top <= gain or halt[0]:
            break
        unpack(weights, out, room)
        _set_levels(ranked, scratch, profits[out] + gain + 1)
        count = _sift(ranked, scratch, -1, scratch.found)
        for k in range(count):
            a = scratch.found[k]
            if allowance + reduced[a] + max(reduced[a], 0) <= gain:  # a's partners come after it
                break
            single = profits[a] - profits[out]
            if single > gain and blocker(weights, a, room) < 0:
                gain, leaves, enters, also = single, out, a, -1
            if k + 1 == count or allowance + reduced[a] + reduced[scratch.found[k + 1]] <= gain:  # its best partner
                continue
            for partner in range(_sift(ranked, scratch, a, scratch.partners)):
                b = scratch.partners[partner]
                if b > a and single + profits[b] > gain:
                    pack(weights, a, room)
                    if blocker(weights, b, room) < 0:
                        gain, leaves, enters, also = single + profits[b], out, a, b
                    unpack(weights, a, room)
        pack(weights, out, room)
    for place in (leaves, enters, also):
        if place >= 0:
            _flip(ranked, scratch, place)
    return gain > 0


@inlined
def _fill(ranked: RankedItems, scratch: Scratch) -> None:
    """Add the most profitable item that fits, until none does."""
    while True:
        best = -1
        _set_levels(ranked, scratch, 0)
        for k in range(_sift(ranked, scratch, -1, scratch.found)):
            a = scratch.found[k]
            if (best < 0 or ranked.profits[a] > ranked.profits[best]) and blocker(ranked.weights, a, scratch.room) < 0:
                best = a
        if best < 0:
            return
        _flip(ranked, scratch, best)


@inlined
def _set_levels(ranked: RankedItems, scratch: Scratch, least_profit: int) -> None:
    """Set the sieve to pass what fits the room and, with a partner, can earn that much."""
    m = len(scratch.room)
    for i in range(m + 1):
        room = scratch.room[i] if i < m else 2 * ranked.richest - least_profit
        scratch.levels[i] = min(room >> ranked.shifts[i], LEVELS - 1)


@inlined
def _sift(ranked: RankedItems, scratch: Scratch, beside: int, places: np.ndarray) -> int:
    """List in order the unchosen places that pass the sieve beside that one (-1 for none). Returns how many."""
    rows, count = len(scratch.levels), 0
    for span in range(len(scratch.outside)):
        passed = load(scratch.outside, span)
        for i in range(rows):
            level = max(scratch.levels[i] - ranked.levels[np.uint64(beside + 1), i], 0)
            passed = passed & load(ranked.sieve, (span * rows + i) * LEVELS + level)
        if passed > 0:
            store(scratch.passed, 0, passed)
            for word in range(SPAN // 64):
                bits = scratch.words[word]
                while bits:
                    places[np.uint64(count)] = span * SPAN + word * 64 + trailing_zeros(bits)
                    count += 1
                    bits &= bits - 1
    return count


@inlined
def _flip(ranked: RankedItems, scratch: Scratch, place: int) -> None:
    """Put an unchosen item in, or take a chosen one out."""
    if _has(scratch.outside, place):
        pack(ranked.weights, place, scratch.room)
    else:
        unpack(ranked.weights, place, scratch.room)
    _toggle(scratch.outside, place)


@inlined
def _has(bits: np.ndarray, place: int) -> bool:
    return bits[place // SPAN, place % SPAN // 16] >> place % 16 & 1 != 0


@inlined
def _toggle(bits: np.ndarray, place: int) -> None:
    bits[place // SPAN, place % SPAN // 16] ^= 1 << place % 16

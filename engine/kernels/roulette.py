"""Construction by roulette, for scores that change at each step. LANES ants take each step together.

    score_j = base_j · F_j^α / h_j^β

base_j holds all that stays fixed in a cycle, scaled to at most 1. F_j is the pheromone factor of trails on
paths or pairs. h_j = Σ_i share_ij · b_i / d_i turns the static heuristic into the dynamic one: share_ij is
resource i's part of Σ_i r_ij / b_i, so h_j is 1 in an empty knapsack and grows as it fills. α or β is passed
as 0 where its factor is absent.

Small whole exponents are multiplied out. No factor is then above 1, so whatever underflows is negligible
unless the total is tiny too, and in that case the ants go on in logarithms, as for any other exponent.

Candidates are found in float32, whose rounding can let an item in but never keep one out. A pick is then
checked in whole numbers; if it fails, the ant strikes it off and spins again, which leaves the law intact.
"""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined, kernel, short_kernel
from engine.kernels.lanes import LANES, TILE, add_rows, every, fma, larger, load, store, where
from engine.kernels.maths import Lanes, exp2, log2, power
from engine.kernels.packing import blocker, empty, pack
from engine.kernels.random_numbers import PICKS, stream_of, uniform

NO_LINKS, PATH_LINKS, PAIR_LINKS = range(3)
_TINY_TOTAL = 1e-28


class Items(NamedTuple):
    weights: np.ndarray  # int64 [n, m]
    room: np.ndarray  # int64 [m], at the start
    rough: np.ndarray  # float32 [n, m]: the weights again
    heaviest: np.ndarray  # float32 [m]
    capacities: np.ndarray  # float32 [m]: b
    shares: np.ndarray  # float32 [n, m]
    fitting: np.ndarray  # int64: the items that fit at the start


class Scratch(NamedTuple):
    factor: np.ndarray  # float32 [n padded to TILE, LANES]: F
    wheel: np.ndarray  # float32 [n, LANES]: running sums over the open items
    left: np.ndarray  # float32 [m, LANES]: d
    pressure: np.ndarray  # float32 [m, LANES]: b / d
    spin: np.ndarray  # float32 [1, LANES]
    room: np.ndarray  # int64 [LANES, m]: d, exactly
    takers: np.ndarray  # int64 [n]: a bit for each ant that may still take the item
    open: np.ndarray  # int64 [n]: the items that some ant may still take
    last: np.ndarray  # int64 [LANES]: the row of links that each ant adds next
    sizes: np.ndarray  # int64 [LANES]: how many items each ant holds


@kernel
def build_by_roulette(
    items: Items,
    scratch: Scratch,
    log_base: np.ndarray,  # float32 [n]
    base: np.ndarray,  # float32 [n]
    links: np.ndarray,  # float32 [n + 1, n padded]: trails, at most 1, and a row of zeros
    linking: int,
    alpha: float,
    beta: float,
    first: np.ndarray,  # int64 [ants]: an item that fits, or -1 to choose by the rule
    seed: int,
    cycle: int,
    halt: np.ndarray,  # bool [1]: another thread sets it to abandon the cycle
    picks: np.ndarray,  # out, int16 [ants, n], -1 on entry: each ant's items in order
    held: np.ndarray,  # out, bool [ants, n], false on entry
) -> None:
    ants, n = picks.shape
    stream = stream_of(seed, cycle, PICKS)
    factor, wheel, _, _, spin, room, takers, open_items, last, sizes = scratch
    for start in range(0, ants, LANES):
        lanes = min(LANES, ants - start)
        count = _set_out(items, scratch, lanes)
        in_logs = alpha != int(alpha) or beta != int(beta) or max(alpha, beta) > 7
        step = 0
        while count and not halt[0]:
            linked = alpha if step else 0.0  # no link leads to the first item
            total = every(0)
            busy = 0
            for k in range(count):
                busy |= takers[open_items[k]]
            if not in_logs:
                total = _wheel(items, scratch, count, base, int(linked), int(beta), 1 / max(step, 1))
                in_logs = (total < _TINY_TOTAL) & busy != 0
            if in_logs:
                total = _wheel_in_logs(items, scratch, count, log_base, linked, beta)
            for lane in range(LANES):
                spin[0, lane] = uniform(stream, step * ants + start + lane)
            store(spin, 0, _slot_under(wheel, count, load(spin, 0) * total))

            for lane in range(lanes):
                if busy >> lane & 1:
                    ant = start + lane
                    item = first[ant] if step == 0 and first[ant] >= 0 else open_items[int(spin[0, lane])]
                    takers[item] &= ~(1 << lane)
                    if blocker(items.weights, item, room[lane]) < 0:
                        pack(items.weights, item, room[lane])
                        picks[ant, sizes[lane]] = item
                        held[ant, item] = True
                        sizes[lane] += 1
                        last[lane] = item
                    elif linking == PAIR_LINKS:
                        last[lane] = n
            count = _strike_off(items, scratch, count, busy)
            if alpha:
                _follow_links(factor, links, last, linking == PATH_LINKS)
            step += 1


@inlined
def _set_out(items: Items, scratch: Scratch, lanes: int) -> np.int64:
    """Give each ant an empty knapsack. Returns how many items are open."""
    for lane in range(LANES):
        empty(scratch.room[lane], items.room)
        scratch.last[lane], scratch.sizes[lane] = len(scratch.takers), 0
    for j in range(len(scratch.factor)):
        store(scratch.factor, j, 0)
    for k in range(len(items.fitting)):
        scratch.open[k] = items.fitting[k]
        scratch.takers[items.fitting[k]] = (1 << lanes) - 1
    return _strike_off(items, scratch, len(items.fitting), (1 << lanes) - 1)


@inlined
def _strike_off(items: Items, scratch: Scratch, count: int, busy: int) -> np.int64:
    """Drop what no longer fits. Returns how many items stay open."""
    takers, open_items = scratch.takers, scratch.open
    for i in range(len(items.room)):
        for lane in range(LANES):
            scratch.left[i, lane] = scratch.room[lane, i]
        left = load(scratch.left, i)
        # A used-up resource is used by no candidate, so any finite pressure will do.
        store(scratch.pressure, i, items.capacities[i] / larger(left, 1))
        if (left < items.heaviest[i]) & busy:
            for k in range(count):
                j = np.uint64(open_items[k])
                takers[j] &= items.rough[j, i] <= left
    kept = np.uint64(0)
    for k in range(count):
        j = np.uint64(open_items[k])
        open_items[kept] = j
        kept += np.uint64(takers[j] != 0)
    return np.int64(kept)


@inlined
def _tightness(items: Items, scratch: Scratch, j: int) -> Lanes:
    h = every(0)
    for i in range(len(items.room)):
        h = fma(items.shares[j, i], load(scratch.pressure, i), h)
    return larger(h, 1)  # a weightless item has no shares


@inlined
def _wheel(items: Items, scratch: Scratch, count: int, base: np.ndarray, alpha: int, beta: int, mean: float) -> Lanes:
    """Fill the wheel with running sums of scores, and return the totals. `mean` brings F down to 1."""
    total = every(0)
    for k in range(count):
        j = np.uint64(scratch.open[k])
        score = every(base[j])
        if alpha:
            score = score * power(load(scratch.factor, j) * mean, alpha)
        if beta:
            score = score / power(_tightness(items, scratch, j), beta)
        total = where(scratch.takers[j], total + score, total)
        store(scratch.wheel, k, total)
    return total


@inlined
def _wheel_in_logs(
    items: Items, scratch: Scratch, count: int, log_base: np.ndarray, alpha: float, beta: float
) -> Lanes:
    """As `_wheel`, with each ant's scores divided by its highest."""
    top = every(-1e30)
    for k in range(count):
        j = np.uint64(scratch.open[k])
        score = every(log_base[j])
        if alpha:
            score = fma(alpha, log2(load(scratch.factor, j)), score)
        if beta:
            score = fma(-beta, log2(_tightness(items, scratch, j)), score)
        score = where(scratch.takers[j], score, -1e30)
        top = larger(top, score)
        store(scratch.wheel, k, score)
    total = every(0)
    for k in range(count):
        takers = scratch.takers[np.uint64(scratch.open[k])]
        total = where(takers, total + exp2(load(scratch.wheel, k) - top), total)
        store(scratch.wheel, k, total)
    return total


@inlined
def _slot_under(wheel: np.ndarray, count: int, spin: Lanes) -> Lanes:
    """The slot in which each spin lands is the number of running sums under it."""
    slot = every(0)
    for k in range(count - 1):
        slot = slot + where(load(wheel, k) < spin, 1, 0)
    return slot


@inlined
def _follow_links(factor: np.ndarray, links: np.ndarray, last: np.ndarray, forget: bool) -> None:
    """Add the trails from each ant's last item to its F. On a path they take its place."""
    for column in range(0, len(factor), TILE):
        if forget:
            for j in range(column, column + TILE):
                store(factor, j, 0)
        for lane in range(0, LANES, TILE):
            add_rows(factor, links, last, column, lane)


@short_kernel
def scale_links(trails: np.ndarray, strongest: float, faintest: float, links: np.ndarray) -> None:
    """links = trails / strongest, and at least `faintest`."""
    scale = 1 / strongest
    for a in range(len(trails)):
        for b in range(len(trails)):
            links[a, b] = max(trails[a, b] * scale, faintest)

"""A tabu walk: swap one item for another, again and again, also where that overfills the knapsack.

Each step makes the swap of lowest score that leads to a knapsack not seen before on this walk:

    score = Σ_i scale_i · max(0, −room_i) + regret

The last resource is the profit still to be gained, so a knapsack without overfill fits and is the best yet.
Regret is a fixed amount for each item held. Scores are rough, in uint16 with the entering items as lanes;
the room is exact.
"""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined, kernel
from engine.kernels.lanes import LANES, MOST, load, lowest, smaller, store, trailing_zeros
from engine.kernels.random_numbers import HASHES, draw

TOP = 8000  # the highest rough number
HOPELESS = 2**62  # an overfill that a few more items could take out of an int64


class Scratch(NamedTuple):
    """A block is LANES unchosen items, and has a row for each of the m resources and one for regret."""

    columns: np.ndarray  # uint16 [blocks · (m + 1), LANES]: their rough weights
    excess: np.ndarray  # uint16 [m, LANES]: by how much each would overfill if nothing left
    scores: np.ndarray  # uint16 [blocks · chosen + 3, LANES]
    seen: np.ndarray  # int32, a power of two long: fingerprints of knapsacks, where a new one may push out an old


@kernel
def walk(
    weights: np.ndarray,  # int64 [n, m]
    rough: np.ndarray,  # uint16 [n, m + 1]: weights · scales, less any constant for each resource, then regret
    scales: np.ndarray,  # float64 [m]
    room: np.ndarray,  # int64 [m]: what the chosen items leave
    slots: np.ndarray,  # int64: the items that may move, the chosen ones first
    steps: int,
    scratch: Scratch,
    halt: np.ndarray,
    best: np.ndarray,  # out, int64 [chosen]: the items of the best knapsack that fits
) -> bool:
    """Returns whether it found one that fits and gains enough."""
    columns, scores, seen = scratch.columns, scratch.scores, scratch.seen
    chosen, unchosen, mask = len(best), len(slots) - len(best), len(seen) - 1
    blocks = -(-unchosen // LANES)
    for b in range(blocks * LANES):
        _put_in_lane(columns, rough, slots[chosen + b % unchosen], b)
    found, here = False, np.int64(-1)
    for _ in range(steps):
        seen[here & mask] = here >> 32
        _score_swaps(rough, scales, room, slots, chosen, blocks, scratch)
        while True:
            row, lane = _take_lowest(scores, blocks * chosen)
            if row < 0 or halt[0]:
                return found
            a, b = row % chosen, row // chosen * LANES + lane
            if b < unchosen:
                leaves, enters = slots[a], slots[chosen + b]
                there = here ^ np.int64(draw(HASHES, leaves) ^ draw(HASHES, enters))
                if seen[there & mask] != there >> 32:
                    break
        here, slots[a], slots[chosen + b] = there, enters, leaves
        _put_in_lane(columns, rough, leaves, b)
        least = 0
        for i in range(len(room)):
            room[i] += weights[leaves, i] - weights[enters, i]
            least = min(least, room[i])
        if least == 0:
            found, room[-1] = True, -1
            for k in range(chosen):
                best[k] = slots[k]
        elif least < -HOPELESS:
            break
    return found


@inlined
def _put_in_lane(columns: np.ndarray, rough: np.ndarray, item: int, b: int) -> None:
    rows = rough.shape[1]
    for i in range(rows):
        columns[np.uint64(b // LANES * rows + i), b % LANES] = rough[np.uint64(item), i]


@inlined
def _score_swaps(
    rough: np.ndarray, scales: np.ndarray, room: np.ndarray, slots: np.ndarray, chosen: int, blocks: int, s: Scratch
) -> None:
    """Row block · chosen + a of the scores is for slot a leaving. `-` stops at 0, which gives the max(0, ·)."""
    m = len(room)
    for block in range(blocks):
        first = block * (m + 1)
        for i in range(m):
            left = room[i] * scales[i]
            short, spare = min(max(-left, 0), MOST), min(max(left, 0), MOST)
            store(s.excess, i, load(s.columns, first + i) + short - spare)
        regret = load(s.columns, first + m) + TOP
        for a in range(0, chosen, 4):  # four at a time share each load
            j0, j1, j2, j3 = slots[a], slots[min(a + 1, chosen)], slots[min(a + 2, chosen)], slots[min(a + 3, chosen)]
            s0, s1, s2, s3 = regret - rough[j0, m], regret - rough[j1, m], regret - rough[j2, m], regret - rough[j3, m]
            for i in range(m):
                excess = load(s.excess, i)
                s0, s1 = s0 + (excess - rough[j0, i]), s1 + (excess - rough[j1, i])
                s2, s3 = s2 + (excess - rough[j2, i]), s3 + (excess - rough[j3, i])
            for k, score in enumerate((s0, s1, s2, s3)):
                store(s.scores, block * chosen + a + k, score)


@inlined
def _take_lowest(scores: np.ndarray, rows: int) -> tuple[int, int]:
    """Bar the lowest score, and return its row and lane. The row is -1 if all are barred."""
    low = load(scores, 0)
    for row in range(rows):
        low = smaller(low, load(scores, row))
    least = lowest(low)
    if least == MOST:
        return -1, 0
    row = 0
    while not load(scores, row) <= least:
        row += 1
    lane = trailing_zeros(load(scores, row) <= least)
    scores[row, lane] = MOST
    return row, lane

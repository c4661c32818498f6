"""Profits and the three measures of diversity."""

import numpy as np

from engine.kernels.jit import short_kernel
from engine.kernels.random_numbers import HASHES, TIES, draw, stream_of, uniform


@short_kernel
def tally(
    solutions: np.ndarray,  # bool [ants, n]
    item_profits: np.ndarray,  # int64 [n]
    profit_scale: float,
    tags: np.ndarray,  # int64 [n], from tag_items
    rewarded: np.ndarray,  # bool [n]
    seed: int,
    cycle: int,
    holders: np.ndarray,  # scratch, int32 [n], zero on entry
    profits: np.ndarray,  # out, float64 [ants]
    hashes: np.ndarray,  # out, int64 [ants]: equal for equal sets
) -> tuple[int, float, float, float]:
    """The best ant (ties at random), the mean profit, the similarity, and the mean distance to `rewarded`.

    Similarity is Σ f_j (f_j − 1) / ((ants − 1) Σ f_j), where f_j ants hold item j, and 1 where that is 0 / 0.
    """
    ants, n = solutions.shape
    stream = stream_of(seed, cycle, TIES)
    winner, ties, total = 0, 0, 0.0
    for ant in range(ants):
        profit = tag = 0
        for j in range(n):
            mask = -np.int64(solutions[ant, j])
            profit += item_profits[j] & mask
            tag ^= tags[j] & mask
        for j in range(n):
            holders[j] += solutions[ant, j]
        profits[ant], hashes[ant] = profit / profit_scale, tag
        total += profits[ant]
        if profits[ant] > profits[winner]:
            ties = 0
        if profits[ant] >= profits[winner]:
            ties += 1
            if uniform(stream, ant) * ties < 1:
                winner = ant
    shared = taken = differing = 0
    for j in range(n):
        shared += holders[j] * (holders[j] - 1)
        taken += holders[j]
        differing += ants - holders[j] if rewarded[j] else holders[j]
    similarity = shared / ((ants - 1) * taken) if ants > 1 and taken else 1.0
    return winner, min(total / ants, profits[winner]), similarity, differing / ants


@short_kernel
def tag_items(tags: np.ndarray) -> None:
    """Give each item 64 random bits. A solution's hash is the exclusive or of its items' tags."""
    for j in range(len(tags)):
        tags[j] = draw(stream_of(0, 0, HASHES), j)


@short_kernel
def remember(table: np.ndarray, firsts: np.ndarray, hashes: np.ndarray, cycles: np.ndarray) -> int:
    """Add hashes to an open-addressed set, whose size is a power of two, and return how many are new.

    firsts (int32, 0 for a free slot) keeps the cycle that first built each; cycles has one entry, or one a hash.
    """
    new, mask = 0, len(table) - 1
    for k in range(len(hashes)):
        slot = hashes[k] & mask
        while firsts[slot] and table[slot] != hashes[k]:
            slot = (slot + 1) & mask
        if not firsts[slot]:
            table[slot], firsts[slot] = hashes[k], cycles[min(k, len(cycles) - 1)]
            new += 1
    return new

"""Construction in keyed order, for scores that stay fixed through a cycle.

Each item gets the key Exp(1) / score, and an ant takes items by rising key whenever they fit. The lowest
key among any candidates falls on j with probability score_j / Σ score, so this is the roulette's law at the
cost of one sort. TEAM ants are sorted together by a network, which needs no branch.
"""

from functools import lru_cache

import numpy as np

from engine.kernels.jit import inlined, kernel
from engine.kernels.lanes import LANES, TEAM, larger, load_team, store_team, where
from engine.kernels.maths import log2
from engine.kernels.packing import blocker, empty, pack
from engine.kernels.random_numbers import PICKS, stream_of, uniform


@kernel
def build_by_keys(
    weights: np.ndarray,  # int64 [n, m]
    capacities: np.ndarray,  # int64 [m]
    network: np.ndarray,  # from sorting_network(n)
    keys: np.ndarray,  # scratch, float32 [2n, TEAM]: row 2k holds keys, row 2k + 1 their items
    room: np.ndarray,  # scratch, int64 [m]
    log_scores: np.ndarray,  # float32 [at least n], base 2
    first: np.ndarray,  # this and the rest are as in build_by_roulette
    seed: int,
    cycle: int,
    halt: np.ndarray,
    picks: np.ndarray,
    held: np.ndarray,
) -> None:
    ants, n = picks.shape
    stream = stream_of(seed, cycle, PICKS)
    for start in range(0, ants, TEAM):
        if halt[0]:
            return
        lanes = min(TEAM, ants - start)
        draws = start // LANES * LANES * n + start % LANES  # they are numbered by item, for LANES ants at a time
        for j in range(n):
            for lane in range(TEAM):
                keys[2 * j, lane] = uniform(stream, draws + j * LANES + lane)
        for j in range(n):
            store_team(keys, 2 * j, log2(0 - log2(load_team(keys, 2 * j))) - log_scores[j])
            store_team(keys, 2 * j + 1, j)
        for lane in range(lanes):
            if first[start + lane] >= 0:
                keys[2 * first[start + lane], lane] = -np.inf
        _sort(keys, network)

        for lane in range(lanes):
            ant = start + lane
            empty(room, capacities)
            size = tight = np.uint64(0)
            for k in range(n):
                item = np.uint32(keys[2 * k + 1, lane])
                if weights[item, tight] > room[tight]:  # what stopped the last item stops most
                    continue
                short = blocker(weights, item, room)
                if short >= 0:
                    tight = np.uint64(short)
                    continue
                pack(weights, item, room)
                picks[ant, size] = item
                held[ant, item] = True
                size += np.uint64(1)


@inlined
def _sort(keys: np.ndarray, network: np.ndarray) -> None:
    for c in range(len(network)):
        a, b = 2 * np.int64(network[c, 0]), 2 * np.int64(network[c, 1])
        key_a, key_b, item_a, item_b = (
            load_team(keys, a),
            load_team(keys, b),
            load_team(keys, a + 1),
            load_team(keys, b + 1),
        )
        swap = key_b < key_a
        # The keys go last, or LLVM makes a masked store of their `where`, which is slow on AMD processors.
        shift = where(swap, item_b - item_a, 0)
        store_team(keys, a + 1, item_a + shift)
        store_team(keys, b + 1, item_b - shift)
        store_team(keys, a, where(swap, key_b, key_a))
        store_team(keys, b, larger(key_a, key_b))


@lru_cache(maxsize=4)  # each new core asks for the same one
def sorting_network(n: int) -> np.ndarray:
    """Batcher's odd-even merge sort, as the pairs of places to put in order, int16 [comparisons, 2]."""
    rounds = [np.empty((0, 2), np.int16)]
    for run in 2 ** np.arange((n - 1).bit_length()):
        for gap in run >> np.arange(int(run).bit_length()):
            a = np.arange(gap % run, n - gap)
            a = a[((a - gap % run) // gap % 2 == 0) & (a // (2 * run) == (a + gap) // (2 * run))]
            rounds.append(np.stack([a, a + gap], axis=1).astype(np.int16))
    return np.concatenate(rounds)

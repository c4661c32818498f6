"""Ant Colony System's construction on a knapsack, with trails on items.

    score_j = τ_j^α · η_j^β,    P(j) = q₀ · [j has the highest score] + (1 − q₀) · score_j / Σ score

The ants move in step, and each pick wears its item's trail at once: τ_j ← (1 − ξ) τ_j + ξ τ₀. The dynamic heuristic
is the static one divided by h_j, as in wheel.py.
"""

import numpy as np

from engine.kernels.jit import kernel
from engine.kernels.packing import blocker, pack
from engine.kernels.random_numbers import PICKS, stream_of, uniform
from engine.kernels.roulette import Items
from engine.kernels.wheel import GROUP


@kernel
def build_in_step(
    items: Items,
    log_eta: np.ndarray,  # float64 [n], base 2
    dynamic: bool,
    trails: np.ndarray,  # in and out, float64 [n]
    numbers: tuple[float, float, float, float, float, float],  # α, β, q₀, ξ, τ₀, and what a zero trail counts as
    first: np.ndarray,  # this and the rest are as in build_by_roulette
    seed: int,
    cycle: int,
    halt: np.ndarray,
    picks: np.ndarray,
    held: np.ndarray,
) -> None:
    alpha, beta, q0, xi, tau0, faintest = numbers
    (ants, n), m = picks.shape, len(items.room)
    stream, padded = stream_of(seed, cycle, PICKS), m + -m % GROUP
    rooms, candidates, scores = np.empty((ants, m), np.int64), np.empty(n, np.int64), np.empty(n)
    log_tau, pressure = np.empty(n), np.empty(m)
    for j in range(n):
        log_tau[j] = np.log2(max(trails[j], faintest))
    for ant in range(ants):
        for i in range(m):
            rooms[ant, i] = items.room[i]

    for step in range(n):
        for ant in range(ants):
            if halt[0] or (step and picks[ant, step - 1] < 0):
                continue
            for i in range(m):
                pressure[i] = items.capacities[i] / max(rooms[ant, i], 1)
            count = top = 0
            for j in range(n):
                if not held[ant, j] and blocker(items.weights, j, rooms[ant]) < 0:
                    tightness = 0.0
                    for i in range(m if dynamic else 0):
                        tightness += items.shares[j // 4 * padded + i, j % 4] * pressure[i]
                    candidates[count] = j
                    scores[count] = alpha * log_tau[j] + beta * (log_eta[j] - np.log2(max(tightness, 1.0)))
                    top = count if scores[count] > scores[top] else top
                    count += 1
            if not count:
                continue
            highest, total = scores[top], 0.0
            for k in range(count):
                scores[k] = np.exp2(scores[k] - highest)
                total += scores[k]
            spin, slot = np.float64(uniform(stream, step * ants + ant)), 0
            while slot < count - 1:
                spin -= (1 - q0) * scores[slot] / total + (q0 if slot == top else 0.0)
                if spin <= 0:
                    break
                slot += 1
            item = first[ant] if step == 0 and first[ant] >= 0 else candidates[slot]
            pack(items.weights, item, rooms[ant])
            picks[ant, step], held[ant, item] = item, True
            trails[item] = (1 - xi) * trails[item] + xi * tau0
            log_tau[item] = np.log2(max(trails[item], faintest))

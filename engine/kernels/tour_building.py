"""Building tours. An ant starts at a random city, and goes from i to a candidate j with probability

    τ_ij^α · η_ij^β / Σ_k τ_ik^α · η_ik^β

The candidates are the unvisited cities among i's neighbours. When none of those is left, the ant takes the
unvisited city with the best score. With no neighbour lists, every unvisited city is a candidate.

Scores leave the range of a float when α or β is large, so they are worked out in logarithms and divided by the
highest. `build_tours` does that once a cycle for each city. It does it again for a single step only when the
cities that are left all score next to nothing beside one that the ant has visited.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined, kernel
from engine.kernels.lanes import LANES, every, load, store, where
from engine.kernels.random_numbers import PICKS, stream_of, uniform
from engine.kernels.tour_choice import Guide, Walkers, choose, log_score, set_out, visit

_TINY_TOTAL = 1e-20
_LEAST_LOG = -115.0  # far below that total, and short of the slow subnormal numbers


class Wear(NamedTuple):
    """τ ← (1 − ξ) τ + ξ τ₀."""

    xi: float
    tau_0: float
    symmetric: bool  # whether the way back is worn too


class _Wheels(NamedTuple):
    """Scratch for LANES ants that spin together. A wheel has a slot for each neighbour, or each unvisited city."""

    scores: np.ndarray  # float32 [n, k or n]: of each city's neighbours or of all cities, divided by the highest
    free: np.ndarray  # float32 [LANES, n]: 1 for an unvisited city, else 0
    slots: np.ndarray  # float32 [k or n, LANES]: the scores, and then their running sums
    spins: np.ndarray  # float32 [3, LANES]: the random number, the slot it lands in, and the wheel's total


def build_tours(guide: Guide, homes: np.ndarray, seed: int, cycle: int, halt: np.ndarray) -> np.ndarray:
    """Tours by roulette, int16 [ants, n], from the cities `homes`. If a thread sets halt[0], they stay unfinished."""
    n, k = guide.neighbours.shape
    tours = np.tile(homes.astype(np.int16)[:, None], n)
    wheels = _Wheels(*(np.zeros(shape, np.float32) for shape in ((n, k or n), (LANES, n), (k or n, LANES), (3, LANES))))
    _build(guide, Walkers.make(LANES, n), wheels, seed, cycle, halt, tours)
    return tours


def build_tours_in_step(
    guide: Guide, homes: np.ndarray, q0: float, wear: Wear, seed: int, cycle: int, halt: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Ant Colony System's tours, int16 [ants, n], and the trails as the ants leave them.

    With probability q0 an ant takes the candidate with the best score, and otherwise it spins the wheel. Each edge
    that it crosses is worn at once. Ants 0, 1, 2 and so on take their first step, then all take their second, and
    each goes home with its last. The tours therefore tell which trails each ant saw.
    """
    n, worn = len(guide.trails), guide.trails.copy()
    tours = np.tile(homes.astype(np.int16)[:, None], n)
    _build_in_step(guide._replace(trails=worn), Walkers.make(len(homes), n), q0, wear, seed, cycle, halt, tours)
    return tours, worn


@kernel
def _build(
    guide: Guide, walkers: Walkers, wheels: _Wheels, seed: int, cycle: int, halt: np.ndarray, tours: np.ndarray
) -> None:
    (ants, n), k = tours.shape, guide.neighbours.shape[1]
    stream, neighbours, unvisited = stream_of(seed, cycle, PICKS), guide.neighbours, walkers.unvisited
    scores, free, slots, spins = wheels
    _score_edges(guide, walkers.wheel, scores)
    for first in range(0, ants, LANES):
        lanes = min(LANES, ants - first)
        for lane in range(lanes):
            set_out(walkers, lane, tours[first + lane, 0])
            for city in range(n):
                free[lane, city] = 1
        for step in range(1, n):
            if halt[0]:
                return
            left = n - step
            for lane in range(lanes):
                here = np.uint16(tours[np.uint64(first + lane), np.uint64(step - 1)])
                free[lane, here] = 0
                for slot in range(k):
                    slots[slot, lane] = scores[here, slot] * free[lane, neighbours[here, slot]]
                for slot in range(0 if k else left):
                    slots[slot, lane] = scores[here, unvisited[lane, slot]]
                spins[0, lane] = uniform(stream, step * ants + first + lane)
            _spin(slots, k or left, (1 << lanes) - 1, spins)
            for lane in range(lanes):
                ant = np.uint64(first + lane)
                here, landed = np.uint16(tours[ant, np.uint64(step - 1)]), np.uint32(spins[1, lane])
                pick = neighbours[here, landed] if k else unvisited[lane, landed]
                if spins[2, lane] < _TINY_TOTAL:
                    pick = choose(guide, walkers, lane, here, left, False, spins[0, lane])
                tours[ant, np.uint64(step)] = pick
                visit(walkers, lane, pick, left)


@inlined
def _score_edges(guide: Guide, logs: np.ndarray, scores: np.ndarray) -> None:
    n, k = guide.neighbours.shape
    for here in range(n):
        top = -math.inf
        for slot in range(k or n):
            city = np.int64(guide.neighbours[here, slot]) if k else slot
            logs[slot] = -math.inf if city == here else log_score(guide, here, city)
            top = max(top, logs[slot])
        for slot in range(k or n):
            scores[here, slot] = np.exp2(np.float32(max(logs[slot] - top, _LEAST_LOG)))


@inlined
def _spin(slots: np.ndarray, count: int, busy: int, spins: np.ndarray) -> None:
    """The slot in which a spin lands is the number of running sums under it."""
    total = every(0)
    for slot in range(count):
        total = total + where(busy, load(slots, slot), 0)
        store(slots, slot, total)
    spin, under = load(spins, 0) * total, every(0)
    for slot in range(count - 1):
        under = under + where(load(slots, slot) < spin, 1, 0)
    store(spins, 1, under)
    store(spins, 2, total)


@kernel
def _build_in_step(
    guide: Guide, walkers: Walkers, q0: float, wear: Wear, seed: int, cycle: int, halt: np.ndarray, tours: np.ndarray
) -> None:
    (ants, n), stream = tours.shape, stream_of(seed, cycle, PICKS)
    for ant in range(ants):
        set_out(walkers, ant, tours[ant, 0])
    for step in range(1, n):
        if halt[0]:
            return
        for ant in range(ants):
            here, spin = np.uint16(tours[ant, step - 1]), np.float64(uniform(stream, step * ants + ant))
            pick = choose(guide, walkers, ant, here, n - step, spin <= q0, (spin - q0) / (1 - q0))
            tours[ant, step] = pick
            visit(walkers, ant, pick, n - step)
            _wear(guide.trails, wear, here, pick)
            if step == n - 1 and not (n == 2 and wear.symmetric):  # two cities have only one edge
                _wear(guide.trails, wear, pick, tours[ant, 0])


@inlined
def _wear(trails: np.ndarray, wear: Wear, start: int, end: int) -> None:
    trails[start, end] = (1 - wear.xi) * trails[start, end] + wear.xi * wear.tau_0
    if wear.symmetric:
        trails[end, start] = trails[start, end]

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
from engine.kernels.random_numbers import FIRST_ITEMS, PICKS, draw, stream_of, uniform

FAINTEST_TRAIL = 1e-300  # stands in for a trail of 0, which has no logarithm
_TINY_TOTAL = 1e-20
_GROUP = 4  # ants that walk together, so that the processor works on one while it waits for another


class Guide(NamedTuple):
    """All that an ant's choice depends on, but for where it has been."""

    trails: np.ndarray  # float64 [n, n]: τ
    log_eta: np.ndarray  # float64 [n, n]: ln η, finite
    neighbours: np.ndarray  # uint16 [n, k]; k is 0 for no limit
    alpha: float
    beta: float


class Walkers(NamedTuple):
    """Scratch, with a row for each ant that is on its way."""

    unvisited: np.ndarray  # uint16 [walkers, n]: the cities still to visit come first, in no order
    places: np.ndarray  # uint16 [walkers, n]: where each city stands in that row
    candidates: np.ndarray  # uint16 [n]
    wheel: np.ndarray  # float64 [n]: running sums of scores


def _walkers(count: int, n: int) -> Walkers:
    return Walkers(
        np.empty((count, n), np.uint16), np.empty((count, n), np.uint16), np.empty(n, np.uint16), np.empty(n)
    )


def build_tours(guide: Guide, ants: int, seed: int, cycle: int, halt: np.ndarray) -> np.ndarray:
    """Tours by roulette, int16 [ants, n]. If another thread sets halt[0], they are left unfinished."""
    n, k = guide.neighbours.shape
    tours = np.zeros((ants, n), np.int16)
    _build(guide, _walkers(LANES, n), seed, cycle, halt, tours)
    return tours


def build_tours_in_step(
    guide: Guide,
    q0: float,
    xi: float,
    tau_0: float,
    symmetric: bool,
    ants: int,
    seed: int,
    cycle: int,
    halt: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Ant Colony System's tours, int16 [ants, n], and the trails as the ants leave them.

    With probability q0 an ant takes the candidate with the best score, and otherwise it spins the wheel. Each edge
    that it crosses is worn at once: τ ← (1 − ξ) τ + ξ τ₀. Ants 0, 1, 2 and so on take their first step, then all
    take their second, and last all go home. The tours therefore tell which trails each ant saw.
    """
    n = len(guide.trails)
    tours, worn = np.zeros((ants, n), np.int16), guide.trails.copy() if xi else guide.trails
    _build_in_step(guide._replace(trails=worn), _walkers(ants, n), q0, xi, tau_0, symmetric, seed, cycle, halt, tours)
    return tours, worn


@kernel
def _build(guide: Guide, walkers: Walkers, seed: int, cycle: int, halt: np.ndarray, tours: np.ndarray) -> None:
    (ants, n), k = tours.shape, guide.neighbours.shape[1]
    stream, neighbours, unvisited = stream_of(seed, cycle, PICKS), guide.neighbours, walkers.unvisited
    scores, free = np.empty((n, k or n), np.float32), np.empty((LANES, n), np.float32)
    wheels, results = np.zeros((k or n, LANES), np.float32), np.zeros((2, LANES), np.float32)
    _score_edges(guide, walkers.wheel, scores)
    for first in range(0, ants, LANES):
        lanes = min(LANES, ants - first)
        free[:] = 1
        for lane in range(lanes):
            tours[first + lane, 0] = _set_out(walkers, lane, seed, cycle, first + lane)
        for step in range(1, n):
            if halt[0]:
                return
            left = n - step
            for lane in range(lanes):
                here = np.uint16(tours[np.uint64(first + lane), np.uint64(step - 1)])
                free[lane, here] = 0
                for slot in range(k):
                    wheels[slot, lane] = scores[here, slot] * free[lane, neighbours[here, slot]]
                for slot in range(0 if k else left):
                    wheels[slot, lane] = scores[here, unvisited[lane, slot]]
                results[0, lane] = uniform(stream, (first + lane) * n + step)
            _spin_wheels(wheels, k or left, results)
            for lane in range(lanes):
                ant = np.uint64(first + lane)
                here, slot = np.uint16(tours[ant, np.uint64(step - 1)]), np.uint32(results[0, lane])
                city = neighbours[here, slot] if k else unvisited[lane, slot]
                if results[1, lane] < _TINY_TOTAL:
                    city = _choose(guide, walkers, lane, here, left, False, uniform(stream, (first + lane) * n + step))
                tours[ant, np.uint64(step)] = city
                _visit(walkers, lane, city, left)


@inlined
def _spin_wheels(wheels: np.ndarray, count: int, results: np.ndarray) -> None:
    total = every(0)
    for slot in range(count):
        total = total + load(wheels, slot)
        store(wheels, slot, total)
    spin, under = load(results, 0) * total, every(0)
    for slot in range(count - 1):
        under = under + where(load(wheels, slot) < spin, 1, 0)
    store(results, 0, under)
    store(results, 1, total)


@kernel
def _build_in_step(
    guide: Guide,
    walkers: Walkers,
    q0: float,
    xi: float,
    tau_0: float,
    symmetric: bool,
    seed: int,
    cycle: int,
    halt: np.ndarray,
    tours: np.ndarray,
) -> None:
    ants, n = tours.shape
    stream = stream_of(seed, cycle, PICKS)
    for ant in range(ants):
        tours[ant, 0] = _set_out(walkers, ant, seed, cycle, ant)
    for step in range(1, n + 1):
        if halt[0]:
            return
        for ant in range(ants):
            here, city = np.uint16(tours[ant, step - 1]), np.uint16(tours[ant, 0])
            if step < n:
                greedy = uniform(stream, (ants + ant) * n + step) < q0
                city = _choose(guide, walkers, ant, here, n - step, greedy, uniform(stream, ant * n + step))
                tours[ant, step] = city
                _visit(walkers, ant, city, n - step)
            if xi:
                guide.trails[here, city] = (1 - xi) * guide.trails[here, city] + xi * tau_0
                if symmetric:
                    guide.trails[city, here] = guide.trails[here, city]


@inlined
def _log_score(guide: Guide, here: int, city: int) -> float:
    return (
        guide.alpha * math.log(max(guide.trails[here, city], FAINTEST_TRAIL)) + guide.beta * guide.log_eta[here, city]
    )


@inlined
def _score_edges(guide: Guide, logs: np.ndarray, scores: np.ndarray) -> None:
    """Fill each city's row with the scores of its neighbours, or of all cities, divided by the highest."""
    n, k = guide.neighbours.shape
    for here in range(n):
        top = -math.inf
        for slot in range(k or n):
            city = np.int64(guide.neighbours[here, slot]) if k else slot
            logs[slot] = -math.inf if city == here else _log_score(guide, here, city)
            top = max(top, logs[slot])
        for slot in range(k or n):
            scores[here, slot] = math.exp(max(logs[slot] - top, -80.0))  # short of slow subnormal numbers


@inlined
def _set_out(walkers: Walkers, walker: int, seed: int, cycle: int, ant: int) -> np.int64:
    """Put an ant on a random city, and return that."""
    n = len(walkers.wheel)
    for city in range(n):
        walkers.unvisited[walker, city] = walkers.places[walker, city] = city
    home = np.int64(draw(stream_of(seed, cycle, FIRST_ITEMS), ant) % np.uint64(n))
    _visit(walkers, walker, home, n)
    return home


@inlined
def _visit(walkers: Walkers, walker: int, city: int, left: int) -> None:
    """Strike a city off the `left` unvisited ones: the last of them takes its place."""
    place, last = walkers.places[walker, city], walkers.unvisited[walker, np.uint64(left - 1)]
    walkers.unvisited[walker, place], walkers.places[walker, last] = last, place
    walkers.places[walker, city] = left - 1


@inlined
def _choose(guide: Guide, walkers: Walkers, walker: int, here: int, left: int, greedy: bool, spin: float) -> np.uint16:
    """One choice, straight from the trails."""
    candidates, count = walkers.candidates, 0
    for slot in range(guide.neighbours.shape[1]):
        candidates[count] = guide.neighbours[here, slot]
        count += walkers.places[walker, guide.neighbours[here, slot]] < left
    if not count:
        candidates, count = walkers.unvisited[walker], left
        greedy |= guide.neighbours.shape[1] > 0
    best, top = _best(guide, here, candidates, count)
    if greedy:
        return best
    total = 0.0
    for slot in range(count):
        total += math.exp(_log_score(guide, here, candidates[slot]) - top)
        walkers.wheel[slot] = total
    return candidates[_slot_under(walkers.wheel, count, spin * total)]


@inlined
def _best(guide: Guide, here: int, candidates: np.ndarray, count: int) -> tuple[np.uint16, float]:
    """The candidate with the best score, and the logarithm of that. The nearer wins a tie, then the lower number."""
    best = candidates[0]
    top, trail, log_eta = _log_score(guide, here, best), guide.trails[here, best], guide.log_eta[here, best]
    for slot in range(1, count):
        city = candidates[slot]
        if guide.log_eta[here, city] < log_eta and guide.trails[here, city] <= trail:
            continue  # no better in either, which spares most logarithms
        score = _log_score(guide, here, city)
        nearer = guide.log_eta[here, city] > log_eta or (guide.log_eta[here, city] == log_eta and city < best)
        if score > top or (score == top and nearer):
            best, top, trail, log_eta = city, score, guide.trails[here, city], guide.log_eta[here, city]
    return best, top


@inlined
def _slot_under(wheel: np.ndarray, count: int, spin: float) -> np.uint64:
    """The slot in which a spin lands is the number of running sums under it."""
    slot = np.uint64(0)
    for k in range(count):
        slot += np.uint64(wheel[k] < spin)
    return slot

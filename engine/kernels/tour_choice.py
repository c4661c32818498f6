"""One ant's choice of its next city, straight from the trails, and the record of where it has been."""

import math
from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined


class Guide(NamedTuple):
    """All that an ant's choice depends on, but for where it has been."""

    trails: np.ndarray  # float64 [n, n]: τ
    faintest: float  # what a weaker trail counts as, since 0 has no logarithm
    strongest: float  # no trail is above this
    log_eta: np.ndarray  # float64 [n, n]: log₂ η, finite
    by_distance: np.ndarray  # uint16 [n, n − 1]: the other cities by falling η, so usually the nearest first
    neighbours: np.ndarray  # uint16 [n, k]; k is 0 for no limit
    alpha: float
    beta: float


class Walkers(NamedTuple):
    """Scratch, with a row for each ant that is on its way."""

    unvisited: np.ndarray  # uint16 [walkers, n]: the cities still to visit come first, in no order
    places: np.ndarray  # uint16 [walkers, n]: where each of those stands in that row, and beyond them for the others
    candidates: np.ndarray  # uint16 [n]
    wheel: np.ndarray  # float64 [n]

    @staticmethod
    def make(count: int, n: int) -> "Walkers":
        unvisited, places = np.empty((2, count, n), np.uint16)
        return Walkers(unvisited, places, np.empty(n, np.uint16), np.empty(n))


@inlined
def set_out(walkers: Walkers, walker: int, home: int) -> None:
    n = len(walkers.wheel)
    for city in range(n):
        walkers.unvisited[walker, city] = walkers.places[walker, city] = city
    visit(walkers, walker, np.uint16(home), n)


@inlined
def visit(walkers: Walkers, walker: int, city: int, left: int) -> None:
    """Strike a city off the `left` unvisited ones: the last of them takes its place."""
    place, last = walkers.places[walker, city], walkers.unvisited[walker, np.uint64(left - 1)]
    walkers.unvisited[walker, place], walkers.places[walker, last] = last, place
    walkers.places[walker, city] = left - 1


@inlined
def log_score(guide: Guide, here: int, city: int) -> float:
    """log₂ (τ^α · η^β)."""
    trail = max(guide.trails[here, city], guide.faintest)
    return guide.alpha * math.log2(trail) + guide.beta * guide.log_eta[here, city]


@inlined
def choose(guide: Guide, walkers: Walkers, walker: int, here: int, left: int, takes_best: bool, spin: float) -> int:
    """The next of the `left` unvisited cities: the best, or the one on which `spin`, between 0 and 1, lands."""
    candidates, count = walkers.candidates, 0
    for slot in range(guide.neighbours.shape[1]):
        candidates[count] = guide.neighbours[here, slot]
        count += walkers.places[walker, guide.neighbours[here, slot]] < left
    if not guide.neighbours.shape[1]:
        candidates, count = walkers.unvisited[walker], left
    elif not count:
        count, takes_best = _list_contenders(guide, walkers, walker, here, left), True
    best, top = _best(guide, here, candidates, count)
    if takes_best:
        return best
    total, landed = 0.0, 0
    for slot in range(count):
        total += np.exp2(log_score(guide, here, candidates[slot]) - top)
        walkers.wheel[slot] = total
    while walkers.wheel[landed] < spin * total:
        landed += 1
    return candidates[landed]


@inlined
def _list_contenders(guide: Guide, walkers: Walkers, walker: int, here: int, left: int) -> int:
    """List as candidates the unvisited cities that could outscore the nearest one, and return their number."""
    count, to_beat, most = 0, -math.inf, guide.alpha * math.log2(guide.strongest)
    for city in guide.by_distance[here]:
        if walkers.places[walker, city] < left:
            if most + guide.beta * guide.log_eta[here, city] < to_beat:
                break
            if not count:
                to_beat = log_score(guide, here, city)
            walkers.candidates[count] = city
            count += 1
    return count


@inlined
def _best(guide: Guide, here: int, candidates: np.ndarray, count: int) -> tuple[int, float]:
    """The candidate with the best score, and the logarithm of that score. The lowest number wins a tie."""
    best, top, trail, log_eta = candidates[0], -math.inf, 0.0, -math.inf
    for slot in range(count):
        city = candidates[slot]
        if guide.beta and guide.log_eta[here, city] < log_eta and guide.trails[here, city] <= trail:
            continue  # it cannot win, and this spares most logarithms
        score = log_score(guide, here, city)
        if score > top or (score == top and city < best):
            best, top, trail, log_eta = city, score, guide.trails[here, city], guide.log_eta[here, city]
    return best, top

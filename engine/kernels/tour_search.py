"""Local search on tours: 2-opt and 3-opt, with neighbour lists and don't-look bits.

A move cuts two or three edges and joins the pieces in another way. It is looked for as Lin and Kernighan (1973)
do it. Cut the edge a–b, and join b to a neighbour c. Cut c–d, and either close the tour with d–a, or join d to a
neighbour e, cut e–f and close with f–a. The search makes the first move that gains. It goes on only while what was
cut is longer than what was joined: every move that gains has an edge to begin with for which that holds.

Only cities in a queue are looked at: a city outside it has its don't-look bit set. A move puts the ends of its
edges back in the queue.

On an asymmetric matrix a stretch has another length when it is turned round. There 2-opt counts that change too,
and the only move of three edges is the one that turns nothing: two stretches change places, as in Or-opt.
"""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined, kernel

_SURELY = 1 - 1e-12  # a gain within rounding error could be made over and over


class Roads(NamedTuple):
    distances: np.ndarray  # float64 [n, n]
    neighbours: np.ndarray  # uint16 [n, k], the nearest first
    near: np.ndarray  # float64 [n, k]: the distances to those
    symmetric: bool


class _Search(NamedTuple):
    tour: np.ndarray  # uint16 [n]
    places: np.ndarray  # uint16 [n]: where each city stands in the tour
    queue: np.ndarray  # uint16 [n], a ring
    queued: np.ndarray  # bool [n]
    ends: np.ndarray  # int64 [2]: how many cities have left the queue, and how many have joined it


def improve_tours(roads: Roads, tours: np.ndarray, cuts: int, settled: np.ndarray, halt: np.ndarray) -> np.ndarray:
    """The tours, int16 [ants, n], after moves of up to `cuts` edges, 2 or 3. Each keeps its first city.

    `settled` is a tour that this search has improved before, or empty. The search then starts only at the ends of
    edges which that tour lacks. If another thread sets halt[0], some tours are left as they were.
    """
    n, improved = tours.shape[1], tours.copy()
    following = np.full(n, -1, np.int16)
    following[settled] = np.roll(settled, -1)
    tour, places, queue = np.empty((3, n), np.uint16)
    search = _Search(tour, places, queue, np.zeros(n, bool), np.zeros(2, np.int64))
    if n > 2:
        _improve(roads, search, cuts, following, halt, improved)
    return improved


@kernel
def _improve(
    roads: Roads, search: _Search, cuts: int, following: np.ndarray, halt: np.ndarray, tours: np.ndarray
) -> None:
    ants, n = tours.shape
    for ant in range(ants):
        for place in range(n):
            before, city = tours[ant, place - 1], tours[ant, place]
            search.tour[place], search.places[city] = city, place
            if following[before] != city and not (roads.symmetric and following[city] == before):
                _look_again(search, before)
                _look_again(search, city)
        while search.ends[0] < search.ends[1]:
            if halt[0]:
                return
            b = search.queue[search.ends[0] % n]
            search.ends[0] += 1
            search.queued[b] = False
            for way in (-1, 1):
                if _move(roads, search, cuts, b, way):
                    break
        home = np.int64(search.places[tours[ant, 0]])
        for place in range(n):
            tours[ant, place] = search.tour[home + place - n]


@inlined
def _move(roads: Roads, search: _Search, cuts: int, b: int, way: int) -> bool:
    """Make a move that shortens the tour and begins by cutting a–b, if there is one. b is one step `way` from a."""
    distances, neighbours, near, symmetric = roads
    if way == 1 and not symmetric:
        return False  # the lists say where to go from b, so the edge to cut is the one that leaves it
    a = _beside(search, b, -way)
    for slot in range(neighbours.shape[1]):
        c, bc = neighbours[b, slot], near[b, slot]
        if bc >= distances[b, a]:
            break
        if symmetric and c == _beside(search, b, way):
            continue
        for side in (-way, way):
            d = _beside(search, c, side)
            cut = distances[b, a] + distances[d, c]
            if side != way:  # a b … d c becomes a d … b c
                old, new = cut, bc + distances[d, a]
                if not symmetric:
                    old, new = _with_turning(roads, search, a, b, c, d)
                if new < old * _SURELY:
                    _turn(search, symmetric, b, a, c)
                    for city in (a, b, c, d):
                        _look_again(search, city)
                    return True
            if cuts == 3 and (symmetric or side == way) and _third_cut(roads, search, a, b, c, d, cut, bc, way, side):
                return True
    return False


@inlined
def _third_cut(
    roads: Roads, search: _Search, a: int, b: int, c: int, d: int, cut: float, joined: float, way: int, side: int
) -> bool:
    """Go on from a–b and c–d cut and b–c joined. d is one step `side` from c."""
    distances, neighbours, near, symmetric = roads
    for slot in range(neighbours.shape[1]):
        e, de = neighbours[d, slot], near[d, slot]
        if joined + de >= cut:
            break
        if e == c:
            continue
        inside = _steps(search, b, e, way) <= _steps(search, b, c, way)
        for turn in (way, -way):
            if side != way:
                if (turn == way) != inside or e == a:
                    continue
            elif not inside or (turn != way and (e == b or not symmetric)):
                continue
            f = _beside(search, e, turn)
            if f == d or joined + de + distances[f, a] >= (cut + distances[f, e]) * _SURELY:
                continue
            if side != way:  # two 2-opt moves in a row
                _turn(search, symmetric, a, b, d)
                _turn(search, symmetric, a, d, f)
            elif turn == way:  # a b … e f … c d becomes a f … c b … e d
                _turn(search, symmetric, a, b, c)
                _turn(search, symmetric, a, c, f)
                _turn(search, symmetric, c, e, b)
            else:  # a b … f e … c d becomes a f … b c … e d
                _turn(search, symmetric, a, b, f)
                _turn(search, symmetric, b, e, c)
            for city in (a, b, c, d, e, f):
                _look_again(search, city)
            return True
    return False


@inlined
def _with_turning(roads: Roads, search: _Search, a: int, b: int, c: int, d: int) -> tuple[float, float]:
    """The lengths of the ways b a … c d and b c … a d."""
    old, new = roads.distances[b, a] + roads.distances[c, d], roads.distances[b, c] + roads.distances[a, d]
    city = a
    while city != c:
        after = _beside(search, city, 1)
        old, new, city = old + roads.distances[city, after], new + roads.distances[after, city], after
    return old, new


@inlined
def _beside(search: _Search, city: int, way: int) -> np.uint16:
    place = np.int64(search.places[city]) + way
    return search.tour[0 if place == len(search.tour) else place]


@inlined
def _steps(search: _Search, start: int, end: int, way: int) -> np.int64:
    steps = (np.int64(search.places[end]) - np.int64(search.places[start])) * way
    return steps + len(search.tour) if steps < 0 else steps


@inlined
def _turn(search: _Search, symmetric: bool, before: int, first: int, last: int) -> None:
    """Turn round the stretch from `first` to `last`, which begins beside the city `before`."""
    tour, places, n = search.tour, search.places, len(search.tour)
    if _beside(search, before, 1) != first:
        first, last = last, first
    low, high, size = np.int64(places[first]), np.int64(places[last]), _steps(search, first, last, 1) + 1
    if symmetric and 2 * size > n:  # turning all the rest gives the same tour, and is less work
        low, high, size = high + 1, low - 1, n - size
    for _ in range(size // 2):
        low, high = 0 if low == n else low, n - 1 if high < 0 else high
        i, j = np.uint64(low), np.uint64(high)
        tour[i], tour[j] = tour[j], tour[i]
        places[tour[i]], places[tour[j]] = i, j
        low, high = low + 1, high - 1


@inlined
def _look_again(search: _Search, city: int) -> None:
    if not search.queued[city]:
        search.queued[city] = True
        search.queue[search.ends[1] % len(search.queue)] = city
        search.ends[1] += 1

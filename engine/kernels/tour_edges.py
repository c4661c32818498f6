"""What is done edge by edge: lengths, the measures of diversity, and laying pheromone.

A tour is an int16 row with each city once, and its last edge leads home. On a symmetric problem an edge has no
direction, so a tour turned round is the same tour. A tour begun elsewhere always is.
"""

import numpy as np

from engine.kernels.jit import inlined, kernel, short_kernel
from engine.kernels.random_numbers import TIES, draw, stream_of, uniform


@kernel
def tally_tours(
    tours: np.ndarray,  # int16 [ants, n]
    distances: np.ndarray,  # float64 [n, n]
    symmetric: bool,
    tags: np.ndarray,  # int64 [2n], from tag_items
    rewarded: np.ndarray,  # int16 [n], a tour; or empty
    seed: int,
    cycle: int,
    steps: np.ndarray,  # scratch, float64 [n], zero on entry and on return
    users: np.ndarray,  # scratch, uint16 [n, n], zero on entry and on return
    lengths: np.ndarray,  # out, float64 [ants]: equal to the last bit for equal tours
    hashes: np.ndarray,  # out, int64 [ants]: equal for equal tours
) -> tuple[int, float, float, float]:
    """The best ant (ties at random), the mean length, the similarity, and the mean distance to `rewarded`.

    Similarity is Σ f_e (f_e − 1) / ((ants − 1) Σ f_e), where f_e ants use edge e, and 1 for a single ant.
    The distance between two tours is the number of edges that one has and the other lacks, counted both ways.
    """
    ants, n = tours.shape
    stream = stream_of(seed, cycle, TIES)
    winner, ties, total, shared = 0, 0, 0.0, 0
    for ant in range(ants):
        tag, a = 0, np.uint16(tours[ant, n - 1])
        for step in range(n):
            b = np.uint16(tours[ant, step])
            steps[a] += distances[a, b]
            steps[b] += distances[a, b]
            low, high = _edge(a, b, symmetric)
            tag += tags[low] * tags[n + high]
            shared += 2 * users[low, high]
            users[low, high] += 1
            a = b
        length = 0.0
        for city in range(n):  # city by city, so that rounding does not depend on where the tour begins
            length += steps[city]
            steps[city] = 0
        lengths[ant], hashes[ant] = length / 2, draw(tag, 0)
        total += lengths[ant]
        if lengths[ant] < lengths[winner]:
            ties = 0
        if lengths[ant] <= lengths[winner]:
            ties += 1
            if uniform(stream, ant) * ties < 1:
                winner = ant
    common = 0
    for step in range(len(rewarded)):
        common += min(users[_edge(rewarded[step - 1], rewarded[step], symmetric)], ants)  # two cities: one edge, twice
    if 8 * ants > n:
        users[:] = 0
    else:
        for ant in range(ants):
            for step in range(n):
                users[_edge(tours[ant, step - 1], tours[ant, step], symmetric)] = 0
    similarity = min(shared / ((ants - 1) * ants * n), 1.0) if ants > 1 else 1.0
    return winner, max(total / ants, lengths[winner]), similarity, 2 * (n - common / ants)


@inlined
def _edge(a: int, b: int, symmetric: bool) -> tuple[int, int]:
    return (min(a, b), max(a, b)) if symmetric else (a, b)


@short_kernel
def on_edges(trails: np.ndarray, tours: np.ndarray, amounts: np.ndarray, symmetric: bool) -> None:
    """Add amounts[k] to each edge of the k-th tour, in place. trails is [n, n], tours int16 [k, n]."""
    for k in range(len(amounts)):
        for step in range(tours.shape[1]):
            a, b = tours[k, step - 1], tours[k, step]
            trails[a, b] += amounts[k]
            if symmetric:
                trails[b, a] += amounts[k]

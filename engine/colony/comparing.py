"""Compares the solutions of a cycle in plain Python, for a problem that has no kernel to do it."""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from engine.colony.problem import PreparedProblem
from engine.colony.state import Ants, Cycle
from engine.kernels.random_numbers import TIES, uniforms

# What a solution is made of, when solutions are compared: numbers, or tuples of them for steps or edges.
Parts = set[Any]


def components_of(row: np.ndarray) -> Parts:
    """The parts of a solution that is n booleans."""
    return set(np.flatnonzero(row).tolist())


def compare_ants(
    problem: PreparedProblem,
    last: Cycle,
    picks: np.ndarray,
    solutions: np.ndarray,
    values: np.ndarray,
    parts_of: Callable[[np.ndarray], Parts] = components_of,
) -> Ants:
    """What `PreparedProblem.evaluate` gives, once the solutions' values are known."""
    parts = [parts_of(row) for row in solutions]
    hashes = np.array([hash(tuple(sorted(one))) for one in parts], np.int64)
    best_ant = find_best_ant(problem, last.number + 1, values)
    distance = _mean_distance(parts, parts_of(last.deposits.rewarded)) if last.deposits else math.nan
    failed = np.isnan(values)
    for ant in np.flatnonzero(failed).tolist():  # it has built nothing, so it repeats nothing
        hashes[ant] = hash((-2, last.number, ant))
    if failed.all():
        return Ants(picks, solutions, values, hashes, best_ant, math.nan, 0.0, distance)
    mean_value = float(values[~failed].mean())
    return Ants(picks, solutions, values, hashes, best_ant, mean_value, _similarity(parts), distance)


def find_best_ant(problem: PreparedProblem, cycle: int, values: np.ndarray) -> int:
    """The ant with the best value. Ties fall at random."""
    best_value = np.fmin.reduce(values) if problem.minimize else np.fmax.reduce(values)  # these pass over NaN
    tied = np.flatnonzero(values == best_value)
    if not len(tied):  # every ant has failed
        return 0
    [draw] = uniforms(problem.seed, cycle, TIES, 1)
    return int(tied[int(draw * len(tied))])


def _similarity(parts: list[Parts]) -> float:
    """Σ f (f − 1) / ((ants − 1) Σ f), where f ants hold a part. It is 1 where that is 0 / 0."""
    holders = Counter(part for one in parts for part in one).values()
    shared = sum(count * (count - 1) for count in holders)
    most = (len(parts) - 1) * sum(holders)
    return shared / most if most else 1.0


def _mean_distance(parts: list[Parts], rewarded: Parts) -> float:
    return sum(len(one ^ rewarded) for one in parts) / len(parts)

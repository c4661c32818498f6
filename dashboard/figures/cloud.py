"""The search cloud: each ant's distance from the best solution so far, and its value."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from dashboard.figures.names import is_symmetric
from engine.colony.settings import Settings, Words
from engine.colony.state import Cycle

MOST_ANTS, _CYCLES = 50, 40


def cloud_words(words: Words, ants: int) -> dict[str, Any]:
    """What the cloud means, and the name of its x axis in ever fewer letters."""
    which = "an ant" if ants <= MOST_ANTS else f"one of {MOST_ANTS} ants"
    return {
        "meaning": f"A dot is {which}, and old ones fade. ○ is the best so far.",
        "up": words.value,
        "across": [f"distance from the best {words.solution} so far", "distance from the best", "distance"],
    }


class CloudLog:
    """Keeps the clouds of about 40 cycles, closer together at the start, where a colony changes fastest."""

    def __init__(self, instance: Any, settings: Settings) -> None:
        self._cycles, self._is_tour = settings.cycles, settings.kind.name == "tour"
        self._symmetric = is_symmetric(instance, settings)
        self._kept: list[dict[str, Any]] = []

    def add(self, cycle: Cycle) -> None:
        before, now = (math.ceil(_CYCLES * math.sqrt(k / self._cycles)) for k in (cycle.number - 1, cycle.number))
        if now > before:  # after a rewind, the clouds of the old future go
            self._kept = [*self.between(0, cycle.number - 1), self.cloud(cycle)]

    def between(self, after: int, until: int) -> list[dict[str, Any]]:
        return [cloud for cloud in self._kept if after < cloud["cycle"] <= until]

    def cloud(self, cycle: Cycle) -> dict[str, Any]:
        """Of the first `MOST_ANTS` ants. A distance counts what is in one solution and not in the other."""
        assert cycle.ants and cycle.best
        solutions, best = cycle.ants.solutions[:MOST_ANTS], cycle.best.row
        if self._is_tour:
            following = np.empty(len(best), int)
            following[best] = np.roll(best, -1)
            ends = np.roll(solutions, -1, axis=1)
            shared = (following[solutions] == ends) | (self._symmetric & (following[ends] == solutions))
            distances = 2 * (~shared).sum(axis=1)
        elif best.dtype == bool:
            distances = (solutions != best).sum(axis=1)
        else:
            distances = np.array([len(_steps(row) ^ _steps(best)) for row in solutions])
        values = cycle.ants.values[:MOST_ANTS].tolist()
        return {"cycle": cycle.number, "best": cycle.best.value, "distances": distances.tolist(), "values": values}


def _steps(path: np.ndarray) -> set[tuple[int, int]]:
    """Of a solution to a user's problem that is a path: its picks in order, followed by -1."""
    return set(pairwise([-1, *path[path >= 0].tolist()]))

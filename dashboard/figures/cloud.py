"""The search cloud: each ant's distance from the best solution so far, and its value."""

import math
from typing import Any

import numpy as np

from dashboard.problems import depict
from engine.colony.instance import ProblemInstance
from engine.colony.kind import Words
from engine.colony.settings import Settings
from engine.colony.state import Cycle

MOST_ANTS = 50
_CYCLES = 40

Cloud = dict[str, Any]  # as the browser gets it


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

    def __init__(self, instance: ProblemInstance, settings: Settings) -> None:
        self._instance = instance
        self._settings = settings
        self._kept: tuple[Cloud, ...] = ()

    def add(self, cycle: Cycle) -> None:
        assert cycle.ants and cycle.best
        if self._due_by(cycle.number) > self._due_by(cycle.number - 1) and cycle.best.value < cycle.ants.failed_from:
            earlier = self.until(cycle.number - 1)  # after a rewind, the clouds of the old future go
            self._kept = (*earlier, cloud_of(self._instance, cycle))

    def until(self, cycle: int) -> tuple[Cloud, ...]:
        if not self._kept or self._kept[-1]["cycle"] <= cycle:
            return self._kept
        return tuple(cloud for cloud in self._kept if cloud["cycle"] <= cycle)

    def _due_by(self, cycle: int) -> int:
        return math.ceil(_CYCLES * math.sqrt(cycle / self._settings.cycles))


def cloud_of(instance: ProblemInstance, cycle: Cycle) -> Cloud:
    """Of the first `MOST_ANTS` ants, those with a solution. A distance counts what only one of two holds."""
    assert cycle.ants and cycle.best
    solved = np.flatnonzero(cycle.ants.values[:MOST_ANTS] < cycle.ants.failed_from)
    distances = depict(instance).distances(cycle.ants.solutions[solved], cycle.best.row)
    values = cycle.ants.values[solved].tolist()
    return {"cycle": cycle.number, "best": cycle.best.value, "distances": distances.tolist(), "values": values}

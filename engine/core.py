"""The items that ants decide on: all of them, or a core around the edge of the LP relaxation."""

from dataclasses import dataclass

import numpy as np

from engine.instance import Instance, exact
from engine.parameters import Settings
from engine.relaxation import relax


@dataclass(frozen=True, eq=False)
class Core:
    items: np.ndarray  # those open to the ants, rising
    packed: np.ndarray  # bool [n]: those fixed in every knapsack
    room: np.ndarray  # int64 [m]: what these leave, in whole numbers

    def widen(self, held: np.ndarray) -> np.ndarray:
        """Knapsacks over all items, from knapsacks over the core's."""
        if len(self.items) == len(self.packed):
            return held
        solutions = np.tile(self.packed, (len(held), 1))
        solutions[:, self.items] = held
        return solutions


def choose_core(instance: Instance, settings: Settings, seed: int, cycle: int, best: np.ndarray) -> Core:
    """The core for the cycles after `cycle`, given the best knapsack so far (bool [n])."""
    whole = exact(instance)
    is_open, packed, room = np.ones(instance.n, bool), np.zeros(instance.n, bool), whole.capacities.copy()
    if settings.core != "none":
        reduced = relax(instance).reduced_costs
        for item in np.argsort(np.abs(reduced), kind="stable")[: 50 + 2 * instance.m - 1 : -1]:
            if reduced[item] <= 0:
                is_open[item] = False
            elif (whole.weights[:, item] <= room).all():
                is_open[item], packed[item] = False, True
                room -= whole.weights[:, item]
    return Core(np.flatnonzero(is_open), packed, room)

"""The knapsacks of all ants of a cycle, in arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.colony.crowd import Crowd
from engine.problems.knapsack.core import KnapsackCore
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.partial import PartialKnapsack, in_own_units


class KnapsackCrowd(Crowd):
    def __init__(self, instance: Instance, core: KnapsackCore, empty: PartialKnapsack, ants: int) -> None:
        super().__init__(empty, ants)
        self._instance = instance
        self._in_core = np.isin(np.arange(instance.n), core.items)
        self._weights = whole_numbers(instance).weights
        self._heaviest = self._weights.max(axis=1)
        self._held = np.tile(core.packed, (ants, 1))
        self._left = np.tile(core.room, (ants, 1))  # the room in each resource, in whole numbers

    def take(self, ants: np.ndarray, picks: np.ndarray) -> None:
        for ant, pick in zip(ants.tolist(), picks.tolist(), strict=True):
            self.picks[ant].append(pick)
        self._held[ants, picks] = True
        self.candidates[ants, picks] = False
        self._left[ants] -= self._weights.T[picks]
        tight = (self._left < self._heaviest).any(axis=0)  # in the other resources, every item still fits
        for resource in tight.nonzero()[0]:
            self.candidates &= self._weights[resource] <= self._left[:, resource, None]

    def solution(self, ant: int) -> PartialKnapsack:
        held = self._held[ant].copy()
        picks = np.array(self.picks[ant], int)
        return PartialKnapsack(self._instance, picks, held, self._left[ant].copy(), self._in_core & ~held)

    def more_for_own_rules(self, ants: np.ndarray) -> dict[str, Sequence[Any] | np.ndarray]:
        return {"room": in_own_units(self._instance, self._left.take(ants, axis=0))}

    def rows(self) -> np.ndarray:
        return self._held

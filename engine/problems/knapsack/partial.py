"""A knapsack that an ant is still packing."""

import numpy as np

from engine.colony.problem import PartialSolution
from engine.problems.knapsack.instance import Instance, whole_numbers


class PartialKnapsack(PartialSolution):
    """An ant's knapsack so far. `held` marks its items, and `left` is the room in each resource, in whole numbers."""

    more_for_own_rules = ("room",)

    def __init__(
        self, instance: Instance, picks: np.ndarray, held: np.ndarray, left: np.ndarray, on_offer: np.ndarray
    ) -> None:
        self._instance = instance
        self._held = held
        self._left = left
        self._on_offer = on_offer
        self._weights = whole_numbers(instance).weights
        self.picks = picks
        self.candidates = on_offer & np.logical_and.reduce(self._weights <= left[:, None])
        self.complete = not np.count_nonzero(self.candidates)

    def add(self, pick: int) -> "PartialKnapsack":
        held = self._held.copy()
        on_offer = self._on_offer.copy()
        held[pick] = True
        on_offer[pick] = False
        picks = np.concatenate((self.picks, (pick,)))
        return PartialKnapsack(self._instance, picks, held, self._left - self._weights[:, pick], on_offer)

    def row(self) -> np.ndarray:
        return self._held

    @property
    def room(self) -> np.ndarray:
        """What is left of each resource, in the instance's own units."""
        return in_own_units(self._instance, self._left)

    @property
    def too_big(self) -> dict[int, int]:
        """For each item that no longer fits, the first resource that it would overfill."""
        items = np.flatnonzero(self._on_offer & ~self.candidates)
        resources = (self._weights[:, items] > self._left[:, None]).argmax(axis=0)
        return dict(zip(items.tolist(), resources.tolist(), strict=True))


def in_own_units(instance: Instance, left: np.ndarray) -> np.ndarray:
    """The room in each resource, from whole numbers to the instance's own units."""
    return left * instance.capacities / np.maximum(whole_numbers(instance).capacities, 1)

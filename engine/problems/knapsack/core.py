"""The items that ants decide on: all of them, or a core around the edge of the LP relaxation."""

from dataclasses import dataclass

import numpy as np

from engine.colony.parameters import Settings
from engine.kernels.random_numbers import CORE, uniforms
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax
from engine.problems.knapsack.whole_numbers import WholeNumbers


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
    """The core for the cycles after `cycle`. Every other item stays as it is in `best` (bool [n]).

    An item is in doubt if its reduced cost is near zero, or speaks against what `best` does with it.
    """
    whole = whole_numbers(instance)
    if settings.core == "none":
        return Core(np.arange(instance.n), np.zeros(instance.n, bool), whole.capacities.copy())
    reduced = relax(instance).reduced_costs
    possible = np.less_equal(whole.weights.T, whole.capacities).all(axis=1)
    packed = best.copy() if cycle else _first_guess(whole, reduced, possible)
    luck = uniforms(seed, cycle, CORE, instance.n)  # so that each core differs, and any item has a chance
    certainty = np.where(possible, np.where(packed, reduced, -reduced) * np.cbrt(luck), np.inf)
    items = np.sort(np.lexsort((luck, certainty))[: 56 + 3 * instance.m // 2])
    packed[items] = False
    return Core(items, packed, whole.capacities - whole.weights @ packed)


def _first_guess(whole: WholeNumbers, reduced: np.ndarray, possible: np.ndarray) -> np.ndarray:
    """The items by falling reduced cost, up to the first that does not fit."""
    order = np.flatnonzero(possible)[np.argsort(-reduced[possible], kind="stable")]
    fits = (whole.weights.T[order].cumsum(axis=0) <= whole.capacities).all(axis=1)
    guess = np.zeros(len(reduced), bool)
    guess[order] = np.logical_and.accumulate(fits)
    return guess

"""The items that ants decide on: all of them, or a core around the edge of the LP relaxation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from engine.colony import state
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.kernels.random_numbers import CORE as CORE_DRAWS
from engine.kernels.random_numbers import uniforms
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax
from engine.problems.knapsack.whole_numbers import WholeNumbers


@dataclass(frozen=True, eq=False)
class KnapsackCore(state.Core):
    room: np.ndarray  # int64 [m]: what the packed items leave, in whole numbers

    def narrow(self, solutions: np.ndarray) -> np.ndarray:
        """Knapsacks over the core's items, from knapsacks over all."""
        return solutions if len(self.items) == len(self.packed) else solutions.take(self.items, axis=1)

    def widen(self, held: np.ndarray) -> np.ndarray:
        """Knapsacks over all items, from knapsacks over the core's."""
        if len(self.items) == len(self.packed):
            return held
        solutions = np.tile(self.packed, (len(held), 1))
        solutions[:, self.items] = held
        return solutions


def core_of(instance: Instance, items: np.ndarray, packed: np.ndarray) -> KnapsackCore:
    whole = whole_numbers(instance)
    room = whole.capacities - whole.weights @ packed
    return KnapsackCore(items, packed, items[(whole.weights[:, items] <= room[:, None]).all(axis=0)], room)


class ChooseCore(Protocol):
    def __call__(self, instance: Instance, seed: int, cycle: int, best: state.Solution | None, /) -> KnapsackCore:
        """The core for the cycles after `cycle`. `best` is the run's best knapsack, or None at the start."""


@dataclass(frozen=True, eq=False, kw_only=True)
class CoreRule(Rule[ChooseCore]):
    # The next cycle's core, from this cycle and its new trails. Most rules keep theirs until a restart.
    renew: Callable[[state.CycleSoFar, np.ndarray], state.Core] = lambda now, trails: now.memory.core


CORE = Decision("core", "Core", "Which items the ants decide on.", "none", rule_type=CoreRule)


def needs_trails_on_items(settings: Settings) -> str:
    if not settings.rules.trails.on_components:
        return "A core needs trails on items: the items that it fixes are never picked, so they link to none."
    return ""


@CORE.rule("none", "all items", phrase="searches all items", does_nothing=True)
def all_items(instance: Instance, seed: int, cycle: int, best: state.Solution | None) -> KnapsackCore:
    return core_of(instance, np.arange(instance.n), np.zeros(instance.n, bool))


@CORE.rule(
    "reduced-cost",
    "only the items that the LP relaxation leaves in doubt",
    r"\text{in doubt where } p_j - \sum_i w_i\, r_{ij} \approx 0",
    phrase="searches items in doubt",
    conflict=needs_trails_on_items,
)
def items_in_doubt(instance: Instance, seed: int, cycle: int, best: state.Solution | None) -> KnapsackCore:
    """Those whose reduced cost is near zero, or speaks against what `best` does. The rest stay as in `best`."""
    whole = whole_numbers(instance)
    reduced = relax(instance).reduced_costs
    possible = np.less_equal(whole.weights.T, whole.capacities).all(axis=1)
    packed = best.row.copy() if best else _first_guess(whole, reduced, possible)
    noise = uniforms(seed, cycle, CORE_DRAWS, instance.n)  # so that each core differs, and any item has a chance
    certainty = np.where(possible, np.where(packed, reduced, -reduced) * np.cbrt(noise), np.inf)
    items = np.sort(np.lexsort((noise, certainty))[: 56 + 3 * instance.m // 2])
    packed[items] = False
    return core_of(instance, items, packed)


def _first_guess(whole: WholeNumbers, reduced: np.ndarray, possible: np.ndarray) -> np.ndarray:
    """The items by falling reduced cost, up to the first that does not fit."""
    order = np.flatnonzero(possible)[np.argsort(-reduced[possible], kind="stable")]
    fits = (whole.weights.T[order].cumsum(axis=0) <= whole.capacities).all(axis=1)
    guess = np.zeros(len(reduced), bool)
    guess[order] = np.logical_and.accumulate(fits)
    return guess

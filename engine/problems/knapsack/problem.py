"""The knapsack as the colony sees it."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from engine.colony.problem import CompiledAnts, PreparedProblem
from engine.colony.rules.choice import is_best_or_roulette, is_plain_roulette
from engine.colony.rules.trails import last_item, on_items
from engine.colony.settings import Settings
from engine.colony.state import Ants, Built, Core, Cycle, CycleSoFar, Solution
from engine.kernels.diversity import tag_items, tally
from engine.problems.knapsack.construction import LINKING, Builder
from engine.problems.knapsack.core import CORE, KnapsackCore
from engine.problems.knapsack.crowd import KnapsackCrowd
from engine.problems.knapsack.exact_solver import fill_in_order
from engine.problems.knapsack.heuristics import dynamic, log_static
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.partial import PartialKnapsack

Workspace = TypeVar("Workspace")


class KnapsackProblem(PreparedProblem):
    """A solution is n booleans, true for the items in the knapsack."""

    instance: Instance

    def __init__(self, instance: Instance, seed: int) -> None:
        super().__init__(instance, seed)
        self._whole = whole_numbers(instance)
        self.all_profits = int(self._whole.profits.sum()) / self._whole.profit_scale
        self._nothing = np.zeros(self.n, bool)
        self._tags = np.empty(self.n, np.int64)
        tag_items(self._tags)
        self._workspaces: dict[Any, Any] = {}

    def choose_core(self, settings: Settings, cycle: int, best: Solution | None) -> KnapsackCore:
        return settings.rules.of(CORE).function(self.instance, self.seed, cycle, best)

    def next_core(self, now: CycleSoFar, trails: np.ndarray) -> Core:
        return now.settings.rules.of(CORE).renew(now, trails)

    def empty_solution(self, settings: Settings, core: Core) -> PartialKnapsack:
        assert isinstance(core, KnapsackCore)
        on_offer = self._nothing.copy()
        on_offer[core.items] = True
        return PartialKnapsack(self.instance, np.empty(0, int), core.packed, core.room, on_offer)

    def crowd(self, settings: Settings, core: Core) -> KnapsackCrowd:
        assert isinstance(core, KnapsackCore)
        return KnapsackCrowd(self.instance, core, self.empty_solution(settings, core), settings.ants)

    def quality(self, value: float) -> float:
        return value / (self.all_profits or 1)

    def greedy_value(self) -> float:
        """Items by falling static heuristic, each if it still fits."""
        taken = fill_in_order(self._whole, np.argsort(-log_static(self.instance), kind="stable"))
        return int(self._whole.profits[taken].sum()) / self._whole.profit_scale

    def flaw(self, row: np.ndarray, picks: np.ndarray) -> str:
        if not np.isin(row, (0, 1)).all():
            return "other numbers than 0 and 1. A knapsack is n booleans, true for the items in it"
        loads = self._whole.weights[:, row > 0].sum(axis=1, dtype=object)  # Python's integers cannot overflow
        overfull = np.flatnonzero(loads > self._whole.capacities)
        if not len(overfull):
            return ""
        resource = overfull[0]
        name = self.instance.resource_names[resource]
        capacity = self.instance.capacities[resource]
        used = self.instance.weights[resource] @ row
        return f"an overfull knapsack: it uses {used:.15g} of {name}, whose capacity is {capacity:.15g}"

    def compiled_ants(self, settings: Settings) -> CompiledAnts | None:
        rules = settings.rules
        if not (rules.heuristic.fixed or rules.heuristic.function is dynamic):
            return None
        if is_plain_roulette(rules.choose) and rules.trails.function in LINKING:
            return self._by_roulette
        wears_items = rules.trails.function is on_items and rules.trails.last_used is last_item
        if is_best_or_roulette(rules.choose) and wears_items:
            return self._by_best_or_roulette
        return None

    def _by_roulette(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        return self.workspace(Builder, settings, last).by_roulette(settings, last, first)

    def _by_best_or_roulette(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        return self.workspace(Builder, settings, last).by_best_or_roulette(settings, last, first)

    def evaluate(self, last: Cycle, picks: np.ndarray, solutions: np.ndarray) -> Ants:
        profits = np.empty(len(solutions))
        hashes = np.empty(len(solutions), np.int64)
        rewarded = last.deposits.rewarded if last.deposits else self._nothing
        best_ant, mean, similarity, distance = tally(
            solutions, self._whole.profits, self._whole.profit_scale, self._tags, rewarded, self.seed, last.number + 1,
            np.zeros(self.n, np.int32), profits, hashes,
        )  # fmt: skip
        return Ants(picks, solutions, profits, hashes, best_ant, mean, similarity, distance if last.ants else math.nan)

    def workspace(self, make: Callable[..., Workspace], settings: Settings, last: Cycle) -> Workspace:
        """An object that lays the core's numbers out for a kernel. It is made anew when the core changes."""
        kept = self._workspaces.get(make)
        if kept is None or kept.core is not last.memory.core:
            kept = self._workspaces[make] = make(self.instance, settings, last.memory.core, self.seed, self.halt)
        return kept

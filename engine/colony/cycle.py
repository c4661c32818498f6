"""One cycle of an ant colony. `Colony.cycle` is the papers' pseudo-code."""

import math

import numpy as np

from engine.colony.parameters import Settings
from engine.colony.pheromone import (
    choose_deposits,
    clamp,
    deposit,
    evaporate,
    first_trails,
    next_bounds,
    reset_is_due,
)
from engine.colony.state import Ants, Cycle, Knapsack, Memory
from engine.kernels.diversity import tag_items, tally
from engine.problems.knapsack.construction import Builder
from engine.problems.knapsack.core import choose_core
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.local_search import Improver


class Halted(Exception):
    """Another thread set `halt` in mid-cycle. That cycle is lost, and nothing else."""


class Colony:
    """A cycle depends only on the one before, the settings and the seed. One thread at a time may run it."""

    def __init__(self, instance: Instance, seed: int) -> None:
        self.instance, self.seed = instance, seed
        self.halt = np.zeros(1, bool)
        self._whole = whole_numbers(instance)
        self._all_profits = int(self._whole.profits.sum()) / self._whole.profit_scale
        self._nothing = np.zeros(instance.n, bool)
        self._tags = np.empty(instance.n, np.int64)
        tag_items(self._tags)
        self._builder: Builder | None = None
        self._improver: Improver | None = None

    def start(self, settings: Settings) -> Cycle:
        return Cycle(0, self._blank_memory(settings, 0, self._nothing))

    def cycle(self, last: Cycle, settings: Settings) -> Cycle:
        number, memory = last.number + 1, last.memory

        # Every ant builds a knapsack, guided by the trails and the heuristic.
        ants = self._send_ants(last, settings)

        # Remember the best: of this cycle, since the trails were last reset, and of the run.
        k = ants.winner
        winner = Knapsack(ants.solutions[k].copy(), ants.picks[k].copy(), float(ants.profits[k]), number)
        leader, best = _better(memory.leader, winner), _better(last.best, winner)

        # Evaporate, deposit, clamp.
        deposits = choose_deposits(settings, ants, winner, leader, number - memory.began, self._all_profits)
        bounds = next_bounds(settings, memory, ants, leader, self._all_profits)
        trails = evaporate(memory.trails, settings.rho)
        trails = deposit(trails, settings, deposits)
        if settings.ruled and memory.leader is None:
            trails.fill(math.inf)  # MAX-MIN starts its trails arbitrarily high
        trails = clamp(trails, bounds)

        memory = Memory(memory.began, memory.core, trails, bounds, leader)
        if reset_is_due(settings, ants, number, memory):
            memory = self._blank_memory(settings, number, best.held)
            if settings.ruled:
                memory = memory._replace(trails=memory.trails * bounds.high, bounds=bounds)
        return Cycle(number, memory, ants, best, deposits)

    def _blank_memory(self, settings: Settings, cycle: int, best: np.ndarray) -> Memory:
        core = choose_core(self.instance, settings, self.seed, cycle, best)
        return Memory(cycle, core, *first_trails(settings, self.instance.n, self.seed, cycle), leader=None)

    def _send_ants(self, last: Cycle, settings: Settings) -> Ants:
        number, core = last.number + 1, last.memory.core
        if self._builder is None or self._builder.core is not core:
            self._builder = Builder(self.instance, settings, core, self.seed, self.halt)
            searching = settings.local_search != "none"
            self._improver = Improver(self.instance, settings, core, self.seed, self.halt) if searching else None

        last_picks = last.ants.picks if last.ants and last.memory.leader else None
        picks, held = self._builder.build(settings, last.memory.trails, number, last_picks)
        if self._improver:
            self._improver.improve(settings, held, number, last.best.held if last.best else None)
        if self.halt[0]:
            raise Halted
        solutions = core.widen(held)

        profits, hashes = np.empty(settings.ants), np.empty(settings.ants, np.int64)
        rewarded = last.deposits.rewarded if last.deposits else self._nothing
        winner, mean, similarity, distance = tally(
            solutions, self._whole.profits, self._whole.profit_scale, self._tags, rewarded, self.seed, number,
            np.zeros(self.instance.n, np.int32), profits, hashes,
        )  # fmt: skip
        return Ants(picks, solutions, profits, hashes, winner, mean, similarity, distance if last.ants else math.nan)


def _better(old: Knapsack | None, new: Knapsack) -> Knapsack:
    return new if old is None or new.profit > old.profit else old

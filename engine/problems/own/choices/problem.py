"""One option for each of n things, as the colony sees it. An ant's k-th pick is the option of thing k."""

import math
from functools import cached_property

import numpy as np

from engine.colony.ant import faintest_trail
from engine.colony.comparing import find_best_ant
from engine.colony.problem import CompiledAnts, PartialSolution, PreparedProblem
from engine.colony.rules.choice import is_best_or_roulette, is_plain_roulette
from engine.colony.settings import Settings
from engine.colony.state import Ants, Built, Core, Cycle, Solution
from engine.kernels.options import draw_by_best_or_roulette, draw_by_roulette, tally_choices
from engine.kernels.random_numbers import TIES, uniforms
from engine.problems.own.choices.instance import ChoicesInstance

_LEAST_SHARE = 1e-6  # 1 / 0 is no number, so a value counts as at least this share of the greedy one


class PartialChoices(PartialSolution):
    """The options of the first few things. The candidates are the options of the next."""

    def __init__(self, instance: ChoicesInstance, picks: np.ndarray) -> None:
        self._instance = instance
        self.picks = picks
        self.complete = len(picks) == instance.n
        self.candidates = np.full(instance.options, not self.complete)

    def add(self, pick: int) -> "PartialChoices":
        return PartialChoices(self._instance, np.append(self.picks, pick))

    def row(self) -> np.ndarray:
        return self.picks.astype(np.int16)


class ChoicesProblem(PreparedProblem):
    """A solution is the option of each thing, as int16. The trails are [n, options]."""

    instance: ChoicesInstance

    def __init__(self, instance: ChoicesInstance, seed: int) -> None:
        super().__init__(instance, seed)
        self._powers: tuple[float, np.ndarray] = (math.nan, np.empty(0))  # the last β, and η to that power

    def trail_shape(self, settings: Settings) -> tuple[int, ...]:
        return self.n, self.instance.options

    def choose_core(self, settings: Settings, cycle: int, best: Solution | None) -> Core:
        """Every option of every thing, counted row by row as the trails are."""
        return Core.of_all(self.n * self.instance.options)

    def empty_solution(self, settings: Settings, core: Core) -> PartialChoices:
        return PartialChoices(self.instance, np.empty(0, int))

    def quality(self, value: float) -> float:
        if self.minimize:
            return 1 / max(value, _LEAST_SHARE * (self.greedy_value() or 1))
        return value

    def greedy_value(self) -> float:
        return self._greedy_value

    @cached_property
    def _greedy_value(self) -> float:
        """Ties fall at random, or without a heuristic all things would crowd into option 0."""
        if self.instance.own is None:  # a stored run, which is only shown
            return 1.0
        log_eta = self.instance.log_eta
        draws = uniforms(0, 0, TIES, log_eta.size).reshape(log_eta.shape)
        looks_best = log_eta == log_eta.max(axis=1, keepdims=True)
        return self.instance.value(np.where(looks_best, draws, 0).argmax(axis=1))

    def evaluate(self, last: Cycle, picks: np.ndarray, solutions: np.ndarray) -> Ants:
        ants = len(solutions)
        values = np.empty(ants)
        for ant in range(ants):
            self.check_halt()
            values[ant] = self.instance.value(solutions[ant])
        best_ant = find_best_ant(self, last.number + 1, values)

        hashes = np.empty(ants, np.int64)
        shared = tally_choices(solutions, self.instance.options, hashes)
        similarity = shared / (ants * (ants - 1) * self.n) if ants > 1 else 1.0
        # Two solutions that differ in one thing have two picks that they do not share, one each.
        distance = 2 * np.count_nonzero(solutions != last.deposits.rewarded) / ants if last.deposits else math.nan
        return Ants(picks, solutions, values, hashes, best_ant, float(values.mean()), similarity, distance)

    def components(self, solution: Solution) -> list[int]:
        return solution.row.tolist()

    def flaw(self, row: np.ndarray, picks: np.ndarray) -> str:
        is_option = (row >= 0) & (row < self.instance.options) & (row == np.floor(row))
        if is_option.all():
            return ""
        thing = int(is_option.argmin())
        return f"{row[thing]:g} for thing {thing}, but the options are 0 to {self.instance.options - 1}"

    def compiled_ants(self, settings: Settings) -> CompiledAnts | None:
        rules = settings.rules
        if rules.heuristic.function is not by_its_method and rules.heuristic.log_table is None:
            return None
        if rules.trails.function is not on_options or not rules.first_item.by_score:
            return None
        if is_plain_roulette(rules.choose):
            return self._by_roulette
        if is_best_or_roulette(rules.choose) and rules.trails.last_used is last_option:
            return self._by_best_or_roulette
        return None

    def _by_roulette(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        trails = last.memory.trails
        choices = np.empty((settings.ants, self.n), np.int16)
        draw_by_roulette(
            trails, self._log_eta(settings), self._eta_to_the_beta(settings), settings.alpha, settings.beta,
            faintest_trail(trails), self.seed, last.number + 1, choices,
        )  # fmt: skip
        return Built(choices, choices.copy(), trails)

    def _by_best_or_roulette(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        trails = last.memory.trails.copy()
        choices = np.empty((settings.ants, self.n), np.int16)
        draw_by_best_or_roulette(
            trails, self._log_eta(settings), settings.alpha, settings.beta, faintest_trail(trails), settings.q0,
            settings.xi, last.memory.starting_trail, self.seed, last.number + 1, choices,
        )  # fmt: skip
        return Built(choices, choices.copy(), trails)

    def _log_eta(self, settings: Settings) -> np.ndarray:
        table = settings.rules.heuristic.log_table
        return self.instance.log_eta if table is None else table

    def _eta_to_the_beta(self, settings: Settings) -> np.ndarray:
        """With each row's top scaled to 1. It is kept until β changes."""
        beta, powers = self._powers
        if beta != settings.beta:
            log_eta = self._log_eta(settings)
            powers = np.exp2(settings.beta * (log_eta - log_eta.max(axis=1, keepdims=True)))
            self._powers = (settings.beta, powers)
        return powers


# The rules that the kernels have built in. kind.py offers them.


def by_its_method(instance: ChoicesInstance, settings: Settings, solution: PartialChoices) -> np.ndarray:
    return instance.log_eta[len(solution.picks)]


def on_options(trails: np.ndarray, picks: np.ndarray) -> np.ndarray:
    return trails[len(picks)]


def last_option(problem: PreparedProblem, picks: np.ndarray) -> tuple[int, int]:
    return len(picks) - 1, picks[-1]

"""A user's problem as the colony sees it. All that the user's methods give is checked."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from engine.colony.comparing import Parts, compare_ants, components_of
from engine.colony.problem import CompiledAnts, PreparedProblem
from engine.colony.rules.choice import is_best_or_roulette, is_plain_roulette
from engine.colony.rules.trails import last_item, on_items, on_path
from engine.colony.settings import Settings
from engine.colony.state import Ants, Core, Cycle, Solution
from engine.errors import RuleError
from engine.problems.own.instance import OwnInstance
from engine.problems.own.methods import Methods
from engine.problems.own.order import find_order
from engine.problems.own.partial import PartialOwn
from engine.problems.own.walking import WalkingAnts

_REMEMBERED_ORDERS = 256
_ALMOST_ZERO = 1e-12  # what a value of 0 counts as, where lower is better and quality is 1 / value


class OwnProblem(PreparedProblem):
    """A solution is n booleans, or with trails on a path the picks in order, followed by -1."""

    instance: OwnInstance

    def __init__(self, instance: OwnInstance, seed: int) -> None:
        super().__init__(instance, seed)
        self.ordered = instance.trails == "path"
        self.most_picks = instance.most_picks
        self.has_dead_ends = instance.has_complete or bool(instance.repeatable)
        self.methods = Methods(instance)
        self._buildable_order = lru_cache(_REMEMBERED_ORDERS)(self._search_order)

    def choose_core(self, settings: Settings, cycle: int, best: Solution | None) -> Core:
        if self.instance.own is None:  # a stored run, which is only shown
            return Core.of_all(self.n)
        if self.methods.is_complete([]):
            raise self.methods.complete.mistake("says that a solution is complete before its first pick")
        core = super().choose_core(settings, cycle, best)
        if not len(core.first_candidates):
            raise self.methods.candidates.mistake("offers nothing to start with")
        return core

    def empty_solution(self, settings: Settings, core: Core) -> PartialOwn:
        return self._start()

    def _start(self) -> PartialOwn:
        return PartialOwn(self.instance, self.methods, [])

    def compiled_ants(self, settings: Settings) -> CompiledAnts | None:
        """The walker, which is no kernel but takes a kernel's place."""
        rules = settings.rules
        on_its_items = rules.trails.function is on_items and rules.trails.last_used is last_item
        on_its_path = rules.trails.function is on_path and rules.trails.last_used is last_step
        knows_choice = is_plain_roulette(rules.choose) or is_best_or_roulette(rules.choose)
        if (
            self._walker
            and knows_choice
            and (on_its_items or on_its_path)
            and rules.heuristic.function is by_its_method
        ):
            return self._walker.send_ants
        return None

    @cached_property
    def _walker(self) -> WalkingAnts | None:
        """None for a problem that answers with n booleans and has no dead ends: arrays serve that better."""
        walker = WalkingAnts(self, self.instance, self.methods)
        return walker if self.has_dead_ends or walker.lists_indices else None

    def quality(self, value: float) -> float:
        if math.isnan(value):  # an ant that has failed
            return 0.0
        return 1 / (value or _ALMOST_ZERO) if self.minimize else value

    def greedy_value(self) -> float:
        """1 stands in where the greedy ant fails or gets 0, since it then tells nothing of the scale."""
        if self.instance.own is None:
            return 1.0
        picks = self._walker.greedy_picks() if self._walker else self._greedy_picks()
        return (self.methods.value_of(picks) if picks else 0.0) or 1.0

    def _greedy_picks(self) -> list[int]:
        solution = self._start()
        while not solution.complete:
            looks = np.where(solution.candidates, solution.log_eta(), -np.inf)
            solution = solution.add(int(looks.argmax()))
        return solution.picks.tolist()

    def evaluate(self, last: Cycle, picks: np.ndarray, solutions: np.ndarray) -> Ants:
        orders = [self._listed(row, order) for row, order in zip(solutions, picks, strict=True)]
        if last.best is None and not any(orders):
            raise RuleError(self._why_all_failed(len(orders)))
        values = np.array([self.methods.value_of(order) if order else math.nan for order in orders])
        return compare_ants(self, last, picks, solutions, values, self._steps if self.ordered else components_of)

    def _why_all_failed(self, ants: int) -> str:
        causes = []
        if self.instance.has_complete:
            causes.append("complete(picks) may never be true, or the way may be too hard to find for so few ants")
        if self.instance.repeatable:
            causes.append(
                f"an ant fails after {self.most_picks:,} picks, so candidates(picks) must let it come to an end"
            )
        return (
            f"No ant of {ants:,} found a solution of {self.instance.name}, so the colony has nothing to learn from: "
            f"{'; and '.join(causes)}."
        )

    def components(self, solution: Solution) -> list[int]:
        return self._listed(solution.row, solution.picks)

    def flaw(self, row: np.ndarray, picks: np.ndarray) -> str:
        if not np.isin(row, np.arange(-1, self.n) if self.ordered else (0, 1)).all():
            return "numbers that are no solution: give it back in the form in which it came"
        if self.ordered:
            return self._flaw_in_order(row[row >= 0].astype(int).tolist())
        if _holds_just(row, picks):
            return ""
        components = _ant_s_order_first(row, picks)
        if self._buildable_order(components) is not None:
            return ""
        return f"{self._flaw_in_order(components)}. antlab found no other order of its components that works"

    def _flaw_in_order(self, picks: Sequence[int]) -> str:
        solution = self._start()
        for pick in picks:
            if not solution.candidates[pick]:
                return f"a solution that no ant could build: {pick} is no candidate after {solution.picks.tolist()}"
            solution = solution.add(pick)
        return "" if solution.complete else "a solution that is not complete"

    def _listed(self, row: np.ndarray, picks: np.ndarray) -> list[int]:
        """A solution's components, in an order in which an ant could pick them."""
        if self.ordered:
            return row[row >= 0].tolist()
        if _holds_just(row, picks):
            return picks[picks >= 0].tolist()
        order = self._buildable_order(_ant_s_order_first(row, picks))
        if order is None:  # `flaw` has found one before
            raise self.methods.candidates.mistake("gave two different answers for the same picks")
        return list(order)

    def _search_order(self, components: tuple[int, ...]) -> tuple[int, ...] | None:
        """An order in which an ant could pick just these components, as near to the given one as is easily found."""
        start = self._start()
        return find_order(start, components) or find_order(start, sorted(components))

    def _steps(self, row: np.ndarray) -> Parts:
        """The steps from one pick to the next, which the measures count as they count edges on a tour."""
        before_the_first = self.n
        steps = pairwise([before_the_first, *row[row >= 0].tolist()])
        if self.instance.symmetric:
            return {(start, end) if start < end else (end, start) for start, end in steps}
        return set(steps)


def _holds_just(row: np.ndarray, picks: np.ndarray) -> bool:
    """Whether a set is the one that the ant picked."""
    return np.array_equal(row > 0, np.bincount(picks[picks >= 0], minlength=len(row)) > 0)


def _ant_s_order_first(row: np.ndarray, picks: np.ndarray) -> tuple[int, ...]:
    """The components of a set: first those that the ant picked, in its order, then those that local search added."""
    in_order = dict.fromkeys([*picks[picks >= 0].tolist(), *np.flatnonzero(row).tolist()])
    return tuple(component for component in in_order if row[component])


# The two rules that the walker has built in. kind.py offers them.


def by_its_method(instance: OwnInstance, settings: Settings, solution: PartialOwn) -> np.ndarray:
    return solution.log_eta()


def last_step(problem: OwnProblem, picks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The step to the last pick, and on a symmetric problem the step back too."""
    step = picks[-2:] if len(picks) > 1 else picks[:0]
    return (step, step[::-1]) if problem.instance.symmetric else (step[:1], step[1:])

"""A user's problem as the colony sees it. The plain ants solve it, and all that the user's methods give is checked."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from engine.colony.comparing import Parts, compare_ants, components_of
from engine.colony.problem import PartialSolution, PreparedProblem
from engine.colony.settings import Settings
from engine.colony.state import Ants, Core, Cycle, Solution
from engine.own_code.rules import checked_log_eta
from engine.problems.own.instance import OwnInstance
from engine.problems.own.order import find_order

_REMEMBERED_ORDERS = 256


class OwnProblem(PreparedProblem):
    """A solution is n booleans, or with trails on a path the picks in order, followed by -1."""

    instance: OwnInstance

    def __init__(self, instance: OwnInstance, seed: int) -> None:
        super().__init__(instance, seed)
        self.ordered = instance.trails == "path"
        self.candidates = instance.methods["candidates"]
        self.value = instance.methods["value"]
        self.heuristic = instance.methods["heuristic"]
        self._buildable_order = lru_cache(_REMEMBERED_ORDERS)(self._search_order)

    def choose_core(self, settings: Settings, cycle: int, best: Solution | None) -> Core:
        if self.instance.own is None:  # a stored run, which is only shown
            return Core.of_all(self.n)
        core = super().choose_core(settings, cycle, best)
        if not len(core.first_candidates):
            raise self.candidates.mistake("offers nothing to start with")
        return core

    def empty_solution(self, settings: Settings, core: Core) -> "PartialOwn":
        return PartialOwn(self, [])

    def quality(self, value: float) -> float:
        return 1 / value if self.minimize else value

    def greedy_value(self) -> float:
        if self.instance.own is None:
            return 1.0
        solution = PartialOwn(self, [])
        while not solution.complete:
            looks = np.where(solution.candidates, solution.log_eta(), -np.inf)
            solution = solution.add(int(looks.argmax()))
        return self._value(solution.picks.tolist())

    def evaluate(self, last: Cycle, picks: np.ndarray, solutions: np.ndarray) -> Ants:
        orders = [self._listed(row, order) for row, order in zip(solutions, picks, strict=True)]
        values = np.array([self._value(order) for order in orders])
        return compare_ants(self, last, picks, solutions, values, self._steps if self.ordered else components_of)

    def components(self, solution: Solution) -> list[int]:
        return self._listed(solution.row, solution.picks)

    def flaw(self, row: np.ndarray, picks: np.ndarray) -> str:
        if not np.isin(row, np.arange(-1, self.n) if self.ordered else (0, 1)).all():
            return "numbers that are no solution: give it back in the form in which it came"
        if self.ordered:
            return self._flaw_in_order(row[row >= 0].astype(int).tolist())
        components = _ant_s_order_first(row, picks)
        if components == _picked(picks) or self._buildable_order(components) is not None:
            return ""
        return f"{self._flaw_in_order(components)}. antlab found no other order of its components that works"

    def _flaw_in_order(self, picks: Sequence[int]) -> str:
        solution = PartialOwn(self, [])
        for pick in picks:
            if not solution.candidates[pick]:
                return f"a solution that no ant could build: {pick} is no candidate after {solution.picks.tolist()}"
            solution = solution.add(pick)
        return "" if solution.complete else "a solution that is not complete"

    def _listed(self, row: np.ndarray, picks: np.ndarray) -> list[int]:
        """A solution's components, in an order in which an ant could pick them."""
        if self.ordered:
            return row[row >= 0].tolist()
        components = _ant_s_order_first(row, picks)
        if components == _picked(picks):
            return list(components)
        order = self._buildable_order(components)
        if order is None:  # `flaw` has found one before
            raise self.candidates.mistake("gave two different answers for the same picks")
        return list(order)

    def _search_order(self, components: tuple[int, ...]) -> tuple[int, ...] | None:
        """An order in which an ant could pick just these components, as near to the given one as is easily found."""
        start = PartialOwn(self, [])
        return find_order(start, components) or find_order(start, sorted(components))

    def _steps(self, row: np.ndarray) -> Parts:
        """The steps from one pick to the next, which the measures count as they count edges on a tour."""
        before_the_first = self.n
        return set(pairwise([before_the_first, *row[row >= 0].tolist()]))

    def _value(self, picks: list[int]) -> float:
        value = float(self.value.numbers(self.value(list(picks)), ()))
        if not 0 < value < math.inf:
            shown = "NaN" if math.isnan(value) else f"{value:g}"
            raise self.value.mistake(f"returned {shown} for the picks {str(picks)[:80]}. A value must be above 0")
        return value


def _picked(picks: np.ndarray) -> tuple[int, ...]:
    return tuple(picks[picks >= 0].tolist())


def _ant_s_order_first(row: np.ndarray, picks: np.ndarray) -> tuple[int, ...]:
    """The components of a set: first those that the ant picked, in its order, then those that local search added."""
    in_order = dict.fromkeys([*_picked(picks), *np.flatnonzero(row).tolist()])
    return tuple(component for component in in_order if row[component])


class PartialOwn(PartialSolution):
    """An ant's picks so far, with the candidates that the user's method offers after them."""

    def __init__(self, problem: OwnProblem, picks: list[int]) -> None:
        self._problem = problem
        self.picks = np.array(picks, int)
        method = problem.candidates
        offered = method.numbers(method(list(picks)), (problem.n,))
        self.candidates = offered == 1
        count = np.count_nonzero(self.candidates)
        if count != np.count_nonzero(offered):
            raise method.misuse(f"returned other numbers than 0 and 1, but must return {problem.n} booleans")
        again = self.candidates[self.picks]
        if np.count_nonzero(again):
            raise method.mistake(f"offers {self.picks[again][0]}, which is already picked. Nothing is picked twice")
        self.complete = not count

    def add(self, pick: int) -> "PartialOwn":
        return PartialOwn(self._problem, [*self.picks.tolist(), pick])

    def log_eta(self) -> np.ndarray:
        method = self._problem.heuristic
        with np.errstate(divide="ignore", invalid="ignore"):
            return checked_log_eta(method, method(self.picks.tolist()), self.candidates, "component")

    def row(self) -> np.ndarray:
        if self._problem.ordered:
            return np.pad(self.picks, (0, self._problem.n - len(self.picks)), constant_values=-1).astype(np.int16)
        return np.bincount(self.picks, minlength=self._problem.n) > 0

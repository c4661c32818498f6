"""The ways to improve a knapsack once an ant has built it."""

import numpy as np

from engine.colony.rules import local_search
from engine.colony.rules.rule import Decision
from engine.colony.settings import Settings
from engine.colony.state import Built, Cycle
from engine.problems.knapsack.exchange import Exchanger
from engine.problems.knapsack.problem import KnapsackProblem
from engine.problems.knapsack.tabu_search import Walker

LOCAL_SEARCH: Decision[local_search.LocalSearchRule[KnapsackProblem]] = local_search.LOCAL_SEARCH.copy()
_SWAP = r"\text{the new swap of least overfill} + \text{missing profit} - \text{reduced costs held}"


@LOCAL_SEARCH.rule("once", "the best exchange of one item for one or two", phrase="local search")
def exchange_once(problem: KnapsackProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    return problem.workspace(Exchanger, settings, last).improve(built.solutions, repeat=False)


@LOCAL_SEARCH.rule("repeat", "exchanges of one item for one or two, until none gains", phrase="repeated local search")
def exchange_repeatedly(problem: KnapsackProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    return problem.workspace(Exchanger, settings, last).improve(built.solutions, repeat=True)


@LOCAL_SEARCH.rule(
    "walk", "the best ant alone swaps on and on, also through overfull knapsacks", _SWAP, phrase="long tabu search"
)
def long_walk(problem: KnapsackProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    return _tabu_walk(problem, settings, last, built.solutions, steps=5000)


@LOCAL_SEARCH.rule(
    "short-walk",
    "the best ant alone makes up to 1,000 swaps, also through overfull knapsacks",
    _SWAP,
    phrase="short tabu search",
)
def short_walk(problem: KnapsackProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    return _tabu_walk(problem, settings, last, built.solutions, steps=1000)


def _tabu_walk(
    problem: KnapsackProblem, settings: Settings, last: Cycle, solutions: np.ndarray, steps: int
) -> np.ndarray:
    walker = problem.workspace(Walker, settings, last)
    held = walker.core.narrow(solutions)
    ant = np.argmax(held @ walker.profits)
    walker.walk(held[ant], last.number + 1, last.best.row if last.best else None, steps)
    walked = walker.core.widen(held[ant, None])
    solutions[ant] = problem.workspace(Exchanger, settings, last).improve(walked, repeat=True)[0]
    return solutions

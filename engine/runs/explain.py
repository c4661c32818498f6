"""The numbers behind one ant's choices and one update of the trails.

The picks and trails are the run's own. The kernels do not keep the odds, so the plain ant works them out again.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from engine.colony.ant import Ant, faintest_trail
from engine.colony.problem import PreparedProblem
from engine.colony.settings import Settings
from engine.colony.state import Cycle, CycleSoFar


@dataclass(frozen=True)
class Choice:
    """One step of one ant. The arrays have an entry for each candidate."""

    solution: Any  # the problem's partial solution before the pick
    candidates: np.ndarray
    tau: np.ndarray
    log_eta: np.ndarray  # log₂ η
    probability: np.ndarray  # under a user's own `choose`, only each score's share of them all
    by_rule: bool  # false for a first pick that the variant gives the ant
    pick: int | None  # None when the solution is complete


def picks_of(cycle: Cycle, ant: int) -> np.ndarray:
    """What an ant picked, in order, before any local search."""
    assert cycle.ants
    picks = cycle.ants.picks[ant]
    return picks[picks >= 0].astype(int)


def explain_ant(
    problem: PreparedProblem, settings: Settings, before: Cycle, after: Cycle, ant: int
) -> Iterator[Choice]:
    """Each pick that an ant made in the cycle `after`, and last its complete solution, which has no candidates."""
    trails, faintest = before.memory.trails, faintest_trail(before.memory.trails)
    others = {}  # they matter only where ants change the trails as they go
    if settings.rules.choose.after_pick:
        trails = trails.copy()
        others = {k: Ant(problem, settings, before, trails, k) for k in range(settings.ants) if k != ant}
    twin = Ant(problem, settings, before, trails, ant)

    def move(some: range, step: int) -> None:
        for k in some if others else ():
            for pick in picks_of(after, k)[step : step + 1].tolist():
                others[k].take(pick)

    given = settings.rules.first_item.function(settings, before)
    for step, pick in enumerate([*picks_of(after, ant).tolist(), None]):
        move(range(ant), step)
        by_rule, candidates = step > 0 or not given.size, np.flatnonzero(twin.solution.candidates)
        # A user's function is asked only where the run asked it. Its own way to choose has no odds that we could know.
        if pick is None or (settings.rules.heuristic.own and not by_rule):
            tau, log_eta, probability = np.ones(len(candidates)), *np.zeros((2, len(candidates)))
        else:
            _, tau, log_eta, scores = twin.weigh(faintest)
            choose = settings.rules.choose
            probability = scores / scores.sum() if choose.own else choose.function(scores, twin)
        if not by_rule and pick is not None:
            offered = np.isin(candidates, given if given.ndim == 1 else given[ant])
            probability = offered / offered.sum()
        yield Choice(twin.solution, candidates, tau, log_eta, probability, by_rule, pick)
        if pick is not None:
            twin.take(pick)
        move(range(ant + 1, settings.ants), step)


def explain_choice(
    problem: PreparedProblem, settings: Settings, before: Cycle, after: Cycle, ant: int, step: int
) -> Choice:
    """`step` counts from 0 up to the number of picks."""
    return next(islice(explain_ant(problem, settings, before, after, ant), step, None))


@dataclass(frozen=True)
class Update:
    """The trails at each stage of a cycle's update."""

    before: np.ndarray
    worn: np.ndarray  # by the ants as they built; in most variants the same as before
    evaporated: np.ndarray
    deposited: np.ndarray
    after: np.ndarray
    filled: bool  # MAX-MIN's first update, which puts every trail at τmax
    reset: bool


def explain_update(problem: PreparedProblem, settings: Settings, before: Cycle, after: Cycle) -> Update:
    assert after.ants and after.best and after.deposits
    best = problem.better(before.memory.best, after.ants.solution(after.ants.best_ant, after.number))
    now = CycleSoFar(problem, settings, after.number, before.memory, after.ants, best, after.best)
    worn = before.memory.trails if after.worn_trails is None else after.worn_trails
    if settings.rules.update.own:  # its stages are its secret
        return Update(before.memory.trails, worn, worn, worn, after.memory.trails, False, not after.memory.best)
    evaporated = settings.rules.evaporation.function(now, worn, after.deposits)
    deposited = evaporated.copy()
    settings.rules.trails.deposit(problem, deposited, after.deposits)
    filled = settings.starts_at_tau_max and before.memory.best is None
    return Update(before.memory.trails, worn, evaporated, deposited, after.memory.trails, filled, not after.memory.best)

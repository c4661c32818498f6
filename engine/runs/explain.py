"""The numbers behind one ant's choices and one update of the trails.

The picks and trails are the run's own. The kernels do not keep the odds, so the plain ant works them out again.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from engine.colony.ant import Ant, faintest_trail
from engine.colony.memory import note_the_best
from engine.colony.problem import PreparedProblem
from engine.colony.rules.update import lands_on_tau_max
from engine.colony.settings import Settings
from engine.colony.state import Cycle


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
    """Each pick in an ant's solution of the cycle `after`, and last that solution, which has no candidates.

    Picks that the ant took back are left out. The others have the odds of the very draw that made them.
    """
    choices = _explain_moves(problem, settings, before, after, ant)
    if after.moves is None:
        return choices
    kept: list[Choice] = []
    for choice in choices:
        kept[len(choice.solution.picks) :] = [choice]
    return iter(kept)


def moves_of(cycle: Cycle, ant: int) -> np.ndarray:
    """All that an ant picked, in order, with the picks that it took back."""
    if cycle.moves is None:
        return picks_of(cycle, ant)
    moves = cycle.moves[ant]
    return moves[moves >= 0].astype(int)


def _explain_moves(
    problem: PreparedProblem, settings: Settings, before: Cycle, after: Cycle, ant: int
) -> Iterator[Choice]:
    trails = before.memory.trails
    faintest = faintest_trail(trails)
    others = []  # they matter only where ants change the trails as they go
    if settings.rules.choose.after_pick:
        trails = trails.copy()
        others = [Ant(problem, settings, before, trails, k) for k in range(settings.ants) if k != ant]
    twin = Ant(problem, settings, before, trails, ant)
    first_options = settings.rules.first_item.function(settings, before)
    if first_options.ndim == 2:
        first_options = first_options[ant]

    for step, pick in enumerate([*moves_of(after, ant).tolist(), None]):
        _repeat_step(others[:ant], after, step)
        given = first_options if step == 0 and first_options.size else None
        yield _choice(twin, faintest, pick, given)
        if pick is not None:
            twin.take(pick)
        _repeat_step(others[ant:], after, step)


def _repeat_step(ants: list[Ant], cycle: Cycle, step: int) -> None:
    """Have the ants make the picks that they made at that step of the cycle."""
    for ant in ants:
        picks = moves_of(cycle, ant.number)
        if step < len(picks):
            ant.take(int(picks[step]))


def _choice(ant: Ant, faintest: float, pick: int | None, given: np.ndarray | None) -> Choice:
    """The numbers behind an ant's next pick. `given` has its options if that is a first pick drawn by lot."""
    rules = ant.settings.rules
    by_rule = given is None
    candidates = np.flatnonzero(ant.solution.candidates)
    if pick is None or (rules.heuristic.own and not by_rule):  # a user's function is asked only where the run asked it
        tau = np.ones(len(candidates))
        log_eta = np.zeros(len(candidates))
        probability = np.zeros(len(candidates))
    else:
        _, tau, log_eta, scores = ant.weigh(faintest)
        # A user's own way to choose has no odds that we could know.
        probability = scores / scores.sum() if rules.choose.own else rules.choose.function(scores, ant)
    if given is not None and pick is not None:
        offered = np.isin(candidates, given)
        probability = offered / offered.sum()
    return Choice(ant.solution, candidates, tau, log_eta, probability, by_rule, pick)


def explain_choice(
    problem: PreparedProblem, settings: Settings, before: Cycle, after: Cycle, ant: int, step: int
) -> Choice:
    """One step of `explain_ant`. `step` counts from 0 up to the number of picks."""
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
    """Work out again how the trails of `before` became those of `after`."""
    assert after.ants and after.deposits
    rules = settings.rules
    now = note_the_best(problem, settings, before, after.ants)
    worn = before.memory.trails if after.worn_trails is None else after.worn_trails
    reset = after.memory.best is None
    if not rules.update.in_stages:
        return Update(before.memory.trails, worn, worn, worn, after.memory.trails, filled=False, reset=reset)
    evaporated = rules.evaporation.function(now, worn, after.deposits)
    deposited = evaporated.copy()
    rules.trails.deposit(problem, deposited, after.deposits)
    return Update(before.memory.trails, worn, evaporated, deposited, after.memory.trails, lands_on_tau_max(now), reset)

"""The numbers behind one ant's choice and one update of the trails, in plain NumPy.

The picks and trails are the run's own. Only the scores, which the kernels do not keep, are worked out again.
"""

from dataclasses import dataclass

import numpy as np

from engine.colony.parameters import Settings
from engine.colony.pheromone import deposit, evaporate
from engine.colony.state import Cycle
from engine.problems.knapsack.heuristics import FAINTEST, log_heuristic
from engine.problems.knapsack.instance import Instance, whole_numbers


@dataclass(frozen=True)
class Choice:
    """One step of one ant. The arrays from `factor` on have an entry for each candidate."""

    held: np.ndarray  # the items picked so far, in order
    room: np.ndarray  # what is left of each resource
    too_big: dict[int, int]  # unchosen item: the first resource in which it no longer fits
    candidates: np.ndarray
    factor: np.ndarray  # F
    log_eta: np.ndarray  # log₂ η
    log_score: np.ndarray  # log₂ (F^α · η^β)
    probability: np.ndarray
    by_rule: bool  # false for a first item that the variant gives the ant
    pick: int | None  # None when nothing fits any more


def picks_of(before: Cycle, after: Cycle, ant: int) -> np.ndarray:
    """The items that an ant of cycle `after` picked, in order, before any local search."""
    assert after.ants
    places = after.ants.picks[ant]
    return before.memory.core.items[places[places >= 0]]


def explain_choice(instance: Instance, settings: Settings, before: Cycle, after: Cycle, ant: int, step: int) -> Choice:
    """`step` counts from 0 up to the number of picks, where the ant finds that nothing fits."""
    picks, core, whole = picks_of(before, after, ant), before.memory.core, whole_numbers(instance)
    held = picks[:step]
    left = core.room - whole.weights[:, held].sum(axis=1)
    room = left * instance.capacities / np.maximum(whole.capacities, 1)
    unchosen = np.setdiff1d(core.items, held)
    short = whole.weights[:, unchosen] > left[:, None]
    fits = ~short.any(axis=0)
    candidates = unchosen[fits]
    too_big = dict(zip(unchosen[~fits].tolist(), short.argmax(axis=0)[~fits].tolist(), strict=True))

    trails = before.memory.trails
    faintest = max(trails.max(), 1e-270) * FAINTEST
    if settings.trails == "items":
        factor = np.maximum(trails[candidates], faintest)
    elif step == 0:
        factor = np.ones(len(candidates))
    else:
        sources = held if settings.trails == "pairs" else held[-1:]
        factor = np.maximum(trails[np.ix_(sources, candidates)], faintest).sum(axis=0)
    log_eta = log_heuristic(instance, settings, room)[candidates]
    log_score = settings.alpha * np.log2(factor) + settings.beta * log_eta

    pick = int(picks[step]) if step < len(picks) else None
    by_rule = step > 0 or settings.first_item == "rule"
    if by_rule:
        weight = np.exp2(log_score - log_score.max(initial=-np.inf))
    elif settings.first_item == "uniform":
        weight = np.ones(len(candidates))
    elif before.ants and before.memory.leader:
        weight = np.isin(candidates, picks_of(before, before, ant)).astype(float)
    else:
        weight = (candidates == pick).astype(float)
    return Choice(held, room, too_big, candidates, factor, log_eta, log_score, weight / weight.sum(), by_rule, pick)


@dataclass(frozen=True)
class Update:
    """The trails at each stage of a cycle's update."""

    before: np.ndarray
    evaporated: np.ndarray
    deposited: np.ndarray
    after: np.ndarray
    filled: bool  # MAX-MIN's first update, which puts every trail at τmax
    reset: bool


def explain_update(settings: Settings, before: Cycle, after: Cycle) -> Update:
    assert after.deposits
    evaporated = evaporate(before.memory.trails, settings.rho)
    deposited = deposit(evaporated.copy(), settings, after.deposits)
    filled = settings.ruled and before.memory.leader is None
    return Update(before.memory.trails, evaporated, deposited, after.memory.trails, filled, not after.memory.leader)

"""A cycle's update of the trails in words, stage by stage."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from dashboard.live.scenes.depiction import Depiction
from dashboard.wording.text import short
from engine.colony.settings import Settings
from engine.colony.state import Core, Cycle, Solution
from engine.runs.explain import Update


class TrailStage(NamedTuple):
    code: str
    sentence: str
    trails: np.ndarray  # once it is done
    walks: Sequence[list[int]] = ()  # of those who lay pheromone in it


def trail_stages(
    depiction: Depiction, problem: Any, settings: Settings, cycle: Cycle, update: Update
) -> Iterator[TrailStage]:
    yield TrailStage("evaporate: τ ← (1 − ρ) · τ", _evaporation(settings), update.evaporated)
    yield _deposit(depiction, problem, settings, cycle, update)
    if settings.bounds != "none" and not update.reset:
        yield TrailStage("bound:     τmin ≤ τ ≤ τmax", _bounds(cycle, update), update.after)
    if update.reset:
        text = f"The colony restarts {settings.rules.reset.meaning}: it forgets its trails, and keeps its best so far."
        yield TrailStage("restart:   forget the trails", text, update.after)


def _evaporation(settings: Settings) -> str:
    if not settings.rho:
        return "With ρ = 0 nothing evaporates, so the colony never forgets."
    text = f"{100 * settings.rho:g}% of the pheromone τ evaporates from {settings.rules.evaporation.meaning}"
    return f"{text}, so old choices fade." + " That is too little to see, but it adds up." * (settings.rho < 0.05)


def _deposit(depiction: Depiction, problem: Any, settings: Settings, cycle: Cycle, update: Update) -> TrailStage:
    assert cycle.deposits
    code, deposits, amounts = "deposit:   τ ← τ + Δ", cycle.deposits, cycle.deposits.amounts
    if not len(amounts):
        return TrailStage(code, "Nobody lays pheromone, so this colony learns nothing.", update.deposited)
    walks = []
    for row, picks in zip(deposits.solutions, deposits.picks, strict=True):
        held, picked = problem.components(Solution(row, picks, 0, 0)), picks[picks >= 0].tolist()
        walks.append(picked if not depiction.is_tour and {*picked} == {*held} else held)
    low, high = f"{amounts.min():.3g}", f"{amounts.max():.3g}"
    laid = f"Δ = {low}" if low == high else f"Δ from {low} to {high}"
    text = f"Pheromone is laid by {settings.rules.depositor.meaning}: {laid}. Later ants are drawn to these picks."
    return TrailStage(code, text, update.deposited, walks)


def _bounds(cycle: Cycle, update: Update) -> str:
    low, high, _ = cycle.memory.bounds
    if update.filled:
        return f"Now that τmax = {high:.3g} is known, every trail starts there. MAX-MIN does this once, to explore."
    text = f"Trails are kept between {low:.3g} and {high:.3g}, so that no pick takes over and none dies out."
    cut, raised = (update.after < update.deposited).any(), (update.after > update.deposited).any()
    if not cut and not raised:
        return f"{text} All are within these bounds now."
    return f"{text} Some are {' and some are '.join(['cut down'] * int(cut) + ['raised'] * int(raised))}."


def sample_trails(depiction: Depiction, settings: Settings, core: Core, update: Update) -> dict[str, tuple[int, ...]]:
    """A few trails to follow in numbers, by name: the strongest and weakest that gain, and that do not."""
    gains, counts = update.deposited > update.evaporated, np.zeros(depiction.n, bool)
    counts[core.items] = True
    counts = counts if gains.ndim == 1 else ~np.eye(depiction.n, dtype=bool)
    samples: dict[str, tuple[int, ...]] = {}
    for among, sign in product((gains & counts, ~gains & counts), (1, -1)):
        if among.any():
            cell = np.unravel_index(np.where(among, sign * update.before, -np.inf).argmax(), among.shape)
            joint = " + " if settings.trails == "pairs" else " → "
            samples[f"trail of {joint.join(short(depiction.names[int(k)], 14) for k in cell)}"] = tuple(map(int, cell))
    return samples

"""A cycle's update of the trails in words, stage by stage."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from dashboard.live.scenes.guidance import effect_of_pheromone, has_trails
from dashboard.problems.depiction import Depiction
from dashboard.wording.text import short
from engine.colony.settings import Settings
from engine.colony.state import BEST_SO_FAR, Core, Cycle, Solution
from engine.runs.explain import Update


class TrailStage(NamedTuple):
    code: str
    sentence: str
    trails: np.ndarray  # once it is done
    walks: Sequence[list[int]] = ()  # of those who lay pheromone in it


def trail_stages(
    depiction: Depiction, problem: Any, settings: Settings, cycle: Cycle, update: Update
) -> Iterator[TrailStage]:
    if settings.rules.update.own:
        text = (
            f"The next trails come from {settings.rules.update.meaning}. It stands for evaporation, deposit and bounds."
        )
        yield TrailStage("update the trails, your way", text, update.worn if update.reset else update.after)
    elif not has_trails(settings):
        yield TrailStage("lay no pheromone", "This colony learns nothing: every cycle is like the first.", update.after)
    else:
        yield TrailStage("evaporate: τ ← (1 − ρ) · τ", _evaporation(settings), update.evaporated)
        yield _deposit(depiction, problem, settings, cycle, update)
        if settings.rules.bounds.cuts and not update.reset:
            yield TrailStage("bound:     τmin ≤ τ ≤ τmax", _bounds(cycle, update), update.after)
    if update.reset:
        text = f"The colony restarts {settings.rules.reset.meaning}: it forgets its trails, and keeps its best so far."
        yield TrailStage("restart:   forget the trails", text, update.after)


def _evaporation(settings: Settings) -> str:
    if not settings.rho:
        return "The share ρ of the pheromone τ evaporates. Here ρ is 0, so nothing does."
    text = f"ρ = {100 * settings.rho:g}% of the pheromone τ evaporates from {settings.rules.evaporation.meaning}."
    if settings.rules.evaporation.everywhere:
        text += " So old choices fade, unless they get fresh pheromone."
    if settings.rho < 0.05:
        text += " It is too little to see, but it adds up."
    return text


def _deposit(depiction: Depiction, problem: Any, settings: Settings, cycle: Cycle, update: Update) -> TrailStage:
    assert cycle.deposits
    code = "deposit:   τ ← τ + Δ"
    deposits = cycle.deposits
    amounts = deposits.amounts
    if not len(amounts):
        return TrailStage(code, "Nobody lays pheromone, so this colony learns nothing.", update.deposited)
    walks = []
    for row, picks in zip(deposits.solutions, deposits.picks, strict=True):
        held = problem.components(Solution(row, picks, 0, 0))
        picked = picks[picks >= 0].tolist()
        walks.append(depiction.dots(picked if row.dtype == bool and {*picked} == {*held} else held))
    least = f"{amounts.min():.3g}"
    most = f"{amounts.max():.3g}"
    amount = least if least == most else f"{least} to {most}"
    where = _where_laid(depiction, settings, whose="their" if len(walks) > 1 else "its")
    text = (
        f"Fresh pheromone comes from {settings.rules.depositor.meaning}: "
        f"Δ\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{amount} on {where}. In later cycles, {effect_of_pheromone(settings)}."
    )
    if BEST_SO_FAR in deposits.weights and cycle.memory.began not in (0, cycle.number):
        text += " The best so far counts from the last restart."
    return TrailStage(code, text, update.deposited, walks)


def _where_laid(depiction: Depiction, settings: Settings, whose: str) -> str:
    if settings.rules.trails.on_components:
        return f"each of {whose} {depiction.words.components}"
    if settings.rules.trails.on_pairs:
        return f"each pair of {whose} picks"
    return f"each step of {whose} way"


def _bounds(cycle: Cycle, update: Update) -> str:
    low, high, _ = cycle.memory.bounds
    if update.filled:
        return f"Now that τmax = {high:.3g} is known, every trail starts there. MAX-MIN does this once, to explore."
    purpose = "none takes over or dies out" if low else "none takes over"
    text = f"Trails are kept between {low:.3g} and {high:.3g}, so that {purpose}."
    changes = []
    if (update.after < update.deposited).any():
        changes.append("cut down")
    if (update.after > update.deposited).any():
        changes.append("raised")
    if not changes:
        return f"{text} All are within these bounds now."
    return f"{text} Some are {' and some are '.join(changes)}."


def sample_trails(depiction: Depiction, settings: Settings, core: Core, update: Update) -> dict[str, tuple[int, ...]]:
    """A few trails to follow in numbers, by name: the strongest and weakest that gain, and that do not."""
    if not has_trails(settings):
        return {}
    gains = (update.after if settings.rules.update.own else update.deposited) > update.evaporated
    counts: np.ndarray = np.zeros(depiction.n, bool)
    counts[core.items] = True
    trails = settings.rules.trails
    counts = counts.reshape(gains.shape) if trails.on_components else ~np.eye(depiction.n, dtype=bool)
    samples: dict[str, tuple[int, ...]] = {}
    for among, sign in product((gains & counts, ~gains & counts), (1, -1)):
        if among.any():
            place = np.where(among, sign * update.before, -np.inf).argmax()
            cell = tuple(map(int, np.unravel_index(place, among.shape)))
            dots = [int(place)] if trails.on_components else cell
            joint = " + " if trails.on_pairs else " → "
            samples[f"trail of {joint.join(short(depiction.names[dot], 14) for dot in dots)}"] = cell
    return samples

"""How an ant starts its solution."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np

from engine.colony.problem import PreparedProblem
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.kernels.random_numbers import FIRST_ITEMS, uniforms


class OfferFirstPicks(Protocol):
    def __call__(self, settings: Settings, last: Cycle, /) -> np.ndarray:
        """The equally likely first picks: one list for all ants, or a row for each ant that may end in -1.

        If the list is empty, an ant makes its first pick like all its others.
        """


@dataclass(frozen=True, eq=False, kw_only=True)
class FirstPickRule(Rule[OfferFirstPicks]):
    by_score: bool = False  # whether the ant makes it like all its other picks
    carries_over: bool = False  # whether it comes from the ant's solution in the cycle before


_NO_OPTIONS = np.empty(0, int)

FIRST_PICK = Decision("first_item", "First pick", "How an ant starts its solution.", "uniform", rule_type=FirstPickRule)


@FIRST_PICK.rule("uniform", "any candidate, at random", phrase="random first pick")
def uniform(settings: Settings, last: Cycle) -> np.ndarray:
    return last.memory.core.first_candidates


@FIRST_PICK.rule("rule", "by the same rule as the others", phrase="first pick by score", by_score=True)
def by_the_rule(settings: Settings, last: Cycle) -> np.ndarray:
    return _NO_OPTIONS


@FIRST_PICK.rule(
    "carried",
    "ant k takes candidate k at first, and later one from its last solution",
    phrase="first pick carried over",
    carries_over=True,
)
def carried(settings: Settings, last: Cycle) -> np.ndarray:
    if last.ants and last.memory.best:
        return last.ants.picks
    return np.resize(last.memory.core.first_candidates, (settings.ants, 1))


def first_picks(problem: PreparedProblem, settings: Settings, last: Cycle) -> np.ndarray:
    """Each ant's first pick in the cycle after `last`, or -1 where the ant chooses it as any other."""
    options = settings.rules.first_item.function(settings, last)
    if not options.size or not len(last.memory.core.first_candidates):
        return _left_to_the_ants(settings.ants)
    draws = uniforms(problem.seed, last.number + 1, FIRST_ITEMS, settings.ants)
    if options.ndim == 1:
        return options[(draws * len(options)).astype(np.int64)]
    counts = (options >= 0).sum(axis=1)
    places = (draws * counts).astype(np.int64)
    return options[np.arange(settings.ants), places].astype(np.int64)


@lru_cache(maxsize=8)
def _left_to_the_ants(ants: int) -> np.ndarray:
    """The same array serves every cycle, so nothing may write to it."""
    return np.full(ants, -1)

"""How the trails change after a cycle. The standard update calls on the rules of four other decisions."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from engine.colony.rules.deposit import choose_deposits
from engine.colony.rules.rule import Decision, Rule
from engine.colony.state import NO_BOUNDS, Bounds, CycleSoFar, Deposits


class UpdateTrails(Protocol):
    def __call__(self, now: CycleSoFar, trails: np.ndarray, /) -> tuple[np.ndarray, Bounds, Deposits]:
        """The next trails as a new array, the bounds that they keep to, and who has deposited."""


@dataclass(frozen=True, eq=False, kw_only=True)
class UpdateRule(Rule[UpdateTrails]):
    in_stages: bool = False  # whether it follows the rules for evaporation, depositor, amount and bounds


UPDATE = Decision("update", "Update", "How the trails change after each cycle.", "standard", rule_type=UpdateRule)


@UPDATE.rule(
    "standard",
    "evaporate, deposit, keep within the bounds",
    phrase="standard update",
    does_nothing=True,
    in_stages=True,
)
def update_trails(now: CycleSoFar, trails: np.ndarray) -> tuple[np.ndarray, Bounds, Deposits]:
    """The trails evaporate, the chosen ants deposit on them, and the bounds cut them."""
    rules = now.settings.rules
    deposits = choose_deposits(now)
    trails = rules.evaporation.function(now, trails, deposits)
    rules.trails.deposit(now.problem, trails, deposits)
    bounds = rules.bounds.function(now, deposits)
    if lands_on_tau_max(now):
        trails.fill(bounds.high)
    elif bounds is not NO_BOUNDS:
        trails.clip(bounds.low, bounds.high, out=trails)
    return trails, bounds, deposits


def lands_on_tau_max(now: CycleSoFar) -> bool:
    """Whether this is MAX-MIN's first update. Its trails start arbitrarily high, so the cut puts them all at τmax."""
    rules = now.settings.rules
    return now.memory.best is None and rules.bounds.follows_the_best and rules.start.at_tau_max

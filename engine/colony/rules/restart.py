"""When the colony forgets its trails and starts afresh. The run's best solution is kept."""

from typing import Protocol

from engine.colony.parameters import MAX_CYCLES, Parameter
from engine.colony.rules.bounds import GAMMA
from engine.colony.rules.rule import Decision, Rule
from engine.colony.state import CycleSoFar


class ShouldRestart(Protocol):
    def __call__(self, now: CycleSoFar, /) -> bool:
        """Whether the colony restarts at the end of this cycle."""


class RestartRule(Rule[ShouldRestart]):
    """Its `does_nothing` says that the colony never restarts."""


RESTART = Decision(
    "reset", "Restart", "When the colony forgets its trails and starts afresh.", "never", rule_type=RestartRule
)
PATIENCE = Parameter("patience", "Patience", "Cycles without gain before a restart.", 100, 1, MAX_CYCLES, whole=True)


@RESTART.rule("never", "never", phrase="no restarts", does_nothing=True)
def never(now: CycleSoFar) -> bool:
    return False


@RESTART.rule(
    "converged", "when the average distance falls under γ", phrase="restarts when ants bunch up", parameters=(GAMMA,)
)
def converged(now: CycleSoFar) -> bool:
    return now.cycle > now.memory.began + 1 and now.ants.avg_distance < now.settings.gamma


@RESTART.rule("stalled", "after a number of cycles without gain", phrase="restarts when stuck", parameters=(PATIENCE,))
def stalled(now: CycleSoFar) -> bool:
    return now.cycle - now.best.cycle >= now.settings.patience

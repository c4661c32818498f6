"""When a run is over."""

from dataclasses import dataclass
from typing import Protocol

from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.colony.state import Cycle


class IsOver(Protocol):
    def __call__(self, settings: Settings, cycle: Cycle, /) -> bool:
        """Whether the run ends with this cycle."""


@dataclass(frozen=True, eq=False, kw_only=True)
class StopRule(Rule[IsOver]):
    on_agreement: bool = False  # whether the run ends as soon as all its ants build the same solution


STOP = Decision("stop", "Stop", "When the run is over.", "cycles", rule_type=StopRule)


@STOP.rule("cycles", "after all its cycles", phrase="runs all its cycles", does_nothing=True)
def after_all_cycles(settings: Settings, cycle: Cycle) -> bool:
    return cycle.number >= settings.cycles


@STOP.rule(
    "agreement",
    "after all its cycles, or when all ants build the same solution",
    phrase="stops when ants agree",
    on_agreement=True,
)
def on_agreement(settings: Settings, cycle: Cycle) -> bool:
    agreed = cycle.ants is not None and settings.ants > 1 and cycle.ants.similarity == 1
    return agreed or after_all_cycles(settings, cycle)

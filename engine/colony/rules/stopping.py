"""When a run is over."""

from engine.colony.rules.rule import Decision
from engine.colony.settings import Settings
from engine.colony.state import Cycle

STOP = Decision("stop", "Stop", "When the run is over.", "cycles")


@STOP.rule("cycles", "after all its cycles", phrase="runs all its cycles", does_nothing=True)
def after_all_cycles(settings: Settings, cycle: Cycle) -> bool:
    return cycle.number >= settings.cycles


@STOP.rule(
    "agreement", "after all its cycles, or when all ants build the same solution", phrase="stops when ants agree"
)
def on_agreement(settings: Settings, cycle: Cycle) -> bool:
    agreed = cycle.ants is not None and settings.ants > 1 and cycle.ants.similarity == 1
    return agreed or after_all_cycles(settings, cycle)

"""The decisions that every colony takes, in the order of a cycle."""

from engine.colony.rules.bounds import BOUNDS
from engine.colony.rules.choice import CHOICE
from engine.colony.rules.deposit import AMOUNT, DEPOSITOR
from engine.colony.rules.evaporation import EVAPORATION
from engine.colony.rules.first_pick import FIRST_PICK
from engine.colony.rules.heuristic import HEURISTIC
from engine.colony.rules.local_search import LOCAL_SEARCH
from engine.colony.rules.restart import RESTART
from engine.colony.rules.rule import Decision
from engine.colony.rules.start import START
from engine.colony.rules.stopping import STOP
from engine.colony.rules.trails import TRAILS
from engine.colony.rules.update import UPDATE

_IN_A_CYCLE: tuple[Decision, ...] = (
    FIRST_PICK, CHOICE, TRAILS, HEURISTIC, LOCAL_SEARCH, UPDATE, EVAPORATION, DEPOSITOR, AMOUNT, BOUNDS, RESTART, STOP,
)  # fmt: skip


def decisions_with(*own: Decision) -> tuple[Decision, ...]:
    """All the decisions of a problem, given those that it has changed or added. Its heuristic must be among them.

    A changed copy takes the place of the shared decision. A new one comes before the ants set out.
    """
    by_name = {decision.name: decision for decision in own}
    start = by_name.pop(START.name, START)
    in_a_cycle = [by_name.pop(decision.name, decision) for decision in _IN_A_CYCLE]
    return (start, *by_name.values(), *in_a_cycle)

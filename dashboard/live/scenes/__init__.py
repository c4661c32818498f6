"""What the colony picture shows and says. The browser only draws it: every number and sentence is made here."""

from typing import Any

from dashboard.live.scenes.depiction import Depiction
from dashboard.live.scenes.knapsack import KnapsackDepiction
from dashboard.live.scenes.tour import TourDepiction
from engine.problems.kinds import kind_of

_DEPICTIONS = {"knapsack": KnapsackDepiction, "tour": TourDepiction}


def depict(instance: Any) -> Depiction:
    """How that instance is drawn and put into words."""
    return _DEPICTIONS.get(kind_of(instance).name, Depiction)(instance)

"""How each kind of problem is shown. Shared code asks a problem's `Depiction`, and never which problem it has."""

from dashboard.problems.choices import ChoicesDepiction
from dashboard.problems.depiction import Depiction
from dashboard.problems.knapsack import KnapsackDepiction
from dashboard.problems.own import OwnDepiction
from dashboard.problems.tour import TourDepiction
from engine.colony.instance import ProblemInstance
from engine.colony.kind import ProblemKind
from engine.problems.kinds import kind_of

# By the kind's name. A kind that is not listed is drawn as `Depiction` draws it.
DEPICTIONS: dict[str, type[Depiction]] = {
    "knapsack": KnapsackDepiction,
    "tour": TourDepiction,
    "own": OwnDepiction,
    "choices": ChoicesDepiction,
}


def depiction_type(kind: ProblemKind) -> type[Depiction]:
    return DEPICTIONS.get(kind.name, Depiction)


def depict(instance: ProblemInstance) -> Depiction:
    """How that instance is drawn and put into words."""
    return depiction_type(kind_of(instance))(instance)

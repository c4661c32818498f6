"""Local search improves the ants' solutions before the trails are updated. Each problem adds its own rules."""

from typing import Protocol, TypeVar

import numpy as np

from engine.colony.problem import PreparedProblem
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.colony.state import Built, Cycle

ItsProblem = TypeVar("ItsProblem", bound=PreparedProblem, contravariant=True)


class Improve(Protocol[ItsProblem]):
    def __call__(self, problem: ItsProblem, settings: Settings, last: Cycle, built: Built, /) -> np.ndarray:
        """The improved solutions, a row for each ant. It may change `built.solutions` in place."""


class LocalSearchRule(Rule[Improve[ItsProblem]]):
    """Its `does_nothing` says that the solutions stay as the ants built them."""


LOCAL_SEARCH: Decision[LocalSearchRule] = Decision(
    "local_search", "Local search", "How each solution is improved before the update.", "none",
    rule_type=LocalSearchRule,
)  # fmt: skip


@LOCAL_SEARCH.rule("none", "no local search", phrase="no local search", does_nothing=True)
def as_built(problem: PreparedProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    return built.solutions

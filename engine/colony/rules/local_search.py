"""Local search improves the ants' solutions before the trails are updated. Each problem adds its own rules."""

import numpy as np

from engine.colony.problem import PreparedProblem
from engine.colony.rules.rule import Decision
from engine.colony.settings import Settings
from engine.colony.state import Built, Cycle

# A rule gives the improved solutions. It may change `built.solutions` in place.
LOCAL_SEARCH = Decision("local_search", "Local search", "How each solution is improved before the update.", "none")


@LOCAL_SEARCH.rule("none", "no local search", phrase="no local search", does_nothing=True)
def as_built(problem: PreparedProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    return built.solutions

"""η, how good a pick looks before any learning. Each problem has its own rules for it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from engine.colony.crowd import StepCandidates
from engine.colony.instance import ProblemInstance
from engine.colony.problem import PartialSolution, PreparedProblem
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings

ItsInstance = TypeVar("ItsInstance", bound=ProblemInstance, contravariant=True)
ItsSolution = TypeVar("ItsSolution", bound=PartialSolution, contravariant=True)


class LogHeuristic(Protocol[ItsInstance, ItsSolution]):
    def __call__(self, instance: ItsInstance, settings: Settings, solution: ItsSolution, /) -> np.ndarray:
        """log₂ η of each of the n components, as the next pick of an ant that has built so much."""


@dataclass(frozen=True, eq=False, kw_only=True)
class HeuristicRule(Rule[LogHeuristic[ItsInstance, ItsSolution]]):
    fixed: bool = False  # whether η is the same whatever the ant has picked. The function may then get None for that
    table: np.ndarray | None = None  # η, where a user gave it as an array
    log_table: np.ndarray | None = None  # its log₂, which a kernel can read
    # Where the rule can: what `function` gives, for all the ants of an offer at once, as a flat array.
    for_crowd: Callable[[PreparedProblem, Settings, StepCandidates], np.ndarray] | None = None


HEURISTIC: Decision[HeuristicRule] = Decision(
    "heuristic", "Heuristic", "How good a pick looks, before any learning.", rule_type=HeuristicRule
)

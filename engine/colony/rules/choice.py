"""How an ant chooses among its candidates. ../ant.py works out their scores."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from engine.colony.ant import Ant
from engine.colony.crowd import StepCandidates
from engine.colony.parameters import Parameter
from engine.colony.problem import PreparedProblem
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.colony.state import Cycle


class Probabilities(Protocol):
    def __call__(self, scores: np.ndarray, ant: Ant, /) -> np.ndarray:
        """Each candidate's chance to be picked, from their scores: τ^α · η^β up to a common factor."""


CrowdChoice = Callable[[StepCandidates, np.ndarray], np.ndarray]  # each ant's pick, from the flat array of scores


@dataclass(frozen=True, eq=False, kw_only=True)
class ChoiceRule(Rule[Probabilities]):
    after_pick: Callable[[Ant], None] | None = None  # changes `ant.trails`, which all ants of the cycle share
    # Where the rule can: makes the function that gives the picks of many ants at once in the cycle after this one.
    for_crowd: Callable[[PreparedProblem, Settings, Cycle], CrowdChoice] | None = None


CHOICE = Decision(
    "choose", "Each next pick", "How an ant chooses among the candidates.", "roulette", rule_type=ChoiceRule
)
_ROULETTE = r"P(j) = \dfrac{\tau_j^{\alpha}\,\eta_j^{\beta}}{\sum_k \tau_k^{\alpha}\,\eta_k^{\beta}}"


@CHOICE.rule("roulette", "by roulette among the candidates", _ROULETTE, phrase="picks by roulette")
def roulette(scores: np.ndarray, ant: Ant) -> np.ndarray:
    return scores / scores.sum()


# fmt: off
Q0 = Parameter(
    "q0", "q₀, chance to take the best", "How often an ant takes the highest score in place of spinning the wheel.",
    0.9, 0, 1, live=True, stops=(0, 0.25, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 1))
XI = Parameter(
    "xi", "ξ, wear of a trail", "How far an ant wears each trail that it uses back to its starting value.",
    0.1, 0, 1, live=True, stops=(0, 0.01, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1))
# fmt: on


def wear(ant: Ant) -> None:
    """Weaken the trail that the ant has just used, so that the next ant is likelier to try another."""
    used = ant.settings.rules.trails.last_used(ant.problem, ant.solution.picks)
    xi = ant.settings.xi
    ant.trails[used] = (1 - xi) * ant.trails[used] + xi * ant.last.memory.starting_trail


@CHOICE.rule(
    "best-or-roulette",
    "mostly the highest score and otherwise by roulette, wearing the trail that it uses",
    rf"\begin{{gathered}}\text{{with chance }} q_0 \text{{ the best, else }} {_ROULETTE}\\ "
    r"\tau \leftarrow (1 - \xi)\,\tau + \xi\,\tau_0\end{gathered}",
    phrase="ants mostly pick greedily",
    parameters=(Q0, XI),
    after_pick=wear,
)
def best_or_roulette(scores: np.ndarray, ant: Ant) -> np.ndarray:
    probabilities = (1 - ant.settings.q0) * roulette(scores, ant)
    probabilities[scores.argmax()] += ant.settings.q0
    return probabilities


def is_plain_roulette(rule: ChoiceRule) -> bool:
    """Whether the rule does just what the kernels for `roulette` do, under whatever name."""
    return rule.function is roulette and rule.after_pick is None


def is_best_or_roulette(rule: ChoiceRule) -> bool:
    """Whether the rule does just what the kernels for `best_or_roulette` do, under whatever name."""
    return rule.function is best_or_roulette and rule.after_pick is wear

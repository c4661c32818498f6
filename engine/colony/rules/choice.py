"""How an ant makes its first pick, and how it makes the others. ../ant.py works out the scores."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.colony.ant import Ant
from engine.colony.parameters import Parameter
from engine.colony.problem import PreparedProblem
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.kernels.random_numbers import FIRST_ITEMS, uniforms


@dataclass(frozen=True, eq=False, kw_only=True)
class HeuristicRule(Rule):
    fixed: bool = False  # whether η is the same whatever the ant has picked. Its function then takes None for that


# A problem offers its own rules. Each gives log₂ η of all n components, from (instance, settings, partial solution).
HEURISTIC = Decision("heuristic", "Heuristic", "How good a pick looks, before any learning.", rule_type=HeuristicRule)


@dataclass(frozen=True, eq=False, kw_only=True)
class ChoiceRule(Rule):
    after_pick: Callable[[Ant], None] | None = None  # changes `ant.trails`, which all ants of the cycle share


# A rule turns the candidates' scores, τ^α · η^β up to a common factor, into their probabilities.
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
    """The next ant finds this trail less attractive, and so is likelier to try another."""
    used, xi = ant.settings.rules.trails.last_used(ant.problem, ant.solution.picks), ant.settings.xi
    ant.trails[used] = (1 - xi) * ant.trails[used] + xi * ant.last.memory.starting_trail


@CHOICE.rule(
    "best-or-roulette",
    "mostly the highest score and otherwise by roulette, wearing the trail that it uses",
    rf"\begin{{gathered}}\text{{with chance }} q_0 \text{{ the best, else }} {_ROULETTE}\\ "
    r"\tau \leftarrow (1 - \xi)\,\tau + \xi\,\tau_0\end{gathered}",
    phrase="mostly the best pick",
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


@dataclass(frozen=True, eq=False, kw_only=True)
class FirstPickRule(Rule):
    by_score: bool = False  # whether the ant makes it like all its other picks
    carries_over: bool = False  # whether it comes from the ant's solution in the cycle before


# A rule gives the equally likely first picks: one list for all ants, or a row for each that ends in -1.
FIRST_PICK = Decision("first_item", "First pick", "How an ant starts its solution.", "uniform", rule_type=FirstPickRule)


@FIRST_PICK.rule("uniform", "any candidate, at random", phrase="random first pick")
def uniform(settings: Settings, last: Cycle) -> np.ndarray:
    return last.memory.core.first_candidates


@FIRST_PICK.rule("rule", "by the same rule as the others", phrase="first pick by score", by_score=True)
def by_the_rule(settings: Settings, last: Cycle) -> np.ndarray:
    return np.empty(0, int)


@FIRST_PICK.rule(
    "carried",
    "ant k takes candidate k at first, and later one from its last solution",
    phrase="first pick carried over",
    carries_over=True,
)
def carried(settings: Settings, last: Cycle) -> np.ndarray:
    if last.ants and last.memory.best:
        return last.ants.picks
    return np.resize(last.memory.core.first_candidates, (settings.ants, 1))


def first_picks(problem: PreparedProblem, settings: Settings, last: Cycle) -> np.ndarray:
    """Each ant's first pick in the cycle after `last`, or -1 where the ant chooses it as any other."""
    options = settings.rules.first_item.function(settings, last)
    if not options.size or not len(last.memory.core.first_candidates):
        return np.full(settings.ants, -1)
    draws = uniforms(problem.seed, last.number + 1, FIRST_ITEMS, settings.ants)
    if options.ndim == 1:
        return options[(draws * len(options)).astype(np.int64)]
    places = (draws * (options >= 0).sum(axis=1)).astype(np.int64)
    return options[np.arange(settings.ants), places].astype(np.int64)

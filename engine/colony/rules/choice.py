"""How an ant makes its first pick, and how it makes the others. ../ant.py works out the scores."""

import numpy as np

from engine.colony.ant import Ant
from engine.colony.problem import Problem
from engine.colony.rules.rule import Decision
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.kernels.random_numbers import FIRST_ITEMS, uniforms

# A problem offers its own rules. Each gives log₂ η of all n components, from (instance, settings, partial solution).
HEURISTIC = Decision("heuristic", "Heuristic", "How good a pick looks, before any learning.")

# A rule turns the candidates' scores, τ^α · η^β up to a common factor, into their probabilities.
CHOICE = Decision("choose", "Each next pick", "How an ant chooses among the candidates.", "roulette")
_ROULETTE = r"P(j) = \dfrac{\tau_j^{\alpha}\,\eta_j^{\beta}}{\sum_k \tau_k^{\alpha}\,\eta_k^{\beta}}"


@CHOICE.rule("roulette", "by roulette among the candidates", _ROULETTE)
def roulette(scores: np.ndarray, ant: Ant) -> np.ndarray:
    return scores / scores.sum()


# A rule gives the equally likely first picks: one list for all ants, or a row for each that ends in -1.
FIRST_PICK = Decision("first_item", "First pick", "How an ant starts its solution.", "uniform")


@FIRST_PICK.rule("uniform", "any candidate, at random")
def uniform(settings: Settings, last: Cycle) -> np.ndarray:
    return last.memory.core.first_candidates


@FIRST_PICK.rule("rule", "by the same rule as the others")
def by_the_rule(settings: Settings, last: Cycle) -> np.ndarray:
    return np.empty(0, int)


@FIRST_PICK.rule("carried", "ant k takes candidate k at first, and later one from its last solution")
def carried(settings: Settings, last: Cycle) -> np.ndarray:
    if last.ants and last.memory.best:
        return last.ants.picks
    return np.resize(last.memory.core.first_candidates, (settings.ants, 1))


def first_picks(problem: Problem, settings: Settings, last: Cycle) -> np.ndarray:
    """Each ant's first pick in the cycle after `last`, or -1 where the ant chooses it as any other."""
    options = settings.rules.first_item.function(settings, last)
    if not options.size or not len(last.memory.core.first_candidates):
        return np.full(settings.ants, -1)
    draws = uniforms(problem.seed, last.number + 1, FIRST_ITEMS, settings.ants)
    if options.ndim == 1:
        return options[(draws * len(options)).astype(np.int64)]
    places = (draws * (options >= 0).sum(axis=1)).astype(np.int64)
    return options[np.arange(settings.ants), places].astype(np.int64)

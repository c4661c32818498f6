"""Δ, how much pheromone a knapsack of a given profit lays. The best is the best since the last restart."""

from typing import cast

from engine.colony.rules import deposit
from engine.colony.settings import Settings
from engine.colony.state import CycleSoFar
from engine.problems.knapsack.problem import KnapsackProblem

AMOUNT = deposit.AMOUNT.copy(default="gap")


@AMOUNT.rule(
    "gap",
    "less, the further it is behind the best",
    r"\Delta = \dfrac{1}{1 + \text{best} - \text{profit}}",
    phrase="deposit by gap to best",
)
def gap(now: CycleSoFar, profit: float) -> float:
    return 1 / (1 + (now.best.value - profit))


@AMOUNT.rule(
    "relative-gap",
    "less, the larger the share by which it is behind the best",
    r"\Delta = \dfrac{1}{1 + (\text{best} - \text{profit}) / \text{best}}",
    phrase="deposit by relative gap",
)
def relative_gap(now: CycleSoFar, profit: float) -> float:
    return 1 / (1 + (now.best.value - profit) / (now.best.value or 1))


def _shortfall_formula(settings: Settings) -> str:
    scale = r"\rho\,\tau_{max}\left(\sum_j p_j - \text{best}\right)" if settings.rules.bounds.set_by_hand else "1"
    return rf"\Delta = \dfrac{{{scale}}}{{\sum_j p_j - \text{{profit}}}}"


@AMOUNT.rule(
    "shortfall", "less, the more profit it leaves out", _shortfall_formula, phrase="deposit by profit left out"
)
def shortfall(now: CycleSoFar, profit: float) -> float:
    settings = now.settings
    all_profits = _all_profits(now)
    amount = 1 / (all_profits - profit or 1)
    if settings.rules.bounds.set_by_hand:
        # Ke's amount is tiny, and his τmax is the best's amount / ρ. Keep that proportion to a fixed τmax,
        # or every trail would sink to τmin.
        amount *= (all_profits - now.best.value or 1) * settings.rho * settings.tau_max
    return amount


@AMOUNT.rule(
    "share",
    "its share of all the items' profit",
    r"\Delta = \dfrac{\text{profit}}{\sum_j p_j}",
    phrase="deposit by share of profit",
)
def share(now: CycleSoFar, profit: float) -> float:
    return profit / (_all_profits(now) or 1)


def _all_profits(now: CycleSoFar) -> float:
    return cast(KnapsackProblem, now.problem).all_profits

"""How good a profit is, in words: its gap to the optimum, the best known, or failing those the LP bound."""

from dashboard.wording.text import number
from engine import Instance
from engine.problems.knapsack.optimum import with_optimum
from engine.problems.knapsack.relaxation import relax


def reference_value(instance: Instance) -> tuple[float, str]:
    """The profit to measure against, and what it is."""
    instance = with_optimum(instance)
    if instance.best_known is None:
        return relax(instance).bound, "LP bound"
    return instance.best_known, "optimum" if instance.proven else "best known"


def gap(profit: float, mark: float) -> str:
    """Words that the name of the reference value can follow: "0.28% below", "equal to" or "0.05% above"."""
    share = 100 * abs(mark - profit) / (mark or profit or 1)
    if share < 1e-9:
        return "equal to"
    return f"{share:{'.2f' if share >= 0.1 else '.2g'}}% {'above' if profit > mark else 'below'}"


def gap_in_words(profit: float, instance: Instance) -> str:
    mark, kind = reference_value(instance)
    return f"{gap(profit, mark)} the {kind}, {number(round(mark, 6))}"

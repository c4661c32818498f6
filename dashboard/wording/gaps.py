"""How good a solution is, in words: its gap to the optimum, the best known, or failing those a bound."""

from typing import Any

from dashboard.wording.text import number
from engine import Instance
from engine.problems.knapsack.relaxation import relax
from engine.problems.optima import with_optimum
from engine.problems.tour.cities import Cities


def known_reference(instance: Any) -> tuple[float, str] | None:
    """The value to measure against, and what it is. None if nothing is known, as of a large tour of one's own."""
    if isinstance(instance, Instance):
        return reference_value(instance)
    if not isinstance(instance, Cities):
        return None
    cities = with_optimum(instance)
    return _best_known(cities) or ((cities.bound, "lower bound") if cities.bound else None)


def reference_value(instance: Instance) -> tuple[float, str]:
    """The same for a knapsack, which always has one."""
    return _best_known(with_optimum(instance)) or (relax(instance).bound, "LP bound")


def _best_known(instance: Instance | Cities) -> tuple[float, str] | None:
    if instance.best_known is None:
        return None
    return instance.best_known, "optimum" if instance.proven else "best known"


def gap(value: float, mark: float) -> str:
    """Words that the name of the reference value can follow: "0.28% below", "equal to" or "0.05% above"."""
    share = 100 * abs(mark - value) / (mark or value or 1)
    if share < 1e-9:
        return "equal to"
    return f"{share:{'.2f' if share >= 0.1 else '.2g'}}% {'above' if value > mark else 'below'}"


def gap_in_words(value: float, instance: Any) -> str:
    """Such as "1.17% above the optimum, 426". Empty if there is nothing to measure against."""
    if not (reference := known_reference(instance)):
        return ""
    mark, name = reference
    return f"{gap(value, mark)} the {name}, {number(mark)}"

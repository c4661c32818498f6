"""How good a solution is, in words: its gap to the optimum, the best known, or failing those a bound."""

import math

from dashboard.wording.text import number
from engine.colony.instance import ProblemInstance
from engine.problems.kinds import kind_of
from engine.problems.optima import with_optimum


def known_reference(instance: ProblemInstance) -> tuple[float, str] | None:
    """The value to measure against, and what it is. None if nothing is known, as of a large tour of one's own."""
    known = with_optimum(instance)
    if known.best_known is not None:
        return known.best_known, "optimum" if known.proven else "best known"
    if lp_bound := kind_of(instance).lp_bound:
        return lp_bound(instance), "LP bound"
    if known.bound:
        return known.bound, "lower bound" if instance.minimize else "upper bound"
    return None


def gap(value: float, mark: float) -> str:
    """Words that the name of the reference value can follow: "0.28% below", "equal to" or "0.05% above"."""
    if not mark:  # nothing is a share of 0
        return f"{number(value)} above" if value else "equal to"
    share = 100 * abs(mark - value) / mark
    if share < 1e-9:
        return "equal to"
    return f"{share:{'.2f' if share >= 0.1 else '.2g'}}% {'above' if value > mark else 'below'}"


def unit_of_gaps(reference: float) -> str:
    """What must be said of a study's gaps in per cent where they are measured from 0. Otherwise nothing."""
    return "" if reference else " (so 100% stands for a difference of 1)"


def gap_in_words(value: float, instance: ProblemInstance) -> str:
    """Such as "1.17% above the optimum, 426". Empty if there is nothing to measure against."""
    if value == math.inf or not (reference := known_reference(instance)):
        return ""
    mark, name = reference
    return f"{gap(value, mark)} the {name}, {number(mark)}"

"""What HiGHS, an exact solver, finds and proves within a time limit."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax
from engine.problems.knapsack.whole_numbers import WholeNumbers

# HiGHS works in floats with tolerances of about a millionth. Among numbers with more digits than that it can
# discard a better knapsack, so it is never given larger ones.
_TRUSTED = 10**6


@dataclass(frozen=True)
class ExactResult:
    profit: float
    items: tuple[int, ...]  # checked to fit, in whole numbers
    bound: float  # no knapsack has a higher profit

    @property
    def value(self) -> float:
        return self.profit

    @property
    def proven(self) -> bool:
        return self.profit >= self.bound

    def applied(self, instance: Instance) -> Instance:
        """The instance with this result, where that adds to what is known."""
        if instance.proven:
            return instance
        # A file's stated optimum comes without a knapsack, so the bound can refute it.
        stated = instance.best_known or 0
        best = max(self.profit, stated if stated <= self.bound else 0)
        bound = min(self.bound, instance.bound or math.inf)
        return instance.replace(best_known=best, proven=self.profit >= bound, bound=bound)


def measure(instance: Instance, seconds: float) -> ExactResult:
    """Run HiGHS in this thread, for about `seconds` at most."""
    *_, last = improvements(instance, seconds)
    return last


def improvements(instance: Instance, seconds: float) -> Iterator[ExactResult]:
    """First the rounded relaxation, then what HiGHS makes of the problem."""
    from scipy.optimize import LinearConstraint, milp

    deadline = time.monotonic() + seconds
    whole = whole_numbers(instance)
    relaxation = relax(instance)
    fitting = (whole.weights <= whole.capacities[:, None]).all(axis=0)
    best = fill_in_order(whole, np.lexsort((-relaxation.reduced_costs, -relaxation.shares)))
    bound = min(relaxation.bound * whole.profit_scale * (1 + 1e-12), float(whole.profits[fitting].sum()))
    first = _result(whole, best, bound)
    yield first
    if first.proven:
        return

    profits = whole.profits * fitting
    weights = whole.weights * fitting
    # Weights with too many digits are rounded down and profits up. That loses no knapsack, so the bound holds.
    profit_unit = int(profits.max()) // _TRUSTED + 1
    row_units = weights.max(axis=1) // _TRUSTED + 1
    rows = [LinearConstraint(weights // row_units[:, None], ub=whole.capacities // row_units)]
    costs = -profits // profit_unit
    while (left := deadline - time.monotonic()) > 0:
        options = {"time_limit": left, "mip_rel_gap": 0}
        solved = milp(costs, constraints=rows, integrality=1, bounds=(0, fitting), options=options)
        if solved.status == 2:  # every knapsack has been tried
            bound = 0
        elif solved.x is None:
            return
        else:
            found = fill_in_order(whole, np.argsort(-solved.x))
            best = max(best, found, key=lambda items: int(whole.profits[items].sum()))
            bound = min(bound, math.floor(min(-solved.mip_dual_bound, 2.0**60) + 1e-3) * profit_unit)
        latest = _result(whole, best, bound)
        yield latest
        if latest.proven or solved.status != 0:
            return
        # The rounding let in this knapsack, or flattered it. It has been weighed exactly, so rule it out.
        chosen = solved.x > 0.5
        fits = set(np.flatnonzero(chosen)) <= set(found)
        rows.append(
            LinearConstraint(1.0 * ~chosen, lb=1) if fits else LinearConstraint(1.0 * chosen, ub=chosen.sum() - 1)
        )


def _result(whole: WholeNumbers, items: list[int], bound: float) -> ExactResult:
    profit = int(whole.profits[items].sum())
    return ExactResult(
        profit / whole.profit_scale, tuple(sorted(items)), max(profit, math.floor(bound)) / whole.profit_scale
    )


def fill_in_order(whole: WholeNumbers, order: np.ndarray) -> list[int]:
    """Take the items in order, each if it still fits."""
    room = whole.capacities.copy()
    taken = []
    for item in order.tolist():
        if (whole.weights[:, item] <= room).all():
            room -= whole.weights[:, item]
            taken.append(item)
    return taken

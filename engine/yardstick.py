"""A yardstick for any instance: what HiGHS, an exact solver, finds and proves within a time limit."""

import math
import time
from dataclasses import dataclass

import numpy as np

from engine.exact import Exact
from engine.instance import Instance, exact
from engine.relaxation import relax


@dataclass(frozen=True)
class Yardstick:
    profit: float
    items: tuple[int, ...]  # checked to fit, in whole numbers
    bound: float  # no knapsack has a higher profit

    @property
    def proven(self) -> bool:
        return self.profit >= self.bound


def measure(instance: Instance, seconds: float) -> Yardstick:
    """Run HiGHS in this thread, for about `seconds` at most."""
    from scipy.optimize import LinearConstraint, milp

    deadline = time.monotonic() + seconds
    whole, relaxation = exact(instance), relax(instance)
    best = _filled(whole, np.lexsort((-relaxation.reduced_costs, -relaxation.shares)))
    bound = relaxation.bound * whole.profit_scale
    constraints = [LinearConstraint(whole.weights, ub=whole.capacities)]
    while (left := deadline - time.monotonic()) > 0:
        options = {"time_limit": left, "mip_rel_gap": 0}
        solved = milp(-whole.profits, constraints=constraints, integrality=1, bounds=(0, 1), options=options)
        if solved.x is None:
            break
        bound = min(bound, -solved.mip_dual_bound)
        found = _filled(whole, np.argsort(-solved.x))
        best = max(best, found, key=lambda items: whole.profits[items].sum())
        break
    profit = int(whole.profits[best].sum())
    bound = max(profit, math.floor(bound + 1e-6))
    return Yardstick(profit / whole.profit_scale, tuple(sorted(best)), bound / whole.profit_scale)


def _filled(whole: Exact, order: np.ndarray) -> list[int]:
    """Take the items in order, each if it still fits."""
    room, taken = whole.capacities.copy(), []
    for item in order.tolist():
        if (whole.weights[:, item] <= room).all():
            room -= whole.weights[:, item]
            taken.append(item)
    return taken

"""The linear relaxation, in which an item may be taken in part: its bound and its shadow prices."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from engine.clock import clock_stopped
from engine.immutable import read_only
from engine.problems.knapsack.instance import Instance


@dataclass(frozen=True)
class Relaxation:
    bound: float  # no knapsack has a higher profit
    prices: np.ndarray  # m: the profit that one more unit of each resource would bring
    shares: np.ndarray  # n: how much of each item the relaxation takes, 0 to 1
    reduced_costs: np.ndarray  # n: profit less the price of the item's weights


_solved: "WeakKeyDictionary[Instance, Relaxation]" = WeakKeyDictionary()


def relax(instance: Instance) -> Relaxation:
    """The instance's relaxation. HiGHS solves it once, and it is kept for as long as the instance is."""
    relaxation = _solved.get(instance)
    if relaxation is None:
        relaxation = _solved[instance] = _solve(instance)
    return relaxation


def _solve(instance: Instance) -> Relaxation:
    with clock_stopped():
        from scipy.optimize import linprog  # a third of a second, which most variants need not pay

    profits = instance.profits
    weights = instance.weights
    capacities = instance.capacities
    # HiGHS's tolerances are absolute, so it gets profits and rows of about 1.
    unit = profits.max() or 1.0
    row_units = np.where(weights.any(axis=1), weights.max(axis=1), 1.0)
    rows = weights / row_units[:, None]
    room = np.minimum(capacities, weights.sum(axis=1) + row_units) / row_units
    solved = linprog(-profits / unit, A_ub=rows, b_ub=room, bounds=(0, 1), options={"presolve": False})
    if solved.status == 0:
        prices = np.maximum(-solved.ineqlin.marginals, 0) * unit / row_units
        shares = solved.x.clip(0, 1)
    else:
        prices = np.zeros(instance.m)
        shares = np.ones(instance.n)
    reduced_costs = profits - prices @ weights
    # The dual's value is a true bound for any prices, whatever the solver's rounding.
    bound = float(prices @ capacities + reduced_costs.clip(min=0).sum())
    return Relaxation(bound, read_only(prices), read_only(shares), read_only(reduced_costs))

"""The optimum of a small instance, proved by a search of our own.

HiGHS does not serve for that: it takes tenths of a second on 20 items, prints to standard output, and under a
time limit would prove an instance on one computer and not on another. This search counts its work instead.
"""

import numpy as np

from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax

_MOST_WEIGHTS = 1000  # items x resources
_MOST_WORK = 10**7  # partial knapsacks x (resources + 4), over all items: a few tenths of a second
_BEAM = 200  # partial knapsacks kept by the first, inexact pass


def quick_optimum(instance: Instance) -> float | None:
    """The optimal profit, or None if the instance is too large or too hard."""
    return branch_and_bound(instance) if instance.n * instance.m <= _MOST_WEIGHTS else None


def branch_and_bound(instance: Instance) -> float | None:
    """The optimal profit, or None if proving it takes too much work.

    Item by item, each partial knapsack branches into one without the item and one with it. It is dropped when it
    could not beat the best so far even with parts of items and all resources merged into one, at their shadow prices.
    """
    whole = whole_numbers(instance)
    prices = relax(instance).prices * instance.capacities / np.maximum(whole.capacities, 1)
    useful = np.flatnonzero((whole.capacities >= whole.weights.T).all(axis=1) & (whole.profits > 0))
    costs = prices @ whole.weights
    order = useful[np.argsort(costs[useful] / whole.profits[useful])]
    cost_sums, profit_sums = (np.append(0.0, values[order].cumsum()) for values in (costs, whole.profits))
    best = work = 0
    for width in (_BEAM, _MOST_WORK):
        profits = np.zeros(1, np.int64)
        rooms = whole.capacities[None, :]
        for decided, item in enumerate(order, 1):
            left = rooms - whole.weights[:, item]
            fits = (left >= 0).all(axis=1)
            profits = np.append(profits, profits[fits] + whole.profits[item])
            rooms = np.vstack([rooms, left[fits]])
            best = int(profits.max(initial=best))
            work += len(profits) * (instance.m + 4)
            if work > _MOST_WORK:
                return None
            # The two margins of 1e-12 outweigh the floats' rounding, so no better knapsack is dropped.
            reach = (cost_sums[decided] + rooms @ prices) * (1 + 1e-12)
            bounds = profits + np.interp(reach, cost_sums, profit_sums) - profit_sums[decided]
            kept = np.flatnonzero(bounds + 1e-12 * profit_sums[-1] >= best + 1)
            if instance.m == 1:  # one with less room than another must have more profit
                kept = kept[np.lexsort((-profits[kept], -rooms[kept, 0]))]
                kept = kept[np.diff(np.maximum.accumulate(profits[kept]), prepend=-1) > 0]
            if len(kept) > width:
                kept = kept[np.argsort(-bounds[kept])[:width]]
            profits = profits[kept]
            rooms = rooms[kept]
    return best / whole.profit_scale

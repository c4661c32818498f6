"""A core that the trails help to choose, anew every few cycles. The trails outlive it, and carry what it taught.

Items are ranked by their promise. Those far up the ranking are packed, those far down are left out, and the core
is the stretch around the place where the knapsack is full.
"""

from typing import cast

import numpy as np

from engine.colony import state
from engine.colony.settings import Settings
from engine.colony.state import CycleSoFar, Solution
from engine.kernels.random_numbers import CORE as CORE_DRAWS
from engine.kernels.random_numbers import uniforms
from engine.problems.knapsack.core import CORE, KnapsackCore, core_of, needs_trails_on_items
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax

CYCLES_PER_CORE = 5
CORE_SIZE = 64  # about half of them are left out, and the walk weighs 32 such items at a time
_MANY_RESOURCES = 40  # each resource leaves one more item in doubt, so from here on the core is twice as large
_LEAST_SHARE = 0.03  # no item counts as certain to be left out, or to be packed


def renewed(now: CycleSoFar, trails: np.ndarray) -> state.Core:
    """The core of the next cycle. With α = 0 the trails have no say in it."""
    instance = cast(Instance, now.problem.instance)
    core = now.memory.core
    if now.cycle % CYCLES_PER_CORE or len(core.items) == instance.n:
        return core
    # Beside the strongest trail, an item's trail tells in what share of the recent good knapsacks it was.
    shares = (trails / (trails.max() or 1)).clip(_LEAST_SHARE, 1 - _LEAST_SHARE)
    return by_promise(instance, now.problem.seed, now.cycle, now.best_of_run, now.settings.alpha * _log_odds(shares))


def _conflict(settings: Settings) -> str:
    if settings.rules.first_item.carries_over:
        return "A core that the trails choose keeps changing, so an ant cannot carry its first item over."
    return needs_trails_on_items(settings)


@CORE.rule(
    "trails",
    f"the items that both the trails and the LP relaxation leave in doubt, drawn anew every {CYCLES_PER_CORE} cycles",
    r"\text{promise}_j = \text{scaled}\left(p_j - \sum_i w_i\, r_{ij}\right)"
    r" + \dfrac{\alpha}{2} \ln \dfrac{\tau_j}{\max \tau - \tau_j} + \text{noise}",
    phrase="trails choose items to search",
    conflict=_conflict,
    renew=renewed,
)
def with_fresh_trails(instance: Instance, seed: int, cycle: int, best: Solution | None) -> KnapsackCore:
    return by_promise(instance, seed, cycle, best)


def by_promise(
    instance: Instance, seed: int, cycle: int, best: Solution | None, learnt: np.ndarray | float = 0.0
) -> KnapsackCore:
    """The core around the place where the knapsack is full. `learnt` is what the trails add to each promise."""
    whole = whole_numbers(instance)
    reduced = relax(instance).reduced_costs
    scale = np.sort(np.abs(reduced))[: CORE_SIZE + instance.m][-1] / 4 or 1.0  # a core's edge lies at about ±4
    noise = _log_odds(uniforms(seed, cycle, CORE_DRAWS, instance.n))  # so that each core differs
    promise = reduced / scale + learnt / 2 + noise
    possible = np.less_equal(whole.weights.T, whole.capacities).all(axis=1)
    ranking = np.argsort(np.where(possible, -promise, np.inf), kind="stable")

    fitting = np.logical_and.accumulate((whole.weights.T[ranking].cumsum(axis=0) <= whole.capacities).all(axis=1)).sum()
    full = best.row.sum() if best else fitting
    size = CORE_SIZE if instance.m < _MANY_RESOURCES else 2 * CORE_SIZE
    first = max(min(full - size // 2, fitting, possible.sum() - size), 0)
    packed = np.zeros(instance.n, bool)
    packed[ranking[:first]] = True
    return core_of(instance, np.sort(ranking[first : first + size]), packed)


def _log_odds(shares: np.ndarray) -> np.ndarray:
    return np.log(shares / (1 - shares))

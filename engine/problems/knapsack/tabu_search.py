"""Lays a core's numbers out for the tabu walk, and sends one ant on it."""

import math

import numpy as np

from engine.colony.settings import Settings
from engine.kernels import tabu_search as tabu
from engine.kernels.lanes import LANES
from engine.kernels.random_numbers import WALK, uniforms
from engine.problems.knapsack.construction import aligned
from engine.problems.knapsack.core import KnapsackCore
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax

_REGRET = 4.5  # the weight of a reduced cost in the score, where missing profit has 0.8 √m and overfill 1
_BLOCKS = 4  # at most this many times LANES chosen items may move, and as many unchosen ones
_MOST_WORK = 6_000_000  # vector sums in one walk, so that no cycle takes long


class Walker:
    """The tabu walk within one core, by whose items it counts.

    It holds scratch space, so one thread at a time may use it.
    """

    def __init__(self, instance: Instance, settings: Settings, core: KnapsackCore, seed: int, halt: np.ndarray) -> None:
        whole = whole_numbers(instance)
        m = instance.m
        self.core = core
        self.seed = seed
        self.halt = halt
        self.profits = whole.profits[core.items]
        # Profit is one more resource: an item frees as much of it as it earns.
        self.weights = np.ascontiguousarray(np.vstack([whole.weights[:, core.items], -self.profits]).T)
        self.above_least = self.weights - self.weights.min(axis=0)  # a swap sees only differences
        reduced = relax(instance).reduced_costs[core.items] * whole.profit_scale
        self.ranking = np.argsort(-reduced, kind="stable")

        self.scales = 1 / np.maximum(np.abs(self.weights).mean(axis=0), 1)  # all counts in average items
        self.regret = _REGRET * self.scales[-1] * (reduced.max() - reduced)
        self.scales[-1] *= 0.8 * math.sqrt(m)

        rows = (_BLOCKS * (m + 2), m + 1, _BLOCKS**2 * LANES + 3)
        columns, excess, scores = (aligned(count, kind=np.uint16) for count in rows)
        self.scratch = tabu.Scratch(columns, excess, scores, seen=np.zeros(1 << 16, np.int32))

    def walk(self, held: np.ndarray, cycle: int, best: np.ndarray | None, most_steps: int) -> None:
        """Replace the knapsack by the best on a walk from it, if that gains. `best` is the run's, over all items."""
        draws = uniforms(self.seed, cycle, WALK, len(self.scales) + 1) - 0.5
        scales = self.scales * (1 + 0.4 * draws[:-1])  # so that no two walks are alike

        # Swaps keep the number of items. Take as many as the best so far has, and now and then one more or fewer.
        usual = held.sum() if best is None else best.sum() - self.core.packed.sum()
        size = max(usual + round(1.6 * draws[-1]), 0)
        inside, outside = np.split(self.ranking[np.argsort(~held[self.ranking], kind="stable")], [size])
        if not len(inside) or not len(outside) or self.weights[inside].sum(axis=0, dtype=float).max() > tabu.HOPELESS:
            return
        room = np.append(self.core.room, -(self.profits @ held) - 1) - self.weights[inside].sum(axis=0)

        blocks = min(max((len(outside) + 20) // LANES, 1), _BLOCKS)  # a few more items are not worth a block
        staying = inside[: -_BLOCKS * LANES]
        inside = inside[-_BLOCKS * LANES :]
        outside = outside[: blocks * LANES]
        rough = np.column_stack([self.above_least * scales, self.regret])
        stretch = tabu.TOP / (rough.max() or 1)
        steps = min(most_steps, _MOST_WORK // (blocks * len(inside) * rough.shape[1]))

        slots = np.append(inside, outside)
        found = np.empty_like(inside)
        self.scratch.seen.fill(0)
        numbers = self.weights, np.rint(rough * stretch).astype(np.uint16), scales * stretch, room
        if tabu.walk(*numbers, slots, steps, self.scratch, self.halt, found):
            held[:] = False
            held[staying] = held[found] = True

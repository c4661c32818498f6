"""Lays a core's numbers out for the exchange kernel, and has it improve the ants' knapsacks."""

import numpy as np

from engine.colony.settings import Settings
from engine.kernels.exchange import LEVELS, SPAN, RankedItems, Scratch, improve
from engine.kernels.lanes import LANES
from engine.problems.knapsack.construction import aligned
from engine.problems.knapsack.core import KnapsackCore
from engine.problems.knapsack.instance import Instance, whole_numbers
from engine.problems.knapsack.relaxation import relax


class Exchanger:
    """Improves knapsacks by exchanges within one core. It holds scratch space, so one thread at a time may use it."""

    def __init__(self, instance: Instance, settings: Settings, core: KnapsackCore, seed: int, halt: np.ndarray) -> None:
        self.core = core
        self.halt = halt
        self.ranked = _ranked_items(instance, core)
        self.scratch = _scratch(len(core.items), instance.m)

    def improve(self, solutions: np.ndarray, repeat: bool) -> np.ndarray:
        """The knapsacks (bool [ants, n]) after their best exchange, or after as many as gain."""
        held = self.core.narrow(solutions)
        improve(self.ranked, self.scratch, held, repeat, self.halt)
        return self.core.widen(held)


def _ranked_items(instance: Instance, core: KnapsackCore) -> RankedItems:
    whole = whole_numbers(instance)
    profits = whole.profits[core.items]
    weights = whole.weights.T[core.items]
    # The kernel's bound holds for any prices that are not negative; the relaxation's make it tight.
    units = instance.capacities / np.maximum(whole.capacities, 1)
    prices = relax(instance).prices * units * whole.profit_scale
    reduced = profits - weights @ prices
    order = np.argsort(-reduced, kind="stable")
    margin = 1e-12 * float(profits.max() + prices @ whole.capacities) * instance.m

    richest = int(profits.max())
    sieve = _sieve(np.column_stack([weights, richest - profits])[order])
    return RankedItems(
        order, profits[order], weights[order], core.room, prices, reduced[order], margin, richest, *sieve
    )


def _sieve(sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The shifts, levels and sieve, for sizes [n, m + 1]."""
    n, rows = sizes.shape
    shifts = np.array([(top // (LEVELS // 2)).bit_length() for top in sizes.max(axis=0).tolist()])
    levels = np.pad(sizes >> shifts, ((1, -n % SPAN), (0, 0))).astype(np.uint8)
    spans = levels[1:].reshape(-1, SPAN, rows)
    sieve = aligned(len(spans) * rows * LEVELS, kind=np.uint16)
    for span, part in zip(spans, np.split(sieve, len(spans)), strict=True):
        under = np.ascontiguousarray(span.T)[:, None] <= np.arange(LEVELS, dtype=np.uint8)[:, None]
        part[:] = np.packbits(under, bitorder="little").view("<u2").reshape(-1, LANES)
    return shifts, levels, sieve


def _scratch(n: int, m: int) -> Scratch:
    outside = aligned(-(-n // SPAN), kind=np.uint16)
    passed = aligned(1, kind=np.uint16)
    room = np.zeros(m, np.int64)
    levels = np.zeros(m + 1, np.int64)
    found = np.zeros(n, np.int64)
    partners = np.zeros(n, np.int64)
    return Scratch(room, levels, outside, passed, passed[0].view(np.int64), found, partners)

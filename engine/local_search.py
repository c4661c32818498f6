"""Lays a core's numbers out for the exchange kernel, and has it improve the ants' knapsacks."""

import numpy as np

from engine.construction import aligned
from engine.core import Core
from engine.instance import Instance, exact
from engine.kernels.exchange import Shelf, improve
from engine.kernels.lanes import LANES
from engine.parameters import Settings
from engine.relaxation import relax


class Improver:
    """Holds scratch space, so one thread at a time may use it."""

    def __init__(self, instance: Instance, core: Core, halt: np.ndarray) -> None:
        self.shelf, self.halt = _shelf(instance, core), halt

    def improve(self, settings: Settings, held: np.ndarray) -> None:
        """In place, on knapsacks over the core's items (bool [ants, n])."""
        improve(self.shelf, held, settings.local_search == "repeat", self.halt)


def _shelf(instance: Instance, core: Core) -> Shelf:
    whole = exact(instance)
    profits, weights = whole.profits[core.items], whole.weights.T[core.items]
    # The kernel's bound holds for any prices that are not negative; the relaxation's make it tight.
    units = instance.capacities / np.maximum(whole.capacities, 1)
    prices = relax(instance).prices * units * whole.profit_scale
    reduced = profits - weights @ prices
    order = np.argsort(-reduced, kind="stable")
    n, m = weights.shape
    count = -(-n // LANES)
    blocks = aligned(count * m)
    padded = np.pad(weights[order], ((0, count * LANES - n), (0, 0)))
    blocks[:] = padded.reshape(count, LANES, m).transpose(0, 2, 1).reshape(-1, LANES)
    margin = 1e-12 * float(profits.max() + prices @ whole.capacities) * m
    scratch = (np.zeros(size, np.int64) for size in (m, count, n))
    return Shelf(order, profits[order], padded[:n].copy(), core.room, blocks, prices, reduced[order], margin, *scratch)

"""η, how good an item looks before any learning. In logarithms, since η^β leaves the range of a float."""

import numpy as np

from engine.colony.parameters import Settings
from engine.problems.knapsack.instance import Instance
from engine.problems.knapsack.relaxation import relax

# Stands in for zero. A weightless item then goes first and a worthless one last, and nothing divides by zero.
FAINTEST = 1e-30


def log_heuristic(instance: Instance, settings: Settings, room: np.ndarray | None = None) -> np.ndarray:
    """log₂ η for every item. Only the dynamic heuristic looks at `room`, which defaults to the capacities."""
    weights, profit = instance.weights, _log(instance.profits)
    match settings.heuristic:
        case "dynamic" if room is not None:
            return profit - _log(shares(instance, room).sum(axis=0))
        case "shadow-price":
            return profit - _log(relax(instance).prices @ weights)
        case "profit":
            return settings.d1 * profit
        case "per-largest" | "per-sum":
            size = weights.max(axis=0) if settings.heuristic == "per-largest" else weights.sum(axis=0)
            return settings.d1 * profit - settings.d2 * _log(np.where(size > 0, size, 1))
    tightness = _log(shares(instance, instance.capacities).sum(axis=0))
    match settings.heuristic:
        case "squared":
            return 2 * (profit - tightness)
        case "schiff":
            return profit - 2 * tightness
    return profit - tightness


def shares(instance: Instance, room: np.ndarray) -> np.ndarray:
    """r_ij / d_i. An item that is too heavy is never a candidate, so its share need only stay finite."""
    divisor = np.maximum(room[:, None], instance.weights * FAINTEST)
    return np.divide(instance.weights, divisor, out=np.zeros(divisor.shape), where=divisor > 0)


def _log(values: np.ndarray) -> np.ndarray:
    return np.log2(np.where(values > 0, values, FAINTEST * (values.max() or 1.0)).clip(min=1e-300))

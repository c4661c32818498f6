"""An instance in whole numbers, so that 0.1 + 0.2 fits in 0.3 and 10¹⁰ + 1 does not fit in 10¹⁰."""

import math
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from engine.immutable import Immutable

LARGEST_TOTAL = 2**53  # past this a float64 skips whole numbers
_LARGEST_CAPACITY = 2**61  # two weights and a capacity still add up inside an int64


class WholeNumbers(Immutable):
    """Profits, and each resource, multiplied by a power of ten."""

    def __init__(self, profits: np.ndarray, weights: np.ndarray, capacities: np.ndarray, profit_scale: float) -> None:
        self.profits = profits  # n
        self.weights = weights  # m x n; a weight over its capacity is cut to capacity + 1
        self.capacities = capacities  # m
        self.profit_scale = profit_scale


def to_whole_numbers(profits: np.ndarray, weights: np.ndarray, capacities: np.ndarray) -> WholeNumbers:
    """Take each number as the decimal that it prints as.

    A weight with digits beyond the 18th of its capacity is rounded up, so a solution never overfills.
    """
    whole_profits, digits = _scaled(profits, float(profits.sum()), LARGEST_TOTAL, round)
    rows = np.empty((len(capacities), len(profits) + 1), np.int64)
    for row, weight, capacity in zip(rows, weights, capacities, strict=True):
        over = weight > capacity
        values = np.append(np.where(over, 0.0, weight), capacity)
        row[:], _ = _scaled(values, capacity, _LARGEST_CAPACITY, math.ceil)
        row[:-1][over] = row[-1] + 1
    return WholeNumbers(whole_profits, rows[:, :-1], rows[:, -1], 10.0**digits)


def _scaled(values: np.ndarray, size: float, limit: int, rounding: Callable[[Decimal], int]) -> tuple[np.ndarray, int]:
    """`values` times the least power of ten that makes them whole, or the most that keeps `size` in `limit`."""
    most = min(300, max(0, math.floor(math.log10(limit) - math.log10(size)))) if size else 0
    for digits in range(min(most, 15) + 1):
        whole = np.rint(values * 10.0**digits)
        if (digits == 0 or whole.max() < 1e15) and np.array_equal(whole / 10.0**digits, values):
            return whole.astype(np.int64), digits
    return np.array([rounding(Decimal(repr(v)).scaleb(most)) for v in values.tolist()], np.int64), most

"""The map's axes. Each turns values into places from 0 to 1, and stays the same at every budget."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

_MARGIN = 0.05  # of an axis, at each end
_STRETCH = 0.12  # the smaller, the more room the intense end of a measure gets
_SMOOTHING = 0.09  # the width of the trend's window, as a share of its axis


@dataclass(frozen=True)
class AxisScale:
    transform: Callable[[np.ndarray], np.ndarray]
    start: float  # the value at the left, or at the bottom
    end: float

    def places(self, values: np.ndarray | float) -> np.ndarray:
        start, end = self.transform(np.array([self.start, self.end], float))
        return _MARGIN + (1 - 2 * _MARGIN) * (self.transform(np.asarray(values, float)) - start) / (end - start)

    def ticks(self, candidates: Iterable[float], spacing: float) -> list[tuple[float, str]]:
        """The place and text of each candidate that is on the axis and clear of those before it."""
        chosen: list[tuple[float, str]] = []
        for value in candidates:
            with np.errstate(invalid="ignore", divide="ignore"):
                place = float(self.places(value))
            if 0 <= place <= 1 and all(abs(place - other) >= spacing for other, _ in chosen):
                chosen.append((round(place, 4), f"{value:,.10g}"))
        return sorted(chosen)


def gap_scale(gaps: np.ndarray) -> AxisScale:
    """Logarithmic, since the failures differ tenfold. If some gap is 0, it turns linear near the bottom."""
    positive = gaps[gaps > 0]
    if not positive.size:
        return AxisScale(np.positive, 0, 1)
    least = float(positive.min())
    most = max(float(positive.max()), 2 * least)
    if (gaps == 0).any():
        offset = max(least, most / 1000)
        return AxisScale(lambda values: np.log(values + offset), 0, most)
    return AxisScale(np.log, least, most)


def measure_scale(values: np.ndarray, rises_with_intensity: bool) -> AxisScale:
    """More intensification lies to the right. That end is stretched, since all colonies that are stuck crowd there."""
    least, most = _extent(values)
    start, end = (least, most) if rises_with_intensity else (most, least)
    return AxisScale(lambda given: -np.log(_STRETCH + (end - given) / (end - start)), start, end)


def linear_scale(values: np.ndarray) -> AxisScale:
    return AxisScale(np.positive, *_extent(values))


def _extent(values: np.ndarray) -> tuple[float, float]:
    """At least 0.1 wide, so that differences of no weight do not fill an axis."""
    least = float(np.nanmin(values))
    most = float(np.nanmax(values))
    return (least, most) if most - least >= 0.1 else (max(most - 0.1, 0), max(most, 0.1))


def round_gaps(scale: AxisScale) -> list[float]:
    """Candidates for a logarithmic axis' ticks, the roundest first."""
    top = math.ceil(math.log10(scale.end))
    return [0, *(digit * 10.0**power for digit in (1, 3, 2, 5) for power in range(top, top - 7, -1))]


def round_values(scale: AxisScale) -> list[float]:
    """Candidates for a measure's ticks, the roundest first."""
    least, most = sorted((scale.start, scale.end))
    unit = 10.0 ** math.floor(math.log10(most - least))
    return [
        count * step
        for step in (5 * unit, unit, unit / 2)
        for count in range(math.floor(least / step), math.ceil(most / step) + 1)
    ]


def trend(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Points of a smooth line through dots at these places: a weighted mean of the dots near each."""
    known = ~np.isnan(x + y)
    if known.sum() < 8 or np.ptp(x[known]) < 2 * _SMOOTHING:
        return np.empty((0, 2))
    stations = np.linspace(x[known].min() - _SMOOTHING, x[known].max() + _SMOOTHING, 30)
    weights = np.exp(-0.5 * ((stations[:, None] - x[known]) / _SMOOTHING) ** 2)
    return weights @ np.column_stack([x, y])[known] / weights.sum(axis=1, keepdims=True)

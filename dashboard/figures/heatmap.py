"""Trails as a picture: thinned to a bounded size, and ordered so that structure shows."""

import copy
import math
from dataclasses import dataclass

import numpy as np

from dashboard.problems import depict
from dashboard.problems.depiction import Depiction
from engine.colony.instance import ProblemInstance
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.measures.table import COLUMNS

_MOST_ITEMS = 125
_MOST_CYCLES = 160
_MOST_DECADES = 4


@dataclass(frozen=True)
class Scale:
    """The logarithmic scale on which the heatmap and the picture both draw a colony's trails."""

    low: float
    high: float

    def shades(self, trails: np.ndarray) -> np.ndarray:
        """Each trail's place on the scale, from 0 to 1."""
        return np.log(np.clip(trails, self.low, self.high) / self.low) / np.log(self.high / self.low)

    def trail(self, shade: float) -> float:
        """The inverse of `shades`."""
        return self.low * (self.high / self.low) ** shade


@dataclass(frozen=True)
class Heatmap:
    values: np.ndarray  # [rows, columns]; NaN for an item that a core has fixed
    items: np.ndarray  # of the rows, and of the columns too where `cycles` and `options` are None
    in_best: int  # this many come first because the best knapsack holds them
    cycles: np.ndarray | None  # of the columns, for trails on items
    scale: Scale
    axes: tuple[str, str]  # what a row is, and what a column is
    options: np.ndarray | None = None  # of the columns, where the rows are things

    def row_names(self, depiction: Depiction) -> list[str]:
        if self.options is None:
            return [depiction.names[item] for item in self.items]
        return [f"{self.axes[0]} {thing}" for thing in self.items]

    def shades(self) -> np.ndarray:
        return self.scale.shades(self.values)

    def scale_labels(self) -> list[str]:
        """The trails at shades 0, ½ and 1."""
        return [f"{self.scale.trail(shade):.2g}" for shade in (0, 0.5, 1)]


def axis_names(settings: Settings) -> tuple[str, str]:
    """What a row is, and what a column is."""
    one = settings.kind.words.component
    if settings.rules.trails.in_a_table:
        return "thing", one
    if settings.rules.trails.on_components:
        return one, "cycle"
    if settings.rules.trails.on_pairs:
        return one, f"with {one}"
    return f"from {one}", f"to {one}"


def is_by_cycle(settings: Settings) -> bool:
    """Whether the trails are one column, which leaves room for a column for each cycle."""
    return settings.rules.trails.on_components and not settings.rules.trails.in_a_table


class TrailLog:
    """Keeps a column of item trails every so many cycles. Trails that are a table as they stand need no log."""

    def __init__(self, instance: ProblemInstance, settings: Settings) -> None:
        self._settings = settings
        self._depiction = depict(instance)
        self._ranked = self._depiction.ranked(settings)
        self._sample = self._depiction.sample(settings, self._ranked, _MOST_ITEMS)
        self._place_in_sample = np.zeros(self._depiction.n, int)
        self._place_in_sample[self._sample] = np.arange(len(self._sample))
        self._every = -(-settings.cycles // _MOST_CYCLES)
        self.width = -(-settings.cycles // self._every) if is_by_cycle(settings) else 0
        self._columns = np.empty((len(self._sample), self.width), np.float32)

    def copy(self) -> "TrailLog":
        twin = copy.copy(self)
        twin._columns = self._columns.copy()
        return twin

    def add(self, cycle: Cycle) -> None:
        if self.width and cycle.number % self._every == 0:
            self._columns[:, cycle.number // self._every - 1] = self._column(cycle)

    def _column(self, cycle: Cycle) -> np.ndarray:
        trails = cycle.memory.trails
        open_items = cycle.memory.core.items
        column = np.full(len(trails), np.nan, np.float32)
        column[open_items] = trails[open_items]
        return column[self._sample]

    def heatmap(self, cycle: Cycle, rows: np.ndarray) -> Heatmap:
        """The trails of that cycle. `rows` is the colony's history."""
        trails = cycle.memory.trails
        if self._settings.rules.trails.in_a_table:
            things, options = (_evenly_thinned(count) for count in trails.shape)
            values = trails[np.ix_(things, options)].astype(np.float32)
            return Heatmap(values, things, 0, None, _scale(cycle, rows), axis_names(self._settings), options)
        items, in_best = self._depiction.heatmap_rows(self._settings, self._ranked, self._sample, cycle.best)
        if trails.ndim == 2:
            values = trails.take(items, axis=0).take(items, axis=1).astype(np.float32)
            cycles = None
        else:
            past = max(0, cycle.number - 1) // self._every
            values = np.column_stack([self._columns[:, :past], self._column(cycle)])[self._place_in_sample[items]]
            cycles = np.append(self._every * np.arange(1, past + 1), cycle.number)
        return Heatmap(values, items, in_best, cycles, _scale(cycle, rows), axis_names(self._settings))


def _evenly_thinned(count: int) -> np.ndarray:
    return np.linspace(0, count - 1, min(count, _MOST_ITEMS)).round().astype(int)


def _scale(cycle: Cycle, rows: np.ndarray) -> Scale:
    """It spans the bounds or trails of the run so far, so that trails which die away turn dark."""
    bounds = cycle.memory.bounds
    if cycle.number:
        weakest = rows[: cycle.number, COLUMNS.index("tau_min")]
        strongest = rows[: cycle.number, COLUMNS.index("tau_max")]
    else:
        weakest = np.array([bounds.low])
        strongest = np.array([bounds.high if bounds.high < math.inf else cycle.memory.trails.max()])
    high = float(np.clip(strongest.max(), 1e-30, 1e30))
    faintest = high / 10**_MOST_DECADES
    if strongest[-1] > 2 * weakest[-1]:  # trails that have all shrunk but still differ do guide the ants
        faintest = min(faintest, max(strongest[-1] / 100, 1e-34))
    return Scale(float(np.clip(weakest.min(), faintest, high / 2)), high)

"""Trails as a picture: thinned to a bounded size, and ordered so that structure shows."""

import copy
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine import Instance
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.measures.table import COLUMNS
from engine.problems.knapsack.heuristics import log_heuristic
from engine.problems.knapsack.relaxation import relax

_MOST_ITEMS, _MOST_CYCLES, _MOST_DECADES = 125, 160, 4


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
    items: np.ndarray  # of the rows, and of the columns too where `cycles` is None
    in_best: int  # this many come first because the best knapsack holds them
    cycles: np.ndarray | None  # of the columns, for trails on items
    scale: Scale
    axes: tuple[str, str]  # what a row is, and what a column is

    def shades(self) -> np.ndarray:
        return self.scale.shades(self.values)

    def scale_labels(self) -> list[str]:
        """The trails at shades 0, ½ and 1."""
        return [f"{self.scale.trail(shade):.2g}" for shade in (0, 0.5, 1)]


def axis_names(settings: Settings) -> tuple[str, str]:
    """What a row is, and what a column is."""
    one = settings.kind.words.component
    if settings.rules.trails.on_components:
        return one, "cycle"
    if settings.rules.trails.on_pairs:
        return one, f"with {one}"
    return f"from {one}", f"to {one}"


class TrailLog:
    """Keeps a column of item trails every so many cycles. Trails on pairs or paths need no log."""

    def __init__(self, instance: Any, settings: Settings) -> None:
        self._settings, self._ranked = settings, np.arange(instance.n)
        if isinstance(instance, Instance):
            self._ranked = np.argsort(-log_heuristic(instance, settings), kind="stable")
        self._sample = self._ranked[np.linspace(0, instance.n - 1, min(instance.n, _MOST_ITEMS)).astype(int)]
        if (
            settings.values.get("core", "none") != "none"
        ):  # the items that cores are drawn from, rather than mostly grey
            doubt = np.abs(relax(instance).reduced_costs[self._ranked])
            self._sample = self._ranked[np.sort(np.argsort(doubt)[:_MOST_ITEMS])]
        self._every = -(-settings.cycles // _MOST_CYCLES)
        self.width = -(-settings.cycles // self._every) if settings.rules.trails.on_components else 0
        self._columns = np.empty((len(self._sample), self.width), np.float32)

    def copy(self) -> "TrailLog":
        twin = copy.copy(self)
        twin._columns = self._columns.copy()
        return twin

    def add(self, cycle: Cycle) -> None:
        if self.width and cycle.number % self._every == 0:
            self._columns[:, cycle.number // self._every - 1] = self._column(cycle)

    def _column(self, cycle: Cycle) -> np.ndarray:
        trails, open_items = cycle.memory.trails, cycle.memory.core.items
        column = np.full(len(trails), np.nan, np.float32)
        column[open_items] = trails[open_items]
        return column[self._sample]

    def heatmap(self, cycle: Cycle, rows: np.ndarray) -> Heatmap:
        """The best knapsack's items, then the others, each by falling heuristic. Cities in the best tour's order."""
        trails, is_tour = cycle.memory.trails, self._settings.kind.name == "tour"
        held, path = np.zeros(len(trails), bool), np.empty(0, int)
        if cycle.best and not is_tour:  # a user's problem may give a solution as its path
            row = cycle.best.row
            path = cycle.best.picks[cycle.best.picks >= 0] if row.dtype == bool else row[row >= 0]
            held[row if row.dtype == bool else path] = True
        order = np.argsort(~held[self._sample], kind="stable")
        items, cycles = self._sample[order], None
        if is_tour:  # from city 0, so that a better tour moves the rows as little as it can
            tour = cycle.best.row if cycle.best else self._ranked
            items = np.roll(tour, -tour.argmin())[:_MOST_ITEMS]
        elif self._settings.rules.trails.on_steps and cycle.best:
            # In the order picked, the best path is a diagonal; thinning would break it, so cut instead.
            items = np.concatenate([path, self._ranked[~held[self._ranked]]])[:_MOST_ITEMS]
        if trails.ndim == 2:
            values = trails[np.ix_(items, items)].astype(np.float32)
        else:
            past = max(0, cycle.number - 1) // self._every
            values = np.column_stack([self._columns[:, :past], self._column(cycle)])[order]
            cycles = np.append(self._every * np.arange(1, past + 1), cycle.number)
        return Heatmap(values, items, int(held[items].sum()), cycles, _scale(cycle, rows), axis_names(self._settings))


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

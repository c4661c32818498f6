"""What a run found."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.runs.history import to_frame
from engine.runs.timeline import Timeline

if TYPE_CHECKING:
    import pandas as pd

# What a problem calls its best value, and then its best picks.
BEST_NAMES = {"best_profit": "best_items", "best_length": "best_tour", "best_value": "best_picks"}


@dataclass(frozen=True, eq=False)
class Result:
    """The best solution of a run, and its history.

    Attributes:
        best_profit, best_items: on a knapsack, the best profit and its items, counted from 0.
        best_length, best_tour: on a tour, the shortest length and its cities in order, counted from 0.
        best_value, best_picks: the same two, on any problem.
        best_cycle: the cycle that found it, counted from 1.
        seed: the seed that repeats the run.
        seconds: how long its cycles took, without compiling, callbacks or pauses. NaN if an old file does not say.
        history: a DataFrame with a row for each cycle and a column for each measure.

    Example:
        >>> from antlab import Instance, solve
        >>> solve(Instance([10, 7, 6], [5, 4, 3], 7), seed=1, cycles=20).best_items
        [1, 2]
    """

    best_value: float
    best_picks: list[int]
    best_cycle: int
    seed: int
    seconds: float
    _rows: np.ndarray = field(repr=False)
    _columns: tuple[str, ...] = field(repr=False)

    def __getattr__(self, name: str) -> Any:
        for value, picks in BEST_NAMES.items():
            if name in (value, picks) and value == self._columns[1]:
                return self.best_value if name == value else self.best_picks
        raise AttributeError(f"This result has no {name}. Every result has best_value and best_picks.")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.best]

    @property
    def best(self) -> dict[str, Any]:
        """The best value and picks under the problem's own names, as JSON and saved runs give them."""
        value = self._columns[1]
        return {value: self.best_value, BEST_NAMES[value]: self.best_picks}

    @cached_property
    def history(self) -> "pd.DataFrame":
        return to_frame(self._rows, self._columns)


def result_of(timeline: Timeline) -> Result:
    now, history = timeline.now, timeline.history
    assert now.best
    picks = timeline.problem.components(now.best)
    rows = history.rows[: now.number]
    return Result(now.best.value, picks, now.best.cycle, timeline.seed, timeline.seconds, rows, history.columns)

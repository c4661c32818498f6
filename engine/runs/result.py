"""What a run found."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from engine.runs.history import to_frame
from engine.runs.timeline import Timeline

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Result:
    """The best solution of a run, and its history.

    Attributes:
        best_profit: the profit of the best knapsack.
        best_items: its items, counted from 0.
        best_cycle: the cycle that found it, counted from 1.
        seed: the seed that repeats the run.
        history: a DataFrame with a row for each cycle and a column for each measure.

    Example:
        >>> from antlab import Instance, solve
        >>> solve(Instance([10, 7, 6], [5, 4, 3], 7), seed=1, cycles=20).best_items
        [1, 2]
    """

    best_profit: float
    best_items: list[int]
    best_cycle: int
    seed: int
    _rows: np.ndarray = field(repr=False)
    _columns: tuple[str, ...] = field(repr=False)

    @cached_property
    def history(self) -> "pd.DataFrame":
        return to_frame(self._rows, self._columns)


def result_of(timeline: Timeline) -> Result:
    now, history = timeline.now, timeline.history
    assert now.best
    picks = timeline.problem.components(now.best)
    return Result(now.best.value, picks, now.best.cycle, timeline.seed, history.rows[: now.number], history.columns)

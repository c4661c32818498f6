"""What a run found."""

import math
import textwrap
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.colony.settings import Settings
from engine.display import best_known_in_words, number, summary_html
from engine.runs.history import to_frame
from engine.runs.timeline import Changes, Timeline

if TYPE_CHECKING:
    import pandas as pd


class Origin(NamedTuple):
    """With the seed, all that it takes to name a run and to repeat it."""

    instance: ProblemInstance
    variant: str
    settings: Settings
    changes: Changes


@dataclass(frozen=True, eq=False)
class Result:
    """The best solution of a run, and its history.

    Attributes:
        best_profit, best_items: on a knapsack, the best profit and its items, counted from 0.
        best_length, best_tour: on a tour, the shortest length and its cities in order, counted from 0. If roads are
            closed and no ant found a tour, they are inf and an empty list, and `best_cycle` is 0.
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
    _origin: Origin = field(repr=False)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("best_") and name in self.best:
            return self.best[name]
        raise AttributeError(f"This result has no {name}. Every result has best_value and best_picks.")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.best]

    @property
    def best(self) -> dict[str, Any]:
        """The best value and picks under the problem's own names, as JSON and saved runs give them."""
        words = self._origin.settings.kind.words
        return {words.best_value: self.best_value, words.best_picks: self.best_picks}

    @property
    def _best_as_json(self) -> dict[str, Any]:
        """JSON has no inf, so the value of a run that found no solution is None."""
        return {name: None if value == math.inf else value for name, value in self.best.items()}

    @cached_property
    def history(self) -> "pd.DataFrame":
        return to_frame(self._rows, self._columns)

    def _repr_html_(self) -> str:
        """A summary for a notebook, with the history at a few cycles."""
        instance, variant, settings, _ = self._origin
        words = settings.kind.words
        cycles = len(self._rows)
        picks = textwrap.shorten(", ".join(map(str, self.best_picks)) or "none", 300, placeholder=" …")
        took = "" if math.isnan(self.seconds) else f" in {self.seconds:.3g} s"
        sentences = (
            f"The best {words.solution} has a {words.value} of {number(self.best_value)}, and was found in cycle "
            f"{self.best_cycle:,}.{best_known_in_words(instance)} The run made {cycles:,} cycles, or "
            f"{cycles * settings.ants:,} solutions{took}. The {words.components} of the best, counted from 0: {picks}."
        )
        if self.best_value == math.inf:
            sentences = f"No {words.solution} was found in {cycles:,} cycles{took}."
        five_cycles = np.unique(np.linspace(0, cycles - 1, 5).round().astype(int))
        shown = [[_rounded(cell) for cell in row] for row in self._rows[five_cycles].tolist()]
        return summary_html(
            f"{variant} on {instance.name or 'your instance'}, seed {self.seed}", sentences, self._columns, shown
        )


def _rounded(cell: float) -> float | str:
    if math.isnan(cell):
        return "–"
    return float(f"{cell:.3g}") if abs(cell) < 10 else round(cell, 1)


def result_of(timeline: Timeline, variant: str = "") -> Result:
    """What the run has found up to its present cycle."""
    now = timeline.now
    history = timeline.history
    assert now.best and now.ants
    picks = timeline.problem.components(now.best)
    rows = history.rows[: now.number]
    origin = Origin(timeline.instance, variant, timeline.settings, timeline.changes)
    if now.best.value >= now.ants.failed_from:
        return Result(math.inf, [], 0, timeline.seed, timeline.seconds, rows, history.columns, origin)
    return Result(now.best.value, picks, now.best.cycle, timeline.seed, timeline.seconds, rows, history.columns, origin)

"""solve(): the loop, the callback and the result."""

import math
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.colony.parameters import MAX_CYCLES, SEED, TARGET, TIME_LIMIT
from engine.colony.state import Cycle
from engine.errors import InputError
from engine.problems.knapsack.instance import Instance
from engine.problems.knapsack.variants import DEFAULT_VARIANT, configure
from engine.runs.history import COLUMNS, to_frame
from engine.runs.timeline import Changes, Timeline

if TYPE_CHECKING:
    import pandas as pd


def _measure(name: str) -> Any:
    column = COLUMNS.index(name)
    return property(lambda report: report._row[column])


class Report:
    """What `on_cycle` gets after each cycle. Its arrays are read-only and stay valid, so it can be kept."""

    __slots__ = ("_cycle", "_row")

    def __init__(self, cycle: Cycle, row: tuple[float, ...]) -> None:
        self._cycle: Any = cycle
        self._row = row

    cycle, best_profit, cycle_best, mean_profit, similarity, resampling, avg_distance, tau_min, tau_max = map(
        _measure, COLUMNS
    )

    @property
    def solutions(self) -> np.ndarray:
        """ants x n booleans."""
        return _read_only(self._cycle.ants.solutions)

    @property
    def profits(self) -> np.ndarray:
        """One for each ant."""
        return _read_only(self._cycle.ants.profits)

    @property
    def pheromone(self) -> np.ndarray:
        """n or n x n, after this cycle's update."""
        return _read_only(self._cycle.memory.trails)


def _read_only(array: np.ndarray) -> np.ndarray:
    view = array.view()
    view.flags.writeable = False
    return view


@dataclass(frozen=True, eq=False)
class Result:
    """The best knapsack of a run. Items count from 0 and cycles from 1."""

    best_profit: float
    best_items: list[int]
    best_cycle: int
    seed: int
    _rows: np.ndarray = field(repr=False)

    @cached_property
    def history(self) -> "pd.DataFrame":
        """A row for each cycle."""
        return to_frame(self._rows)


def result_of(timeline: Timeline) -> Result:
    now = timeline.now
    assert now.best
    items = np.flatnonzero(now.best.held).tolist()
    return Result(now.best.profit, items, now.best.cycle, timeline.seed, timeline.history.rows[: now.number])


def solve(
    instance: Instance,
    variant: str = DEFAULT_VARIANT,
    *,
    seed: int | None = None,
    on_cycle: Callable[[Report], object] | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    changes: Changes | None = None,
    **parameters: Any,
) -> Result:
    """Run a colony. A parameter or part that is left out takes the variant's published value.

    The run ends after its cycles, at the `target` profit, after `time_limit` seconds, or when `on_cycle` raises
    StopIteration. Given a time limit and no cycles, it uses all that time. `changes={300: {"alpha": 2}}` turns
    a knob from cycle 300 on. Without a seed, one is drawn, and the result tells which.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve() needs an Instance, not a {type(instance).__name__}. read_instances() gives a list.")
    if on_cycle is not None and not callable(on_cycle):
        raise InputError("on_cycle must be a function that takes a report.")
    seed = secrets.randbits(31) if seed is None else SEED.check("seed", seed)
    goal = math.inf if target is None else TARGET.check("target", target)
    seconds = math.inf if time_limit is None else TIME_LIMIT.check("time_limit", time_limit)
    if time_limit is not None and parameters.get("cycles") is None:
        parameters["cycles"] = MAX_CYCLES
    timeline = Timeline(instance, configure(variant, instance, parameters), seed, changes)

    row = timeline.advance()
    deadline = time.perf_counter() + seconds  # from here, so that compiling the kernels does not eat the time
    while True:
        if on_cycle:
            try:
                on_cycle(Report(timeline.now, row))
            except StopIteration:
                break
        if timeline.finished or row[1] >= goal or time.perf_counter() >= deadline:
            break
        row = timeline.advance()
    return result_of(timeline)

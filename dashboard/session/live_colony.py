"""One colony in a race: its timeline, the cycle on show, and what the heatmap and the search cloud remember."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from dashboard.figures.cloud import Cloud, CloudLog
from dashboard.figures.heatmap import TrailLog
from dashboard.session.snapshot import ColonySnapshot, Inside
from dashboard.setups.caps import caps
from engine import Result
from engine.colony.instance import ProblemInstance
from engine.colony.state import Cycle
from engine.errors import RuleError
from engine.measures.report import Report
from engine.measures.table import Measure
from engine.runs.result import result_of
from engine.runs.saved import Recipe
from engine.runs.timeline import Timeline


class _Published(NamedTuple):
    """How far a colony had come when the race last moved. The timeline itself may be in the middle of a move."""

    rows: np.ndarray
    result: Result | None
    finished: bool
    restarts: tuple[int, ...]
    clouds: tuple[Cloud, ...]
    fault: str
    measure_faults: dict[str, str]


class LiveColony:
    """The race's worker calls `advance_to` and `recall` without the race's lock. All else is called with it."""

    def __init__(
        self, instance: ProblemInstance, recipe: Recipe, by_solutions: bool, measures: tuple[Measure, ...]
    ) -> None:
        self.recipe = recipe  # what repeats the run, with the changes that have acted and those still to come
        self.pending: dict[str, Any] = {}  # the values of sliders that were moved since the last cycle
        self.cost = recipe.settings.ants if by_solutions else 1
        self.old_rows: np.ndarray | None = None
        self.fault = ""
        self._measure_faults: dict[str, tuple[int, str]] = {}  # by name: the cycle in which it failed, and why
        forgiven = tuple(replace(measure, function=_forgiving(measure, self._measure_faults)) for measure in measures)
        settings = recipe.settings.replace(measures=forgiven)
        self.timeline = Timeline(instance, settings, recipe.seed, recipe.changes, caps().checkpoint_bytes)
        self._trail_log = TrailLog(instance, recipe.settings)
        self._cloud_log = CloudLog(instance, recipe.settings)
        self._newest = (self.timeline.now, self.timeline.now)  # the cycle before, and the cycle
        self.shown = self._newest
        self.publish()

    @property
    def finished(self) -> bool:
        return bool(self.fault) or self.timeline.finished

    @property
    def position(self) -> int:
        return self.timeline.now.number * self.cost

    def publish(self) -> None:
        """Let readers see all the cycles that have run."""
        timeline = self.timeline
        self.published = _Published(
            rows=timeline.history.rows,
            result=result_of(timeline) if timeline.now.best else None,
            finished=self.finished,
            restarts=tuple(timeline.history.resets),
            clouds=self._cloud_log.until(timeline.now.number),
            fault=self.fault,
            measure_faults={name: mistake for name, (_, mistake) in self._measure_faults.items()},
        )

    def snapshot(self) -> ColonySnapshot:
        published = self.published
        before, after = self.shown
        return ColonySnapshot(
            recipe=self.recipe,
            cost=self.cost,
            rows=published.rows,
            result=published.result,
            cycle=after.number,
            finished=published.finished,
            inside=Inside(self.timeline.problem, before, after, published.restarts, self._trail_log, published.clouds),
            pending=self.pending,
            old_rows=self.old_rows,
            fault=published.fault,
            measure_faults=published.measure_faults,
        )

    def apply_pending(self) -> None:
        """Make the moved sliders a change from the next cycle on."""
        if self.pending and not self.finished:
            self.recipe = self.recipe.changed_from(self.timeline.now.number + 1, self.pending)
            self.pending = {}
            self.timeline.plan(self.recipe.changes)

    def advance_to(self, position: int) -> None:
        timeline = self.timeline
        while timeline.now.number < position // self.cost and not self.finished:
            before = timeline.now
            try:
                timeline.advance()
            except RuleError as mistake:
                self.fault = str(mistake)
                return
            self._newest = (before, timeline.now)
            self._trail_log.add(timeline.now)
            self._cloud_log.add(timeline.now)

    def recall(self, position: int) -> tuple[Cycle, Cycle]:
        """The cycle at that position, after the one before it."""
        number = position // self.cost
        if number >= self.timeline.now.number:
            return self._newest
        before = self.timeline.recall(number - 1, near=self.shown[0])
        return before, self.timeline.recall(number, near=before)

    def cut(self) -> None:
        """Forget what came after the cycle on show, but for its curves. Later changes will act again."""
        on_show = self.shown[1]
        if on_show.number == self.timeline.now.number:
            return
        self.old_rows = self.timeline.history.rows
        self.timeline.rewind(on_show)
        self.timeline.plan(self.recipe.changes)
        self._newest = self.shown
        self._trail_log = self._trail_log.copy()  # earlier snapshots go on reading the old one
        self.fault = ""
        for name, (cycle, _) in list(self._measure_faults.items()):
            if cycle > on_show.number:
                del self._measure_faults[name]
        self.publish()

    def set_halt(self, halt: bool) -> None:
        """While it is set, a cycle that is under way ends with `Halted`."""
        self.timeline.problem.halt[0] = halt


def _forgiving(measure: Measure, faults: dict[str, tuple[int, str]]) -> Callable[[Report], float]:
    """The user's measures are taken of every colony, so one that fails must end only its own curve."""

    def take(report: Report) -> float:
        if measure.name not in faults:
            try:
                return measure.function(report)
            except RuleError as mistake:
                faults[measure.name] = report.cycle, f"In cycle {report.cycle:,}: {mistake}"
        return math.nan

    return take

"""One colony in a race: its timeline, the cycle on show, and what the heatmap and the ghost remember."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.figures.cloud import CloudLog
from dashboard.figures.heatmap import TrailLog
from dashboard.setups.caps import caps
from engine import Instance
from engine.colony.state import Cycle
from engine.errors import RuleError
from engine.measures.report import Report
from engine.measures.table import Measure
from engine.runs.saved import Recipe
from engine.runs.timeline import Timeline


class LiveColony:
    """Only the race's worker runs cycles. Others read `shown` and `recipe`, and set `turned`."""

    def __init__(self, instance: Instance, recipe: Recipe, by_solutions: bool, measures: tuple[Measure, ...]) -> None:
        self.recipe = recipe  # what repeats the run, with the changes that have acted and those still to come
        self.turned: dict[str, Any] = {}  # knobs that were turned since the last cycle
        self.fault = ""  # the mistake in the user's code that stopped this colony
        self.measure_faults: dict[str, tuple[int, str]] = {}  # by name: the cycle in which a measure failed, and why
        forgiven = tuple(replace(measure, function=_forgiving(measure, self.measure_faults)) for measure in measures)
        settings = recipe.settings.replace(measures=forgiven)
        self.timeline = Timeline(instance, settings, recipe.seed, recipe.changes, caps().checkpoint_bytes)
        self.cost = recipe.settings.ants if by_solutions else 1  # how far a cycle moves it along the x axis
        self.log = TrailLog(instance, recipe.settings)
        self.clouds = CloudLog(instance, recipe.settings)
        self.ghost: np.ndarray | None = None  # the history that a rewind cut off
        self._head = self.shown = (self.timeline.now, self.timeline.now)  # the cycle before, and the cycle

    @property
    def finished(self) -> bool:
        return bool(self.fault) or self.timeline.finished

    def apply_turned(self) -> None:
        """Make the turned knobs a change from the next cycle on."""
        if self.turned and not self.finished:
            self.recipe, self.turned = self.recipe.changed_from(self.timeline.now.number + 1, self.turned), {}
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
            self._head = (before, timeline.now)
            self.log.add(timeline.now)
            self.clouds.add(timeline.now)

    def recall(self, position: int) -> tuple[Cycle, Cycle]:
        number = position // self.cost
        if number >= self.timeline.now.number:
            return self._head
        before = self.timeline.recall(number - 1, near=self.shown[0])
        return before, self.timeline.recall(number, near=before)

    def cut(self) -> None:
        """Go on from the cycle on show, and keep the old history as the ghost. Later changes will act again."""
        if self.shown[1].number < self.timeline.now.number:
            self.ghost = self.timeline.history.rows
            self.timeline.rewind(self.shown[1])
            self.timeline.plan(self.recipe.changes)
            self._head, self.fault = self.shown, ""
            for name, (cycle, _) in list(self.measure_faults.items()):
                if cycle > self.timeline.now.number:
                    del self.measure_faults[name]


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

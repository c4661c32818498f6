"""One colony in a race: its timeline, the cycle on show, and what the heatmap and the ghost remember."""

from typing import Any

import numpy as np

from dashboard.figures.cloud import CloudLog
from dashboard.figures.heatmap import TrailLog
from dashboard.setups.caps import caps
from engine import Instance
from engine.colony.state import Cycle
from engine.runs.saved import Recipe
from engine.runs.timeline import Timeline


class LiveColony:
    """Only the race's worker runs cycles. Others read `shown` and `recipe`, and set `turned`."""

    def __init__(self, instance: Instance, recipe: Recipe, by_solutions: bool) -> None:
        self.recipe = recipe  # what repeats the run, with the changes that have acted and those still to come
        self.turned: dict[str, Any] = {}  # knobs that were turned since the last cycle
        self.timeline = Timeline(instance, recipe.settings, recipe.seed, recipe.changes, caps().checkpoint_bytes)
        self.cost = recipe.settings.ants if by_solutions else 1  # how far a cycle moves it along the x axis
        self.log = TrailLog(instance, recipe.settings)
        self.clouds = CloudLog(instance, recipe.settings)
        self.ghost: np.ndarray | None = None  # the history that a rewind cut off
        self._head = self.shown = (self.timeline.now, self.timeline.now)  # the cycle before, and the cycle

    def apply_turned(self) -> None:
        """Make the turned knobs a change from the next cycle on."""
        if self.turned and not self.timeline.finished:
            self.recipe, self.turned = self.recipe.changed_from(self.timeline.now.number + 1, self.turned), {}
            self.timeline.plan(self.recipe.changes)

    def advance_to(self, position: int) -> None:
        timeline = self.timeline
        while timeline.now.number < position // self.cost and not timeline.finished:
            before = timeline.now
            timeline.advance()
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
            self._head = self.shown

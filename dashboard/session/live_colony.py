"""One colony in a race: its timeline, the cycle on show, and what the heatmap and the ghost remember."""

from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.figures.heatmap import TrailLog
from dashboard.setups.caps import caps
from engine import Instance
from engine.colony.parameters import PARAMETERS, Settings
from engine.colony.state import Cycle
from engine.runs.saved import Recipe
from engine.runs.timeline import Timeline

LIVE = tuple(name for name, parameter in PARAMETERS.items() if parameter.live)


class LiveColony:
    """Only the race's worker calls the methods that run cycles. Others read `shown` and set `wanted`."""

    def __init__(self, instance: Instance, recipe: Recipe, by_solutions: bool) -> None:
        self.variant = recipe.variant
        self.timeline = Timeline(instance, recipe.settings, recipe.seed, recipe.changes, caps().checkpoint_bytes)
        self.cost = recipe.settings.ants if by_solutions else 1  # how far a cycle moves it along the x axis
        self.wanted = self.timeline.latest_settings
        self.log = TrailLog(instance, recipe.settings)
        self.ghost: np.ndarray | None = None  # the history that a rewind cut off
        self._head = self.shown = (self.timeline.now, self.timeline.now)  # the cycle before, and the cycle

    @property
    def recipe(self) -> Recipe:
        """What repeats the run so far."""
        timeline = self.timeline
        return Recipe(self.variant, timeline.settings, timeline.seed, dict(timeline.changes))

    def retune(self, colony: Recipe) -> None:
        """Take the live values of a colony that is made of the same parts."""
        parts = (name for name, parameter in PARAMETERS.items() if parameter.choices)
        if colony.variant == self.variant and all(
            getattr(colony.settings, p) == getattr(self.wanted, p) for p in parts
        ):
            self.wanted = replace(self.wanted, **_live_values(colony.settings))

    def advance_to(self, position: int) -> None:
        timeline = self.timeline
        while timeline.now.number < position // self.cost and not timeline.finished:
            before, wanted = timeline.now, self.wanted
            if wanted != timeline.latest_settings:
                timeline.change(before.number + 1, _live_values(wanted))
            timeline.advance()
            self._head = (before, timeline.now)
            self.log.add(timeline.now)

    def recall(self, position: int) -> tuple[Cycle, Cycle]:
        number = position // self.cost
        if number >= self.timeline.now.number:
            return self._head
        before = self.timeline.recall(number - 1, near=self.shown[0])
        return before, self.timeline.recall(number, near=before)

    def cut(self) -> None:
        """Go on from the cycle on show, and keep the old history as the ghost."""
        if self.shown[1].number < self.timeline.now.number:
            self.ghost = self.timeline.history.rows
            self.timeline.rewind(self.shown[1])
            self._head = self.shown


def _live_values(settings: Settings) -> dict[str, Any]:
    return {name: value for name, value in settings.in_use().items() if name in LIVE}

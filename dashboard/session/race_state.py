"""How far the colonies of a race have come, and which of their cycles is on show. race.py moves them."""

import threading
from collections.abc import Mapping
from typing import Any

import numpy as np

from dashboard.session.live_colony import LiveColony
from dashboard.session.stored import StoredColony
from dashboard.setups.setup import Setup, labels
from engine.colony.settings import Settings
from engine.measures.phases import Phases
from engine.measures.table import COLUMNS
from engine.problems.own.rules_file import offered
from engine.runs.saved import Recipe


class RaceState:
    """A position is a place on the x axis: cycles, or solutions built.

    `head` is as far as the race has run, and `shown` is the position on show, which is earlier after a rewind.

    A race that is opened from a saved run begins at its end, and shows what is `stored`. The first order that needs
    trails has the live colonies replay it. `stored` remains the race's record until it goes on from some cycle.
    """

    def __init__(self, setup: Setup, stored: Mapping[str, StoredColony] | None = None) -> None:
        self.instance: Any = setup.instance
        self.in_step_by = setup.in_step_by
        self.needs = setup.needs  # the own code that is missing, without which the race cannot move
        self.rules_file = offered()  # as it was when the race was made
        self.measures = next(iter(stored.values())).recipe.settings.measures if stored else self.rules_file.measures
        self.live_colonies = {
            letter: LiveColony(setup.instance, colony, setup.in_step_by == "solutions", self.measures)
            for letter, colony in setup.colonies.items()
        }
        self.stride = max(live_colony.cost for live_colony in self.live_colonies.values())
        self.end = max(
            live_colony.cost * live_colony.recipe.settings.cycles for live_colony in self.live_colonies.values()
        )
        self.stored = dict(stored or {})
        self.as_stored = bool(stored)  # whether what is on show comes from the file, not from the live colonies
        ends = (len(colony.rows) * self.live_colonies[letter].cost for letter, colony in self.stored.items())
        self.head = self.shown = max(ends, default=0)
        self.version = 0  # rises with any change that a frame would show
        self.epoch = 0  # rises when the history is cut, so that a page fetches all of it again
        self._phases: dict[str, tuple[int, Phases]] = {}  # by letter, with the epoch that they belong to
        self.lock = threading.Condition()  # hold it to read a consistent picture

    @property
    def finished(self) -> bool:
        return self.shown == self.head and all(map(self.has_ended, self.live_colonies))

    @property
    def faults(self) -> dict[str, list[str]]:
        """Each mistake in the user's code that has stopped a colony, with the letters of those that it stopped."""
        faults: dict[str, list[str]] = {}
        for letter, live_colony in self.live_colonies.items():
            if live_colony.fault:
                faults.setdefault(live_colony.fault, []).append(letter)
        return faults

    @property
    def measure_faults(self) -> list[str]:
        """For each of the user's measures that has failed, the mistake as the first such colony met it."""
        faults: dict[str, tuple[int, str]] = {}
        for live_colony in self.live_colonies.values():
            faults = live_colony.measure_faults | faults
        return [mistake for _, mistake in faults.values()]

    @property
    def colonies(self) -> dict[str, Recipe]:
        """Each with its mid-run changes. A knob that was turned and has not acted yet is not among them."""
        return {letter: live_colony.recipe for letter, live_colony in self.live_colonies.items()}

    @property
    def labels(self) -> dict[str, str]:
        return labels(self.instance, self.colonies)

    def rows(self, letter: str) -> np.ndarray:
        """A colony's history, up to the head of the race."""
        if self.as_stored:
            return self.stored[letter].rows
        live_colony = self.live_colonies[letter]
        return live_colony.timeline.history.rows[: self.head // live_colony.cost]

    def phases(self, letter: str) -> list[tuple[int, str]]:
        """Of `rows`: the first cycle and the name of each. Hold the lock."""
        if letter not in self._phases or self._phases[letter][0] != self.epoch:
            self._phases[letter] = self.epoch, Phases()
        rows, resets = self.rows(letter), self.live_colonies[letter].timeline.history.resets
        similarity, resampling = (rows[:, COLUMNS.index(name)] for name in ("similarity", "resampling"))
        return self._phases[letter][1].follow(similarity, resampling, resets)

    def next_cycle(self, letter: str) -> int:
        """The cycle that follows the one on show."""
        return min(self.shown // self.live_colonies[letter].cost, len(self.rows(letter))) + 1

    def has_ended(self, letter: str) -> bool:
        """Whether the cycle on show is that colony's last."""
        colony = self.stored[letter] if self.as_stored else self.live_colonies[letter]
        return colony.finished and self.next_cycle(letter) > len(self.rows(letter))

    def next_settings(self, letter: str) -> Settings:
        """What that colony would go on with."""
        with self.lock:
            live_colony = self.live_colonies[letter]
            return live_colony.recipe.settings_at(self.next_cycle(letter)).replace(**live_colony.turned)

"""A race as it stood at one moment. Nothing in it changes, so any thread may read it for as long as it likes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dashboard.figures.cloud import Cloud
from dashboard.figures.heatmap import Heatmap, TrailLog
from dashboard.session.stored import StoredColony
from dashboard.setups.setup import labels
from engine import Result
from engine.colony.instance import ProblemInstance
from engine.colony.problem import PreparedProblem
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.measures.table import Measure
from engine.runs.saved import Recipe


@dataclass(frozen=True)
class Inside:
    """The ants and the trails of a colony, which a saved run does not hold."""

    problem: PreparedProblem
    before: Cycle  # the one before the cycle on show
    after: Cycle  # the cycle on show
    restarts: tuple[int, ...]  # the cycles after which the colony began afresh
    trail_log: TrailLog
    clouds: tuple[Cloud, ...]  # of some earlier cycles


@dataclass(frozen=True)
class ColonySnapshot:
    recipe: Recipe  # with the mid-run changes. A slider that was moved and has not acted yet is not among them
    cost: int  # how far a cycle moves the colony along the x axis
    rows: np.ndarray  # its history, up to the head of the race
    result: Result | None  # up to the head too; None before its first cycle
    cycle: int  # the number of the cycle on show
    finished: bool  # whether its history is complete
    inside: Inside | None = None  # None while a saved run is on show
    pending: Mapping[str, Any] = field(default_factory=dict)  # the values of sliders that have yet to act
    old_rows: np.ndarray | None = None  # the history that a rewind cut off, or that a replay did not repeat
    fault: str = ""  # the mistake in the user's code that stopped it
    measure_faults: Mapping[str, str] = field(default_factory=dict)  # by the name of the user's measure

    @property
    def has_ended(self) -> bool:
        """Whether the cycle on show is its last."""
        return self.finished and self.cycle >= len(self.rows)

    @property
    def settings(self) -> Settings:
        """The values with which it ran the cycle on show."""
        return self.recipe.settings_at(self.cycle)

    @property
    def next_settings(self) -> Settings:
        """The values with which it would go on."""
        return self.recipe.settings_at(self.cycle + 1).replace(**self.pending)

    def heatmap(self) -> Heatmap | None:
        if not self.inside:
            return None
        return self.inside.trail_log.heatmap(self.inside.after, self.rows)


@dataclass(frozen=True)
class Snapshot:
    """A position is a place on the x axis: a number of cycles, or of solutions built."""

    instance: ProblemInstance
    colonies: Mapping[str, ColonySnapshot]  # by letter
    measures: tuple[Measure, ...]  # the user's own
    in_step_by: str
    stride: int  # how far one step moves the race
    end: int  # the position at which the last colony is planned to finish
    head: int  # as far as the race has run
    shown: int  # the position on show, which lies before the head after a rewind
    status: str
    racing: bool  # whether Run is in force, as against a step or a rewind
    version: int  # rises with every change that a frame would show
    last_run: int  # the version at which Run was last pressed, or 0
    epoch: int  # rises when the history is cut, so that a page fetches all of it again
    stored: Mapping[str, StoredColony]  # the saved run that the race came from, until the race goes its own way

    @property
    def busy(self) -> bool:
        return self.status in ("starting", "running")

    @property
    def finished(self) -> bool:
        return self.shown == self.head and all(colony.has_ended for colony in self.colonies.values())

    @property
    def as_stored(self) -> bool:
        """Whether what is on show comes from a saved run's file."""
        return any(colony.inside is None for colony in self.colonies.values())

    @property
    def recipes(self) -> dict[str, Recipe]:
        return {letter: colony.recipe for letter, colony in self.colonies.items()}

    @property
    def labels(self) -> dict[str, str]:
        return labels(self.instance, self.recipes)

    @property
    def results(self) -> dict[str, Result]:
        """As far as the race has run, even if an earlier cycle is on show. A saved run stays as it was stored."""
        if self.stored:
            return {letter: colony.result for letter, colony in self.stored.items()}
        return {letter: colony.result for letter, colony in self.colonies.items() if colony.result}

    @property
    def faults(self) -> dict[str, list[str]]:
        """Each mistake in the user's code that has stopped a colony, with the letters of those that it stopped."""
        faults: dict[str, list[str]] = {}
        for letter, colony in self.colonies.items():
            if colony.fault:
                faults.setdefault(colony.fault, []).append(letter)
        return faults

    @property
    def measure_faults(self) -> list[str]:
        """For each of the user's measures that has failed, the mistake as the first such colony met it."""
        faults: dict[str, str] = {}
        for colony in self.colonies.values():
            faults = {**colony.measure_faults, **faults}
        return list(faults.values())

"""Runs a race again from its seeds, in the caller's thread, and gives snapshots of it on the way."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from dashboard.session.live_colony import LiveColony
from dashboard.session.snapshot import ColonySnapshot, Snapshot
from dashboard.session.stored import StoredColony
from engine import InputError
from engine.colony.instance import ProblemInstance
from engine.measures.table import COLUMNS, Measure
from engine.problems.stored import missing_code
from engine.runs.saved import Recipe

_CYCLE_BEST = COLUMNS.index("cycle_best")
_ROUNDING = 1e-9


class Replay:
    """A result holds no ants and no trails, so they are brought back by repeating the run.

    A colony that is given as a `StoredColony` goes as far as its result does, and is checked against it. One that is
    given as a `Recipe` runs for the first time.
    """

    def __init__(
        self, instance: ProblemInstance, colonies: Mapping[str, StoredColony | Recipe], in_step_by: str
    ) -> None:
        self.instance = instance
        self.in_step_by = in_step_by
        self._stored = {letter: one for letter, one in colonies.items() if isinstance(one, StoredColony)}
        self._measures = _shared_measures(list(self._stored.values()))
        self._colonies = {}
        for letter, colony in colonies.items():
            recipe = _as_far_as_it_ran(colony) if isinstance(colony, StoredColony) else colony
            if missing := missing_code(instance, recipe.settings):
                raise InputError(
                    f"A recording repeats the run, which needs {' and '.join(missing)}. A saved run holds no code, "
                    "so give the file that has it with --rules."
                )
            self._colonies[letter] = LiveColony(instance, recipe, in_step_by == "solutions", measures=())
        self.stride = max(colony.cost for colony in self._colonies.values())
        self.end = max(colony.cost * colony.recipe.settings.cycles for colony in self._colonies.values())
        self.position = 0

    @property
    def finished(self) -> bool:
        return all(colony.finished for colony in self._colonies.values())

    @property
    def expected_end(self) -> int:
        """The position of the last cycle, which comes before `end` if the colonies are known to stop early."""
        ends = [len(stored.rows) * self._colonies[letter].cost for letter, stored in self._stored.items()]
        return max(ends, default=self.end)

    def advance_to(self, position: int) -> None:
        for letter, colony in self._colonies.items():
            checked = colony.timeline.now.number
            colony.advance_to(position)
            if colony.fault:
                raise InputError(colony.fault)
            colony.shown = colony.recall(position)
            colony.publish()
            if letter in self._stored:
                _check(colony.published.rows[checked:], self._stored[letter].rows[checked:])
        if self.finished:
            position = max(colony.position for colony in self._colonies.values())
        self.position = position

    def snapshot(self) -> Snapshot:
        status = "running" if self.position else "ready"
        return Snapshot(
            instance=self.instance,
            colonies={letter: self._colony(letter) for letter in self._colonies},
            measures=self._measures,
            in_step_by=self.in_step_by,
            stride=self.stride,
            end=self.end,
            head=self.position,
            shown=self.position,
            status="finished" if self.finished else status,
            racing=False,
            version=0,
            last_run=0,
            epoch=0,
            stored={},
        )

    def _colony(self, letter: str) -> ColonySnapshot:
        """The user's own measures are taken from the result, so their code is not needed."""
        colony = self._colonies[letter].snapshot()
        if not self._measures:
            return colony
        history = self._stored[letter].result.history
        own = history[[measure.name for measure in self._measures]].to_numpy(float)
        return replace(colony, rows=np.hstack([colony.rows, own[: len(colony.rows)]]))


def _as_far_as_it_ran(colony: StoredColony) -> Recipe:
    """A run that was paused, or ended by a time limit or a target, is recorded up to that cycle."""
    if colony.finished:
        return colony.recipe
    return colony.recipe.throughout({"cycles": len(colony.rows)})


def _shared_measures(colonies: list[StoredColony]) -> tuple[Measure, ...]:
    """Those of the user's own measures that all results have."""
    if not colonies:
        return ()
    measures = colonies[0].result._origin.settings.measures
    return tuple(one for one in measures if all(one.name in colony.result._columns for colony in colonies))


def _check(replayed: np.ndarray, stored: np.ndarray) -> None:
    """Both are rows of a history, from the same cycle on."""
    for row, expected in zip(replayed, stored, strict=False):
        if abs(row[_CYCLE_BEST] - expected[_CYCLE_BEST]) > _ROUNDING * abs(expected[_CYCLE_BEST]):
            raise InputError(
                f"A recording repeats the run, which took another course in cycle {int(row[0]):,}. Your own code has "
                "changed or takes chance from elsewhere than `rng`, or the run is from another computer. Run it again."
            )

"""A colony as a saved run holds it: something to show and to compare with, which runs nothing."""

from dataclasses import dataclass

import numpy as np

from dashboard.setups.setup import LETTERS
from engine import Result
from engine.measures.table import COLUMNS
from engine.runs.saved import Recipe, SavedRun

_ROUNDING = 1e-9  # processors may differ in a measure's last digits though the ants built the same solutions


@dataclass(frozen=True)
class StoredColony:
    recipe: Recipe
    result: Result

    @property
    def rows(self) -> np.ndarray:
        """[cycles, COLUMNS]."""
        return self.result._rows

    @property
    def finished(self) -> bool:
        settings = self.recipe.settings
        agreed = (
            settings.rules.stop.on_agreement and settings.ants > 1 and self.rows[-1, COLUMNS.index("similarity")] == 1
        )
        return bool(agreed) or len(self.rows) >= settings.cycles

    def first_difference(self, replay: Result | None) -> int | None:
        """The first cycle in which a replay differs from what is stored, as far as it has run."""
        if not replay:
            return None
        ours = slice(len(COLUMNS))  # a run can be replayed without the code of the user's measures
        again = replay._rows[: len(self.rows), ours]
        same = np.isclose(again, self.rows[: len(again), ours], rtol=_ROUNDING, atol=0, equal_nan=True).all(axis=1)
        if not same.all():
            return int(same.argmin()) + 1
        if len(replay._rows) == len(self.rows) and replay.best != self.result.best:
            return replay.best_cycle
        return None


def stored_colonies(saved: SavedRun) -> dict[str, StoredColony]:
    return {letter: StoredColony(*colony) for letter, colony in zip(LETTERS, saved.colonies, strict=False)}

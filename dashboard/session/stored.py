"""A colony as a saved run holds it: something to show and to compare with, which runs nothing."""

from dataclasses import dataclass

import numpy as np

from dashboard.setups.setup import LETTERS
from engine import Result
from engine.measures.table import COLUMNS
from engine.runs.saved import Recipe, SavedRun
from engine.runs.timeline import Timeline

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
        agreed = settings.stop == "agreement" and settings.ants > 1 and self.rows[-1, COLUMNS.index("similarity")] == 1
        return bool(agreed) or len(self.rows) >= settings.cycles

    def departure(self, replay: Timeline) -> int | None:
        """The first cycle in which a replay differs from what is stored, as far as it has run."""
        now = replay.now
        ours = slice(len(COLUMNS))  # a run can be replayed without the code of the user's measures
        again = replay.history.rows[: min(now.number, len(self.rows)), ours]
        same = np.isclose(again, self.rows[: len(again), ours], rtol=_ROUNDING, atol=0, equal_nan=True).all(axis=1)
        if not same.all():
            return int(same.argmin()) + 1
        if now.best and now.number == len(self.rows):
            best = (now.best.value, replay.problem.components(now.best))
            if best != (self.result.best_value, self.result.best_picks):
                return now.best.cycle
        return None


def stored_colonies(saved: SavedRun) -> dict[str, StoredColony]:
    return {letter: StoredColony(*colony) for letter, colony in zip(LETTERS, saved.colonies, strict=False)}

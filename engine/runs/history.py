"""The record of a run: a row for each cycle, and the solutions seen, for the re-sampling ratio."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from engine.colony.kind import Words
from engine.colony.state import Cycle
from engine.kernels.diversity import remember
from engine.measures.report import Report
from engine.measures.table import MEASURES, Measure, places_of

if TYPE_CHECKING:
    import pandas as pd


class History:
    """The measures of every cycle so far. One thread may add to it while others read `rows`."""

    def __init__(self, words: Words, measures: Sequence[Measure] = MEASURES) -> None:
        self.words = words
        self.measures = measures
        self.columns = tuple(measure.column(words) for measure in measures)
        self.resets: list[int] = []  # the cycles after which the colony restarted
        self._places = places_of(measures, words)
        self._functions = [measure.function for measure in measures]
        self._rows = np.empty((256, len(measures)))
        self._length = 0
        # A hash table of the solutions seen, each with the cycle that first built it.
        self._hashes = np.zeros(0, np.int64)
        self._firsts = np.zeros(0, np.int32)
        self._distinct = 0
        self._this_cycle = np.zeros(1, np.int32)  # the kernel takes it as an array

    @property
    def rows(self) -> np.ndarray:
        """[cycles, columns]."""
        length = self._length  # first: the array may be swapped for a longer one meanwhile
        return self._rows[:length]

    def column(self, name: str) -> np.ndarray:
        return self.rows[:, self._places[name]]

    def add(self, cycle: Cycle) -> Report:
        """Take the measures of the next cycle."""
        assert cycle.ants
        hashes = cycle.ants.hashes
        if 4 * (self._distinct + len(hashes)) > 3 * len(self._hashes):
            self._rehash(self, cycle.number, spare=len(hashes))
        self._this_cycle[0] = cycle.number
        self._distinct += remember(self._hashes, self._firsts, hashes, self._this_cycle)
        report = Report(cycle, self._distinct, self._places, self._functions)
        if self._length == len(self._rows):
            self._rows = np.concatenate([self._rows, np.empty_like(self._rows)])
        self._rows[self._length] = report.row
        self._length += 1
        if cycle.memory.began == cycle.number:
            self.resets.append(cycle.number)
        return report

    def until(self, cycle: int) -> "History":
        """A copy of the record as it stood after that cycle."""
        earlier = History(self.words, self.measures)
        earlier.resets = [reset for reset in self.resets if reset <= cycle]
        earlier._rows = self._rows.copy()
        earlier._length = cycle
        earlier._rehash(self, cycle, spare=0)
        return earlier

    def _rehash(self, source: "History", cycle: int, spare: int) -> None:
        """Make a new table of the solutions that `source` had seen by that cycle, with room for `spare` more."""
        kept = np.flatnonzero((source._firsts > 0) & (source._firsts <= cycle))
        hashes = source._hashes[kept]
        firsts = source._firsts[kept]
        size = max(1 << 14, 1 << (2 * (len(kept) + spare)).bit_length())
        self._hashes = np.zeros(size, np.int64)
        self._firsts = np.zeros(size, np.int32)
        self._distinct = remember(self._hashes, self._firsts, hashes, firsts)


def to_frame(rows: np.ndarray, columns: Sequence[str]) -> "pd.DataFrame":
    import pandas as pd  # slow to import, and many runs never ask for it

    return pd.DataFrame(rows, columns=list(columns), copy=True).astype({"cycle": int})

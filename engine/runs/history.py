"""The record of a run: a row for each cycle, and the solutions seen, for the re-sampling ratio."""

import math
from typing import TYPE_CHECKING

import numpy as np

from engine.colony.state import Cycle
from engine.kernels.diversity import remember

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = (
    "cycle", "best_profit", "cycle_best", "mean_profit", "similarity", "resampling", "avg_distance",
    "tau_min", "tau_max",
)  # fmt: skip


class History:
    """One thread may add to it while others read `rows`."""

    def __init__(self) -> None:
        self.resets: list[int] = []  # the cycles after which the trails were reset
        self._rows, self._length = np.empty((256, len(COLUMNS))), 0
        self._hashes, self._firsts, self._distinct = np.zeros(0, np.int64), np.zeros(0, np.int32), 0

    @property
    def rows(self) -> np.ndarray:
        """[cycles, COLUMNS]."""
        length = self._length  # first: the array may be swapped for a longer one meanwhile
        return self._rows[:length]

    def column(self, name: str) -> np.ndarray:
        return self.rows[:, COLUMNS.index(name)]

    def add(self, cycle: Cycle) -> tuple[float, ...]:
        ants, memory = cycle.ants, cycle.memory
        assert ants and cycle.best
        count = len(ants.hashes)
        if 4 * (self._distinct + count) > 3 * len(self._hashes):
            self._rehash(self, cycle.number, spare=count)
        self._distinct += remember(self._hashes, self._firsts, ants.hashes, np.array([cycle.number], np.int32))
        low, high, _ = memory.bounds
        if high == math.inf:  # with no bounds, record how far the trails reach
            low, high = memory.trails.min(), memory.trails.max()
        row = (
            cycle.number, cycle.best.profit, ants.profits[ants.winner], ants.mean_profit, ants.similarity,
            1 - self._distinct / (count * cycle.number), ants.avg_distance, low, high,
        )  # fmt: skip
        if self._length == len(self._rows):
            self._rows = np.concatenate([self._rows, np.empty_like(self._rows)])
        self._rows[self._length] = row
        self._length += 1
        if memory.began == cycle.number:
            self.resets.append(cycle.number)
        return row

    def until(self, cycle: int) -> "History":
        """A copy of the record as it stood after that cycle."""
        earlier = History()
        earlier.resets = [reset for reset in self.resets if reset <= cycle]
        earlier._rows, earlier._length = self._rows.copy(), cycle
        earlier._rehash(self, cycle, spare=0)
        return earlier

    def _rehash(self, source: "History", cycle: int, spare: int) -> None:
        kept = np.flatnonzero((source._firsts > 0) & (source._firsts <= cycle))
        hashes, firsts = source._hashes[kept], source._firsts[kept]
        size = max(1 << 14, 1 << (2 * (len(kept) + spare)).bit_length())
        self._hashes, self._firsts = np.zeros(size, np.int64), np.zeros(size, np.int32)
        self._distinct = remember(self._hashes, self._firsts, hashes, firsts)


def to_frame(rows: np.ndarray) -> "pd.DataFrame":
    import pandas as pd  # slow to import, and many runs never ask for it

    return pd.DataFrame(rows, columns=list(COLUMNS), copy=True).astype({"cycle": int})

"""All ants of a cycle at once, for in_step.py: their solutions so far, and what is on offer to them in a step."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from engine.colony.problem import PartialSolution


class Crowd:
    """The solutions that the ants are building. This class, which suits any problem, holds them one by one."""

    def __init__(self, empty: "PartialSolution", ants: int) -> None:
        self._empty = empty
        self._solutions = [empty] * ants
        self.picks: list[list[int]] = [[] for _ in range(ants)]
        self.candidates = np.tile(empty.candidates, (ants, 1))  # an ant that is done has none
        self.takes_best = np.full(ants, empty.takes_best)

    def take(self, ants: np.ndarray, picks: np.ndarray) -> None:
        """Add one pick to the solution of each of these ants."""
        for ant, pick in zip(ants.tolist(), picks.tolist(), strict=True):
            solution = self._solutions[ant].add(pick)
            self._solutions[ant] = solution
            self.picks[ant].append(pick)
            self.candidates[ant] = solution.candidates
            self.takes_best[ant] = solution.takes_best

    def solution(self, ant: int) -> "PartialSolution":
        return self._solutions[ant]

    def more_for_own_rules(self, ants: np.ndarray) -> dict[str, Sequence[Any] | np.ndarray]:
        """Each attribute that `PartialSolution.more_for_own_rules` names, with its value for each of these ants."""
        solutions = [self._solutions[ant] for ant in ants]
        return {name: [getattr(one, name) for one in solutions] for name in self._empty.more_for_own_rules}

    def rows(self) -> np.ndarray:
        """The solutions as `Ants.solutions` holds them."""
        return np.array([solution.row() for solution in self._solutions])


class StepCandidates:
    """The candidates of some ants in one step. A *flat* array has an entry for each, one ant's after another's."""

    def __init__(self, crowd: Crowd, ants: np.ndarray) -> None:
        self.crowd = crowd
        self.ants = ants  # each has at least one candidate
        self.candidates = crowd.candidates.take(ants, axis=0)  # bool [ants, n]
        self._cells = self.candidates.ravel().nonzero()[0]
        self._row_starts = np.arange(len(ants) + 1) * self.candidates.shape[1]
        limits = self._cells.searchsorted(self._row_starts)
        self.starts = limits[:-1]  # where each ant's entries begin in a flat array
        self.ends = limits[1:]
        self._counts = self.ends - self.starts

    def flat(self, table: np.ndarray) -> np.ndarray:
        """The candidates' entries of a table that has a row of n for each ant."""
        return table.take(self._cells)

    def table(self, flat: np.ndarray) -> np.ndarray:
        """The inverse of `flat`, with 0 for what is no candidate."""
        table = np.zeros(self.candidates.shape)
        table.put(self._cells, flat)
        return table

    def highest(self, flat: np.ndarray) -> np.ndarray:
        """The highest entry of each ant."""
        return np.maximum.reduceat(flat, self.starts)

    def spread(self, one_for_each_ant: np.ndarray) -> np.ndarray:
        """A flat array in which every candidate has its ant's number."""
        return one_for_each_ant.repeat(self._counts)

    def components(self, places: np.ndarray) -> np.ndarray:
        """The component at each ant's place in a flat array."""
        return self._cells.take(places) - self._row_starts[:-1]

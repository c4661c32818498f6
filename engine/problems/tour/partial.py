"""A tour that an ant is still walking."""

import numpy as np

from engine.colony.problem import PartialSolution


class PartialTour(PartialSolution):
    """An ant's cities so far. `neighbours` has a row for each city, and no columns if there is no limit.

    `is_open` is None unless some road is closed.
    """

    def __init__(
        self, log_eta: np.ndarray, neighbours: np.ndarray, picks: np.ndarray, is_open: np.ndarray | None = None
    ) -> None:
        self._log_eta = log_eta
        self._neighbours = neighbours
        self._is_open = is_open
        self.picks = picks
        self.unvisited = np.ones(len(log_eta), bool)
        self.unvisited[picks] = False
        self.complete = len(picks) == len(log_eta)

        # An ant keeps to its city's neighbours while one is unvisited. After that it takes the best of the rest.
        self.candidates = self.unvisited
        self.takes_best = False
        if len(picks) and neighbours.size:
            near = np.zeros(len(log_eta), bool)
            near[neighbours[picks[-1]]] = True
            self.takes_best = not (near & self.unvisited).any()
            self.candidates = self.unvisited if self.takes_best else near & self.unvisited

        # It takes a closed road only at a dead end. Its walk is then no tour, but the colony can learn from it.
        if len(picks) and is_open is not None and (reached := self.candidates & is_open[picks[-1]]).any():
            self.candidates = reached

    def add(self, pick: int) -> "PartialTour":
        return PartialTour(self._log_eta, self._neighbours, np.append(self.picks, pick), self._is_open)

    def row(self) -> np.ndarray:
        return self.picks.astype(np.int16)

    @property
    def log_nearness(self) -> np.ndarray:
        """log₂ (1 / distance) from the ant's city to each city. Before its first city, all look alike."""
        return self._log_eta[self.picks[-1]] if len(self.picks) else np.zeros(len(self._log_eta))

"""One cycle, as a callback or a measure sees it."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from engine.colony.state import Cycle


class Report:
    """What `on_cycle` gets after each cycle. Its arrays are read-only and stay valid, so it can be kept.

    Attributes:
        cycle, best_profit, similarity, ...: each column of the history, for this cycle.
        solutions: a row for each ant. On a knapsack it is n booleans, true for the items packed; on a tour, the cities.
        profits, lengths: the value of each ant's solution, on a knapsack and on a tour. `values` works on any problem.
            The length is inf for an ant that had to take a closed road.
        picks: for each ant, the items or cities in the order chosen, before any local search.
        pheromone: the trails after this cycle's update, n or n x n.
        best_ant: which ant built this cycle's best solution. Ties fall at random.
        best_solution: the run's best solution so far, in the form of a row of `solutions`.

    Example:
        >>> from antlab import load_instance, solve
        >>> _ = solve(load_instance("picnic"), cycles=2, on_cycle=lambda report: print(report.cycle))
        1
        2
    """

    __slots__ = ("_places", "distinct", "row", "state")

    def __init__(
        self, state: Cycle, distinct: int, places: dict[str, int], measures: Sequence[Callable[[Any], float]]
    ) -> None:
        self.state: Any = state
        self.distinct = distinct  # how many different solutions the run has built
        self.row: list[float] = []  # the measures, as far as they have been taken
        self._places = places  # in the row, by name
        for measure in measures:
            self.row.append(measure(self))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(f"The report has no {name}.")
        if name.endswith("s") and self._places.get(f"best_{name[:-1]}") == self._places["best_value"]:  # as "profits"
            return self.values
        if self._places.get(name, len(self.row)) >= len(self.row):
            raise AttributeError(f"The report has no {name}.{self._contents()}")
        return self.row[self._places[name]]

    def _contents(self) -> str:
        taken = {place: name for name, place in self._places.items() if place < len(self.row)}
        return f" It has solutions, values, picks, pheromone, best_ant, best_solution, {', '.join(taken.values())}."

    @property
    def solutions(self) -> np.ndarray:
        return _read_only(self.state.ants.solutions)

    @property
    def values(self) -> np.ndarray:
        ants = self.state.ants
        return _read_only(np.where(ants.values >= ants.failed_from, np.inf, ants.values))

    @property
    def picks(self) -> list[list[int]]:
        return [picks[picks >= 0].tolist() for picks in self.state.ants.picks]

    @property
    def best_ant(self) -> int:
        return self.state.ants.best_ant

    @property
    def best_solution(self) -> np.ndarray:
        return _read_only(self.state.best.row)

    @property
    def pheromone(self) -> np.ndarray:
        return _read_only(self.state.memory.trails)


def _read_only(array: np.ndarray) -> np.ndarray:
    """Through a read-only buffer, so that NumPy refuses to make it writeable again."""
    return np.asarray(array.data.toreadonly())

"""TSPLIB's problems (Reinelt 1991), known by their distances, with their proven optima.

The table holds a hash of each and none of its numbers. `oliver30` (Oliver, Smith and Holland 1987) is not in TSPLIB,
but the first papers on ant colonies use it.
"""

import csv
import hashlib
from functools import cache
from importlib.resources import files
from typing import Protocol, runtime_checkable

import numpy as np

from engine.colony.instance import ProblemInstance, SameInstance


@runtime_checkable
class _HasDistances(Protocol):
    @property
    def distances(self) -> np.ndarray: ...


@cache
def _table() -> dict[int, dict[str, tuple[str, float]]]:
    """By the number of cities and then by signature: the name and the optimum."""
    table: dict[int, dict[str, tuple[str, float]]] = {}
    for row in csv.DictReader((files(__package__) / "tsplib.csv").read_text("utf-8").splitlines()):
        table.setdefault(int(row["cities"]), {})[row["signature"]] = row["name"], float(row["optimum"])
    return table


@cache
def names() -> dict[str, str]:
    """Each problem's name, such as kroA100, under its name in small letters."""
    return {name.lower(): name for problems in _table().values() for name, _ in problems.values()}


def signature(cities: _HasDistances) -> str:
    """A hash of the distances that does not depend on the order of the cities."""
    distances = cities.distances
    if np.isinf(distances).any():  # no published problem has a closed road
        return ""
    # Each distance is paired with its far city's total, so that two distances cannot change places unnoticed.
    rows = np.sort(distances + 1j * (distances.sum(axis=0) + 2 * distances.sum(axis=1)), axis=1).astype("<c16")
    return hashlib.sha256(b"".join(sorted(row.tobytes() for row in rows))).hexdigest()[:16]


def name_and_optimum(instance: ProblemInstance) -> tuple[str, float] | None:
    """Those of the published problem that has this instance's distances, if there is one."""
    of_that_size = _table().get(instance.n)
    if of_that_size and isinstance(instance, _HasDistances):
        return of_that_size.get(signature(instance))
    return None


def recognised(instance: SameInstance) -> SameInstance:
    """The instance, with a published problem's name and optimum if it is one."""
    known = name_and_optimum(instance)
    if known is None:
        return instance
    name, optimum = known
    return instance.replace(name=name, best_known=optimum, proven=True, bound=optimum)

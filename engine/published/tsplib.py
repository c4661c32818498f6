"""TSPLIB's problems (Reinelt 1991), known by their distances, with their proven optima.

The table holds a hash of each and none of its numbers. `oliver30` (Oliver, Smith and Holland 1987) is not in TSPLIB,
but the first papers on ant colonies use it.
"""

import csv
import hashlib
from functools import cache
from importlib.resources import files

import numpy as np

from engine.problems.tour.cities import Cities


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


def signature(cities: Cities) -> str:
    """A hash of the distances that does not depend on the order of the cities."""
    distances = cities.distances
    # Each distance is paired with its far city's total, so that two distances cannot change places unnoticed.
    rows = np.sort(distances + 1j * (distances.sum(axis=0) + 2 * distances.sum(axis=1)), axis=1).astype("<c16")
    return hashlib.sha256(b"".join(sorted(row.tobytes() for row in rows))).hexdigest()[:16]


def recognised(cities: Cities) -> Cities:
    """The cities, with a published problem's name and optimum if they are one."""
    candidates = _table().get(cities.n)
    if not candidates or not (known := candidates.get(signature(cities))):
        return cities
    return cities.replace(name=known[0], best_known=known[1], proven=True, bound=known[1])

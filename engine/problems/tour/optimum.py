"""The optimum of a small problem, proved unasked, and the optima that HiGHS has proved on request."""

import threading

from engine.problems.tour.cities import Cities
from engine.problems.tour.exact_solver import branch_and_cut

_MOST_CITIES = 60
_MOST_RELAXATIONS = 120  # a few tenths of a second. Work is counted, not timed, so every computer gets as far
_MOST_REMEMBERED = 10_000
_optima: dict[str, float | None] = {}  # by fingerprint; None where the search gave up
_lock = threading.Lock()


def with_optimum(cities: Cities) -> Cities:
    """The cities with their proven optimum if that is known or quickly found, and otherwise as they are."""
    if cities.proven:
        return cities
    if cities.fingerprint not in _optima and cities.n <= _MOST_CITIES:
        found = branch_and_cut(cities, _MOST_RELAXATIONS)
        remember_optimum(cities, found.length if found.proven else None)
    optimum = _optima.get(cities.fingerprint)
    return cities if optimum is None else cities.replace(best_known=optimum, proven=True, bound=optimum)


def remember_optimum(cities: Cities, optimum: float | None) -> None:
    """Keep a proven optimum for all cities with these distances."""
    with _lock:
        if _optima.get(cities.fingerprint) is None:
            _optima[cities.fingerprint] = optimum
        if len(_optima) > _MOST_REMEMBERED:
            del _optima[next(iter(_optima))]

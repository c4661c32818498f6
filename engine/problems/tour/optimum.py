"""The optimum of a small problem, proved with a bounded amount of work."""

from engine.problems.tour.cities import Cities
from engine.problems.tour.exact_solver import branch_and_cut

_MOST_CITIES = 60
_MOST_RELAXATIONS = 120  # a few tenths of a second. Work is counted, not timed, so every computer gets as far


def quick_optimum(cities: Cities) -> float | None:
    """The shortest length, or None if the problem is too large or too hard, or has no tour."""
    if cities.n > _MOST_CITIES:
        return None
    found = branch_and_cut(cities, _MOST_RELAXATIONS)
    return found.length if found.proven and found.tour else None

"""Random cities. One seed gives one instance."""

from numbers import Integral

import numpy as np

from engine.errors import InputError
from engine.limits import check_cities
from engine.problems.tour.cities import Cities

SIDE = 1000


def random_cities(cities: int = 50, clusters: int = 0, seed: int = 1) -> Cities:
    """Cities at whole coordinates in a square of side 1,000: spread evenly, or gathered round `clusters` centres."""
    for what, value in (("number of cities", cities), ("number of clusters", clusters), ("seed", seed)):
        if not isinstance(value, Integral) or value < 0:
            raise InputError(f"The {what} must be a whole number, zero or more, not {value}.")
    check_cities(cities)
    if clusters > cities:
        raise InputError(f"{cities:,} cities cannot make {clusters:,} clusters.")
    random = np.random.default_rng(seed)
    if not clusters:
        return Cities(random.integers(0, SIDE, (cities, 2), endpoint=True), name=f"random-{cities}-s{seed}")
    spread = SIDE / 8 / np.sqrt(clusters)
    centres = random.uniform(2 * spread, SIDE - 2 * spread, (clusters, 2))
    points = random.normal(centres[random.integers(clusters, size=cities)], spread)
    return Cities(np.rint(points.clip(0, SIDE)), name=f"random-{cities}-c{clusters}-s{seed}")

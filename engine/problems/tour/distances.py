"""Ways to measure from one point to another, and the way back from distances to points."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

EARTH_RADIUS_KM = 6371.0088  # the mean radius


@dataclass(frozen=True)
class Metric:
    """A kind of distance. `between` turns n points into n x n distances; `meaning` ends "Distances are ..."."""

    meaning: str
    between: Callable[[np.ndarray], np.ndarray]
    on_globe: bool = False  # whether a point is a latitude and a longitude


def _gaps(values: np.ndarray) -> np.ndarray:
    return np.abs(values[:, None] - values)


def _squared(points: np.ndarray) -> np.ndarray:
    return _gaps(points[:, 0]) ** 2 + _gaps(points[:, 1]) ** 2


def _straight(points: np.ndarray) -> np.ndarray:
    return np.sqrt(_squared(points))


def _nearest_whole(values: np.ndarray) -> np.ndarray:
    """Halves go up, as in TSPLIB. NumPy's own rounding sends them to the even side."""
    return np.floor(values + 0.5)


def _great_circle(points: np.ndarray) -> np.ndarray:
    """The haversine formula, to the millimetre, because the last digits of a sine differ between machines."""
    latitude, longitude = np.radians(points).T
    narrowing = np.outer(np.cos(latitude), np.cos(latitude))
    haversine = np.sin(_gaps(latitude) / 2) ** 2 + narrowing * np.sin(_gaps(longitude) / 2) ** 2
    return np.round(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1))), 6)


def decimal_degrees(points: np.ndarray) -> np.ndarray:
    """TSPLIB's GEO writes 38° 24' as 38.24."""
    degrees = np.trunc(points)
    return degrees + 5 * (points - degrees) / 3


def _geo(points: np.ndarray) -> np.ndarray:
    """TSPLIB's optima hold only with its own π, its own radius and its own rounding."""
    latitude, longitude = (3.141592 * decimal_degrees(points) / 180).T
    across = np.cos(_gaps(longitude))
    cosine = ((1 + across) * np.cos(_gaps(latitude)) - (1 - across) * np.cos(latitude[:, None] + latitude)) / 2
    return np.floor(6378.388 * np.arccos(cosine.clip(-1, 1)) + 1)


# The names in capitals are TSPLIB's (Reinelt 1991).
METRICS = {
    "euclidean": Metric("straight lines, not rounded", _straight),
    "great-circle": Metric("great circles over the Earth, in km", _great_circle, on_globe=True),
    "EUC_2D": Metric("straight lines, rounded to whole numbers", lambda points: _nearest_whole(_straight(points))),
    "CEIL_2D": Metric("straight lines, rounded up", lambda points: np.ceil(_straight(points))),
    "ATT": Metric("straight lines divided by √10, rounded up", lambda points: np.ceil(np.sqrt(_squared(points) / 10))),
    "GEO": Metric("great circles over the Earth, in whole km", _geo, on_globe=True),
    "MAN_2D": Metric(
        "the steps in x and in y together, rounded to whole numbers",
        lambda points: _nearest_whole(_gaps(points[:, 0]) + _gaps(points[:, 1])),
    ),
    "MAX_2D": Metric(
        "the larger of the steps in x and in y, rounded to whole numbers",
        lambda points: _nearest_whole(np.maximum(_gaps(points[:, 0]), _gaps(points[:, 1]))),
    ),
}


def multidimensional_scaling(distances: np.ndarray) -> np.ndarray:
    """n x 2 points whose straight-line distances come close to the given ones (Torgerson 1952)."""
    from scipy.sparse.linalg import eigsh

    n = len(distances)
    if not distances.any():
        return np.zeros((n, 2))
    products = ((distances + distances.T) / 2) ** 2
    products -= products.mean(axis=0)
    products -= products.mean(axis=1, keepdims=True)
    products /= -2
    if n <= 200:
        values, vectors = np.linalg.eigh(products)
    else:
        values, vectors = eigsh(products, k=2, which="LA", v0=np.sin(np.arange(n)))
    points = vectors[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(0))
    # A mirror image fits as well. Fix the choice, so that every machine draws the same map.
    return points * np.where(points[np.abs(points).argmax(axis=0), [0, 1]] < 0, -1, 1)

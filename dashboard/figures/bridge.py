"""The double bridge's ground plan. The forks stand at x = -1/2 and 1/2, and y grows downwards."""

import numpy as np

_POINTS = 80
_FLATTENING = 0.62  # a round branch would be too tall for a wide screen
_SHORT_LENGTH = 1.13  # of the short branch, where the forks are 1 apart


def branches(ratio: float) -> list[np.ndarray]:
    """Evenly spaced points along the short branch, above, and the long one, whose lengths are in the true ratio."""
    return [_arc(_SHORT_LENGTH) * (1, -1), _arc(_SHORT_LENGTH * ratio)]


def _arc(length: float) -> np.ndarray:
    """The flattened arc of a circle that leads from fork to fork and has this length."""
    openings = np.linspace(0.1, 2.9, 100)
    opening = np.interp(length, [_walked(_points(each))[-1] for each in openings], openings)
    points = _points(float(opening))
    even = np.linspace(0, _walked(points)[-1], _POINTS)
    return np.column_stack([np.interp(even, _walked(points), axis) for axis in points.T])


def _points(opening: float) -> np.ndarray:
    angles = np.linspace(-opening, opening, 4 * _POINTS)
    return np.column_stack([np.sin(angles), _FLATTENING * (np.cos(angles) - np.cos(opening))]) / (2 * np.sin(opening))


def _walked(points: np.ndarray) -> np.ndarray:
    return np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())

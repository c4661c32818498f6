"""Roads that are closed, and roads that cost nothing."""

from collections.abc import Sequence

import numpy as np


def free_roads_note(distances: np.ndarray, names: Sequence[str]) -> str:
    """A warning if a distance of 0 links two cities that are not on one spot, or else ''.

    Two cities on one spot are as far as each other from every third. Between any others, 0 often means no road.
    """
    zeros = distances == 0
    if zeros.sum() == len(distances):
        return ""
    spots: dict[bytes, int] = {}
    ways = zip(distances, distances.T, strict=True)
    spot = np.array([spots.setdefault(there.tobytes() + back.tobytes(), len(spots)) for there, back in ways])
    starts, ends = np.nonzero(zeros & (spot[:, None] != spot))
    if not len(starts):
        return ""
    first = f"The distance from {names[starts[0]][:40]!r} to {names[ends[0]][:40]!r} is 0"
    others = f" So are {len(starts) - 1:,} more ways." if len(starts) > 2 else ""
    return f"{first}, although they are not on one spot, so that way is free.{others}"

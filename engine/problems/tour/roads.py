"""Roads that are closed, and roads that cost nothing."""

from collections.abc import Sequence

import numpy as np

_LINKS = 12  # roads from each city over which a way round is sought


def toll_of(distances: np.ndarray) -> float:
    """A number above the length of every tour on open roads. It is inf if no road is closed."""
    is_open = np.isfinite(distances)
    if is_open.all():
        return np.inf
    longest = float(distances.max(axis=1, where=is_open, initial=0).sum())
    return float(np.ceil(1.01 * longest)) + 1 if longest >= 1 else 2 * longest or 1.0


def with_ways_round(distances: np.ndarray) -> np.ndarray:
    """Finite distances for drawing: a closed road is as long as a short way round it."""
    if np.isfinite(distances).all():
        return distances
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import shortest_path

    either_way = np.minimum(distances, distances.T)
    nearest = np.argsort(either_way, axis=1)[:, : _LINKS + 1]
    lengths = np.take_along_axis(either_way, nearest, axis=1)
    starts, slots = np.nonzero(np.isfinite(lengths))
    links = csr_array((lengths[starts, slots], (starts, nearest[starts, slots])), shape=distances.shape)
    filled = np.where(np.isfinite(either_way), either_way, shortest_path(links, directed=False))
    known = np.isfinite(filled)
    return np.where(known, filled, 1.5 * filled[known].max() or 1.0)


def no_tour_note(distances: np.ndarray, names: Sequence[str]) -> str:
    """A warning if it is plain to see that the open roads allow no tour, or else ''."""
    is_open = np.isfinite(distances)
    if is_open.all():
        return ""
    from scipy.sparse.csgraph import connected_components  # slow to import

    np.fill_diagonal(is_open, False)
    count, parts = connected_components(is_open, connection="strong")
    if count > 1:
        apart = int((parts != parts[0]).argmax())
        return f"No tour exists: the open roads do not lead from {names[0][:40]!r} to {names[apart][:40]!r} and back."
    linked = (is_open | is_open.T).sum(axis=1)
    if len(names) > 2 and linked.min() < 2:
        return f"No tour exists: {names[linked.argmin()][:40]!r} has a road to only one other city."
    return ""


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

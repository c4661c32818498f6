"""Exploration, convergence and stagnation, as Alaya 2007 describes them, read from the similarity."""

import numpy as np

PHASES = ("exploration", "convergence", "stagnation")
RULE = (
    "Similarity is averaged over the last 10 cycles. Exploration lasts until it has come 15% of the way from "
    "its first value to 1, and stagnation begins at 70%. A phase is undone only 10 points lower. "
    "A rise must also exceed the noise, and a fall twice the noise: the root mean square of all steps so far."
)
_WINDOW, _THRESHOLDS, _SLACK = 10, (0.15, 0.70), 0.10


def phases(similarity: np.ndarray) -> list[tuple[int, str]]:
    """The first cycle and the name of each phase so far. Later cycles never change an earlier verdict."""
    if not len(similarity):
        return []
    sums = similarity.cumsum()
    sums[_WINDOW:] -= sums[:-_WINDOW].copy()
    cycles = np.arange(len(similarity))
    mean, start = sums / np.minimum(cycles + 1, _WINDOW), similarity[0]
    noise = np.sqrt((np.diff(similarity, prepend=start) ** 2).cumsum() / np.maximum(cycles, 1))
    progress, doubt = ((mean - start) / (1 - start), noise / (1 - start)) if start < 1 else (mean, noise)
    level = np.zeros(len(similarity), int)
    for threshold in _THRESHOLDS:
        above = progress >= np.maximum(threshold, doubt)
        below = progress < threshold - np.maximum(_SLACK, 2 * doubt)
        last_crossing = np.maximum.accumulate(np.where(above | below, cycles, 0))
        level += above[last_crossing]
    return [(int(k) + 1, PHASES[level[k]]) for k in np.flatnonzero(np.diff(level, prepend=-1))]

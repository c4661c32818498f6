"""Exploration, convergence and stagnation, after Alaya 2007, named only where a run's measures show them."""

from collections.abc import Sequence

import numpy as np

PHASES = ("exploration", "convergence", "stagnation")
NO_PHASE = ""
RULE = (
    "Exploration: the ants build new solutions, and similarity has come less than 15% of the way from its first "
    "value to 1. Convergence: it has come further and is still rising by more than its noise, and most solutions "
    "are new. Stagnation: similarity is at least 0.8, and a quarter or more of the recent solutions are repeats. "
    "Where none of these holds, no phase is named. A restart begins afresh, and a sudden jump is not a rise. "
    "The measures are averaged over up to 20 cycles, and each limit has a margin so that noise does not flicker."
)
_LEVEL_CYCLES, _TREND_CYCLES = 20, 50  # the longest windows; each is at most a quarter of the time since a restart


def phases(similarity: np.ndarray, resampling: np.ndarray, resets: Sequence[int]) -> list[tuple[int, str]]:
    """Divide a run into phases. Later cycles never change an earlier verdict.

    Args:
        similarity: That column of the history, from cycle 1.
        resampling: Likewise.
        resets: The cycles after which the trails were reset.

    Returns:
        The first cycle of each stretch, and its name: one of PHASES, or NO_PHASE.
    """
    cycles = np.arange(1, len(similarity) + 1)
    restarted = np.isin(cycles - 1, [0, *resets])
    age = _age(restarted)
    window = np.clip(age // 4, 1, _LEVEL_CYCLES)
    level = _mean(similarity, cycles, window)
    repeats = _mean(np.diff(resampling * cycles, prepend=0), cycles, window)  # re-sampling is over the whole run
    first = similarity[cycles - age]
    way = np.maximum(1 - first, 1e-9)
    progress = (level - first) / way

    def holds(begins: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """True from `begins` until `ends` or a restart. The margin between the two keeps noise from flickering."""
        return begins[cycles - _age(begins | ends | restarted)]

    rise, error = _trend(similarity, restarted)
    rising = holds(rise > np.maximum(4 * error, 0.02 * way), rise <= np.maximum(error, 0.005 * way))
    stagnation = holds((level >= 0.8) & (repeats >= 0.25), (level < 0.7) | (repeats < 0.1))
    convergence = rising & holds((progress >= 0.15) & (repeats < 0.4), (progress < 0.1) | (repeats >= 0.5))
    exploration = holds((progress < 0.1) & (repeats < 0.1), (progress >= 0.15) | (repeats >= 0.25))
    found = np.select([stagnation, convergence, exploration], [2, 1, 0], 3)
    return [(int(k) + 1, (*PHASES, NO_PHASE)[found[k]]) for k in np.flatnonzero(np.diff(found, prepend=-1))]


def _trend(similarity: np.ndarray, restarted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far the mean of the latest cycles lies above that of as many before them, and the standard error of that."""
    cycles = np.arange(1, len(similarity) + 1)
    steps = np.where(restarted, 0, np.diff(similarity, prepend=0))
    # Second differences are blind to a steady slope, and have six times the variance of the noise.
    noise = np.sqrt((np.diff(steps, prepend=0) ** 2).cumsum() / (6 * cycles))
    jumped = (cycles > 10) & (np.abs(steps) > np.maximum(8 * np.roll(noise, 1), 0.05))
    age = _age(restarted | jumped)
    window = np.clip(age // 4, 1, _TREND_CYCLES)
    before = np.where(age > 1, cycles - window, cycles)
    return _mean(similarity, cycles, window) - _mean(similarity, before, window), noise * np.sqrt(2 / window)


def _age(events: np.ndarray) -> np.ndarray:
    """For each cycle: 1 at an event, 2 in the cycle after it, and so on."""
    places = np.arange(len(events))
    return places + 1 - np.maximum.accumulate(np.where(events, places, 0))


def _mean(values: np.ndarray, last: np.ndarray, count: np.ndarray) -> np.ndarray:
    """The means over the `count` cycles that end with cycle `last`."""
    sums = np.concatenate([[0], values.cumsum()])
    return (sums[last] - sums[last - count]) / count

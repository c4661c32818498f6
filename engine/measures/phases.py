"""Exploration, convergence and stagnation, after Alaya 2007, named only where a run's measures show them."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

PHASES = ("exploration", "convergence", "stagnation")
_EXPLORATION, _CONVERGENCE, _STAGNATION = PHASES
NO_PHASE = ""
RULE = (
    "Exploration: the ants build new solutions, and similarity has come less than 15% of the way from its first "
    "value to 1. Convergence: it has come further and is still rising by more than its noise, and most solutions "
    "are new. Stagnation: similarity is at least 0.8, and a quarter or more of the recent solutions are repeats. "
    "Where none of these holds, no phase is named. A restart begins afresh, and a sudden jump is not a rise. "
    "The measures are averaged over up to 20 cycles, and each limit has a margin so that noise does not flicker."
)
_LEVEL_CYCLES, _TREND_CYCLES = 20, 50  # the longest windows; each is at most a quarter of the time since a restart


class Phases:
    """Divides a run into phases as it grows. Later cycles never change an earlier verdict."""

    def __init__(self) -> None:
        self._stretches: list[tuple[int, str]] = []
        self._cycles = self._age = 0  # of the whole run, and since its start or the last restart
        self._first = self._resampled = 0.0
        self._similarity, self._repeats = _Recent(), _Recent()
        self._trend = _Trend(self._similarity)
        self._rising = self._stagnant = self._advanced = self._exploring = False

    def follow(self, similarity: np.ndarray, resampling: np.ndarray, resets: Sequence[int]) -> list[tuple[int, str]]:
        """Take in the cycles that are new since the last call.

        Args:
            similarity: That column of the history, from cycle 1.
            resampling: Likewise.
            resets: The cycles after which the trails were reset.

        Returns:
            The first cycle of each stretch, and its name: one of PHASES, or NO_PHASE.
        """
        starts = {0, *resets}
        for measures in zip(similarity[self._cycles :].tolist(), resampling[self._cycles :].tolist(), strict=True):
            name = self._next(*measures, restarted=self._cycles in starts)
            if not self._stretches or self._stretches[-1][1] != name:
                self._stretches.append((self._cycles, name))
        return list(self._stretches)

    def _next(self, similarity: float, resampling: float, *, restarted: bool) -> str:
        self._cycles, self._age = self._cycles + 1, 1 if restarted else self._age + 1
        if restarted:
            self._first = similarity
            self._rising = self._stagnant = self._advanced = self._exploring = False
        resampled = resampling * self._cycles  # re-sampling is over the whole run
        self._similarity.add(similarity)
        self._repeats.add(resampled - self._resampled)
        self._resampled = resampled

        window = min(self._age // 4, _LEVEL_CYCLES) or 1
        level, repeats = self._similarity.mean(window), self._repeats.mean(window)
        way = max(1 - self._first, 1e-9)
        progress = (level - self._first) / way
        rise, error = self._trend.next(similarity, restarted)

        # Each begins at one limit and lasts until a looser one, so that noise does not make it flicker.
        self._rising = rise > (max(error, 0.005 * way) if self._rising else max(4 * error, 0.02 * way))
        self._stagnant = (level >= 0.7 and repeats >= 0.1) if self._stagnant else (level >= 0.8 and repeats >= 0.25)
        self._advanced = (progress >= 0.1 and repeats < 0.5) if self._advanced else (progress >= 0.15 and repeats < 0.4)
        self._exploring = (
            (progress < 0.15 and repeats < 0.25) if self._exploring else (progress < 0.1 and repeats < 0.1)
        )
        if self._stagnant:
            return _STAGNATION
        if self._rising and self._advanced:
            return _CONVERGENCE
        return _EXPLORATION if self._exploring else NO_PHASE


class _Trend:
    """Whether similarity is rising, beside its noise. Each value is added to `values` before `next` is given it."""

    def __init__(self, values: "_Recent") -> None:
        self._values = values
        self._cycles = self._age = 0  # of the whole run, and since the last restart or jump
        self._last = self._last_step = self._squares = self._noise = 0.0

    def next(self, value: float, restarted: bool) -> tuple[float, float]:
        """How far the mean of the latest cycles lies above that of as many before them, and its standard error."""
        self._cycles += 1
        step = 0.0 if restarted else value - self._last
        jumped = self._cycles > 10 and abs(step) > max(8 * self._noise, 0.05)
        self._age = 1 if restarted or jumped else self._age + 1
        # Second differences are blind to a steady slope, and have six times the variance of the noise.
        self._squares += (step - self._last_step) ** 2
        self._noise = math.sqrt(self._squares / (6 * self._cycles))
        self._last, self._last_step = value, step
        window = min(self._age // 4, _TREND_CYCLES) or 1
        rise = self._values.mean(window) - self._values.mean(window, skip=window) if self._age > 1 else 0.0
        return rise, self._noise * math.sqrt(2 / window)


class _Recent:
    """The latest values of a measure, kept as running sums so that a mean costs one subtraction."""

    def __init__(self) -> None:
        self._sums = deque([0.0], maxlen=2 * _TREND_CYCLES + 1)

    def add(self, value: float) -> None:
        self._sums.append(self._sums[-1] + value)

    def mean(self, count: int, skip: int = 0) -> float:
        """Of the last `count` values, leaving out the very last `skip`."""
        return (self._sums[-1 - skip] - self._sums[-1 - skip - count]) / count

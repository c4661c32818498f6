"""The clock that holds a race back, so that people can follow it."""

import time

from dashboard.setups.caps import caps

_FRAMES_BETWEEN_BATCHES = 0.7  # a batch of steps costs less than a wake for each, and every frame should see a new one


class Pace:
    """Spreads a run's `steps` evenly over `seconds`. With 0 seconds it never waits."""

    def __init__(self, steps: float, seconds: float) -> None:
        self.steps = steps
        self.seconds = seconds
        self._least_wait = _FRAMES_BETWEEN_BATCHES / caps().frames_per_second
        self.start()

    def start(self) -> None:
        """The next step is due at once."""
        self._due = 1.0
        self._clock = time.perf_counter()

    def take(self, most: int) -> int:
        """How many steps are due now, up to `most`. They count as taken."""
        if not self.seconds:
            return most
        rate = self.steps / self.seconds
        now = time.perf_counter()
        # Time lost to compiling or to a busy server is not made up in a rush.
        self._due = min(self._due + (now - self._clock) * rate, 1 + rate / 2)
        self._clock = now
        taken = min(most, int(self._due))
        self._due -= taken
        return taken

    def wait(self) -> float:
        """The seconds until it is worth calling `take` again."""
        if not self.seconds or self._due >= 1:
            return 0
        return max((1 - self._due) * self.seconds / self.steps, self._least_wait)

"""The clock that holds a race back, so that people can follow it."""

import time

_REST = 0.04  # the least wait, in seconds, when ahead of the pace


class Pace:
    """Spreads a run's `steps` evenly over `seconds`. With 0 seconds it never waits."""

    def __init__(self, steps: float, seconds: float) -> None:
        self.steps, self.seconds = steps, seconds
        self.start()

    def start(self) -> None:
        """The next step is due at once."""
        self._owed, self._clock = 1.0, time.perf_counter()

    def wait(self) -> float:
        """The seconds until the next step is due. If that is 0, the step counts as taken."""
        if not self.seconds:
            return 0
        rate, now = self.steps / self.seconds, time.perf_counter()
        # Time lost to compiling or to a busy server is not made up in a rush.
        self._owed, self._clock = min(self._owed + (now - self._clock) * rate, 1 + rate / 2), now
        if self._owed < 1:
            return max((1 - self._owed) / rate, _REST)
        self._owed -= 1
        return 0

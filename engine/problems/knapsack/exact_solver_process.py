"""The exact solver, run in the background."""

import threading
import time
from contextlib import closing, suppress

from engine.child_process import ChildDied, ChildProcess
from engine.errors import InputError
from engine.problems.knapsack.exact_solver import ExactResult, improvements
from engine.problems.knapsack.instance import Instance

_GRACE = 20  # seconds for the process to start, and for HiGHS to notice its limit


class ExactSearch:
    """HiGHS in a process of its own, since it cannot be interrupted. It ends when this process does."""

    def __init__(self, instance: Instance, seconds: float) -> None:
        if not 0 < seconds <= 86_400:
            raise InputError(f"The time limit must be above 0 seconds and at most a day, not {seconds}.")
        self.instance, self.seconds, self.started = instance, seconds, time.monotonic()
        self.result: ExactResult | None = None  # the best so far
        self._process = ChildProcess(improvements, low_priority=True)  # live runs come first
        self._listener = threading.Thread(target=self._listen, name="antlab-exact-solver", daemon=True)
        self._listener.start()

    @property
    def running(self) -> bool:
        return self._listener.is_alive()

    def wait(self, seconds: float | None = None) -> None:
        self._listener.join(seconds)

    def cancel(self) -> None:
        self._process.kill()
        self.wait()

    def _listen(self) -> None:
        overdue = threading.Timer(self.seconds + _GRACE, self._process.kill)
        overdue.daemon = True
        overdue.start()
        try:
            with suppress(ChildDied), closing(self._process):
                for result in self._process.call(self.instance, self.seconds):
                    self.result = result
        finally:
            overdue.cancel()

"""The exact solver of either problem, run in the background."""

import threading
import time
from contextlib import closing, suppress
from typing import Any

from engine.child_process import ChildDied, ChildProcess
from engine.errors import InputError
from engine.problems.knapsack import exact_solver as for_knapsacks
from engine.problems.knapsack.instance import Instance
from engine.problems.tour import exact_solver as for_tours
from engine.problems.tour.cities import Cities

_GRACE = 20  # seconds for the process to start, and for HiGHS to notice its limit


class ExactSearch:
    """HiGHS in a process of its own, since it cannot be interrupted. It ends when this process does."""

    def __init__(self, instance: Instance | Cities, seconds: float) -> None:
        if not 0 < seconds <= 86_400:
            raise InputError(f"The time limit must be above 0 seconds and at most a day, not {seconds}.")
        self.instance, self.seconds, self.started = instance, seconds, time.monotonic()
        self.result: Any = None  # the best so far: an ExactResult, or for cities an ExactTour
        solver = for_tours if isinstance(instance, Cities) else for_knapsacks
        self._process = ChildProcess(solver.improvements, low_priority=True)  # live runs come first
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

"""A problem's exact solver, run in the background."""

import threading
import time
from contextlib import closing, suppress
from typing import Any

from engine.child_process import ChildDied, ChildProcess
from engine.colony.instance import ProblemInstance
from engine.errors import InputError
from engine.problems.kinds import kind_of
from engine.problems.optima import remember_optimum

_GRACE = 20  # seconds for the process to start, and for HiGHS to notice its limit


class ExactSearch:
    """HiGHS in a process of its own, since it cannot be interrupted. It ends when this process does.

    An optimum that it proves is remembered, so that `with_optimum` gives it to whoever has the same instance.
    """

    def __init__(self, instance: ProblemInstance, seconds: float) -> None:
        if not 0 < seconds <= 86_400:
            raise InputError(f"The time limit must be above 0 seconds and at most a day, not {seconds}.")
        solver = kind_of(instance).exact_solver
        if solver is None:
            raise InputError(f"antlab has no exact solver for {instance.name or 'this kind of problem'}.")
        self.instance = instance
        self.seconds = seconds
        self.started = time.monotonic()
        self.result: Any = None  # the best so far: the kind's own class of `ExactAnswer`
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
                    if result.proven:
                        remember_optimum(self.instance, result.value)
                    self.result = result
        finally:
            overdue.cancel()

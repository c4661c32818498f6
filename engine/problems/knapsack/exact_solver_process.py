"""The exact solver, run in the background."""

import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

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
        paths = [str(Path(__file__).parents[3]), *filter(None, [os.environ.get("PYTHONPATH")])]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
            start_new_session=True,  # Ctrl-C is for the server, whose end this process notices
        )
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
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process as process:
            assert process.stdin and process.stdout
            pickle.dump((self.instance, self.seconds), process.stdin)
            process.stdin.flush()
            while True:
                self.result = ExactResult(*pickle.load(process.stdout))
        overdue.cancel()


def _serve() -> None:
    """The other end of a `ExactSearch`."""
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # HiGHS prints to standard output
    if hasattr(os, "nice"):
        os.nice(10)  # live runs come first
    instance, seconds = pickle.load(sys.stdin.buffer)

    def end_with_parent() -> None:
        os.read(0, 1)  # returns when the pipe closes
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    for found in improvements(instance, seconds):
        pickle.dump((found.profit, found.items, found.bound), results)
        results.flush()


if __name__ == "__main__":
    _serve()

"""A process that runs trials. It ends when its pipe closes, so it cannot outlive its parent.

The pools of `multiprocessing` import the user's script again, survive a killed parent, and cannot drop one task.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from queue import SimpleQueue

import psutil

from engine.studies.trial import Outcome, Trial, run_trial

# Ctrl-C reaches every process of the terminal; only the parent should answer it.
_START = f"import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); from {__name__} import serve; serve()"


class WorkerDied(Exception):
    """The process ended before it answered."""


class Worker:
    """The parent's end. `kill` may be called from any thread."""

    def __init__(self, low_priority: bool) -> None:
        """A worker of low priority gives way to other processes, without starving."""
        paths = os.pathsep.join(map(str, sys.path))
        env = os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        command = [sys.executable, "-P", "-c", _START]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env)
        if low_priority:
            with suppress(psutil.Error):
                psutil.Process(self._process.pid).nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10))

    def run(self, trial: Trial) -> Outcome | Exception:
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(trial, self._process.stdin, protocol=5)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise WorkerDied from None

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        with suppress(OSError), self._process:
            self.kill()


def serve() -> None:
    """The child's end."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must stay out of the answers
    trials: SimpleQueue[Trial] = SimpleQueue()
    threading.Thread(target=_listen, args=(trials,), daemon=True).start()
    try:
        while True:
            answer: Outcome | Exception | None
            try:
                answer = run_trial(trials.get())
            except Exception as error:
                answer = error
            pickle.dump(answer, answers)
            answers.flush()
    finally:
        os._exit(1)


def _listen(trials: "SimpleQueue[Trial]") -> None:
    try:
        while True:
            trials.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)

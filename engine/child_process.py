"""Runs a function in a second Python process, which can be killed at any moment and cannot outlive its parent.

The pools of `multiprocessing` import the user's script again, survive a killed parent, and cannot drop one task.
The child runs this file as a script, so the file imports nothing of antlab.
"""

import os
import pickle
import pkgutil
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any

import psutil


class ChildDied(Exception):
    """The process ended before it had answered in full."""


class ChildProcess:
    """The parent's end. `kill` may be called from any thread."""

    def __init__(self, function: Callable[..., Iterator[Any]], low_priority: bool) -> None:
        """`function` is a generator at the top of a module. Low priority gives way to others, without starving."""
        paths = os.pathsep.join(map(str, sys.path))
        name = f"{function.__module__}:{function.__name__}"
        self._process = subprocess.Popen(
            [sys.executable, "-P", __file__, name, "low" if low_priority else "normal"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
        )

    def call(self, *arguments: Any) -> Iterator[Any]:
        """Yields what the function yields and raises what it raises. Read it to the end before the next call."""
        assert self._process.stdin and self._process.stdout
        try:
            _send(arguments, self._process.stdin)
            while (message := pickle.load(self._process.stdout))[0] == "yield":
                yield message[1]
        except (OSError, EOFError, pickle.UnpicklingError):
            raise ChildDied from None
        if message[0] == "raise":
            raise message[1]

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        with suppress(OSError), self._process:
            self.kill()
        self._process.wait()


def _send(message: Any, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message, protocol=5))
    pipe.flush()


def _serve(name: str, priority: str) -> None:
    """The child's end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole terminal; only the parent should answer
    if priority == "low":
        with suppress(psutil.Error):
            psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10))
    from_parent, to_parent = _take_pipes()
    function = pkgutil.resolve_name(name)
    calls: SimpleQueue[tuple[Any, ...]] = SimpleQueue()
    threading.Thread(target=_listen, args=(from_parent, calls), daemon=True).start()
    try:
        while True:
            try:
                for value in function(*calls.get()):
                    _send(("yield", value), to_parent)
                _send(("return", None), to_parent)
            except Exception as error:
                _send(("raise", error), to_parent)
    finally:
        os._exit(1)


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move the pipes off descriptors 0 and 1, and leave the null device there.

    HiGHS prints to 1, which would spoil the answers. On Windows, loading SciPy's DLLs hangs for as long as another
    thread waits to read from 0 (numpy#24290).
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    null = os.open(os.devnull, os.O_RDWR)
    os.dup2(null, 0)
    os.dup2(null, 1)
    sys.stdout = sys.stderr
    return pipes


def _listen(from_parent: IO[bytes], calls: "SimpleQueue[tuple[Any, ...]]") -> None:
    """The pipe closes however the parent ends, and then so does this process."""
    try:
        while True:
            calls.put(pickle.load(from_parent))
    finally:
        os._exit(0)


if __name__ == "__main__":
    _serve(*sys.argv[1:])

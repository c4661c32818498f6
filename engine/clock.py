"""A clock that stands still while its thread compiles, so that a first run is timed like any other."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from numba.core import event


class _Stops(threading.local):
    depth = 0
    since = 0.0
    seconds = 0.0

    def begin(self) -> None:
        if not self.depth:
            self.since = time.perf_counter()
        self.depth += 1

    def end(self) -> None:
        self.depth -= 1
        if not self.depth:
            self.seconds += time.perf_counter() - self.since


_stops = _Stops()


class _Compiler(event.Listener):
    def on_start(self, event: object) -> None:
        _stops.begin()

    def on_end(self, event: object) -> None:
        _stops.end()


event.register("numba:compiler_lock", _Compiler())  # held also while compiled code is loaded from the cache


def running_time() -> float:
    """Seconds from an arbitrary start."""
    return time.perf_counter() - _stops.seconds


@contextmanager
def clock_stopped() -> Iterator[None]:
    """For other costs that only a first run pays, such as importing a library."""
    _stops.begin()
    try:
        yield
    finally:
        _stops.end()

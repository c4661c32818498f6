"""The two background threads that all races share.

Thirty free-running threads would starve the server of the GIL. Here races take turns, in short slices, on one
thread. A race whose cycles are too long for a slice moves to the other thread, where it delays only its like.
"""

import heapq
import itertools
import threading
import time
from typing import Protocol


class Job(Protocol):
    @property
    def heavy(self) -> bool: ...

    def work(self) -> float | None:
        """Do one slice. Returns the seconds until the next is due, or None when there is no more to do."""


_changed = threading.Condition()
_tickets = itertools.count()
_queues: dict[bool, list[tuple[float, int, Job]]] = {}  # by weight; there while its thread lives
_woken_in_slice: dict[Job, bool] = {}


def wake(job: Job) -> None:
    """Have the job's `work` called soon. It is never called by two threads at once."""
    with _changed:
        if job in _woken_in_slice:
            _woken_in_slice[job] = True
            return
        for queue in _queues.values():
            queue[:] = sorted(entry for entry in queue if entry[2] is not job)
        _enqueue(job, 0)


def _enqueue(job: Job, delay: float) -> None:
    heavy = job.heavy
    if heavy not in _queues:
        _queues[heavy] = []
        threading.Thread(target=_serve, args=(heavy,), name="antlab-colonies", daemon=True).start()
    heapq.heappush(_queues[heavy], (time.perf_counter() + delay, next(_tickets), job))
    _changed.notify_all()


def _serve(heavy: bool) -> None:
    while job := _next_due(heavy):
        delay = job.work()
        with _changed:
            if _woken_in_slice.pop(job):
                delay = 0
            if delay is not None:
                _enqueue(job, delay)


def _next_due(heavy: bool) -> Job | None:
    with _changed:
        queue = _queues[heavy]
        while queue:
            wait = queue[0][0] - time.perf_counter()
            if wait <= 0:
                job = heapq.heappop(queue)[2]
                _woken_in_slice[job] = False
                return job
            _changed.wait(wait)
        del _queues[heavy]
        return None

"""This machine's cores, shared fairly by any number of studies."""

import itertools
import os
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from engine.child_process import ChildDied
from engine.colony.parameters import Parameter
from engine.errors import InputError
from engine.studies.trial import Outcome, Trial
from engine.studies.worker import Worker

WORKERS = Parameter("workers", "Workers", "How many processes run at once.", None, 1, 1024, whole=True)
_AHEAD = 32  # trials queued for each worker, so that none idles while the store is written
_ATTEMPTS = 3


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(eq=False)
class _Share:
    """One study's part in the pool."""

    spent: float  # seconds of workers' time
    waiting: deque[Trial] = field(default_factory=deque)
    answers: list[Outcome | Exception] = field(default_factory=list)
    busy: set[Worker] = field(default_factory=set)


class Pool:
    """A free worker serves the study that has had the least time.

    With no study left, no process or thread is, unless `keep_ready` has asked for some.
    """

    def __init__(self, size: int | None = None, low_priority: bool = False) -> None:
        self.size: int = cores() if size is None else WORKERS.check("workers", size)
        self._low_priority = low_priority
        self._changed = threading.Condition()
        self._shares: list[_Share] = []
        self._tenders: list[threading.Thread] = []
        self._ready: list[Worker] = []
        self._wanted_ready = 0

    def keep_ready(self, count: int) -> None:
        """Between studies, have so many workers started and waiting, so that the next one begins at once.

        They are always new ones, since a worker that has served may hold modules that the user has edited since.
        """
        with self._changed:
            self._wanted_ready = min(count, self.size)
            while len(self._ready) > self._wanted_ready:
                self._ready.pop().close()
            self._start_ready()

    def _start_ready(self) -> None:
        with self._changed, suppress(OSError):  # a study that cannot start a worker either will say so
            while not self._shares and len(self._ready) < self._wanted_ready:
                self._ready.append(Worker(self._low_priority))
                self._ready[-1].warm_up()

    def _new_worker(self) -> Worker:
        with self._changed:
            if self._ready:
                return self._ready.pop()
        return Worker(self._low_priority)

    def outcomes(self, trials: Iterator[Trial], stop: threading.Event) -> Generator[list[Outcome], None, None]:
        """Batches of finished runs, in any order."""
        with self._changed:
            share = _Share(min((other.spent for other in self._shares), default=0.0))
            self._shares.append(share)
        try:
            owed = 0
            while not stop.is_set():
                more = list(itertools.islice(trials, _AHEAD * self.size - owed))
                owed += len(more)
                if not owed:
                    return
                answers = self._exchange(share, more)
                owed -= len(answers)
                yield [answer for answer in answers if not isinstance(answer, Exception)]
                for answer in answers:
                    if isinstance(answer, Exception):
                        raise answer
        finally:
            self._leave(share)

    def _exchange(self, share: _Share, trials: list[Trial]) -> list[Outcome | Exception]:
        with self._changed:
            share.waiting.extend(trials)
            for _ in range(min(len(trials), self.size - len(self._tenders))):
                self._tenders.append(threading.Thread(target=self._tend, name="antlab-worker", daemon=True))
                self._tenders[-1].start()
            self._changed.notify_all()
            self._changed.wait_for(lambda: share.answers, timeout=0.1)
            answers = share.answers
            share.answers = []
            return answers

    def _leave(self, share: _Share) -> None:
        with self._changed:
            self._shares.remove(share)
            for worker in share.busy:
                worker.kill()
            ending, self._tenders = ([], self._tenders) if self._shares else (self._tenders, [])
            self._changed.notify_all()
        for tender in ending:
            tender.join()
        self._start_ready()

    def _tend(self) -> None:
        """Feed one process, and replace it if it dies."""
        worker: Worker | None = None
        while turn := self._next_turn():
            share, trial = turn
            answer: Outcome | Exception = InputError(
                f"The worker died {_ATTEMPTS} times on {trial.case.label}, seed {trial.seed}. Is memory short?"
            )
            began = time.perf_counter()
            for _ in range(_ATTEMPTS):
                try:
                    worker = worker or self._new_worker()
                    answer = self._run(worker, share, trial)
                    break
                except OSError as error:
                    answer = InputError(f"Cannot start a worker process: {error.strerror}.")
                except ChildDied:
                    assert worker
                    worker.close()
                    worker = None
                    if share not in self._shares:
                        break
            with self._changed:
                share.spent += time.perf_counter() - began
                share.answers.append(answer)
                self._changed.notify_all()
        if worker:
            worker.close()

    def _next_turn(self) -> tuple[_Share, Trial] | None:
        with self._changed:
            while threading.current_thread() in self._tenders:
                if ready := [share for share in self._shares if share.waiting]:
                    share = min(ready, key=lambda share: (share.spent, len(share.busy)))
                    return share, share.waiting.popleft()
                self._changed.wait()
            return None

    def _run(self, worker: Worker, share: _Share, trial: Trial) -> Outcome | Exception:
        with self._changed:
            if share not in self._shares:
                return InputError("The study was cancelled.")
            share.busy.add(worker)
        try:
            return worker.run(trial)
        finally:
            with self._changed:
                share.busy.remove(worker)

"""Run whatever a store's plan still lacks, here or on a cluster."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import closing

from engine.errors import InputError
from engine.studies.cluster import Cluster
from engine.studies.pool import Pool
from engine.studies.store import Store
from engine.studies.trial import Outcome, Trial

Workers = Pool | Cluster
_REST, _LONGEST_REST = 4, 2.0  # after a write: so many times its length, up to so many seconds


def choose_workers(workers: int | None, scheduler: str | None) -> Workers:
    if workers is not None and scheduler is not None:
        raise InputError("Give workers or a scheduler, not both.")
    return Pool(workers) if scheduler is None else Cluster(scheduler)


def execute(
    store: Store,
    workers: Workers,
    on_saved: Callable[[int], object] = lambda count: None,
    stop: threading.Event | None = None,
    most_seconds: float = math.inf,
) -> None:
    """`on_saved` hears several times a second how many more runs are on disk. Setting `stop` drops those under way."""
    trials = (Trial(*missing, most_seconds) for missing in store.missing())
    batches = workers.outcomes(trials, stop or threading.Event())
    with closing(_Writer(store, on_saved)) as writer, closing(batches):
        for batch in batches:
            writer.offer(batch)


class _Writer:
    """Rests between writes, gathering runs.

    A write locks readers out, and SQLite has no queue for them: they try again now and then. Were short runs written
    back to back, a reader would not get in before the study's end.
    """

    def __init__(self, store: Store, on_saved: Callable[[int], object]) -> None:
        self._store, self._on_saved = store, on_saved
        self._unsaved: list[Outcome] = []
        self._due = -math.inf

    def offer(self, batch: list[Outcome]) -> None:
        self._unsaved += batch
        if self._unsaved and time.perf_counter() >= self._due:
            self._write()
        else:
            self._on_saved(0)

    def close(self) -> None:
        if self._unsaved:
            self._write()

    def _write(self) -> None:
        batch, self._unsaved, began = self._unsaved, [], time.perf_counter()
        self._store.add(batch)
        now = time.perf_counter()
        self._due = now + min(_REST * (now - began), _LONGEST_REST)
        self._on_saved(len(batch))

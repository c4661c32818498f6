"""Run whatever a store's plan still lacks, here or on a cluster."""

import itertools
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing

from engine.errors import InputError
from engine.studies.cluster import Cluster
from engine.studies.pool import Pool
from engine.studies.store import Store
from engine.studies.trial import Outcome, Trial
from engine.studies.twins import twins

Workers = Pool | Cluster
_REST = 4  # after a write, so many times its length
_LONGEST_REST = 2.0  # seconds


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
    work = _Work(store, most_seconds)
    batches = workers.outcomes(work.trials(), stop or threading.Event())
    with closing(_Writer(store, on_saved)) as writer, closing(batches):
        for batch in batches:
            writer.offer(work.with_copies(batch))


class _Work:
    """The runs that a store lacks, seed by seed. Of those that must be equal, one is run and the others are copied."""

    def __init__(self, store: Store, most_seconds: float) -> None:
        self._store = store
        self._most_seconds = most_seconds
        self._copies: dict[tuple[int, int], list[int]] = {}  # for a trial's case id and seed, the ids of its twins

    def trials(self) -> Iterator[Trial]:
        group_of = {case: number for number, group in enumerate(twins(self._store.plan.cases)) for case in group}
        first_of_group: dict[int, Trial] = {}
        for seed, missing in itertools.groupby(self._store.missing(), key=lambda run: run[2]):
            first_of_group.clear()
            for case_id, case, _ in missing:
                first = first_of_group.setdefault(group_of[case], Trial(case_id, case, seed, self._most_seconds))
                if first.case_id != case_id:
                    self._copies.setdefault((first.case_id, seed), []).append(case_id)
            yield from first_of_group.values()

    def with_copies(self, batch: list[Outcome]) -> list[Outcome]:
        copies = [
            outcome._replace(case_id=twin)
            for outcome in batch
            for twin in self._copies.pop((outcome.case_id, outcome.seed), ())
        ]
        return batch + copies


class _Writer:
    """Rests between writes, gathering runs.

    A write locks readers out, and SQLite has no queue for them: they try again now and then. Were short runs written
    back to back, a reader would not get in before the study's end.
    """

    def __init__(self, store: Store, on_saved: Callable[[int], object]) -> None:
        self._store = store
        self._on_saved = on_saved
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
        batch = self._unsaved
        self._unsaved = []
        began = time.perf_counter()
        self._store.add(batch)
        now = time.perf_counter()
        self._due = now + min(_REST * (now - began), _LONGEST_REST)
        self._on_saved(len(batch))

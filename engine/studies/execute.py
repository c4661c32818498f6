"""Run whatever a store's plan still lacks, here or on a cluster."""

import math
import threading
from collections.abc import Callable
from contextlib import closing

from engine.errors import InputError
from engine.studies.cluster import Cluster
from engine.studies.pool import Pool
from engine.studies.store import Store
from engine.studies.trial import Trial

Workers = Pool | Cluster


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
    with closing(workers.outcomes(trials, stop or threading.Event())) as batches:
        for batch in batches:
            if batch:
                store.add(batch)
            on_saved(len(batch))

"""The same work on a Dask cluster, which reruns whatever a lost worker held."""

import itertools
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from typing import Any

from engine.errors import InputError
from engine.own_code.sending import packed, unpacked
from engine.studies.trial import Outcome, Trial, run_trial

_AHEAD = 8  # trials sent ahead for each of the cluster's threads
_CONNECT_SECONDS = 5


class Cluster:
    def __init__(self, address: str) -> None:
        if not isinstance(address, str) or not address.strip():
            raise InputError("The scheduler must be an address, such as tcp://127.0.0.1:8786.")
        self.address = address
        self.size = 0  # the cluster's threads, as last seen

    def outcomes(self, trials: Iterator[Trial], stop: threading.Event) -> Generator[list[Outcome], None, None]:
        """Batches of finished runs, in any order. With no worker on the cluster, it waits for one."""
        with self._connect() as client:
            from distributed import KilledWorker

            flying: set[Any] = set()
            try:
                while not stop.is_set():
                    self.size = sum(client.nthreads().values())
                    room = max(0, _AHEAD * (self.size + 1) - len(flying))
                    # As bytes, which Dask neither searches for futures nor hashes.
                    more = [packed(trial) for trial in itertools.islice(trials, room)]
                    flying.update(client.map(_run, more, pure=False) if more else ())
                    if not flying:
                        return
                    stop.wait(0.05)
                    landed = [future for future in flying if future.done()]
                    flying.difference_update(landed)
                    yield client.gather(landed)
            except (OSError, CancelledError):
                raise InputError(f"The scheduler at {self.address} was lost. The same command resumes.") from None
            except KilledWorker:
                raise InputError("One run has killed several of the cluster's workers. Is memory short?") from None

    def _connect(self) -> Any:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("A scheduler needs Dask: install antlab with the extra `cluster`.") from None
        try:
            return Client(self.address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {self.address}: {error}") from None


def _run(pickled: bytes) -> Outcome | None:
    """Dask cannot interrupt a task, so the run itself looks whether its client has left."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return run_trial(unpacked(pickled), wanted=lambda: task.state != "cancelled")

"""On Windows before Python 3.13, time.monotonic ticks every 16 ms. Here it stands still, and nothing may notice."""

import threading
import time
from types import SimpleNamespace

from dashboard.session import race_threads
from engine.studies import pool
from tests.studies import small_plan

STOPPED = SimpleNamespace(monotonic=lambda: 0.0, perf_counter=time.perf_counter)


def test_a_race_gets_its_next_turn_after_a_short_wait(monkeypatch):
    monkeypatch.setattr(race_threads, "time", STOPPED)
    delays, done = [0.003, 0.003], threading.Event()

    class Job:
        heavy = False

        def work(self):
            return delays.pop() if delays else done.set()

    race_threads.wake(Job())
    assert done.wait(60)


def test_a_short_run_counts_toward_its_studys_share_of_the_workers(monkeypatch):
    monkeypatch.setattr(pool, "time", STOPPED)
    workers, trial = pool.Pool(1), pool.Trial(0, small_plan().cases[0], 1)
    spent = [workers._shares[0].spent for batch in workers.outcomes(iter([trial]), threading.Event()) if batch]
    assert spent[0] > 0

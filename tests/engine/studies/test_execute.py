"""Real processes: the local pool, a killed command, and Dask on loopback."""

import json
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, suppress

import pandas as pd
import psutil
import pytest

from engine import InputError, solve, study
from engine.library import by_name
from engine.studies.cluster import Cluster
from engine.studies.execute import execute
from engine.studies.pool import Pool
from engine.studies.store import Store
from engine.studies.worker import Worker
from tests.studies import eventually, filled, gone, small_plan, untimed_rows, workers_of

pytestmark = pytest.mark.portability

PLAN = small_plan(40, 1, ["cb-5x100"], ["edge-ak"], {"alpha": [0, 2]}, cycles=100)
ENDLESS = small_plan(4, cycles=10**9)
UNGUARDED_SCRIPT = """
from engine.library import by_name
from engine.studies import study
print("started")
study(by_name("cb-5x100"), runs=40, vary={"alpha": [0, 2]}, cycles=100, ants=4, out="study.db", workers=2).to_csv("t")
"""
# Stands still once the first runs are saved, so that the study cannot end before it is killed.
STALL = """
import threading
from engine.studies.store import Store
add = Store.add
Store.add = lambda store, batch: (add(store, batch), threading.Event().wait())
"""


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    with filled(tmp_path_factory.mktemp("study") / "study.db", PLAN) as store:
        return untimed_rows(store)


def saved(path):
    with suppress(InputError), Store(path) as store:
        return store.count()
    return 0


def start(stack, *arguments, **options):
    process = stack.enter_context(subprocess.Popen([sys.executable, *map(str, arguments)], **options))
    stack.callback(process.kill)
    return process


def kill_with_two_workers(script, ready):
    eventually(lambda: len(workers_of(script.pid)) == 2 and ready())
    workers = workers_of(script.pid)
    script.kill()
    assert len(workers) == 2
    eventually(lambda: all(map(gone, workers)))


def test_each_row_is_the_run_that_solve_gives(table):
    row = dict(zip(table[0], table[-1], strict=True))
    run = solve(by_name("cb-5x100"), seed=40, alpha=2, cycles=100, ants=4)
    assert (row["seed"], row["alpha"], row["best_profit"]) == (40, 2, run.best_profit)
    assert (row["best_cycle"], row["best_items"].split()) == (run.best_cycle, list(map(str, run.best_items)))


@pytest.mark.slow
def test_a_killed_script_leaves_no_worker_and_resumes_to_the_same_table(tmp_path, table):
    (tmp_path / "script.py").write_text(UNGUARDED_SCRIPT)
    with ExitStack() as stack:
        script = start(stack, "-c", STALL + UNGUARDED_SCRIPT, cwd=tmp_path)
        kill_with_two_workers(script, lambda: saved(tmp_path / "study.db"))
    assert 0 < saved(tmp_path / "study.db") < PLAN.size

    again = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (again.stdout, again.stderr) == ("started\n", "")
    expected = pd.DataFrame(table[1:], columns=table[0])
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "t", index_col=0).drop(columns="seconds"), expected)


@pytest.mark.slow
def test_workers_in_mid_run_end_with_a_killed_script(tmp_path):
    with ExitStack() as stack:
        script = start(stack, "-c", UNGUARDED_SCRIPT.replace("cycles=100", "cycles=10**9"), cwd=tmp_path)
        kill_with_two_workers(script, lambda: all(worker.cpu_times().user > 2 for worker in workers_of(script.pid)))


@pytest.mark.slow
def test_a_killed_worker_is_replaced(tmp_path, table):
    killed = []

    def kill_once(count):
        if count and not killed:
            killed.extend(workers_of())
            killed[0].kill()

    with Store(tmp_path / "study.db", PLAN) as store:
        execute(store, Pool(1), kill_once)
        assert untimed_rows(store) == table
    assert len(killed) == 1


def test_a_cancel_stops_an_endless_run_and_frees_threads_and_processes(tmp_path):
    stop, low = threading.Event(), getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)

    def cancel_once_running(count):
        if (workers := workers_of()) and workers[0].cpu_times().user > 0.1:
            eventually(lambda: workers[0].nice() == low)
            stop.set()

    with Store(tmp_path / "study.db", ENDLESS) as store:
        execute(store, Pool(1, low_priority=True), cancel_once_running, stop)
        assert store.count() == 0
    assert not workers_of()
    assert "antlab-worker" not in [thread.name for thread in threading.enumerate()]


def test_a_run_that_would_take_too_long_is_refused(tmp_path):
    with Store(tmp_path / "study.db", ENDLESS) as store, pytest.raises(InputError, match="the limit here is 5 s"):
        execute(store, Pool(1), most_seconds=5)


@pytest.mark.slow
def test_a_light_study_overtakes_a_heavy_one_that_came_first(tmp_path, monkeypatch):
    pool, stop, served, run = Pool(1), threading.Event(), [], Worker.run

    def noted(worker, trial):
        served.append(trial.case.settings.cycles)
        return run(worker, trial)

    monkeypatch.setattr(Worker, "run", noted)

    def hog():
        with Store(tmp_path / "heavy.db", small_plan(1000, cycles=2000)) as store:
            execute(store, pool, stop=stop)

    thread = threading.Thread(target=hog)
    thread.start()
    try:
        eventually(lambda: len(served) > 1)
        with Store(tmp_path / "light.db", small_plan(30, cycles=2)) as store:
            before = len(served)
            execute(store, pool)
            assert store.count() == 30
        # Taking turns, or first come first served, would have let 30 heavy runs through.
        assert served[before:].count(2000) < 15
        assert len(workers_of()) == 1
    finally:
        stop.set()
        thread.join()


@pytest.mark.slow
def test_dask_gives_the_same_table_though_a_worker_is_killed_and_a_cancel_frees_the_other(tmp_path, table):
    Client = pytest.importorskip("distributed").Client

    loopback, found = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"), tmp_path / "s"
    with ExitStack() as stack:
        start(stack, "-m", "dask", "scheduler", "--port", 0, "--scheduler-file", found, *loopback)
        address = json.loads(
            eventually(lambda: found.exists() and found.read_text().endswith("}") and found.read_text())
        )
        address = address["address"]
        options = ("--nthreads", 1, "--no-nanny", "--local-directory", tmp_path, *loopback)
        workers = [start(stack, "-m", "dask", "worker", address, *options) for _ in range(2)]
        watcher = stack.enter_context(Client(address, set_as_default=False))
        watcher.wait_for_workers(2, timeout=120)

        at_kill = []
        with Store(tmp_path / "study.db", PLAN) as store:

            def kill_once(count):
                if count and not at_kill:
                    at_kill.append(store.count())
                    workers[0].kill()

            execute(store, Cluster(address), kill_once)
            assert untimed_rows(store) == table
        assert at_kill[0] < PLAN.size

        own = {"heuristic": lambda instance, ant: instance.profits, "cycles": 2}
        [on_cluster] = study(by_name("cb-5x100"), runs=1, scheduler=address, **own).best_profit
        assert on_cluster == solve(by_name("cb-5x100"), seed=1, **own).best_profit

        def executing():
            return sum(watcher.run(lambda dask_worker: dask_worker.state.executing_count).values())

        stop = threading.Event()
        with Store(tmp_path / "endless.db", ENDLESS) as store:
            execute(store, Cluster(address), lambda count: executing() and stop.set(), stop)
        eventually(lambda: not executing(), 30)


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("engine.studies.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as ours, Store(tmp_path / "study.db", PLAN) as store:
        ours.bind(("127.0.0.1", 0))  # bound but not listening, so that the port is nobody else's
        with pytest.raises(InputError, match="No Dask scheduler answers at"):
            execute(store, Cluster(f"tcp://127.0.0.1:{ours.getsockname()[1]}"))


def test_a_worker_that_waits_serves_the_next_study_and_a_new_one_takes_its_place(tmp_path, monkeypatch):
    warmed = []
    used = set()
    warm_up = Worker.warm_up
    run = Worker.run
    monkeypatch.setattr(Worker, "warm_up", lambda worker: warmed.append(worker) or warm_up(worker))
    monkeypatch.setattr(Worker, "run", lambda worker, trial: used.add(worker) or run(worker, trial))
    pool = Pool(1)
    pool.keep_ready(5)
    try:
        with Store(tmp_path / "study.db", small_plan()) as store:
            execute(store, pool)
            assert store.count() == 3
        assert (len(warmed), used) == (2, {warmed[0]})
    finally:
        pool.keep_ready(0)
    eventually(lambda: not workers_of())

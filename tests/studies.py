"""What the tests of studies share."""

import time
from contextlib import suppress

import psutil

from engine.library import by_name
from engine.studies.exports import tidy_rows
from engine.studies.plan import grid, make_plan
from engine.studies.store import Store
from engine.studies.trial import Trial, run_trial


def small_plan(runs=3, seed=1, instances=("expedition",), variants=("edge-ak",), vary=None, **fixed):
    chosen = [by_name(one) if isinstance(one, str) else one for one in instances]
    return make_plan(grid(chosen, variants, vary or {}, {"cycles": 10, "ants": 4} | fixed), runs, seed)


def filled(path, plan):
    """A store with all its runs, made in this process."""
    store = Store(path, plan)
    store.add([run_trial(Trial(*missing)) for missing in store.missing()])
    return store


def eventually(condition, seconds=120):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value


def workers_of(pid=None):
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.Error):
            # In a venv on Windows, each Python has a launcher with the same command line for its parent.
            if "engine.studies.worker" in " ".join(child.cmdline()) and not child.children():
                found.append(child)
    return found


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def untimed_rows(store):
    """The tidy rows without their last column, the seconds, which differ each time."""
    return [row[:-1] for row in tidy_rows(store)]

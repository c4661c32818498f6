"""A visitor's studies: their files, the thread of the present one, and its share of the server's workers."""

import itertools
import logging
import math
import tempfile
import threading
import time
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from dashboard.setups.caps import caps
from engine import InputError
from engine.problems.stored import missing_code
from engine.studies.execute import execute
from engine.studies.plan import Plan
from engine.studies.pool import Pool, cores
from engine.studies.store import Store

CLASS_RUNS = 1_200
CLASS_CASES = 50
CLASS_SECONDS = 10
CLASS_STUDIES = 30
CLASS_WORKERS = 4
_READY_WORKERS = 2  # each takes about 170 MB; on a larger machine the others join in as they start

_lock = threading.RLock()  # guards the two collections below, and who holds and who wants each file
_running: set["StudyFile"] = set()
_shared: dict[Plan, "StudyFile"] = {}
_serials = itertools.count(1)


@cache
def _pool(in_class: bool) -> Pool:
    """In a class, the live views keep a core, and come first on the others."""
    return Pool(min(max(cores() - 1, 1), CLASS_WORKERS), low_priority=True) if in_class else Pool()


def keep_workers_ready() -> None:
    """On one's own machine, so that a map begins at the click. A class's server keeps its memory for the visitors."""
    if not caps().in_class:
        _pool(False).keep_ready(_READY_WORKERS)


def check_size(runs: int, cases: int) -> None:
    for count, cap, what in ((cases, CLASS_CASES, "settings x instances"), (runs, CLASS_RUNS, "runs")):
        if caps().in_class and count > cap:
            raise InputError(f"This class server allows a study {cap:,} {what}, and this asks for {count:,}.")


def _check(plan: Plan) -> None:
    check_size(plan.size, len(plan.cases))
    for case in plan.cases:
        caps().check(case.instance, case.settings.replace(cycles=1) if case.open_ended else case.settings)


class StudyFile:
    """A study's file on the server, and the thread that fills it.

    Several visitors may share one. It is filled while any of them wants that, and kept while any of them holds it.
    """

    def __init__(self, data: bytes, plan: Plan | None, name: str) -> None:
        """`data` is a file to start from, or empty. Without a plan, the file's own holds."""
        with ExitStack() as undo:
            try:
                self._folder = tempfile.TemporaryDirectory(prefix="antlab-study-", ignore_cleanup_errors=True)
                self._path = Path(undo.enter_context(self._folder), "study.db")
                self._path.write_bytes(data)
            except OSError as error:
                raise InputError(f"The server cannot keep the study's file: {error.strerror}.") from None
            with Store(self._path, plan, name) as store:
                _check(store.plan)
                store.verify()
                self.done = store.count()
            undo.pop_all()
        self.plan = store.plan
        self.error = ""
        self.holders = 1
        self._wanted_by: set[StudyRunner] = set()
        self._thread: threading.Thread | None = None
        self._stop = threading.Event()
        self._switching = threading.Lock()  # so that no visitor starts the thread while another waits for its end
        self._first_saved: tuple[float, int] | None = None

    def store(self) -> Store:
        return Store(self._path)

    def runs_for(self, runner: "StudyRunner") -> bool:
        return self in _running and runner in self._wanted_by

    @property
    def seconds_left(self) -> float | None:
        """At the pace since the first run was saved, which leaves out the workers' start."""
        if not self._first_saved or self.done == self._first_saved[1]:
            return None
        then, done_then = self._first_saved
        return (time.perf_counter() - then) / (self.done - done_then) * (self.plan.size - self.done)

    def start_for(self, runner: "StudyRunner") -> None:
        with self._switching, _lock:
            if self not in _running:
                _check_room(len(_running))
                _running.add(self)
                self.error = ""
                self._first_saved = None
                self._stop = threading.Event()
                self._thread = threading.Thread(target=self._work, name="antlab-study", daemon=True)
                self._thread.start()
            self._wanted_by.add(runner)

    def stop_for(self, runner: "StudyRunner") -> None:
        with self._switching:
            self._wanted_by.discard(runner)
            if self._thread and not self._wanted_by:
                self._stop.set()
                self._thread.join()

    def release(self) -> None:
        with _lock:
            self.holders -= 1
            if self.holders:
                return
            if _shared.get(self.plan) is self:
                del _shared[self.plan]
        self._folder.cleanup()

    def _work(self) -> None:
        in_class = caps().in_class
        try:
            with self.store() as store:
                execute(store, _pool(in_class), self._saved, self._stop, CLASS_SECONDS if in_class else math.inf)
        except InputError as error:
            self.error = str(error)
        except Exception as error:
            logging.exception("A study failed")
            self.error = f"The study failed with a {type(error).__name__}. The server's terminal has the details."
        finally:
            _running.discard(self)

    def _saved(self, count: int) -> None:
        self.done += count
        if count and not self._first_saved:
            self._first_saved = (time.perf_counter(), self.done)


def _check_room(others: int) -> None:
    if caps().in_class and others >= CLASS_STUDIES:
        raise InputError(f"This class server runs {CLASS_STUDIES} studies at once. Try again when one has ended.")


def _hold_shared(data: bytes, plan: Plan, name: str) -> StudyFile:
    """The file that other visitors already have for this plan, or else a new one that later visitors will find."""
    with _lock:
        if plan in _shared:
            _shared[plan].holders += 1
        else:
            _shared[plan] = StudyFile(data, plan, name)
        return _shared[plan]


@dataclass(eq=False)
class Study:
    """A study as one visitor has it."""

    file: StudyFile
    title: str
    note: str = ""
    view: str = ""  # the figure on show
    budget: int | None = None  # where the slider of its trade-off map stands, in solutions
    serial: int = field(default_factory=lambda: next(_serials))  # so that the page's choices start afresh with each

    @property
    def plan(self) -> Plan:
        return self.file.plan

    @property
    def done(self) -> int:
        return self.file.done


class StudyRunner:
    """The study on a visitor's page, and their earlier ones.

    No saved run is lost unasked: a study that gives way to another goes to `earlier`. A plan or a file that is refused
    leaves all as it was.
    """

    def __init__(self) -> None:
        self.present: Study | None = None
        self.earlier: list[Study] = []  # the latest first
        self._busy = threading.RLock()  # two quick clicks run two scripts at once

    @property
    def plan(self) -> Plan | None:
        return self.present.plan if self.present else None

    @property
    def title(self) -> str:
        return self.present.title if self.present else ""

    @property
    def serial(self) -> int:
        return self.present.serial if self.present else 0

    @property
    def done(self) -> int:
        return self.present.done if self.present else 0

    @property
    def error(self) -> str:
        return self.present.file.error if self.present else ""

    @property
    def running(self) -> bool:
        return self.present is not None and self.present.file.runs_for(self)

    @property
    def others(self) -> int:
        """How many other studies share the workers."""
        return len(_running) - self.running

    def store(self) -> Store:
        assert self.present
        return self.present.file.store()

    def start(self, plan: Plan, title: str, note: str = "", view: str = "", shared: bool = False) -> None:
        """Show and run a plan. One that repeats or extends a study, present or earlier, takes over its runs.

        `view` is the figure to open it on. All visitors who start the same plan as `shared` get one file.
        """
        with self._busy:
            _check(plan)
            if not (shared and plan in _shared):
                _check_room(self.others)
            extends = bool(self.plan and plan.covers(self.plan))
            if not extends and (covered := [study for study in self.earlier if plan.covers(study.plan)]):
                self.go_back_to(max(covered, key=lambda study: study.done))
                extends = True
            kept = b""
            if extends:
                with self.store() as store:
                    kept = store.to_bytes()
            else:
                self._check_count()
            file = _hold_shared(kept, plan, title) if shared else StudyFile(kept, plan, title)
            self._put_away(keep=not extends)
            self.present = Study(file, title, note, view)
            self.resume()

    def reopen(self, data: bytes, title: str) -> None:
        with self._busy:
            self._check_count()
            file = StudyFile(data, None, title)
            self._put_away(keep=True)
            self.present = Study(file, title)

    def go_back_to(self, study: Study) -> None:
        """Show an earlier study again. The present one stops, and is kept in its turn."""
        with self._busy:
            if study in self.earlier:
                self.earlier.remove(study)
                self._put_away(keep=True)
                self.present = study

    def delete(self, serial: int) -> None:
        """Delete the present study, if it is still that one."""
        with self._busy:
            if serial == self.serial:
                self._put_away(keep=False)
                self.present = None

    def resume(self) -> None:
        with self._busy:
            if not self.present or self.running or self.done == self.present.plan.size:
                return
            cases = self.present.plan.cases
            if missing := sorted({one for case in cases for one in missing_code(case.instance, case.settings)}):
                raise InputError(
                    f"A study's file holds no code. To go on, this one needs {' and '.join(missing)}, unchanged, "
                    "from `antlab --rules FILE`."
                )
            self.present.file.start_for(self)

    def cancel(self) -> None:
        with self._busy:
            if self.present:
                self.present.file.stop_for(self)

    def close(self) -> None:
        with self._busy:
            self.delete(self.serial)
            while self.earlier:
                self.earlier.pop().file.release()

    def _check_count(self) -> None:
        if len(self.earlier) + bool(self.done) >= caps().studies:
            raise InputError(
                f"You have {caps().studies} studies, which is as many as this server keeps. "
                "Delete one in the sidebar first; Download saves it."
            )

    def _put_away(self, keep: bool) -> None:
        self.cancel()
        if self.present and self.done and keep:
            self.earlier.insert(0, self.present)
        elif self.present:
            self.present.file.release()

"""A visitor's studies: their files, the thread of the present one, and its share of the server's workers."""

import itertools
import logging
import math
import tempfile
import threading
import time
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from dashboard.setups.caps import caps
from engine import InputError
from engine.problems.stored import missing_code
from engine.studies.execute import execute
from engine.studies.plan import Plan
from engine.studies.pool import Pool, cores
from engine.studies.store import Store

CLASS_RUNS, CLASS_CASES, CLASS_SECONDS, CLASS_STUDIES, CLASS_WORKERS = 1_200, 50, 10, 30, 4

_lock = threading.Lock()
_serials = itertools.count(1)
_running: set["StudyRunner"] = set()


@cache
def _pool(in_class: bool) -> Pool:
    """In a class, the live views keep a core, and come first on the others."""
    return Pool(min(max(cores() - 1, 1), CLASS_WORKERS), low_priority=True) if in_class else Pool()


def check_size(runs: int, cases: int) -> None:
    for count, cap, what in ((cases, CLASS_CASES, "settings x instances"), (runs, CLASS_RUNS, "runs")):
        if caps().in_class and count > cap:
            raise InputError(f"This class server allows a study {cap:,} {what}, and this asks for {count:,}.")


def _check(plan: Plan) -> None:
    check_size(plan.size, len(plan.cases))
    for case in plan.cases:
        caps().check(case.instance, case.settings.replace(cycles=1) if case.open_ended else case.settings)


@dataclass(eq=False)
class EarlierStudy:
    """A study that another took the place of."""

    folder: tempfile.TemporaryDirectory[str]
    plan: Plan
    title: str
    note: str
    view: str
    done: int
    serial: int


class StudyRunner:
    """No saved run is lost unasked: a study that gives way to another goes to `earlier`.

    A plan or a file that is refused leaves all as it was.
    """

    def __init__(self) -> None:
        self.plan: Plan | None = None
        self.title, self.note, self.error = "", "", ""
        self.view = ""  # the figure on show
        self.done = 0
        self.serial = 0  # differs from study to study, so that the page's choices start afresh with each
        self.earlier: list[EarlierStudy] = []  # the latest first
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._thread: threading.Thread | None = None
        self._stop = threading.Event()
        self._first_saved: tuple[float, int] | None = None
        self._busy = threading.RLock()  # two quick clicks run two scripts at once

    @property
    def running(self) -> bool:
        return self in _running

    @property
    def others(self) -> int:
        """How many other studies share the workers."""
        return len(_running) - self.running

    @property
    def seconds_left(self) -> float | None:
        """At the pace since the first run was saved, which leaves out the workers' start."""
        if not self.plan or not self._first_saved or self.done == self._first_saved[1]:
            return None
        then, done_then = self._first_saved
        return (time.perf_counter() - then) / (self.done - done_then) * (self.plan.size - self.done)

    def store(self) -> Store:
        assert self._folder
        return Store(Path(self._folder.name, "study.db"))

    def start(self, plan: Plan, title: str, note: str = "") -> None:
        """A plan that repeats or extends a study, the present one or an earlier one, takes over its runs."""
        with self._busy:
            _check(plan)
            self._check_room()
            extends = bool(self.plan and plan.covers(self.plan))
            if not extends and (covered := [study for study in self.earlier if plan.covers(study.plan)]):
                self.go_back_to(max(covered, key=lambda study: study.done))
                extends = True
            kept = b""
            if extends:
                with self.store() as store:
                    kept = store.to_bytes()
            self._replace(kept, plan, title, note, keep_present=not extends)
            self.resume()

    def reopen(self, data: bytes, title: str) -> None:
        with self._busy:
            self._replace(data, None, title, "", keep_present=True)

    def go_back_to(self, study: EarlierStudy) -> None:
        """Show an earlier study again. The present one stops, and is kept in its turn."""
        with self._busy:
            if study in self.earlier:
                self.earlier.remove(study)
                self._put_away(keep=True)
                self._folder, self.plan, self.done, self.serial = study.folder, study.plan, study.done, study.serial
                self.title, self.note, self.view = study.title, study.note, study.view

    def delete(self, serial: int) -> None:
        """Delete the present study, if it is still that one."""
        with self._busy:
            if serial == self.serial:
                self._put_away(keep=False)
                self.plan = self._folder = None

    def resume(self) -> None:
        with self._busy, _lock:
            if self.running or not self.plan or self.done == self.plan.size:
                return
            self._check_room()
            if missing := sorted(
                {one for case in self.plan.cases for one in missing_code(case.instance, case.settings)}
            ):
                raise InputError(
                    f"A study's file holds no code. To go on, this one needs {' and '.join(missing)}, unchanged, "
                    "from `antlab --rules FILE`."
                )
            _running.add(self)
            self.error, self._first_saved, self._stop = "", None, threading.Event()
            self._thread = threading.Thread(target=self._work, name="antlab-study", daemon=True)
            self._thread.start()

    def cancel(self) -> None:
        with self._busy:
            self._stop.set()
            if self._thread:
                self._thread.join()

    def close(self) -> None:
        with self._busy:
            self.delete(self.serial)
            while self.earlier:
                self.earlier.pop().folder.cleanup()

    def _check_room(self) -> None:
        if caps().in_class and self.others >= CLASS_STUDIES:
            raise InputError(f"This class server runs {CLASS_STUDIES} studies at once. Try again when one has ended.")

    def _replace(self, data: bytes, plan: Plan | None, title: str, note: str, keep_present: bool) -> None:
        if keep_present and len(self.earlier) + bool(self.plan and self.done) >= caps().studies:
            raise InputError(
                f"You have {caps().studies} studies, which is as many as this server keeps. "
                "Delete one in the sidebar first; Download saves it."
            )
        with ExitStack() as undo:
            try:
                folder = tempfile.TemporaryDirectory(prefix="antlab-study-", ignore_cleanup_errors=True)
                path = Path(undo.enter_context(folder), "study.db")
                path.write_bytes(data)
            except OSError as error:
                raise InputError(f"The server cannot keep the study's file: {error.strerror}.") from None
            with Store(path, plan, title) as store:
                _check(store.plan)
                store.verify()
                done = store.count()
            undo.pop_all()
        self._put_away(keep_present)
        self._folder, self.plan, self.done, self.serial = folder, store.plan, done, next(_serials)
        self.title, self.note = title, note

    def _put_away(self, keep: bool) -> None:
        self.cancel()
        self.error = ""
        if self._folder and self.plan and self.done and keep:
            study = EarlierStudy(self._folder, self.plan, self.title, self.note, self.view, self.done, self.serial)
            self.earlier.insert(0, study)
        elif self._folder:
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

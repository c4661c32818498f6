"""Watches the file that `antlab --rules` names, and offers what it holds anew each time it is saved."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from dashboard.session.race import redraw_all_pages
from dashboard.session.stuck_code import end_if_stuck
from engine import InputError
from engine.own_code.offered import RulesFile, offer
from engine.problems.own.rules_file import read_rules

_INTERVAL = 0.25  # seconds between looks at the file


class RulesFileStatus(NamedTuple):
    """How the latest reading of the file went. After an error, what the file offered before stays on offer."""

    path: Path
    at: float  # by time.time
    error: str = ""
    done: bool = True  # false while the file's own lines are still running


_latest: RulesFileStatus | None = None
_lock = threading.Lock()


def latest_reading() -> RulesFileStatus | None:
    """None if antlab was started without a rules file."""
    return _latest


@contextmanager
def watching(path: Path) -> Iterator[None]:
    """Read the file now, and again after each change."""
    global _latest
    path = path.absolute()
    stop = threading.Event()
    watcher = threading.Thread(target=_watch, args=(path, _content(path), stop), name="antlab-rules", daemon=True)
    _read(_begin(path))
    watcher.start()
    try:
        yield
    finally:
        stop.set()
        watcher.join()
        with _lock:
            _latest = None
            offer(RulesFile())


def _watch(path: Path, read: bytes | None, stop: threading.Event) -> None:
    """An editor may empty or remove a file as it saves, so a change counts once two looks in a row agree."""
    seen = read
    reader = None
    while not stop.wait(_INTERVAL):
        before = seen
        seen = _content(path)
        if seen == before != read:
            if reader and reader.is_alive():
                end_if_stuck(reader.ident, read_rules.__code__)
            read = seen
            reader = threading.Thread(target=_read, args=(_begin(path),), daemon=True)
            reader.start()
            reader.join(_INTERVAL)
            if reader.is_alive():  # the page says that the file is still running
                redraw_all_pages()


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None


def _begin(path: Path) -> RulesFileStatus:
    global _latest
    with _lock:
        _latest = RulesFileStatus(path, time.time(), done=False)
        return _latest


def _read(begun: RulesFileStatus) -> None:
    global _latest
    try:
        found = read_rules(begun.path)
        error = ""
    except InputError as mistake:
        found = None
        error = str(mistake)
    except Exception as mistake:  # such as from a property of the user's problem
        found = None
        error = f"Your rules failed: {type(mistake).__name__}: {mistake}"
    with _lock:
        if _latest is begun:  # or else the file was saved again meanwhile
            if found:
                offer(found)
            _latest = begun._replace(error=error, done=True)
    redraw_all_pages()

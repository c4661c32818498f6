"""The visitors that the server holds: which one a page belongs to, and the release of those who stay away.

Each has a visit with a secret key. Only the visitor's browser learns the key, and it never appears in an address.
"""

import secrets
import threading
import time
from collections.abc import Callable

from dashboard.session.instance_editor import InstanceEditor
from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.setups.setup import first_setup
from dashboard.streamlit_glue import sessions
from engine import InputError

_MOST_REASONS = 10_000


class Visit:
    """A visitor, and what it takes to give them back to their tab after a reload."""

    def __init__(self) -> None:
        visitor = Visitor(first_setup())
        self.visitor = visitor
        self.studies = visitor.keep("study", StudyRunner)
        self.editor = visitor.keep("editor", lambda: InstanceEditor(visitor.setup.instance))
        self.key = secrets.token_urlsafe(24)
        self.session_id = ""  # Streamlit's, which is new after each reload; empty once the tab has moved on
        self.link: dict[str, str] = {}  # the live page's, when it was last drawn
        self.notice = ""  # why the tab's earlier work is not here
        self.earlier: list[str] = []  # the keys of other visits that the page offers to bring back

    @property
    def has_work(self) -> bool:
        """Whether it holds more than its link does."""
        visitor = self.visitor
        editor = self.editor
        ran = visitor.race.status != "ready"
        return bool(ran or visitor.instances or editor.own or editor.file or self.studies.plan or self.studies.earlier)


lock = threading.RLock()
_visits: dict[str, Visit] = {}  # by key
_reasons: dict[str, str] = {}  # by key, why a visit's work is gone; empty if it had none
_ended_sessions: set[str] = set()  # those that have lost their visit, for Streamlit to close


def current() -> Visitor:
    """The visitor whose page is being drawn. The first call makes one, if the server has room."""
    with lock:
        return (current_visit() or new_visit()).visitor


def current_visit() -> Visit | None:
    session_id = sessions.session_id()
    with lock:
        return next((visit for visit in _visits.values() if visit.session_id == session_id), None)


def find_visit(key: str) -> Visit | None:
    return _visits.get(key)


def why_gone(key: str) -> str:
    """What to tell a tab whose key opens no visit. Empty if nothing was lost."""
    return _reasons.get(key, "The server was restarted, so any run, upload or study that you had here is gone.")


def new_visit() -> Visit:
    """Begin a visit on this page. On a full server one who is away gives way, or else this raises InputError."""
    with lock:
        if len(_visits) >= caps().visitors:
            if not (away := _away()):
                raise InputError(f"This server is full: it takes {caps().visitors} visitors. Try again in a moment.")
            _remove(away[0], "the server was full").close()
        visit = Visit()
        _visits[visit.key] = visit
        resume_visit(visit)
        return visit


def resume_visit(visit: Visit) -> None:
    """Give that visit to this page. The visit that the page had is kept, as if its tab were closed."""
    with lock:
        if old := current_visit():
            leave_visit(old)
        leave_visit(visit)
        visit.session_id = sessions.session_id()
        _ended_sessions.discard(visit.session_id)
        _set_connected(visit.visitor, True)


def leave_visit(visit: Visit) -> None:
    with lock:
        if visit.session_id:
            _ended_sessions.add(visit.session_id)
        visit.session_id = ""
        _set_connected(visit.visitor, False)


def release_departed(is_connected: Callable[[str], bool], grace: float) -> list[Visitor]:
    """Hold the races of those who are away, and hand over, to be closed, those away too long or too many."""
    with lock:
        for visit in _visits.values():
            _set_connected(visit.visitor, bool(visit.session_id) and is_connected(visit.session_id))
        overdue = [visit for visit in _away() if time.monotonic() - visit.visitor.last_seen >= grace]
        departed = [_remove(visit, f"you were away for more than {_in_words(grace)}") for visit in overdue]
        most = caps().closed_tabs
        return departed + [_remove(visit, f"only the last {most} closed tabs are kept") for visit in _away()[:-most]]


def ended_sessions(is_connected: Callable[[str], bool]) -> set[str]:
    """Hand over the sessions that have neither a visit nor a connection. They still hold uploads, until closed."""
    with lock:
        ended = {session_id for session_id in _ended_sessions if not is_connected(session_id)}
        _ended_sessions.difference_update(ended)
        return ended


def _set_connected(visitor: Visitor, connected: bool) -> None:
    visitor.connected = connected
    visitor.race.set_away(not connected)
    if connected:
        visitor.last_seen = time.monotonic()


def _away() -> list[Visit]:
    """In the order in which they give way: those with nothing to lose, and then the longest gone."""
    away = (visit for visit in _visits.values() if not visit.visitor.connected)
    return sorted(away, key=lambda visit: (visit.has_work, visit.visitor.last_seen))


def _remove(visit: Visit, cause: str) -> Visitor:
    leave_visit(_visits.pop(visit.key))
    reason = f"Your earlier work has expired, because {cause}. Its run, uploads and studies are gone."
    _reasons[visit.key] = reason if visit.has_work else ""
    if len(_reasons) > _MOST_REASONS:
        del _reasons[next(iter(_reasons))]
    return visit.visitor


def _in_words(seconds: float) -> str:
    if seconds >= 7200:
        return f"{seconds / 3600:.3g} hours"
    if seconds >= 120:
        return f"{seconds / 60:.3g} minutes"
    return "1 second" if seconds == 1 else f"{seconds:.3g} seconds"

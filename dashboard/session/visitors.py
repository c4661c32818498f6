"""The visitors that the server holds: which one a page belongs to, and the release of those who stay away.

Each has a seat with a secret key. Only the visitor's browser learns the key, and it never appears in an address.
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


class Seat:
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
        self.earlier: list[str] = []  # the keys of other seats that the page offers to bring back

    @property
    def has_work(self) -> bool:
        """Whether it holds more than its link does."""
        visitor = self.visitor
        editor = self.editor
        ran = visitor.race.status != "ready"
        return bool(ran or visitor.instances or editor.own or editor.file or self.studies.plan or self.studies.earlier)


lock = threading.RLock()
_seats: dict[str, Seat] = {}  # by key
_reasons: dict[str, str] = {}  # by key, why a seat's work is gone; empty if it had none
_ended_sessions: set[str] = set()  # those that have lost their seat, for Streamlit to close


def current() -> Visitor:
    """The visitor whose page is being drawn. The first call makes one, if the server has room."""
    with lock:
        return (current_seat() or new_seat()).visitor


def current_seat() -> Seat | None:
    session_id = sessions.session_id()
    with lock:
        return next((seat for seat in _seats.values() if seat.session_id == session_id), None)


def find_seat(key: str) -> Seat | None:
    return _seats.get(key)


def why_gone(key: str) -> str:
    """What to tell a tab whose key opens no seat. Empty if nothing was lost."""
    return _reasons.get(key, "The server was restarted, so any run, upload or study that you had here is gone.")


def new_seat() -> Seat:
    """Seat a new visitor at this page. On a full server one who is away gives way, or else this raises InputError."""
    with lock:
        if len(_seats) >= caps().visitors:
            if not (away := _away()):
                raise InputError(f"This server is full: it takes {caps().visitors} visitors. Try again in a moment.")
            _remove(away[0], "the server was full").close()
        seat = Seat()
        _seats[seat.key] = seat
        take_seat(seat)
        return seat


def take_seat(seat: Seat) -> None:
    """Give that seat to this page. The seat that the page had is kept, as if its tab were closed."""
    with lock:
        if old := current_seat():
            leave_seat(old)
        leave_seat(seat)
        seat.session_id = sessions.session_id()
        _ended_sessions.discard(seat.session_id)
        _set_connected(seat.visitor, True)


def leave_seat(seat: Seat) -> None:
    with lock:
        if seat.session_id:
            _ended_sessions.add(seat.session_id)
        seat.session_id = ""
        _set_connected(seat.visitor, False)


def release_departed(is_connected: Callable[[str], bool], grace: float) -> list[Visitor]:
    """Hold the races of those who are away, and hand over, to be closed, those away too long or too many."""
    with lock:
        for seat in _seats.values():
            _set_connected(seat.visitor, bool(seat.session_id) and is_connected(seat.session_id))
        overdue = [seat for seat in _away() if time.monotonic() - seat.visitor.last_seen >= grace]
        departed = [_remove(seat, f"you were away for more than {_in_words(grace)}") for seat in overdue]
        most = caps().closed_tabs
        return departed + [_remove(seat, f"only the last {most} closed tabs are kept") for seat in _away()[:-most]]


def ended_sessions(is_connected: Callable[[str], bool]) -> set[str]:
    """Hand over the sessions that have neither a seat nor a connection. They still hold uploads, until closed."""
    with lock:
        ended = {session_id for session_id in _ended_sessions if not is_connected(session_id)}
        _ended_sessions.difference_update(ended)
        return ended


def _set_connected(visitor: Visitor, connected: bool) -> None:
    visitor.connected = connected
    visitor.race.set_away(not connected)
    if connected:
        visitor.last_seen = time.monotonic()


def _away() -> list[Seat]:
    """In the order in which they give way: those with nothing to lose, and then the longest gone."""
    away = (seat for seat in _seats.values() if not seat.visitor.connected)
    return sorted(away, key=lambda seat: (seat.has_work, seat.visitor.last_seen))


def _remove(seat: Seat, cause: str) -> Visitor:
    leave_seat(_seats.pop(seat.key))
    reason = f"Your earlier work has expired, because {cause}. Its run, uploads and studies are gone."
    _reasons[seat.key] = reason if seat.has_work else ""
    if len(_reasons) > _MOST_REASONS:
        del _reasons[next(iter(_reasons))]
    return seat.visitor


def _in_words(seconds: float) -> str:
    if seconds >= 7200:
        return f"{seconds / 3600:.3g} hours"
    if seconds >= 120:
        return f"{seconds / 60:.3g} minutes"
    return "1 second" if seconds == 1 else f"{seconds:.3g} seconds"

"""Which visitor a page belongs to, and the release of a visitor whose tab is gone."""

import threading
import time
from collections.abc import Callable

from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.setups.setup import first_setup
from engine import InputError

_visitors: dict[str, Visitor] = {}  # by Streamlit's session id
_lock = threading.Lock()


def _session_id() -> str:
    context = get_script_run_ctx()
    assert context, "only a page's script has a visitor"
    return context.session_id


def current() -> Visitor:
    """The visitor whose page is being drawn. The first call makes one, if the server has room."""
    with _lock:
        if _session_id() not in _visitors:
            _make_room()
            _visitors[_session_id()] = Visitor(first_setup())
        return _visitors[_session_id()]


def _make_room() -> None:
    """A reload leaves a visitor behind, so on a full server the one longest gone loses the rest of their grace."""
    if len(_visitors) >= caps().visitors:
        gone = [session_id for session_id, visitor in _visitors.items() if not visitor.connected]
        if not gone:
            raise InputError(f"This server is full: it takes {caps().visitors} visitors. Try again in a moment.")
        _visitors.pop(min(gone, key=lambda session_id: _visitors[session_id].last_seen)).close()


def is_new() -> bool:
    return _session_id() not in _visitors


def release_departed(is_connected: Callable[[str], bool], grace: float) -> dict[str, Visitor]:
    """Hold the races of disconnected visitors, and hand over, to be closed, those whose grace is over."""
    now, departed = time.monotonic(), {}
    with _lock:
        for session_id, visitor in list(_visitors.items()):
            visitor.connected = is_connected(session_id)
            visitor.race.set_away(not visitor.connected)
            if visitor.connected:
                visitor.last_seen = now
            elif now - visitor.last_seen >= grace:
                departed[session_id] = _visitors.pop(session_id)
    return departed

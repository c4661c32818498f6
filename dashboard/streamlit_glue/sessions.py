"""Streamlit's sessions. A visitor's work outlives theirs, but Streamlit has no public way to name one or to end it."""

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx


def session_id() -> str:
    """Of the page that is being drawn. It is new after each reload."""
    context = get_script_run_ctx()
    assert context, "only a page's script has a session"
    return context.session_id


def is_connected(session: str) -> bool:
    return runtime.get_instance().is_active_session(session)


def close(session: str) -> None:
    """Free what it holds, such as uploaded files."""
    runtime.get_instance().close_session(session)

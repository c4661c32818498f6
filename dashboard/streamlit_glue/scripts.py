"""Scripts and styles that every page carries. They show nothing themselves."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st

_HERE = Path(__file__).parent
_STYLE = f"<style>{(_HERE / 'frame.css').read_text('utf-8')}</style>"
_TAB = "unseen-tab"


@cache
def _script(name: str) -> Callable[..., Any]:
    return st.components.v2.component(f"antlab_{name}", js=(_HERE / f"{name}.js").read_text("utf-8"))


def style_the_frame() -> None:
    """Streamlit has no options for its spacing, or for hiding its sidebar and header. frame.css names its parts."""
    st.html(_STYLE)


def mend_the_history(preload_live_view: bool) -> None:
    """Streamlit makes each change of the address a step for the Back button. See tests/browser/test_page.py."""
    _script("frame")(key="unseen-frame", data={"live": preload_live_view, "plotly": plotly.__version__})


def listen_for_downloads() -> None:
    """Answer the clicks on every `download_button`. See tests/browser/test_downloads.py."""
    _script("download")(key="unseen-downloads")


def download_button(label: str, token: str, **look: Any) -> None:
    """A button that fetches the file of that token. `st.download_button` loses a click that a redraw overtakes."""
    st.button(label, key=f"download-{token}", **look)


def told_by_tab() -> Any:
    """What the browser's tab has said that it remembers, or None. Streamlit itself forgets a tab at a reload."""
    return st.session_state.get(_TAB, {}).get("told")


def talk_to_tab(data: Mapping[str, Any]) -> None:
    """Give the tab its key to remember, or without one ask it for those it has. See tests/browser/test_reload.py."""
    _script("tab")(key=_TAB, data=dict(data), on_told_change=lambda: None)

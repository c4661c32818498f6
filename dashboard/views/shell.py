"""What surrounds every page: the navigation, the visitor's arrival, and the frame's style."""

from importlib import import_module
from pathlib import Path
from typing import NoReturn

import streamlit as st

from dashboard.streamlit_glue.receipts import ask_for_receipt
from dashboard.streamlit_glue.scripts import listen_for_downloads, mend_the_history, style_the_frame
from dashboard.views.arrival import ask_for_visit, earlier_work

# module: title
_PAGES = {"live": "Live", "lessons": "Lessons", "bridge": "Bridge", "instances": "Instances", "study": "Study"}
_PROJECTOR = "projector"
_HERE = Path(__file__).parent
_ICON, _LOGO = ((_HERE / name).read_text("utf-8") for name in ("icon.svg", "logo.svg"))


def _page(name: str) -> st.Page:
    def draw() -> None:
        if st.session_state.get("page") != name:
            st.session_state.update(page=name, arriving=True)
        import_module(f"dashboard.views.{name}").page()  # on first use, so that the first screen comes sooner

    return st.Page(draw, title=_PAGES[name], url_path=name, default=name == "live")


def go(name: str) -> NoReturn:
    """Change page. Not from a callback."""
    st.switch_page(_page(name))


def on_projector() -> bool:
    """Whether the sidebar and the links to other pages are cleared away, which frame.css does."""
    return bool(st.session_state.get(_PROJECTOR))


def show() -> None:
    st.set_page_config(page_title="antlab", page_icon=_ICON, layout="wide")
    style_the_frame()
    st.logo(_LOGO, size="large")
    chosen = st.navigation([_page(name) for name in _PAGES], position="top")
    mend_the_history(preload_live_view=chosen.title == _PAGES["live"])
    listen_for_downloads()
    st.toggle("Projector", key=_PROJECTOR)
    if visit := ask_for_visit(list(_PAGES)):
        with st.container():  # always there, so that a message does not make the browser draw the page below it anew
            if page := earlier_work(visit):
                go(page)
        chosen.run()
        visit.link = st.query_params.to_dict() or visit.link
    ask_for_receipt()

"""What surrounds every page: the navigation, the visitor's arrival, and the frame's style."""

from importlib import import_module
from pathlib import Path
from typing import NoReturn

import streamlit as st

from dashboard.lessons import lessons
from dashboard.session import visitors
from dashboard.setups.link import from_link
from dashboard.views.download import listen_for_downloads
from dashboard.wording.text import in_markdown
from engine import InputError

_PAGES = {"live": "Live", "lessons": "Lessons", "instances": "Instances", "study": "Study"}  # module: title
_HERE = Path(__file__).parent
_STYLE = f"<style>{(_HERE / 'shell.css').read_text('utf-8')}</style>"
_ICON, _LOGO = ((_HERE / name).read_text("utf-8") for name in ("icon.svg", "logo.svg"))


def _page(name: str) -> st.Page:
    def draw() -> None:
        import_module(f"dashboard.views.{name}").page()  # on first use, so that the first screen comes sooner

    return st.Page(draw, title=_PAGES[name], url_path=name, default=name == "live")


def go(name: str) -> NoReturn:
    """Change page. Not from a callback."""
    st.switch_page(_page(name))


def show() -> None:
    st.set_page_config(page_title="antlab", page_icon=_ICON, layout="wide")
    st.html(_STYLE)
    st.logo(_LOGO, size="large")
    chosen = st.navigation([_page(name) for name in _PAGES], position="top")
    listen_for_downloads()
    try:
        if visitors.is_new():
            _arrive(visitors.current())
    except InputError as error:
        st.error(in_markdown(error))
        st.button("Try again")
        return
    chosen.run()


def _arrive(visitor: visitors.Visitor) -> None:
    link = st.query_params.to_dict()
    if not link:
        return
    name = link.get("lesson")
    lesson = lessons()[0].get(name) if name else None
    setup, message = (lesson.setup, "") if lesson and len(link) == 1 else from_link(link)
    visitor.open(setup)
    visitor.lesson = None if message else lesson
    visitor.message = message or (f"This server has no lesson named {name[:40]!r}." if name and not lesson else "")

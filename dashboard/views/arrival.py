"""Asks a page that has just connected whose it is, and says what became of its earlier work."""

from pathlib import Path

import streamlit as st

from dashboard.session import visitors
from dashboard.session.arrival import Tab, arrive, bring_back, offers
from dashboard.session.visitors import Visit
from dashboard.setups.caps import caps
from dashboard.streamlit_glue import sessions
from dashboard.streamlit_glue.scripts import talk_to_tab, told_by_tab
from dashboard.wording.text import in_markdown, short
from engine import InputError

_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text('utf-8')}</style>"


def ask_for_visit(pages: list[str]) -> Visit | None:
    """This page's visit, or None while the browser has yet to answer or the server is full."""
    visit = visitors.current_visit()
    refusal = None
    told = told_by_tab()
    if not visit and (told or not st.context.url):  # a client that gives no address is no browser, and would not answer
        try:
            visit = arrive(Tab.read(told), st.query_params.to_dict(), sessions.is_connected)
        except InputError as error:
            refusal = error
    data = {"key": visit and visit.key, "refused": bool(refusal), "pages": pages, "acrossTabs": not caps().in_class}
    talk_to_tab(data)
    if refusal:
        st.error(in_markdown(refusal))
        st.button("Try again")
    return visit


def earlier_work(visit: Visit) -> str | None:
    """Show what has expired and what can be brought back. Returns the page to go to, if some was."""
    if visit.notice:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(visit.notice)
            st.button("Dismiss", key="dismiss-notice", on_click=setattr, args=(visit, "notice", ""))
    chosen = _choose_among(offers(visit), visit)
    if not chosen:
        return None
    bring_back(visit, chosen)
    if chosen.visitor.race.head:
        return "live"
    return "study" if chosen.studies.plan else "instances"


def _choose_among(others: list[Visit], visit: Visit) -> Visit | None:
    """List the earlier work behind one control in the header. Returns what the visitor has just asked for."""
    if not others:
        return None
    st.html(_STYLE)
    chosen = None
    # Each visit has its own list, so that the list is closed once some work has been brought back.
    with st.container(key="earlier-work"), st.popover("Earlier work", type="tertiary", key=f"earlier-of-{id(visit)}"):
        st.caption("The latest comes first. What is on this page is kept too.")
        for other in others:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(in_markdown(_describe(other)))
                if st.button("Bring it back", key=f"bring-back-{id(other)}"):
                    chosen = other
    return chosen


def _describe(visit: Visit) -> str:
    """Such as "A run of the lesson “One cycle” and 2 studies"."""
    race = visit.visitor.race
    lesson = visit.visitor.lesson
    parts = []
    if race.status != "ready":
        if lesson and not lesson.bridge:
            parts.append(f"A run of the lesson “{short(lesson.title)}”")
        else:
            parts.append(f"A run on {short(race.instance.name)}")
    if count := bool(visit.studies.plan) + len(visit.studies.earlier):
        parts.append("1 study" if count == 1 else f"{count} studies")
    return " and ".join(parts) or "An instance of your own"

"""Asks a page that has just connected whose it is, and says what became of its earlier work."""

from pathlib import Path

import streamlit as st

from dashboard.session import visitors
from dashboard.session.arrival import Tab, arrive, bring_back, offers
from dashboard.session.visitors import Seat
from dashboard.setups.caps import caps
from dashboard.streamlit_glue import sessions
from dashboard.streamlit_glue.scripts import talk_to_tab, told_by_tab
from dashboard.wording.text import in_markdown, short
from engine import InputError

_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text('utf-8')}</style>"


def ask_for_seat(pages: list[str]) -> Seat | None:
    """This page's seat, or None while the browser has yet to answer or the server is full."""
    seat = visitors.current_seat()
    refusal = None
    told = told_by_tab()
    if not seat and (told or not st.context.url):  # a client that gives no address is no browser, and would not answer
        try:
            seat = arrive(Tab.read(told), st.query_params.to_dict(), sessions.is_connected)
        except InputError as error:
            refusal = error
    data = {"key": seat and seat.key, "refused": bool(refusal), "pages": pages, "acrossTabs": not caps().in_class}
    talk_to_tab(data)
    if refusal:
        st.error(in_markdown(refusal))
        st.button("Try again")
    return seat


def earlier_work(seat: Seat) -> str | None:
    """Show what has expired and what can be brought back. Returns the page to go to, if some was."""
    if seat.notice:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(seat.notice)
            st.button("Dismiss", key="dismiss-notice", on_click=setattr, args=(seat, "notice", ""))
    chosen = _choose_among(offers(seat), seat)
    if not chosen:
        return None
    bring_back(seat, chosen)
    if chosen.visitor.race.head:
        return "live"
    return "study" if chosen.studies.plan else "instances"


def _choose_among(others: list[Seat], seat: Seat) -> Seat | None:
    """List the earlier work behind one control in the header. Returns what the visitor has just asked for."""
    if not others:
        return None
    st.html(_STYLE)
    chosen = None
    # Each seat has its own list, so that the list is closed once some work has been brought back.
    with st.container(key="earlier-work"), st.popover("Earlier work", type="tertiary", key=f"earlier-of-{id(seat)}"):
        st.caption("The latest comes first. What is on this page is kept too.")
        for other in others:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(in_markdown(_describe(other)))
                if st.button("Bring it back", key=f"bring-back-{id(other)}"):
                    chosen = other
    return chosen


def _describe(seat: Seat) -> str:
    """Such as "A run of the lesson “One cycle” and 2 studies"."""
    race = seat.visitor.race
    lesson = seat.visitor.lesson
    parts = []
    if race.status != "ready":
        if lesson and not lesson.bridge:
            parts.append(f"A run of the lesson “{short(lesson.title)}”")
        else:
            parts.append(f"A run on {short(race.instance.name)}")
    if count := bool(seat.studies.plan) + len(seat.studies.earlier):
        parts.append("1 study" if count == 1 else f"{count} studies")
    return " and ".join(parts) or "An instance of your own"

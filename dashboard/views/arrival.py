"""Asks a page that has just connected whose it is, and says what became of its earlier work."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit import runtime

from dashboard.session import visitors
from dashboard.session.arrival import Tab, arrive, bring_back, offers
from dashboard.session.visitors import Seat
from dashboard.setups.caps import caps
from dashboard.wording.text import in_markdown, short
from engine import InputError

_TAB = "unseen-tab"


@cache
def _component() -> Callable[..., Any]:
    script = (Path(__file__).parents[1] / "live" / "static" / "tab.js").read_text("utf-8")
    return st.components.v2.component("antlab_tab", js=script)


def ask_for_seat(pages: list[str]) -> Seat | None:
    """This page's seat, or None while the browser has yet to answer or the server is full."""
    seat, refusal = visitors.current_seat(), None
    told = st.session_state.get(_TAB, {}).get("told")
    if not seat and (told or not st.context.url):  # a client that gives no address is no browser, and would not answer
        try:
            seat = arrive(Tab.read(told), st.query_params.to_dict(), runtime.get_instance().is_active_session)
        except InputError as error:
            refusal = error
    data = {"key": seat and seat.key, "refused": bool(refusal), "pages": pages, "acrossTabs": not caps().in_class}
    _component()(key=_TAB, data=data, on_told_change=lambda: None)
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
    for place, other in enumerate(offers(seat)):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.info(f"Your earlier work is still here: {in_markdown(_describe(other))}.")
            if st.button("Bring it back", key=f"bring-back-{place}", help="What is on this page is kept too."):
                bring_back(seat, other)
                return "live" if other.visitor.race.head else "study" if other.studies.plan else "instances"
            st.button("No, thanks", key=f"decline-{place}", on_click=setattr, args=(other, "declined", True))
    return None


def _describe(seat: Seat) -> str:
    race, studies = seat.visitor.race, seat.studies
    parts = [f"a run on {short(race.instance.name)}"] if race.status != "ready" else []
    if count := bool(studies.plan) + len(studies.earlier):
        parts.append("a study" if count == 1 else f"{count} studies")
    return " and ".join(parts) or "an instance of your own"

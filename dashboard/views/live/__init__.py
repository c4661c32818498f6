"""The live page: one row of buttons and tabs, and below it the colony or a tab that goes deeper."""

from dataclasses import replace

import streamlit as st

from dashboard.live.component import live_view
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import current
from dashboard.setups.link import to_link
from dashboard.setups.setup import PACES
from dashboard.views.lesson_banner import banner, live_lesson, view_mode
from dashboard.views.live import compare, formulas, notices, numbers, sidebar, take_home

_WATCH = "Watch"
_TABS = {"Numbers": numbers.tab, "Formulas": formulas.tab, "Compare": compare.tab, "Take it home": take_home.tab}
_SETTLE = 0.25  # seconds that a click waits for the race, so that one redraw shows its outcome


def page() -> None:
    visitor = current()
    lesson, race = live_lesson(visitor), visitor.race
    version = race.version
    drawn = notices.knobs_and_changes(visitor)
    link = to_link(visitor.setup) | ({"lesson": lesson.name} if lesson else {})
    if st.query_params.to_dict() != link:
        st.query_params.from_dict(link)
    with st.sidebar:
        sidebar.show(visitor)
    if st.session_state.get("tab") not in _TABS:
        st.session_state["tab"] = _WATCH
    with st.container(key="live", gap=None):
        # These containers are always there, so that a message does not remount the view below it.
        with st.container(gap=None):
            if lesson:
                banner(visitor, lesson)
        _buttons(visitor)
        watch, *others = st.tabs([_WATCH, *_TABS], key="tab", on_change="rerun")
        with watch.container(gap=None):
            with st.container(key="notices", gap="xsmall"):
                if watch.open:
                    notices.show(visitor, drawn)
            live_view(race, version, visitor.papers, *view_mode(visitor))
        for container, tab in zip(others, _TABS.values(), strict=True):
            if container.open:
                with container:
                    notices.show(visitor, drawn)
                    tab(visitor)


def _buttons(visitor: Visitor) -> None:
    """They have no tooltips, which would cover the links to the other pages."""
    over = visitor.race.status == "finished"
    with st.container(key="buttons", horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        for label, action, disabled in (
            ("Run", _run, over and not visitor.waiting()),
            ("Pause", _pause, False),
            ("Step", _step, over),
            ("Reset", Visitor.reset, False),
        ):
            st.button(label, key=label, disabled=disabled, on_click=action, args=(visitor,))
        st.menu_button(
            f"Pace: {PACES[visitor.setup.pace]}", list(PACES), key="pace", type="tertiary",
            format_func=lambda pace: PACES[pace] + (" for the whole run" if float(pace) else ""),
            on_click=lambda: visitor.edit(replace(visitor.setup, pace=st.session_state["pace"])),
        )  # fmt: skip


def _run(visitor: Visitor) -> None:
    status = visitor.race.status
    if status == "failed" or (status == "finished" and visitor.waiting()):
        visitor.reset()
    visitor.race.run()


def _pause(visitor: Visitor) -> None:
    visitor.race.pause()


def _step(visitor: Visitor) -> None:
    visitor.race.step()
    visitor.race.settle(_SETTLE)

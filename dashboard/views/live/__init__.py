"""The live page: the buttons, the charts, and the tabs that go deeper."""

from dataclasses import replace

import streamlit as st

from dashboard.live.component import live_view
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import current
from dashboard.setups.link import to_link
from dashboard.setups.setup import PACES
from dashboard.views.controls import bound
from dashboard.views.lessons import banner
from dashboard.views.live import compare, formulas, inside, notices, sidebar, take_home

_TABS = {"One ant": inside.tab, "Formulas": formulas.tab, "Compare": compare.tab, "Take it home": take_home.tab}
_SETTLE = 0.25  # seconds that a click waits for the race, so that one redraw shows its outcome


def page() -> None:
    visitor = current()
    race = visitor.race
    version = race.version
    drawn = notices.knobs_and_changes(visitor)
    link = to_link(visitor.setup) | ({"lesson": visitor.lesson.name} if visitor.lesson else {})
    if st.query_params.to_dict() != link:
        st.query_params.from_dict(link)
    with st.sidebar:
        sidebar.show(visitor)
    with st.container(key="live", gap="xsmall"):
        # This container is always there, so that a message does not remount the charts below it.
        with st.container(gap="xsmall"):
            if visitor.lesson:
                banner(visitor, visitor.lesson)
            _buttons(visitor)
            notices.show(visitor, drawn)
        charts, *others = st.tabs(["Charts", *_TABS], key="tab", on_change="rerun")
        with charts:
            live_view(race, version, papers=visitor.papers)
        for container, tab in zip(others, _TABS.values(), strict=True):
            if container.open:
                with container:
                    tab(visitor)


def _buttons(visitor: Visitor) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for label, action, meaning in (
            ("Run", _run, "Start, or go on from the cycle on show."),
            ("Pause", _pause, "Stand still, to hover, zoom and look inside."),
            ("Step", _step, "Run one cycle."),
            (
                "Reset",
                Visitor.reset,
                "Back to the start, with the same seed. Mid-run changes act again at their cycles.",
            ),
        ):
            st.button(label, key=label, help=meaning, width=76, on_click=action, args=(visitor,))
        pace = bound("pace", visitor.setup.pace, lambda pace: visitor.edit(replace(visitor.setup, pace=pace)))
        st.space("small")
        st.markdown("Pace", width="content", help="How long a whole run takes. It never changes the result.")
        st.segmented_control(
            "Pace", list(PACES), format_func=PACES.__getitem__, required=True, label_visibility="collapsed", **pace
        )
        st.space("stretch")
        st.button(
            "Duplicate",
            help="Add a copy of this colony, to change one thing and race them side by side.",
            disabled=not visitor.setup.free_letter(),
            on_click=compare.duplicate,
            args=(visitor, {}),
        )


def _run(visitor: Visitor) -> None:
    if visitor.race.status in ("finished", "failed"):
        visitor.reset()
    visitor.race.run()


def _pause(visitor: Visitor) -> None:
    visitor.race.pause()


def _step(visitor: Visitor) -> None:
    visitor.race.step()
    visitor.race.settle(_SETTLE)

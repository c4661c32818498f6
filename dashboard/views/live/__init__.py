"""The live page: one row of buttons and tabs, and below it the colony or a tab that goes deeper."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.live.component import Actions, Focus, live_view
from dashboard.live.verdict import fairness
from dashboard.problems import depict
from dashboard.session.rules_watch import latest_reading
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import current
from dashboard.setups.link import to_link
from dashboard.setups.setup import PACES
from dashboard.views.lesson_banner import banner, live_lesson, view_mode
from dashboard.views.live import compare, formulas, notices, numbers, questions, sidebar, take_home
from dashboard.views.shell import go, on_projector
from dashboard.views.study import trade_off
from dashboard.wording.text import in_markdown
from engine.errors import InputError, RuleError

_WATCH = "Watch"
_MAKE_FAIR = "fair"
_TABS = {"Numbers": numbers.tab, "Formulas": formulas.tab, "Compare": compare.tab, "Take it home": take_home.tab}
_SETTLE = 0.25  # seconds that a click waits for the race, so that one redraw shows its outcome


def page() -> None:
    visitor = current()
    earlier = visitor.race
    version = earlier.version
    reading = latest_reading()
    visitor.follow_rules_file()
    lesson = live_lesson(visitor)
    race = visitor.race
    version = version if race is earlier else 0
    drawn = reading, notices.appearance(visitor)
    link = to_link(visitor.setup) | ({"lesson": lesson.name} if lesson else {})
    if st.query_params.to_dict() != link:
        st.query_params.from_dict(link)
    with st.sidebar:
        sidebar.show(visitor)
    if st.session_state.get("tab") not in _TABS or on_projector():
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
            focus = Focus(lesson.panels if lesson else (), *view_mode(visitor))
            live_view(race, version, visitor.papers, focus, _actions(visitor))
        for container, tab in zip(others, _TABS.values(), strict=True):
            if container.open:
                with container:
                    notices.show(visitor, drawn)
                    try:
                        tab(visitor)
                    except RuleError as mistake:  # the Numbers tab asks the user's rules again
                        st.error(in_markdown(mistake))
    questions.dialog(visitor)


def _buttons(visitor: Visitor) -> None:
    """They have no tooltips, which would cover the links to the other pages."""
    status = visitor.race.status
    held = bool(visitor.race.needs)
    pace = visitor.setup.pace
    with st.container(key="buttons", horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        for label, action, disabled in (
            ("Run", _run, held or (status == "finished" and not visitor.experiment.waiting())),
            ("Pause", _pause, False),
            ("Step", _step, held or status in ("finished", "failed")),
            ("Reset", _reset, False),
        ):
            st.button(label, key=label, disabled=disabled, on_click=action, args=(visitor,))
        st.menu_button(
            f"Pace: {PACES[pace]}", list(PACES), key="pace", type="tertiary",
            format_func=lambda pace: PACES[pace] + (" for the whole run" if float(pace) else ""),
            on_click=lambda: visitor.experiment.edit(replace(visitor.setup, pace=st.session_state["pace"])),
        )  # fmt: skip
        if st.button("Map the trade-off", key="map", disabled=held):
            _map_the_trade_off(visitor)


def _map_the_trade_off(visitor: Visitor) -> None:
    try:
        trade_off.start(visitor)
    except InputError as error:
        visitor.message = str(error)
    else:
        go("study")


def _actions(visitor: Visitor) -> Actions:
    """What can be done about the race on show."""
    race = visitor.race.snapshot()
    labels = {}
    if len(race.colonies) > 1 and not visitor.lesson and fairness(race, depict(race.instance)).can_be_mended:
        labels[_MAKE_FAIR] = "Make it fair"
    return Actions(labels | questions.offered(visitor), partial(_act, visitor))


def _act(visitor: Visitor, key: str) -> None:
    if key == _MAKE_FAIR:
        visitor.attempt(lambda: visitor.open(visitor.setup.fair()))
    else:
        questions.ask(visitor, key)


def _run(visitor: Visitor) -> None:
    status = visitor.race.status
    if status == "failed" or (status == "finished" and visitor.experiment.waiting()):
        _reset(visitor)
    visitor.race.run()


def _reset(visitor: Visitor) -> None:
    visitor.attempt(visitor.experiment.reset)


def _pause(visitor: Visitor) -> None:
    visitor.race.pause()


def _step(visitor: Visitor) -> None:
    visitor.race.step()
    visitor.race.settle(_SETTLE)

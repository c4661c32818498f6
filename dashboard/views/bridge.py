"""The Bridge page: real ants on the double bridge, one trial to watch and many to count."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.live.bridge import bridge_view
from dashboard.live.scenes.bridge import INTRODUCTION, TITLE
from dashboard.session.progress import Progress, Stage, progress_of, stage_of
from dashboard.session.visitors import current
from dashboard.views.controls import bound
from dashboard.views.lesson_banner import banner
from engine.double_bridge import PARAMETERS, TRIALS


def page() -> None:
    visitor = current()
    progress = progress_of(visitor)
    progress.bridge_is_due = False
    lesson = visitor.lesson if visitor.lesson and visitor.lesson.bridge else None
    stage = stage_of(visitor, lesson) if lesson else None
    asking = stage in (Stage.QUESTION, Stage.INSTRUCTION)
    link = {"lesson": lesson.name} if lesson else {}
    if st.query_params.to_dict() != link:
        st.query_params.from_dict(link)

    def ended() -> None:
        progress.answered |= asking

    with st.container(key="bridge", gap="xsmall"):
        with st.container():  # always there, so that the view below it is not drawn anew
            if lesson:
                banner(visitor, lesson)
            else:
                st.markdown(f"**{TITLE}** {INTRODUCTION}")
        bridge_view(progress.bridge, progress.trial, waiting=stage is Stage.QUESTION, secret=asking, on_end=ended)
        _sliders(progress)


def _sliders(progress: Progress) -> None:
    def change(name: str, value: float) -> None:
        progress.bridge = replace(progress.bridge, **{name: value})  # type: ignore[arg-type]

    def another() -> None:
        progress.trial = (progress.trial + 1) % TRIALS

    *columns, last = st.columns([3] * len(PARAMETERS) + [2], gap="medium", vertical_alignment="center")
    for column, (name, parameter) in zip(columns, PARAMETERS.items(), strict=True):
        value = float(getattr(progress.bridge, name))
        as_set = progress.lesson.bridge if progress.lesson else None
        stops = sorted(map(float, {*parameter.stops, value, getattr(as_set, name, value)}))
        column.select_slider(
            parameter.label,
            stops,
            format_func=(lambda share: f"{100 * share:g}%") if name == "evaporation" else "{:g}".format,
            help=parameter.meaning,
            **bound(f"bridge-{name}", value, partial(change, name)),
        )
    last.button("Another trial", on_click=another, width="stretch")

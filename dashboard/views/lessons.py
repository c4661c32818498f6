"""The Lessons page: a card for each lesson."""

import streamlit as st

from dashboard.lessons import Lesson, lessons
from dashboard.session.visitors import current
from dashboard.views.lesson_banner import open_lesson
from dashboard.wording.text import in_markdown

_COLUMNS = 4


def page() -> None:
    st.markdown(
        "**New to ant colonies? Take the first four in order.** Each lesson asks for your prediction before it runs."
    )
    found, faults = lessons()
    for fault in faults:
        st.warning(f"A lesson could not be read. {in_markdown(fault)}")
    listed = list(found.values())
    for first in range(0, len(listed), _COLUMNS):
        for k, column in enumerate(st.columns(_COLUMNS)):
            if first + k < len(listed):
                with column.container(border=True, height="stretch", vertical_alignment="distribute", gap="xsmall"):
                    _card(first + k + 1, listed[first + k])


def _card(place: int, lesson: Lesson) -> None:
    st.markdown(f"**{place}. {in_markdown(lesson.title)}**  \n{in_markdown(lesson.summary)}")
    if st.button(f"Start lesson {place}"):
        open_lesson(current(), lesson)

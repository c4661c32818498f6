"""The banner that leads through a lesson: predict, watch, read the answer, and try something."""

from pathlib import Path
from typing import NoReturn

import numpy as np
import streamlit as st

from dashboard.lessons import MAP, WATCHES, Lesson, lessons
from dashboard.session.progress import (
    Stage,
    answers_on_request,
    ask_for_map,
    begin,
    predict,
    progress_of,
    reveal,
    stage_of,
)
from dashboard.session.visitor import Visitor
from dashboard.views.shell import go
from dashboard.wording.text import in_markdown

_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text('utf-8')}</style>"


def open_lesson(visitor: Visitor, lesson: Lesson) -> NoReturn:
    """Begin it, and go to its page. Not from a callback."""
    _begin(visitor, lesson)
    go("bridge" if lesson.bridge else "live")


def _begin(visitor: Visitor, lesson: Lesson) -> None:
    begin(visitor, lesson)
    st.session_state["tab"] = "Watch"


def live_lesson(visitor: Visitor) -> Lesson | None:
    """The lesson of the live page, if any. Leaves the page where the lesson goes on at the bridge or the map."""
    progress = progress_of(visitor)
    if progress.bridge_is_due:
        go("bridge")
    if progress.map_is_due:
        go("study")
    return visitor.lesson if visitor.lesson and not visitor.lesson.bridge else None


def view_mode(visitor: Visitor) -> tuple[str, str]:
    """The way of watching that the lesson opens once the prediction is made, and a key for this start of it."""
    watch = visitor.lesson.watch if visitor.lesson and visitor.prediction else ""
    opens = watch if watch in WATCHES else ""
    return opens, str(progress_of(visitor).starts)


def banner(visitor: Visitor, lesson: Lesson, on_the_map: bool = False) -> None:
    stage = stage_of(visitor, lesson)
    st.html(_STYLE)
    with st.container(key="lesson", border=True, horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(key="lesson-text", gap="xxsmall"):
            is_followed = stage not in (Stage.QUESTION, Stage.ANSWER)
            st.container(key="lesson-instruction" if is_followed else None).markdown(_text(visitor, lesson, stage))
            if stage is Stage.QUESTION:
                _ask(visitor, lesson)
        if lesson.watch == MAP and not on_the_map and stage in (Stage.INSTRUCTION, Stage.ANSWER):
            st.button("Back to the map", type="primary", on_click=ask_for_map, args=(visitor,))
        elif stage is Stage.INSTRUCTION and answers_on_request(lesson):
            st.button("Show the answer", type="primary", on_click=reveal, args=(visitor,))
        _buttons(visitor, lesson, stage, on_the_map)


def _text(visitor: Visitor, lesson: Lesson, stage: Stage) -> str:
    title = f"**{in_markdown(lesson.title)}**"
    try_next = f"**Try next:** {in_markdown(lesson.try_next)}"
    match stage:
        case Stage.QUESTION:
            return f"{title} · {in_markdown(lesson.introduction)}" if lesson.introduction else title
        case Stage.INSTRUCTION:
            asked = f"**{in_markdown(lesson.question)}** You predicted “{in_markdown(visitor.prediction)}”."
            return f"{asked}\n\n{in_markdown(lesson.instruction)}"
        case Stage.ANSWER:
            return f"{_answer(visitor, lesson)}\n\n{try_next}"
        case Stage.TRY_NEXT:
            return f"{title} · {try_next}"
        case Stage.ALTERED:
            return f"{title} · These are not the lesson's own settings, which Start over brings back. {try_next}"


def _answer(visitor: Visitor, lesson: Lesson) -> str:
    """What the lesson says is checked against the run on screen, and is not said of a run that contradicts it."""
    answer = f"**{in_markdown(lesson.answer)}**"
    notice = in_markdown(lesson.notice)
    race = visitor.race
    guess = f"You predicted “{in_markdown(visitor.prediction)}”. " if visitor.prediction else ""
    if lesson.bridge:
        exception = lesson.exception(lesson.bridge_outcome())
    else:
        exception = lesson.exception(_histories(visitor)) if race.status == "finished" else ""
    if exception:
        remedy = "" if lesson.bridge else " Press New seed and Run for another run."
        usual = f"The usual outcome is {answer}, but **this run is not typical**: {in_markdown(exception)}."
        return f"{guess}{usual}{remedy} What usually happens: {notice}"
    if visitor.prediction == lesson.answer:
        return f"As you predicted: {answer}. {notice}"
    return f"{guess}The answer: {answer}. {notice}"


def _histories(visitor: Visitor) -> dict[str, np.ndarray]:
    return {letter: colony.rows for letter, colony in visitor.race.snapshot().colonies.items()}


def _ask(visitor: Visitor, lesson: Lesson) -> None:
    """The question, large, and its choices beside it where there is room."""
    with st.container(key="lesson-question", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{in_markdown(lesson.question)}**", width="content")
        choices = st.container(
            key="lesson-choices", horizontal=True, vertical_alignment="center", gap="xsmall", width="content"
        )
        choices.markdown("Predict:", width="content")
        for place, choice in enumerate(lesson.choices):
            label = in_markdown(choice)
            choices.button(label, key=f"predict-{place}", on_click=predict, args=(visitor, lesson, choice))


def _buttons(visitor: Visitor, lesson: Lesson, stage: Stage, on_the_map: bool) -> None:
    answered = progress_of(visitor).answered
    with st.container(key="lesson-buttons", width="content", gap=None):
        with st.popover("Terms", type="tertiary"):
            st.markdown("\n".join(f"- {sentence}" for sentence in lesson.terms))
            st.markdown(f"**The question:** {in_markdown(lesson.introduction)} {in_markdown(lesson.question)}")
            if answered:
                st.markdown(f"**The usual outcome:** {in_markdown(lesson.answer)}. {in_markdown(lesson.notice)}")
        st.button("Close", type="tertiary", on_click=setattr, args=(visitor, "lesson", None))
        if answered or stage is Stage.ALTERED:
            _start_over_button(visitor, lesson, on_the_map)
        if answered and st.button("Next lesson", key="next-lesson", type="tertiary"):
            _open_next(visitor, lesson)


def _start_over_button(visitor: Visitor, lesson: Lesson, on_the_map: bool) -> None:
    """The question stands on the live page, and a callback cannot lead there from the map."""
    if not on_the_map:
        st.button("Start over", type="tertiary", on_click=_begin, args=(visitor, lesson))
    elif st.button("Start over", type="tertiary"):
        open_lesson(visitor, lesson)


def _open_next(visitor: Visitor, lesson: Lesson) -> NoReturn:
    """After the last lesson comes the list of them all."""
    found = lessons()[0]
    names = list(found)
    if lesson.name in names[:-1]:
        open_lesson(visitor, found[names[names.index(lesson.name) + 1]])
    go("lessons")

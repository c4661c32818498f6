"""The Lessons page, and the banner that leads through a lesson on the live page."""

import streamlit as st

from dashboard.lessons import Lesson, Term, lessons
from dashboard.session.race import Race
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import current
from dashboard.views.shell import go
from dashboard.wording.text import in_markdown, number

_COLUMNS = 3
_MEASURES = {"cycle_best": "cycle's best", "resampling": "re-sampling", "avg_distance": "average distance"}


def page() -> None:
    st.header("Lessons", anchor=False)
    st.markdown("Each sets the page up, asks for your prediction, and then shows what to notice.")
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
        _begin(current(), lesson)
        go("live")


def _begin(visitor: Visitor, lesson: Lesson) -> None:
    visitor.open(lesson.setup)
    visitor.lesson, st.session_state["tab"] = lesson, "Charts"


def banner(visitor: Visitor, lesson: Lesson) -> None:
    race = visitor.race
    as_set = race.instance == lesson.setup.instance and _settings(race) == _settings_of(lesson)
    title, try_next = f"**{in_markdown(lesson.title)}** ·", f"**Try next:** {in_markdown(lesson.try_next)}"
    with st.container(key="lesson", border=True, horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap="xsmall"):
            if not as_set:
                st.markdown(f"{title} {try_next}")
            elif race.status == "finished":
                st.markdown(f"{title} {_verdict(visitor, lesson)} {in_markdown(lesson.notice)}  \n{try_next}")
            else:
                st.markdown(f"{title} {in_markdown(lesson.question)}")
                _ask(visitor, lesson)
        if not as_set:
            st.button("Start over", type="tertiary", on_click=_begin, args=(visitor, lesson))
        st.button("Close", type="tertiary", on_click=lambda: setattr(visitor, "lesson", None))


def _settings(race: Race) -> dict[str, object]:
    """Any seed will do, but not a change in mid-run."""
    return {letter: not colony.changes and colony.settings for letter, colony in race.colonies.items()}


def _settings_of(lesson: Lesson) -> dict[str, object]:
    return {letter: colony.settings for letter, colony in lesson.setup.colonies.items()}


def _ask(visitor: Visitor, lesson: Lesson) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Predict, and it runs:" if visitor.race.status == "ready" else "Your prediction:", width="content")
        for choice in lesson.choices:
            kind = "primary" if choice == visitor.prediction else "secondary"
            st.button(in_markdown(choice), type=kind, on_click=_predict, args=(visitor, choice))  # type: ignore[arg-type]


def _predict(visitor: Visitor, choice: str) -> None:
    visitor.prediction = choice
    visitor.race.run()


def _verdict(visitor: Visitor, lesson: Lesson) -> str:
    answer = f"**{in_markdown(lesson.answer)}**"
    if visitor.prediction == lesson.answer:
        text = f"As you predicted: {answer}."
    else:
        guess = f"You predicted “{in_markdown(visitor.prediction)}”. " if visitor.prediction else ""
        text = f"{guess}The usual outcome: {answer}."
    histories = {letter: visitor.race.rows(letter) for letter in visitor.race.live_colonies}
    for claim in lesson.claims:
        if not claim.holds(histories):
            left, right = claim.values(histories)
            exception = f"{_term(claim.left, left)} against {_term(claim.right, right)}"
            return f"{text} This seed is an exception, with {exception}: try New seed."
    return text


def _term(term: Term | float, value: float) -> str:
    shown = number(round(value, 2))
    if not isinstance(term, Term):
        return f"the expected {shown}"
    return f"{term.letter}'s {_MEASURES.get(term.measure, term.measure.replace('_', ' '))} at {shown}"

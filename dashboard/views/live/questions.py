"""When a race ends: "Was it luck?" and "Why did it win?", each answered by a study in one sentence."""

import html
from dataclasses import dataclass

import plotly.graph_objects as go
import streamlit as st

from dashboard.figures import answers
from dashboard.figures.style import CONFIG
from dashboard.session.questions import RaceEnding, outcome_of
from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.views.shell import go as go_to_page
from dashboard.wording import luck
from dashboard.wording.text import in_markdown
from engine import InputError
from engine.display import listed
from engine.studies.lead import explain
from engine.studies.plan import Plan
from engine.studies.statistics import Summary, Unsolved, reference_name, reference_value, runs_needed, summarise
from engine.studies.store import Store

LUCK = "luck"
WHY = "why"
_STUDY_VIEWS = {LUCK: "Box plots", WHY: "Why"}
_STYLE = """<style>
.antlab-answer { font-size: clamp(1.25rem, 2.1vw, 2.6rem); font-weight: 600; line-height: 1.25; min-height: 2.5em; }
.antlab-answer.unfinished { opacity: 0.6; }
.antlab-remarks { font-size: clamp(1rem, 1.3vw, 1.6rem); margin-top: 0.3em; }
</style>"""


@dataclass
class _Asked:
    """The question that a visitor has open, if any."""

    key: str = ""
    outcome: RaceEnding | None = None
    loser: str = ""
    plan: Plan | None = None  # None if the answer needs no study
    refusal: str = ""

    def close(self) -> None:
        self.key = ""


@dataclass(frozen=True)
class _Answer:
    sentence: str
    remarks: tuple[str, ...] = ()
    chart: go.Figure | None = None
    is_verdict: bool = True  # or only word that the runs are still too few


def offered(visitor: Visitor) -> dict[str, str]:
    """The questions that fit the race on show, by their keys. There are none until it has ended."""
    outcome = outcome_of(visitor.race.snapshot())
    return _labels(outcome) if outcome else {}


def _labels(outcome: RaceEnding) -> dict[str, str]:
    winner, *tied = outcome.winners
    labels = {LUCK: "Was the tie luck?" if tied else "Was it luck?"}
    if outcome.rivals:
        labels[WHY] = f"Why did {winner} beat {outcome.rivals[0]}?" if tied else f"Why did {winner} win?"
    return labels


def ask(visitor: Visitor, key: str) -> None:
    """Start the study that answers that question, and have `dialog` show it. A question not on offer is ignored."""
    outcome = outcome_of(visitor.race.snapshot())
    if not outcome or key not in _labels(outcome):
        return
    asked = visitor.keep("question", _Asked)
    asked.key = key
    asked.outcome = outcome
    asked.loser = outcome.rivals[0] if key == WHY else ""
    _start(asked, visitor.keep("study", StudyRunner))


def _start(asked: _Asked, runner: StudyRunner) -> None:
    outcome = asked.outcome
    assert outcome
    plan = outcome.why_plan(asked.loser) if asked.key == WHY else outcome.luck_plan()
    asked.plan = plan if len(plan.cases) > 1 else None
    asked.refusal = ""
    if not asked.plan:
        return
    try:
        runner.start(plan, _title(asked), view=_STUDY_VIEWS[asked.key])
    except InputError as error:
        asked.refusal = str(error)


def _title(asked: _Asked) -> str:
    outcome = asked.outcome
    assert outcome
    if asked.key == WHY:
        return f"Why did {outcome.called(outcome.winners[0])} beat {outcome.called(asked.loser)}?"
    if len(outcome.winners) > 1:
        return f"Was the tie of {listed(outcome.winners)} luck?"
    return f"Was it luck that {outcome.called(outcome.winners[0])} won?"


def dialog(visitor: Visitor) -> None:
    """Show the answer to the open question, if there is one. Call it on each run of the live page."""
    asked = visitor.keep("question", _Asked)
    if not asked.key or not asked.outcome:
        return
    runner = visitor.keep("study", StudyRunner)
    if asked.plan and not asked.refusal and runner.plan != asked.plan:  # another study has taken its place
        asked.close()
        return

    @st.dialog(in_markdown(_title(asked)), width="large", on_dismiss=asked.close)
    def show() -> None:
        st.html(_STYLE)
        st.fragment(_body, run_every=1 if runner.running else None)(asked, runner, runner.running)

    show()


def _body(asked: _Asked, runner: StudyRunner, was_running: bool) -> None:
    if runner.running != was_running:
        st.rerun()
    outcome = asked.outcome
    assert outcome
    if not asked.plan:
        _say(_Answer(luck.same_colonies(list(outcome.colonies), outcome.winners)), finished=True)
        return
    if refusal := asked.refusal or runner.error:
        st.error(in_markdown(refusal))
        return

    with runner.store() as store:
        answer = _why(store, outcome) if asked.key == WHY else _luck(store, outcome)
    _say(answer, finished=not was_running)
    with st.container():
        if answer.chart:
            st.plotly_chart(answer.chart, config=CONFIG, alt=answer.sentence, key="question.chart")
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="right"):
        if was_running:
            st.progress(runner.done / asked.plan.size, f"{runner.done:,} of {asked.plan.size:,} runs")
        for rival in outcome.rivals:
            if asked.key == WHY and rival != asked.loser and st.button(f"Why did it beat {rival}?"):
                asked.loser = rival
                _start(asked, runner)
                st.rerun()
        if st.button("Open the full study"):
            asked.close()
            go_to_page("study")


def _say(answer: _Answer, finished: bool) -> None:
    sentence = answer.sentence if finished or not answer.is_verdict else f"So far: {answer.sentence}"
    look = "antlab-answer" if finished else "antlab-answer unfinished"
    st.html(
        f'<div class="{look}" role="status">{html.escape(sentence)}</div>'
        f'<div class="antlab-remarks">{html.escape(" ".join(answer.remarks))}</div>'
    )


def _luck(store: Store, outcome: RaceEnding) -> _Answer:
    rows = summarise(store, store.plan.instances[0])
    waiting = f"Every colony runs again, on {len(store.plan.seeds)} new seeds."
    if len(rows) < len(store.plan.cases):
        return _Answer(waiting, is_verdict=False)
    chart = _runs_chart(rows, rows, outcome)
    remarks = tuple(luck.remarks(outcome.colonies, outcome.winners))
    if min(len(row.values) for row in rows) < runs_needed(len(rows)):
        return _Answer(waiting, remarks, chart, is_verdict=False)
    return _Answer(luck.answer(outcome.colonies, outcome.winners, rows), remarks, chart)


def _why(store: Store, outcome: RaceEnding) -> _Answer:
    try:
        found = explain(store)
    except Unsolved as why_not:
        return _Answer(str(why_not), is_verdict=False)
    winner, loser = store.plan.cases[:2]
    if not found or found.runs < found.runs_needed:
        waiting = f"{loser.name} is given one of {winner.name}'s differences at a time, and runs again on new seeds."
        return _Answer(waiting, is_verdict=False)
    if found.lead.helps and len(found.gains) > 1:
        return _Answer(found.answer, tuple(found.remarks), answers.shares(found))
    rows = summarise(store, winner.instance)
    chart = _runs_chart(rows[:2], rows, outcome)
    return _Answer(found.answer, tuple(found.remarks), chart)


def _runs_chart(shown: list[Summary], table: list[Summary], outcome: RaceEnding) -> go.Figure | None:
    if any(row.failures for row in shown):  # a run that found no solution has no place on the axis
        return None
    names = [outcome.called(row.case.name) for row in shown]
    return answers.runs(shown, names, (reference_value(table), reference_name(table)))

"""The Study page: presets and progress here, the plan in the sidebar, the results below."""

import math
import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.session.progress import progress_of
from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitors import current
from dashboard.setups.caps import caps
from dashboard.setups.presets import PRESETS, REPEATS, preset_plan, repeat_plan
from dashboard.setups.sweeps import first_sweep
from dashboard.views.study import lesson, results, sidebar, trade_off
from dashboard.wording.text import in_markdown, short
from engine import InputError
from engine.studies.plan import Plan

_LEAST_REDRAW_SECONDS = 2
_FIRST_SEED_TICK = 0.3  # seconds between looks at a study, until each of its settings has a run to show
_MAP = "α × ρ"
_QUESTIONS = {_MAP: "How much intensification is too little, and how much is too much?"} | {
    name: preset.question for name, preset in PRESETS.items()
}


def page() -> None:
    visitor = current()
    runner = visitor.keep("study", StudyRunner)
    if setup := visitor.repeat:
        visitor.repeat = None
        _attempt(lambda: runner.start(repeat_plan(setup), f"The live view over {REPEATS} seeds"))
    if progress_of(visitor).map_is_due:
        _attempt(lesson.start_map, visitor, runner)
    with st.sidebar:
        sidebar.show(visitor, runner, _attempt)
    with st.container(horizontal=True, vertical_alignment="center", key="study-top"):
        status = st.container() if runner.present else None
        _presets(runner)
        _earlier_studies(runner)
    # Always there, so that a message does not shift the elements below it and make the browser draw them anew.
    with st.container():
        for message in filter(None, (st.session_state.get("study.refusal"), runner.error)):
            st.error(in_markdown(message))
        lesson.banner_above_map(visitor, runner)
    study = runner.present
    if not study or not status:
        _welcome()
        return

    running = runner.running
    done = runner.done
    began = time.perf_counter()
    newly_on_show = st.session_state.get("study.on_show") != study.serial
    st.session_state["study.on_show"] = study.serial
    if study.view and (newly_on_show or "study.view" not in st.session_state):
        st.session_state["study.view"] = study.view
    results.show(visitor, runner)
    study.view = st.session_state["study.view"]
    # Drawing is the server's largest cost, so a busy server redraws less often.
    due = time.perf_counter() + max(_LEAST_REDRAW_SECONDS, 10 * (time.perf_counter() - began)) if done else 0
    tick = _FIRST_SEED_TICK if _may_lack_a_setting(study.plan, done) and not caps().in_class else 1
    with status:
        st.fragment(_progress, run_every=tick if running else None)(runner, running, done, due)


def _attempt(action: Callable[..., object], *arguments: Any) -> None:
    try:
        action(*arguments)
        st.session_state["study.refusal"] = ""
    except InputError as error:
        st.session_state["study.refusal"] = str(error)


def _presets(runner: StudyRunner) -> None:
    """Buttons on an empty page, and a menu once there are results that need the room."""
    if runner.present:
        st.menu_button(
            "Presets",
            list(_QUESTIONS),
            key="study.preset",
            on_click=lambda: _attempt(_start_preset, runner, st.session_state["study.preset"]),
            type="tertiary",
        )
        return
    st.markdown("**Presets**", width="content")
    for name, question in _QUESTIONS.items():
        st.button(name, help=question, on_click=_attempt, args=(_start_preset, runner, name))


def _start_preset(runner: StudyRunner, name: str) -> None:
    if name == _MAP:
        trade_off.start_plan(runner, first_sweep())
        return
    plan, note = preset_plan(PRESETS[name])
    runner.start(plan, name, note, PRESETS[name].view)


def _earlier_studies(runner: StudyRunner) -> None:
    studies = {
        f"{place}: {short(study.title, 40)}, {study.done:,} of {study.plan.size:,} runs": study
        for place, study in enumerate(runner.earlier, 1)
    }

    def go_back() -> None:
        if study := studies.get(st.session_state["study.earlier"]):
            _attempt(runner.go_back_to, study)

    if studies:
        st.menu_button(
            f"Earlier studies ({len(studies)})", list(studies), format_func=in_markdown, key="study.earlier",
            on_click=go_back, icon=":material/history:", type="tertiary",
        )  # fmt: skip


def _welcome() -> None:
    st.subheader("One run is an anecdote", anchor=False)
    st.markdown(
        "A study runs each setting with many seeds, and tells you which differences are more than luck. "
        "Start with a preset, or make your own plan in the sidebar.\n\n"
        + "\n".join(f"- **{name}.** {question}" for name, question in _QUESTIONS.items())
    )


def _progress(runner: StudyRunner, was_running: bool, drawn: int, due: float) -> None:
    if not runner.plan or runner.running != was_running:
        st.rerun()
    first_seed_is_in = _may_lack_a_setting(runner.plan, drawn) and runner.done >= len(runner.plan.cases)
    if runner.done != drawn and (first_seed_is_in or time.perf_counter() > due):
        st.rerun()
    total = runner.plan.size
    first, *more = runner.plan.instances
    where = f"{len(more) + 1} instances" if more else in_markdown(short(first.name))
    count = f"{where} · {runner.done:,} of {total:,} runs"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{in_markdown(runner.title)}** · {count}{_outlook(runner)}", width="content")
        if runner.done < total:
            st.progress(runner.done / total)
        if was_running:
            st.button("Cancel", on_click=runner.cancel, help="Stop now. The finished runs stay.")
        elif runner.done < total and st.button("Resume", help="Run the rest."):
            _attempt(runner.resume)
            st.rerun()
    if runner.present and runner.present.note:
        st.caption(in_markdown(runner.present.note))


def _may_lack_a_setting(plan: Plan, done: int) -> bool:
    """Runs end out of order, so some of the second seed may be counted before the last of the first."""
    return done < 1.25 * len(plan.cases)


def _outlook(runner: StudyRunner) -> str:
    assert runner.present and runner.plan
    if not runner.running:
        return ", finished" if runner.done == runner.plan.size else ", stopped"
    sharing = f", taking turns with {runner.others} more" if runner.others else ""
    if (left := runner.present.file.seconds_left) is None:
        return f", starting{sharing}"
    return f", about {f'{math.ceil(left)} s' if left < 90 else f'{left / 60:,.0f} min'} left{sharing}"

"""The Study page: presets and progress here, the plan in the sidebar, the results below."""

import math
import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.studies.desk import Desk
from dashboard.studies.presets import PRESETS, REPEATS, preset_plan, repeat_plan
from dashboard.text import in_markdown, short
from dashboard.views.study import results, sidebar
from dashboard.visitor import current
from engine import InputError

_LEAST_REDRAW_SECONDS = 2


def page() -> None:
    visitor = current()
    desk = visitor.keep("study", Desk)
    if setup := visitor.repeat:
        visitor.repeat = None
        _attempt(lambda: desk.start(repeat_plan(setup), f"The live view over {REPEATS} seeds"))
    with st.sidebar:
        sidebar.show(visitor, desk, _attempt)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Presets**", width="content")
        for name, preset in PRESETS.items():
            st.button(name, help=preset.question, on_click=_attempt, args=(_start_preset, desk, name))
    # Always there, so that a message does not shift the elements below it and make the browser draw them anew.
    with st.container():
        for message in filter(None, (st.session_state.get("study.refusal"), desk.error)):
            st.error(in_markdown(message))
    if not desk.plan:
        _welcome()
        return

    running, done, began = desk.running, desk.done, time.monotonic()
    status = st.container()
    results.show(visitor, desk)
    # Drawing is the server's largest cost, so a busy server redraws less often.
    due = time.monotonic() + max(_LEAST_REDRAW_SECONDS, 10 * (time.monotonic() - began)) if done else 0
    with status:
        st.fragment(_progress, run_every=1 if running else None)(desk, running, done, due)


def _attempt(action: Callable[..., object], *arguments: Any) -> None:
    try:
        action(*arguments)
        st.session_state["study.refusal"] = ""
    except InputError as error:
        st.session_state["study.refusal"] = str(error)


def _start_preset(desk: Desk, name: str) -> None:
    plan, note = preset_plan(PRESETS[name])
    desk.start(plan, name, note)
    st.session_state["study.view"] = PRESETS[name].view


def _welcome() -> None:
    st.subheader("One run is an anecdote", anchor=False)
    st.markdown(
        "A study runs each setting with many seeds, and tells you which differences are more than luck. "
        "Start with a preset, or make your own plan in the sidebar.\n\n"
        + "\n".join(f"- **{name}.** {preset.question}" for name, preset in PRESETS.items())
    )


def _progress(desk: Desk, was_running: bool, drawn: int, due: float) -> None:
    if not desk.plan or desk.running != was_running or (desk.done != drawn and time.monotonic() > due):
        st.rerun()
    total = desk.plan.size
    first, *more = desk.plan.instances
    where = f"{len(more) + 1} instances" if more else in_markdown(short(first.name))
    count = f"{where} · {desk.done:,} of {total:,} runs"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{in_markdown(desk.title)}** · {count}{_outlook(desk)}", width="content")
        if desk.done < total:
            st.progress(desk.done / total)
        if was_running:
            st.button("Cancel", on_click=desk.cancel, help="Stop now. The finished runs stay.")
        elif desk.done < total and st.button("Resume", help="Run the rest."):
            _attempt(desk.resume)
            st.rerun()
    if desk.note:
        st.caption(in_markdown(desk.note))


def _outlook(desk: Desk) -> str:
    assert desk.plan
    if not desk.running:
        return ", finished" if desk.done == desk.plan.size else ", stopped"
    sharing = f", taking turns with {desk.others} more" if desk.others else ""
    if (left := desk.seconds_left) is None:
        return f", starting{sharing}"
    return f", about {f'{math.ceil(left)} s' if left < 90 else f'{left / 60:,.0f} min'} left{sharing}"

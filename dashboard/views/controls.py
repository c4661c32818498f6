"""Widgets that show a value held on the visitor, and report a change to it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboard.streamlit_glue.receipts import is_outdated, put, resend
from dashboard.wording.text import in_markdown
from engine.colony.own_parameters import OwnParameter
from engine.colony.parameters import Parameter
from engine.own_code.offered import offered


def bound(key: str, value: Any, changed: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords that tie a widget to a value. `changed` hears of the user's own changes, and of no others."""

    def reported() -> None:
        if is_outdated(key):
            resend(key)
        else:
            changed(st.session_state[key])

    put(key, value)
    # A persistent widget is sent its value until the browser has drawn it. Any other gets it once, and may miss it.
    return {"key": key, "on_change": reported, "persist_state": "session"}


def control(name: str, parameter: Parameter, value: Any, changed: Callable[[Any], None]) -> None:
    """The widget that suits a row of the table of parameters."""
    if parameter.choices:
        _rule_box(name, parameter, value, changed)
        return
    label = in_markdown(parameter.label) if isinstance(parameter, OwnParameter) else parameter.label
    common: dict[str, Any] = bound(name, value, changed) | {"label": label, "help": parameter.meaning}
    if parameter.stops:
        # A value from a link may lie between the stops. It stays on offer, so that the slider keeps its shape.
        extra = st.session_state.setdefault(f"{name} extra stop beside {parameter.stops}", {})
        if value not in parameter.stops:
            extra["value"] = value
        stops = sorted(map(int if parameter.whole else float, {*parameter.stops, *extra.values()}))
        st.select_slider(options=stops, format_func="{:g}".format, **common)
    else:
        st.number_input(min_value=int(parameter.low), max_value=int(parameter.high), step=1, **common)


def _rule_box(name: str, decision: Parameter, value: str, changed: Callable[[Any], None]) -> None:
    """Our rules for that decision, and the user's own. The widget holds only a name, since a rule's code may change."""
    own = offered().rules.get(decision.name, {})
    names = list(dict.fromkeys([*decision.choices, *own, str(value)]))
    now = decision.choices[value].meaning if value in decision.choices else "a rule of your own"
    tied = bound(name, str(value), lambda chosen: changed(own.get(chosen, chosen)))
    st.selectbox(decision.label, names, help=f"{decision.meaning} Now: {now}.", **tied)

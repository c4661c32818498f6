"""Widgets that show a value held on the visitor, and report a change to it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from engine.colony.parameters import Parameter


def bound(key: str, value: Any, changed: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords that tie a widget to a value. Writing only a different value spares a drag in progress."""
    if st.session_state.get(key) != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: changed(st.session_state[key])}


def control(name: str, parameter: Parameter, value: Any, changed: Callable[[Any], None]) -> None:
    """The widget that suits a row of the table of parameters."""
    common: dict[str, Any] = bound(name, value, changed) | {"label": parameter.label, "help": parameter.meaning}
    if parameter.choices:
        common["help"] += f" Now: {parameter.choices[value].meaning}."
        st.selectbox(options=list(parameter.choices), **common)
    elif parameter.stops:
        # A value from a link may lie between the stops. It stays on offer, so that the slider keeps its shape.
        extra = st.session_state.setdefault(f"{name} extra stop beside {parameter.stops}", {})
        if value not in parameter.stops:
            extra["value"] = value
        stops = sorted(map(int if parameter.whole else float, {*parameter.stops, *extra.values()}))
        st.select_slider(options=stops, format_func="{:g}".format, **common)
    else:
        st.number_input(min_value=int(parameter.low), max_value=int(parameter.high), step=1, **common)

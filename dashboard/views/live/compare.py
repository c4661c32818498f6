"""The Compare tab: copies that differ in one thing, how colonies keep in step, and the way to a study."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.session.visitor import Visitor
from dashboard.setups.setup import IN_STEP_BY, words
from dashboard.views.controls import bound
from dashboard.views.shell import go
from engine import InputError, Instance
from engine.published.results import published_mean
from engine.runs.saved import Recipe


def duplicate(visitor: Visitor, values: Mapping[str, Any]) -> None:
    """Add a copy of the selected colony with those values, and select it."""
    setup, letter = visitor.setup, visitor.setup.free_letter()
    if not letter:
        return
    colony, others = setup.colonies[visitor.selected], dict(values)
    try:
        copy = replace(colony, seed=others.pop("seed", colony.seed)).throughout(others)
        visitor.add_colony(setup.with_colony(letter, copy), letter)
    except InputError as error:
        visitor.message = str(error)
    else:
        st.session_state["tab"] = "Watch"


def _one_thing_changes(colony: Recipe) -> list[tuple[str, Any]]:
    settings = colony.settings
    changes = [
        ("alpha", settings.alpha * 2 or 1),
        ("alpha", 0),
        ("beta", settings.beta * 2 or 1),
        ("beta", 0),
        ("rho", min(1, settings.rho * 5) or 0.01),
        ("ants", settings.ants * 2),
    ]
    return [(name, value) for name, value in changes if value != getattr(settings, name)] + [("seed", colony.seed + 1)]


def tab(visitor: Visitor) -> None:
    setup = visitor.setup
    st.subheader("Race against a copy with one thing changed", anchor=False)
    st.caption(f"Each button adds a copy of colony {visitor.selected}. Up to four race at once.")
    with st.container(horizontal=True):
        for name, value in _one_thing_changes(setup.colonies[visitor.selected]):
            full = not setup.free_letter()
            st.button(f"With {words(name, value)}", disabled=full, on_click=duplicate, args=(visitor, {name: value}))

    st.subheader("Keep it fair", anchor=False)
    st.radio(
        "Colonies move in step by",
        list(IN_STEP_BY),
        format_func=IN_STEP_BY.__getitem__,
        captions=["Each gets as many updates of its trails.", "Each gets as much work: 30 ants are not 50."],
        horizontal=True,
        **bound("in_step_by", setup.in_step_by, lambda unit: visitor.edit(replace(visitor.setup, in_step_by=unit))),
    )
    variants = [colony.variant for colony in setup.colonies.values()]
    if isinstance(setup.instance, Instance) and any(published_mean(setup.instance, name) for name in variants):
        papers = bound("papers", visitor.papers, lambda on: setattr(visitor, "papers", on))
        st.toggle("Draw the paper's mean", help="For colonies that run with their paper's values.", **papers)

    st.subheader("One run is an anecdote", anchor=False)
    st.caption(
        "A study runs these colonies on many seeds, mid-run changes included, and says whether they really differ."
    )
    if st.button("Repeat over 20 seeds"):
        visitor.repeat = setup
        go("study")

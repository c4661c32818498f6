"""The Compare tab: how the colonies stand, copies that differ in one thing, a fair budget, and the way to a study."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.live import exports
from dashboard.session.visitor import Visitor
from dashboard.setups.setup import IN_STEP_BY, words
from dashboard.views.controls import bound
from dashboard.views.shell import go
from dashboard.views.table import table
from engine import InputError
from engine.colony.parameters import EVALUATIONS
from engine.published.results import published_mean
from engine.runs.saved import Recipe


def duplicate(visitor: Visitor, values: Mapping[str, Any]) -> None:
    """Add a copy of the selected colony with those values, and select it."""
    setup = visitor.setup
    letter = visitor.setup.free_letter()
    if not letter:
        return
    colony = setup.colonies[visitor.experiment.selected]
    others = dict(values)
    try:
        copy = replace(colony, seed=others.pop("seed", colony.seed)).throughout(others)
        visitor.experiment.add_colony(setup.with_rival(letter, copy), letter)
    except InputError as error:
        visitor.message = str(error)
    else:
        st.session_state["tab"] = "Watch"


def give_evaluations(visitor: Visitor, evaluations: int | None) -> None:
    """Each colony gets that many solutions, or with None its own cycles again."""
    setup = visitor.setup
    if evaluations and len(setup.colonies) > 1 and not setup.evaluations:
        visitor.attempt(lambda: visitor.experiment.edit(setup.fair(evaluations)))
    else:
        visitor.attempt(lambda: visitor.experiment.edit(replace(setup, evaluations=evaluations)))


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
    real = [(name, value) for name, value in changes if value != getattr(settings, name)]
    return [change for change in real if change[0] not in settings.replaced()] + [("seed", colony.seed + 1)]


def tab(visitor: Visitor) -> None:
    setup = visitor.setup
    race = visitor.race.snapshot()
    if race.head:
        st.subheader("How they stand" if race.finished else "How they stand so far", anchor=False)
        table(exports.standings(race), rows_shown=4)
    st.subheader("Race against a copy with one thing changed", anchor=False)
    st.caption(f"Each button adds a copy of colony {visitor.experiment.selected}. Up to four race at once.")
    with st.container(horizontal=True):
        for name, value in _one_thing_changes(setup.colonies[visitor.experiment.selected]):
            full = not setup.free_letter()
            st.button(f"With {words(name, value)}", disabled=full, on_click=duplicate, args=(visitor, {name: value}))

    st.subheader("Keep it fair", anchor=False)
    left, right = st.columns([2, 3], gap="large")
    left.number_input(
        "Evaluations for each colony", 1, int(EVALUATIONS.high), value=None, step=1000,
        placeholder="Not set: each has its cycles",
        **bound("fair evaluations", setup.evaluations, partial(give_evaluations, visitor)),
    )  # fmt: skip
    left.caption("Each solution that an ant builds is one evaluation. With more ants, a colony gets fewer cycles.")
    right.radio(
        "Colonies move in step by",
        list(IN_STEP_BY),
        format_func=IN_STEP_BY.__getitem__,
        captions=["Each updates its trails equally often.", "Each builds equally many solutions, whatever its ants."],
        **bound(
            "in_step_by",
            setup.in_step_by,
            lambda unit: visitor.experiment.edit(replace(visitor.setup, in_step_by=unit)),
        ),
    )
    variants = [colony.variant for colony in setup.colonies.values()]
    if any(published_mean(setup.instance, name) for name in variants):
        papers = bound("papers", visitor.papers, lambda on: setattr(visitor, "papers", on))
        st.toggle("Draw the paper's mean", help="For colonies that run with their paper's values.", **papers)

    st.subheader("One run is an anecdote", anchor=False)
    st.caption(
        "A study runs these colonies on many seeds, mid-run changes included, and says whether they really differ."
    )
    if st.button("Repeat over 20 seeds", disabled=bool(setup.needs)):
        visitor.repeat = setup
        go("study")

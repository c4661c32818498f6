"""The live page's sidebar: the instance, the colonies, and the selected one's variant, values and parts."""

import secrets
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.session.visitor import Visitor
from dashboard.views.controls import bound, control
from dashboard.views.live import compare, instance_choice
from dashboard.wording.text import in_markdown
from engine import InputError
from engine.colony.parameters import SEED
from engine.problems.kinds import kind_of, published

_SLIDERS = ("alpha", "beta", "rho", "q0", "xi", "tau_min", "tau_max", "p_best", "gamma", "growth")
_COUNTS = ("ants", "cycles")
_COPY = "a copy"  # among the rivals


def show(visitor: Visitor) -> None:
    instance_choice.show(visitor)
    _colonies(visitor)
    setup = visitor.setup
    colony, kind = setup.colonies[visitor.selected], kind_of(setup.instance)
    pick = bound("variant", colony.variant, partial(_load_variant, visitor))
    meaning = f"Choosing one loads its own values. {colony.variant}: {kind.variants[colony.variant].summary}"
    st.selectbox("Variant", list(kind.variants), help=meaning, **pick)

    values = visitor.on_controls(visitor.selected).in_use() | visitor.refused
    unshown = [name for name, part in kind.parameters.items() if name in values and len(part.choices) != 1]

    def show(*names: str) -> None:
        for name in names:
            if name in unshown:
                unshown.remove(name)
                control(name, kind.parameters[name], values[name], partial(_set, visitor, name))

    show(*_SLIDERS)
    if visitor.refusal:
        st.error(in_markdown(visitor.refusal))
    for column, name in zip(st.columns(2, gap="small", wrap=False), _COUNTS, strict=True):
        with column:
            show(name)
    usual = published(colony.variant, setup.instance).cycles
    if len(setup.colonies) > 1 and colony.settings.cycles != usual:
        st.caption(f"On its own, {colony.variant} runs {usual:,} cycles.")
    left, right = st.columns(2, gap="small", vertical_alignment="bottom", wrap=False)
    with left:
        control("seed", SEED, colony.seed, partial(_set, visitor, "seed"))
    right.button(
        "New seed", help="Draw other luck for every colony.", width="stretch", on_click=lambda: _reseed(visitor)
    )
    with st.expander("Build your own variant"):
        st.caption("Mix the parts. The Formulas tab shows what you have made.")
        show(*unshown)
        if visitor.refusal and any(kind.parameters[name].choices for name in visitor.refused):
            st.error(in_markdown(visitor.refusal))


def _colonies(visitor: Visitor) -> None:
    """Which colony the controls below belong to, and the way to add one or to take it out."""
    setup, several = visitor.setup, len(visitor.setup.colonies) > 1
    with st.container(key="colonies", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if several:
            select = bound("colony", visitor.selected, partial(_select, visitor))
            st.segmented_control("Colony", list(setup.colonies), required=True, label_visibility="collapsed", **select)
            st.button(f"Remove {visitor.selected}", key="remove", type="tertiary", on_click=lambda: _remove(visitor))
        if setup.free_letter():
            whom = visitor.selected if several else "this colony"
            st.menu_button(
                "Race against", [_COPY, *kind_of(setup.instance).variants], key="rival", width="stretch",
                format_func=lambda name: f"{name} of {whom}" if name == _COPY else name,
                on_click=lambda: _add_rival(visitor, st.session_state["rival"]),
            )  # fmt: skip


def _add_rival(visitor: Visitor, variant: str) -> None:
    setup, letter = visitor.setup, visitor.setup.free_letter()
    if variant == _COPY:
        compare.duplicate(visitor, {})
    elif letter:
        values = {"variant": variant, "seed": setup.colonies[visitor.selected].seed}
        visitor.attempt(lambda: visitor.add_colony(setup.with_variant(letter, values), letter))


def _select(visitor: Visitor, letter: str) -> None:
    visitor.selected, visitor.refused, visitor.refusal = letter, {}, ""


def _remove(visitor: Visitor) -> None:
    if len(visitor.setup.colonies) > 1:
        visitor.edit(visitor.setup.without(visitor.selected))


def _load_variant(visitor: Visitor, variant: str) -> None:
    setup, letter = visitor.setup, visitor.selected
    values = {"variant": variant, "seed": setup.colonies[letter].seed}
    visitor.attempt(lambda: visitor.edit(setup.with_variant(letter, values)))


def _set(visitor: Visitor, name: str, value: Any) -> None:
    """A refused value stays on its control, and is tried again with each later change."""
    setup, letter = visitor.setup, visitor.selected
    values = dict(visitor.refused)
    if name == "seed":
        visitor.edit(setup.with_colony(letter, replace(setup.colonies[letter], seed=value)))
    else:
        values[name] = value
    try:
        visitor.set_values(letter, values)
    except InputError as error:
        visitor.refused, visitor.refusal = values, f"{error} The last good values stay in force."


def _reseed(visitor: Visitor) -> None:
    """Colonies that shared a seed still do."""
    colonies = visitor.setup.colonies
    seeds = {colony.seed: 1 + secrets.randbelow(99_999) for colony in colonies.values()}
    reseeded = {letter: replace(colony, seed=seeds[colony.seed]) for letter, colony in colonies.items()}
    visitor.edit(replace(visitor.setup, colonies=reseeded))

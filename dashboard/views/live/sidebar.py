"""The live page's sidebar: the instance, the colonies, and the selected one's variant, values and parts."""

import secrets
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.session.visitor import Visitor
from dashboard.setups.setup import words
from dashboard.views.controls import bound, control
from dashboard.views.live import compare, instance_choice, own_code
from dashboard.views.live.variant_menu import variant_menu
from dashboard.wording.text import in_markdown
from engine import InputError
from engine.colony.parameters import EVALUATIONS, SEED
from engine.own_code.offered import offered
from engine.problems.kinds import kind_of

_SLIDERS = ("alpha", "beta", "rho", "q0", "xi", "tau_min", "tau_max", "p_best", "gamma", "growth")


def show(visitor: Visitor) -> None:
    instance_choice.show(visitor)
    _colonies(visitor)
    setup = visitor.setup
    colony = setup.colonies[visitor.experiment.selected]
    kind = kind_of(setup.instance)
    title = f"Variant: **{in_markdown(kind.variants[colony.variant].title)}**"
    variant_menu(title, "variant", kind.variants, partial(_load_variant, visitor))
    own_code.chooser(visitor, partial(_set_all, visitor))

    settings = visitor.experiment.on_controls(visitor.experiment.selected)
    values = settings.in_use() | visitor.experiment.refused
    settled = settings.replaced() | kind.settled_by(setup.instance).keys()  # by the user's own code
    unshown = [
        name
        for name, part in settings.parameters.items()
        if name in values.keys() - settled and (len(part.choices) != 1 or part.name in offered().rules)
    ]

    def show(*names: str) -> None:
        for name in names:
            if name in unshown:
                unshown.remove(name)
                key = name if name in kind.parameters else f"own {name}"  # a user's name may be another control's
                control(key, settings.parameters[name], values[name], partial(_set, visitor, name))

    show(*(name for name in settings.parameters if name not in kind.parameters))
    show(*_SLIDERS)
    if settings.replaced():
        st.caption("The own update does the work of ρ, the deposit and the bounds, so their controls are left out.")
    if visitor.experiment.refusal:
        st.error(in_markdown(visitor.experiment.refusal))
    left, right = st.columns(2, gap="small", wrap=False)
    with left:
        show("ants")
    with right:
        if setup.evaluations:
            unshown.remove("cycles")
            control("evaluations", EVALUATIONS, setup.evaluations, partial(compare.give_evaluations, visitor))
        else:
            show("cycles")
    if setup.evaluations:
        st.caption(f"That makes {words('cycles', colony.settings.cycles)} of {words('ants', colony.settings.ants)}.")
    left, right = st.columns(2, gap="small", vertical_alignment="bottom", wrap=False)
    with left:
        control("seed", SEED, colony.seed, partial(_set, visitor, "seed"))
    right.button(
        "New seed",
        help="Give every colony other random numbers, and so another run.",
        width="stretch",
        on_click=lambda: _reseed(visitor),
    )
    parts = st.expander("Build your own variant", key="parts", on_change="rerun")
    if parts.open:  # or its boxes would take a third of every redraw
        with parts:
            st.caption("Mix the parts. The Formulas tab shows what you have made.")
            show(*unshown)
            if visitor.experiment.refusal and any(part.name in visitor.experiment.refused for part in kind.decisions):
                st.error(in_markdown(visitor.experiment.refusal))


def _colonies(visitor: Visitor) -> None:
    """Which colony the controls below belong to, and the way to add one or to take it out."""
    setup = visitor.setup
    several = len(visitor.setup.colonies) > 1
    with st.container(key="colonies", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if several:
            select = bound("colony", visitor.experiment.selected, partial(_select, visitor))
            st.segmented_control("Colony", list(setup.colonies), required=True, label_visibility="collapsed", **select)
            st.button(
                f"Remove {visitor.experiment.selected}",
                key="remove",
                type="tertiary",
                on_click=lambda: _remove(visitor),
            )
        if setup.free_letter():
            _rivals_menu(visitor)


def _rivals_menu(visitor: Visitor) -> None:
    """A copy, a copy with one function of the rules file, or another variant."""
    setup = visitor.setup
    original = visitor.experiment.selected if len(setup.colonies) > 1 else "this colony"
    copies: dict[str, dict[str, Any]] = {
        f"**A copy of {original}**  \nChange one thing in it, and see what that does.": {}
    }
    for decision, rule in own_code.on_offer().values():
        copies[f"**{in_markdown(words(decision, rule))}**  \nA copy of {original} with your function."] = {
            decision: rule
        }
    entries = {text: partial(compare.duplicate, visitor, values) for text, values in copies.items()}
    variants = kind_of(setup.instance).variants
    variant_menu("Race against", "rival", variants, partial(_add_variant, visitor), above={"Copies": entries})


def _add_variant(visitor: Visitor, variant: str) -> None:
    setup = visitor.setup
    if letter := setup.free_letter():
        values = {"variant": variant, "seed": setup.colonies[visitor.experiment.selected].seed}
        visitor.attempt(lambda: visitor.experiment.add_colony(setup.with_variant(letter, values), letter))


def _select(visitor: Visitor, letter: str) -> None:
    visitor.experiment.selected = letter
    visitor.experiment.refused = {}
    visitor.experiment.refusal = ""


def _remove(visitor: Visitor) -> None:
    if len(visitor.setup.colonies) > 1:
        visitor.attempt(lambda: visitor.experiment.edit(visitor.setup.without(visitor.experiment.selected)))


def _load_variant(visitor: Visitor, variant: str) -> None:
    setup = visitor.setup
    letter = visitor.experiment.selected
    values = {"variant": variant, "seed": setup.colonies[letter].seed}
    visitor.attempt(lambda: visitor.experiment.edit(setup.with_variant(letter, values)))


def _set(visitor: Visitor, name: str, value: Any) -> None:
    _set_all(visitor, {name: value})


def _set_all(visitor: Visitor, news: dict[str, Any]) -> None:
    """A refused value stays on its control, and is tried again with each later change."""
    setup = visitor.setup
    letter = visitor.experiment.selected
    values = visitor.experiment.refused | news
    try:
        if "seed" in values:
            visitor.experiment.edit(setup.with_colony(letter, replace(setup.colonies[letter], seed=values.pop("seed"))))
        visitor.experiment.set_values(letter, values)
    except InputError as error:
        visitor.experiment.refused = values
        visitor.experiment.refusal = f"{error} The last good values stay in force."


def _reseed(visitor: Visitor) -> None:
    """Colonies that shared a seed still do."""
    colonies = visitor.setup.colonies
    seeds = {colony.seed: 1 + secrets.randbelow(99_999) for colony in colonies.values()}
    reseeded = {letter: replace(colony, seed=seeds[colony.seed]) for letter, colony in colonies.items()}
    visitor.attempt(lambda: visitor.experiment.edit(replace(visitor.setup, colonies=reseeded)))

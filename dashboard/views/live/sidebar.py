"""The live page's sidebar: the instance, and the selected colony's variant, values and parts."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.setups.setup import recipe
from dashboard.views.controls import bound, control
from dashboard.wording.text import in_markdown, short
from engine import InputError, Instance, library
from engine.colony.parameters import SEED
from engine.files import read_bytes
from engine.files.saved_run import is_saved_run
from engine.problems.kinds import PARAMETERS
from engine.problems.knapsack.variants import VARIANTS
from engine.runs import saved

_MAIN = ("alpha", "beta", "rho")
_OF_BOUNDS = ("tau_min", "tau_max", "p_best", "gamma", "growth")
_COUNTS = ("ants", "cycles")


def show(visitor: Visitor) -> None:
    _instance(visitor)
    setup = visitor.setup
    if len(setup.colonies) > 1:
        with st.container(horizontal=True, vertical_alignment="bottom", gap="small", wrap=False):
            select = bound("colony", visitor.selected, partial(_select, visitor))
            meaning = "The colony that the controls below belong to."
            st.segmented_control("Colony", list(setup.colonies), required=True, help=meaning, **select)
            st.button(
                "Remove", key="remove", type="tertiary", help="Take this colony out.", on_click=lambda: _remove(visitor)
            )
    colony = setup.colonies[visitor.selected]
    pick = bound("variant", colony.variant, partial(_load_variant, visitor))
    meaning = f"Choosing one loads its paper's values. {colony.variant}: {VARIANTS[colony.variant].summary}"
    st.selectbox("Variant", list(VARIANTS), help=meaning, **pick)

    values = visitor.on_controls(visitor.selected).in_use() | visitor.refused

    def show(*names: str) -> None:
        for name in names:
            if name in values:
                control(name, PARAMETERS[name], values[name], partial(_set, visitor, name))

    show(*_MAIN, *_OF_BOUNDS)
    if visitor.refusal:
        st.error(in_markdown(visitor.refusal))
    if colony.settings.bounds != "fixed":
        show("bounds")
    for column, name in zip(st.columns(2, gap="small"), _COUNTS, strict=True):
        with column:
            show(name)
    left, right = st.columns(2, gap="small", vertical_alignment="bottom")
    with left:
        control("seed", SEED, colony.seed, partial(_set, visitor, "seed"))
    right.button(
        "New seed", help="Draw other luck for every colony.", width="stretch", on_click=lambda: _reseed(visitor)
    )
    with st.expander("Build your own variant"):
        st.caption("Mix the parts. The Formulas tab shows what you have made.")
        above = (*_MAIN, *_OF_BOUNDS, *_COUNTS, *(["bounds"] if colony.settings.bounds != "fixed" else []))
        show(*(name for name in PARAMETERS if name not in above))
        if visitor.refusal and any(PARAMETERS[name].choices for name in visitor.refused):
            st.error(in_markdown(visitor.refusal))


def _instance(visitor: Visitor) -> None:
    instance = visitor.setup.instance
    own = {f"own {candidate.fingerprint}": candidate for candidate in visitor.instances}
    names = library.sample_names() + library.benchmark_names()
    if instance not in visitor.instances and not library_name(instance):
        own[f"own {instance.fingerprint}"] = instance
    chosen = f"own {instance.fingerprint}" if f"own {instance.fingerprint}" in own else instance.name
    labels = _distinct({key: short(candidate.name) for key, candidate in own.items()}, taken=set(names))

    def choose(key: str) -> None:
        _attempt(visitor, lambda: _change_instance(visitor, own[key] if key in own else library.by_name(key)))

    meaning = f"The problem to solve: now {instance.n:,} items and {instance.m} resources."
    if chosen in library.sample_names():
        meaning += f" {library.sample_blurb(chosen)}"
    tied = bound("instance", chosen, choose)
    st.selectbox("Instance", [*own, *names], format_func=lambda key: labels.get(key, key), help=meaning, **tied)
    with st.expander("Open a file", type="compact"):
        meaning = "The Instances page shows how a file was read, and lets you correct it."
        st.file_uploader("An instance or a saved run", key="file", help=meaning, on_change=lambda: _open_file(visitor))


def _distinct(labels: dict[str, str], taken: set[str]) -> dict[str, str]:
    """A select box tells its options apart by their labels."""
    distinct = {}
    for key, label in labels.items():
        while label in taken:
            label += " "
        taken.add(label)
        distinct[key] = label
    return distinct


def _attempt(visitor: Visitor, action: Callable[[], None]) -> None:
    try:
        visitor.message = ""
        action()
    except InputError as error:
        visitor.message = str(error)


def _change_instance(visitor: Visitor, instance: Instance) -> None:
    """A run under way is left alone until Reset."""
    if visitor.race.status in ("ready", "finished", "failed"):
        visitor.use(instance)
    else:
        visitor.edit(visitor.setup.on(instance))


def _open_file(visitor: Visitor) -> None:
    file = st.session_state["file"]

    def read() -> None:
        data = file.getvalue()
        try:
            if is_saved_run(data):
                visitor.reopen(saved.loads(data))
            else:
                instances = read_bytes(data, file.name, max_bytes=caps().upload_megabytes * 10**6)
                visitor.add_instances(instances)
                _change_instance(visitor, instances[0])
        except InputError as error:
            raise InputError(f"{short(file.name)} was not opened. {error}") from None

    if file:
        _attempt(visitor, read)


def _select(visitor: Visitor, letter: str) -> None:
    visitor.selected, visitor.refused, visitor.refusal = letter, {}, ""


def _remove(visitor: Visitor) -> None:
    if len(visitor.setup.colonies) > 1:
        visitor.edit(visitor.setup.without(visitor.selected))


def _load_variant(visitor: Visitor, variant: str) -> None:
    setup, letter = visitor.setup, visitor.selected
    values = {"variant": variant, "seed": setup.colonies[letter].seed}
    _attempt(visitor, lambda: visitor.edit(setup.with_colony(letter, recipe(setup.instance, values))))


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

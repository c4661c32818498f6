"""The top of the sidebar: which instance to solve, from the library, the visitor's own or a file."""

import streamlit as st

from dashboard.problems import depict
from dashboard.session.visitor import Visitor
from dashboard.setups.link import library_name
from dashboard.views.controls import bound
from dashboard.views.live import upload
from dashboard.wording.text import in_markdown, short
from engine import library
from engine.own_code.offered import offered
from engine.problems.kinds import DEFAULT_KIND, KINDS


def show(visitor: Visitor) -> None:
    instance = visitor.setup.instance
    samples = library.sample_names(None)
    yours = [*offered().problems.values(), *visitor.instances]
    own = {f"own {candidate.fingerprint}": candidate for candidate in yours}
    names = samples + library.benchmark_names()
    if instance not in yours and not (library_name(instance) and instance.name in names):
        own[f"own {instance.fingerprint}"] = instance
    chosen = f"own {instance.fingerprint}" if f"own {instance.fingerprint}" in own else instance.name
    other_kinds = [kind for kind in KINDS.values() if kind is not DEFAULT_KIND]
    labels = {name: f"{name} ({kind.name})" for kind in other_kinds for name in library.sample_names(kind.name)}
    labels |= _distinct({key: short(candidate.name) for key, candidate in own.items()}, {*names, *labels.values()})

    def choose(key: str) -> None:
        visitor.attempt(lambda: visitor.choose_instance(own[key] if key in own else library.by_name(key)))

    meaning = f"The problem to solve. Now: {in_markdown(depict(instance).task())}"
    if chosen in samples:
        meaning += f" {library.sample_blurb(chosen)}"
    tied = bound("instance", chosen, choose)
    st.selectbox("Instance", [*own, *names], format_func=lambda key: labels.get(key, key), help=meaning, **tied)
    upload.box(visitor)


def _distinct(labels: dict[str, str], taken: set[str]) -> dict[str, str]:
    """A select box tells its options apart by their labels."""
    distinct = {}
    for key, label in labels.items():
        while label in taken:
            label += " "
        taken.add(label)
        distinct[key] = label
    return distinct

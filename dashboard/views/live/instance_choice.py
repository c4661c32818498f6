"""The top of the sidebar: which instance to solve, from the library, the visitor's own or a file."""

from typing import Any

import streamlit as st

from dashboard.live.scenes import depict
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.views.controls import bound
from dashboard.wording.text import in_markdown, short
from engine import InputError, library
from engine.files import read_bytes
from engine.files.saved_run import is_saved_run
from engine.problems.own.rules_file import offered
from engine.runs import saved


def show(visitor: Visitor) -> None:
    instance, samples = visitor.setup.instance, library.sample_names(None)
    yours = [*offered().problems.values(), *visitor.instances]
    own = {f"own {candidate.fingerprint}": candidate for candidate in yours}
    names = samples + library.benchmark_names()
    if instance not in yours and not (library_name(instance) and instance.name in names):
        own[f"own {instance.fingerprint}"] = instance
    chosen = f"own {instance.fingerprint}" if f"own {instance.fingerprint}" in own else instance.name
    labels = {name: f"{name} (tour)" for name in library.sample_names("tour")}
    labels |= _distinct({key: short(candidate.name) for key, candidate in own.items()}, {*names, *labels.values()})

    def choose(key: str) -> None:
        visitor.attempt(lambda: _change_instance(visitor, own[key] if key in own else library.by_name(key)))

    meaning = f"The problem to solve. Now: {in_markdown(depict(instance).task())}"
    if chosen in samples:
        meaning += f" {library.sample_blurb(chosen)}"
    tied = bound("instance", chosen, choose)
    st.selectbox("Instance", [*own, *names], format_func=lambda key: labels.get(key, key), help=meaning, **tied)
    with st.expander("Open a file", type="compact"):
        meaning = "The Instances page shows how a file was read, and lets you correct it."
        st.file_uploader(
            "Items, cities or a saved run", key="file", help=meaning, on_change=lambda: _open_file(visitor)
        )


def _distinct(labels: dict[str, str], taken: set[str]) -> dict[str, str]:
    """A select box tells its options apart by their labels."""
    distinct = {}
    for key, label in labels.items():
        while label in taken:
            label += " "
        taken.add(label)
        distinct[key] = label
    return distinct


def _change_instance(visitor: Visitor, instance: Any) -> None:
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
        visitor.attempt(read)

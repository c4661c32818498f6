"""What a kind of problem gives the Instances page."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor

Draw = Callable[[], None]
Part = Callable[[InstanceEditor], None]


class ProblemEditor(NamedTuple):
    # It is given what draws the title, and what draws the file's cells if they should stand beside the picture.
    show: Callable[[InstanceEditor, Draw, Draw | None], None]
    about: Callable[[InstanceEditor], str] = lambda editor: ""  # where the best known value comes from
    generate: Part | None = None  # the sidebar's form for a random instance
    ask: Part = lambda editor: None  # its own controls for a file that gives no instance yet
    sources: Mapping[str, Part] = {}  # further ways to an instance, for the sidebar


def metrics(figures: list[tuple[str, str, str]]) -> None:
    """A row of figures, each with its label, its value and its meaning."""
    with st.container(horizontal=True, gap="medium"):
        for label, value, meaning in figures:
            st.metric(label, value, help=meaning, width="content")

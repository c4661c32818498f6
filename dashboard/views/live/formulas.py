"""The Formulas tab: what the selected colony does in a cycle, and where that comes from."""

import streamlit as st

from dashboard.session.visitor import Visitor
from dashboard.setups.setup import changes_in_words, words
from dashboard.wording.text import in_markdown
from engine.problems.configuration import unlike_the_paper

SYMBOLS = "τ is the pheromone on a trail, and η is the heuristic: how good a pick looks by itself."


def tab(visitor: Visitor) -> None:
    colony = visitor.setup.colonies[visitor.experiment.selected]
    variant = colony.settings.kind.variants[colony.variant]
    altered = unlike_the_paper(colony.variant, visitor.setup.instance, colony.settings)
    yours = f" **Your changes:** {in_markdown('; '.join(words(*pair) for pair in altered.items()))}." if altered else ""
    yours += f" **In mid-run:** {changes_in_words(colony)}." if colony.changes else ""
    st.markdown(f"**{colony.variant}.** {variant.summary}{yours}  \n**Source:** {variant.source}.")
    with st.container():
        for number, (step, formula) in enumerate(
            visitor.experiment.on_controls(visitor.experiment.selected).formulas(), 1
        ):
            left, right = st.columns([2, 3], vertical_alignment="center")
            left.markdown(f"**{number}.** {in_markdown(step)}")
            if formula:
                right.markdown(rf"$\displaystyle {formula}$")
    st.caption(f"{SYMBOLS} {colony.settings.kind.words.symbols}")

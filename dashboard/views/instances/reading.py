"""Shows how a file was understood, and asks for what it lacks."""

from functools import partial

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.views.controls import bound
from dashboard.views.instances.choices import column_labels
from dashboard.wording.choices import MOST_SENTENCES, as_controls, in_sentences, setting
from dashboard.wording.text import in_markdown, short
from engine.files.choices import offers
from engine.files.tables import Table
from engine.files.understanding import counted

_PREVIEW_ROWS = 8
_ROLE_WORDS = {"name": "names", "quantity": "copies", "ignore": "left out"}


def summary(editor: InstanceEditor) -> None:
    """What was taken for what, and each doubt with a button for the other reading."""
    if not editor.reading or editor.unread:
        return
    facts = [fact for fact in editor.reading.facts if fact != getattr(editor.instance, "positions_note", None)]
    before = " before your edits" if editor.instance != editor.reading.instance else ""
    st.markdown(f"**How the file was read{before}.** {in_markdown(in_sentences(facts))}")
    for k, doubt in enumerate(editor.reading.doubts[:MOST_SENTENCES]):
        if doubt not in getattr(editor.reading.instance, "notes", ()):  # which stand beside the map
            question(editor, doubt, f"doubt-{k}")


def question(editor: InstanceEditor, message: str, key: str) -> None:
    """A message, with a button for each choice that it offers."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(in_markdown(as_controls(message)))
        for k, (keyword, values) in enumerate(offers(message)):
            label, arguments = in_markdown(setting(keyword, values)), (editor.take_offer, keyword, values)
            st.button(label, key=f"instances-{key}-{k}", on_click=editor.attempt, args=arguments)


def ask(editor: InstanceEditor, table: Table) -> None:
    """In place of the instance, while the table does not give one."""
    if len(editor.columns("profit")) != 1:
        st.markdown("**Which column is the profit?**")
        with st.container(horizontal=True):
            for column in (editor.columns("profit") or editor.columns("weight"))[:12]:
                label, arguments = in_markdown(short(table.headings[column], 30)), (editor.assign, "profit", [column])
                st.button(label, key=f"instances-is-profit-{column}", on_click=editor.attempt, args=arguments)
    elif "capacit" in editor.error or editor.capacities:
        with st.container(horizontal=True):
            for column in editor.columns("weight"):
                typed = partial(editor.attempt, editor.set_capacity, column)
                value = bound(f"instances-capacity-{column}", editor.capacities.get(column), typed)
                label = f"Capacity for {in_markdown(short(table.headings[column], 24))}"
                st.number_input(label, min_value=0.0, value=None, format="%.15g", step=1.0, width=230, **value)
    preview(editor, table)


def preview(editor: InstanceEditor, table: Table) -> None:
    cells = {str(k): list(map(str, column[:_PREVIEW_ROWS])) for k, column in enumerate(table.columns)}
    roles = [_ROLE_WORDS.get(role, role) if editor.columns("profit") else "?" for role in editor.roles]
    titles = {str(k): f"{label} → {roles[k]}" for k, label in enumerate(column_labels(table))}
    st.dataframe(cells, column_config=titles, hide_index=True, width="content", row_height=28)
    span = f"{counted(len(table.places), 'item')}, from {table.places[0].lower()} to {table.places[-1].lower()}."
    st.caption(f"{span} The columns' roles can be changed in the sidebar.")

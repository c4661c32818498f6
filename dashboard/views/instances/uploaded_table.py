"""Shows how an uploaded table was understood, and asks for what it lacks."""

from functools import partial

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.views.controls import bound
from dashboard.wording.text import in_markdown, number, short
from engine.files.tables import Table

_PREVIEW_ROWS = 8
_ROLE_WORDS = {"name": "names", "profit": "profit", "weight": "weight", "capacity": "capacity", "ignore": "left out"}


def roles(editor: InstanceEditor, table: Table) -> None:
    labels = _labels(table)

    def assign(role: str, chosen: list[str] | str | None) -> None:
        listed = chosen if isinstance(chosen, list) else [chosen] if chosen else []
        editor.attempt(editor.assign, role, [labels.index(label) for label in listed])

    def having(role: str) -> list[str]:
        return [label for label, given in zip(labels, editor.roles, strict=True) if given == role]

    for role, title in (("profit", "Profit column"), ("name", "Name column")):
        one = having(role)[0] if len(having(role)) == 1 else None
        st.selectbox(title, labels, index=None, **bound(f"instances-{role}-column", one, partial(assign, role)))
    weights = bound("instances-weight-columns", having("weight"), partial(assign, "weight"))
    st.multiselect("Weight columns", labels, help="One for each resource.", **weights)


def questions(editor: InstanceEditor, table: Table) -> None:
    """In place of the instance, while the table does not give one."""
    if "profit" not in editor.roles:
        st.markdown("**Which column is the profit?**")
        with st.container(horizontal=True):
            for column in editor.weight_columns()[:12]:
                label = in_markdown(_labels(table)[column])
                st.button(
                    label,
                    key=f"instances-is-profit-{column}",
                    on_click=editor.attempt,
                    args=(editor.assign, "profit", [column]),
                )
    elif "capacit" in editor.error or editor.capacities:
        with st.container(horizontal=True):
            for column in editor.weight_columns():
                typed = partial(editor.attempt, editor.set_capacity, column)
                value = bound(f"instances-capacity-{column}", editor.capacities.get(column), typed)
                label = f"Capacity for {in_markdown(short(table.headings[column], 24))}"
                st.number_input(label, min_value=0.0, value=None, format="%.15g", step=1.0, width=230, **value)
    preview(editor, table)


def preview(editor: InstanceEditor, table: Table) -> None:
    labels = _labels(table)
    cells = {str(k): list(column[:_PREVIEW_ROWS]) for k, column in enumerate(table.columns)}
    titles = {str(k): f"{label} → {_ROLE_WORDS[editor.roles[k]]}" for k, label in enumerate(labels)}
    st.dataframe(cells, column_config=titles, hide_index=True, width="content", row_height=28)
    span = f"{len(table.places):,} items, from {table.places[0].lower()} to {table.places[-1].lower()}."
    st.caption(f"{span} The columns' roles can be changed in the sidebar.")


def notes(editor: InstanceEditor) -> list[str]:
    """What was left out or guessed, which the visitor should know without asking."""
    if not (editor.table and editor.contents):
        return []
    left_out = [
        short(editor.table.headings[k], 24)
        for k, role in enumerate(editor.roles)
        if role == "ignore" and any(editor.table.columns[k])
    ]
    resources = zip(editor.instance.resource_names[:6], editor.instance.capacities, strict=False)
    limits = [f"{short(name, 24)} ≤ {number(capacity)}" for name, capacity in resources]
    said = [f"Capacities: {'; '.join(limits)}{' …' if editor.instance.m > 6 else '.'}"]
    if left_out:
        said.append(f"Columns left out: {', '.join(left_out[:8])}.")
    if editor.contents.code_page:
        said.append(f"Names were read as {editor.contents.code_page}; if they look wrong, save the file as UTF-8.")
    return said + editor.table.notes[:4]


def _labels(table: Table) -> list[str]:
    """A select box tells its options apart by their labels."""
    names = [short(heading, 30) for heading in table.headings]
    return names if len(set(names)) == len(names) else [f"{k + 1}. {name}" for k, name in enumerate(names)]

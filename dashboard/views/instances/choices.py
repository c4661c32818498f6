"""The sidebar's controls for reading a file in another way than antlab would."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.views.controls import bound
from dashboard.wording.choices import CONTROLS
from dashboard.wording.text import short
from engine import Instance, library
from engine.files import LAYOUTS
from engine.files.choices import Choices, typed
from engine.files.tables import Table

_DETECT = "detect"
_LAYOUT_HELP = "For n items with profits p, and m resources with weights W and capacities b:\n" + "".join(
    f"\n- **{layout}**: {meaning}" for layout, meaning in LAYOUTS.items()
)
_TYPED = {
    "capacities": ("8, 7", "One for each resource, in place of the file's."),
    "skip": ("9, Total", "By their number in the file or by their name."),
    "keep": ("9, Total", "Rows that are items although they look like totals or capacities."),
    "coordinates": ("2, 3", "For cities: x and y, or latitude and longitude, by heading or by number."),
    "names": ("1", "For cities: the column of their names, by heading or by number."),
}
_MARKS = {_DETECT: "Detect", ".": "Point, as in 2.5", ",": "Comma, as in 2,5"}


def show(editor: InstanceEditor) -> None:
    _problem(editor)
    if editor.table:
        _columns(editor, editor.table)
    contents, chosen = editor.contents, editor.choices
    detected = f"Detected: {contents.layout}" if contents and not chosen.layout else "Detect"
    st.selectbox(
        CONTROLS["layout"],
        [_DETECT, *LAYOUTS],
        format_func=lambda layout: layout if layout in LAYOUTS else detected,
        help=_LAYOUT_HELP,
        **bound("instances-layout", chosen.layout or _DETECT, _setter(editor, "layout")),
    )
    with st.expander("More choices", expanded=editor.unread and not editor.table):
        _more(editor)
    if chosen != Choices():
        st.button("Undo my choices", on_click=editor.attempt, args=[editor.undo_choices], width="stretch")


def column_labels(table: Table) -> list[str]:
    """With their numbers, by which messages name the columns and a select box tells them apart."""
    return [
        f"{k}. {short(heading, 30)}" if heading else f"column {k}" for k, heading in enumerate(table.written, start=1)
    ]


def _setter(editor: InstanceEditor, keyword: str) -> Callable[[str], None]:
    def choose(text: str) -> None:
        editor.choose(**{keyword: None if text.strip() in ("", _DETECT) else typed(keyword, text)})

    return partial(editor.attempt, choose)


def _problem(editor: InstanceEditor) -> None:
    contents = editor.contents
    if contents and len(contents.problems) > 1:
        names = [library.benchmark_name(p) if isinstance(p, Instance) else None for p in contents.problems]
        st.selectbox(
            f"Problem, of {len(names):,}",
            range(len(names)),
            format_func=lambda k: f"{k}: {short(names[k] or contents.problems[k].name or contents.name)}",
            **bound("instances-index", editor.index, partial(editor.attempt, editor.pick)),
        )


def _columns(editor: InstanceEditor, table: Table) -> None:
    labels = column_labels(table)

    def assign(role: str, chosen: list[str] | str | None) -> None:
        listed = chosen if isinstance(chosen, list) else [chosen] if chosen else []
        editor.attempt(editor.assign, role, [labels.index(label) for label in listed])

    def one(role: str, keyword: str, meaning: str) -> None:
        having = [labels[k] for k in editor.columns(role)]
        value = bound(f"instances-{role}-column", having[0] if len(having) == 1 else None, partial(assign, role))
        st.selectbox(CONTROLS[keyword], labels, index=None, placeholder="None", help=meaning, **value)

    one("profit", "profit", "What the ants try to collect most of.")
    weights = [labels[k] for k in editor.columns("weight")]
    value = bound("instances-weight-columns", weights, partial(assign, "weight"))
    st.multiselect(CONTROLS["weights"], labels, help="One for each resource that a capacity limits.", **value)
    if len(labels) > 2:
        one("name", "names", "What the items are called.")
        one("quantity", "quantity", "How many copies of each item there are. Without it, each is there once.")


def _more(editor: InstanceEditor) -> None:
    for keyword, (example, meaning) in _TYPED.items():
        if editor.table and keyword in ("coordinates", "names"):
            continue
        given = getattr(editor.choices, keyword)
        values = given if isinstance(given, tuple | list) else [] if given is None else [given]
        text = ", ".join(f"{value:.15g}" if isinstance(value, float) else str(value) for value in values)
        value = bound(f"instances-choose-{keyword}", text, _setter(editor, keyword))
        st.text_input(CONTROLS[keyword], placeholder=f"such as {example}", help=meaning, **value)
    mark = bound("instances-decimal", editor.choices.decimal or _DETECT, _setter(editor, "decimal"))
    st.selectbox(CONTROLS["decimal"], list(_MARKS), format_func=_MARKS.__getitem__, **mark)

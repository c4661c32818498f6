"""The grids in which an instance's items and resources are edited."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.wording.text import short
from engine import Instance

_MOST_CELLS = 500_000
_ROW = 28  # pixels
_number = partial(st.column_config.NumberColumn, min_value=0, format="%.15g", required=True)


def show(editor: InstanceEditor) -> None:
    if editor.instance.n * editor.instance.m > _MOST_CELLS:
        st.info("This instance is too large to edit here. Download it as CSV, edit that, and upload it again.")
        return
    items, resources = st.tabs(["Items", "Capacities"])
    with resources:
        columns = {
            "name": st.column_config.TextColumn("Resource", default="new resource"),
            "capacity": _number("Capacity", default=100),
            "origin": None,
        }
        if _grid(editor, "resources", _resources, _set_resources, columns) and not editor.error:
            editor.version += 1  # both grids start again from the new resources
            st.rerun()
    with items:
        titles = {"profit": "Profit"} | {
            f"w{i}": short(name, 20) for i, name in enumerate(editor.instance.resource_names)
        }
        columns = {key: _number(title, default=0) for key, title in titles.items()}
        columns["name"] = st.column_config.TextColumn("Item", default="new item", pinned=True)
        _grid(editor, "items", _items, _set_items, columns)
    st.caption("Type to edit. Add rows at the end; tick a row at its left to delete it.")


def _grid(
    editor: InstanceEditor,
    name: str,
    frame_of: Callable[[Instance], pd.DataFrame],
    apply: Callable[[InstanceEditor, pd.DataFrame], None],
    columns: dict,
) -> bool:
    """Whether it was just edited. Streamlit holds edits as changes to a first frame, which must stay as it was."""
    state = st.session_state
    key = f"instances-{name}.{editor.version}"
    if key not in state:
        state[f"instances-{name}.first"] = frame_of(editor.instance)
    first = state[f"instances-{name}.first"]
    edited = st.data_editor(
        first,
        key=key,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        row_height=_ROW,
        height=38 + _ROW * min(len(first) + 1, 12),
        on_change=partial(state.__setitem__, "instances-edited", key),
    )
    if state.get("instances-edited") != key:
        return False
    del state["instances-edited"]
    editor.attempt(apply, editor, edited)
    return True


def _items(instance: Instance) -> pd.DataFrame:
    weights = {f"w{i}": row for i, row in enumerate(instance.weights)}
    return pd.DataFrame({"name": instance.item_names, "profit": instance.profits, **weights})


def _set_items(editor: InstanceEditor, frame: pd.DataFrame) -> None:
    numbers = frame.drop(columns="name").to_numpy(float).T
    editor.edit(profits=numbers[0], weights=numbers[1:], item_names=_names(frame, "item"))


def _resources(instance: Instance) -> pd.DataFrame:
    return pd.DataFrame(
        {"name": instance.resource_names, "capacity": instance.capacities, "origin": np.arange(instance.m, dtype=float)}
    )


def _set_resources(editor: InstanceEditor, frame: pd.DataFrame) -> None:
    """A new resource has no origin, and starts with no weights."""
    old = editor.instance
    weights = np.vstack([old.weights, np.zeros(old.n)])[frame["origin"].fillna(old.m).to_numpy(int)]
    editor.edit(weights=weights, capacities=frame["capacity"].to_numpy(float), resource_names=_names(frame, "resource"))


def _names(frame: pd.DataFrame, kind: str) -> list[str]:
    return [name.strip() or f"{kind} {k}" for k, name in enumerate(frame["name"].fillna(""))]

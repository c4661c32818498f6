"""Mounts the browser's side of the trade-off map."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from dashboard.live.component import LOADER


class Wishes(NamedTuple):
    """What the user has done on the map. Budgets are in solutions."""

    budget: int | None  # where they have left the slider
    cells: list[int]  # that they have just asked to watch live


@cache
def _component() -> Callable[..., Any]:
    css = (Path(__file__).parent / "static" / "trade_off.css").read_text("utf-8")
    return st.components.v2.component("antlab_trade_off", js=LOADER, css=css, isolate_styles=False)


def trade_off_view(data: dict[str, Any], key: str) -> Wishes:
    told = _component()(
        key=key, data=data | {"module": "trade_off.js"}, on_budget_change=lambda: None, on_watch_change=lambda: None
    )
    if told.watch:
        return Wishes(told.watch["budget"], told.watch["cells"])
    return Wishes(told.budget, [])

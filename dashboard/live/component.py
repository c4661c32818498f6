"""Mounts the browser's side of the live view on a Streamlit page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import plotly
import streamlit as st

from dashboard.live.config import config
from dashboard.live.styles import STATIC, VIEW_STYLES
from dashboard.session.race import Race
from dashboard.setups.caps import caps

LOADER = """
export default function (component) {
  const base = location.origin + location.pathname.replace(/\\/?$/, "/antlab/");
  window.antlabBase ??= base;
  import(`${window.antlabBase}script/${component.data.module}`).then((module) => module.mount(component));
}
"""


@dataclass(frozen=True)
class Focus:
    """What a lesson asks of the view. The user may leave the mode, and bring back the other panels."""

    panels: tuple[str, ...] = ()  # the only ones to show, the most important first
    mode: str = ""  # a way of watching, which the view enters whenever it or `start` changes
    start: str = ""


@dataclass(frozen=True)
class Actions:
    """Buttons beside the verdict of a race, by their keys, and what hears the key of the one that is pressed."""

    labels: Mapping[str, str] = field(default_factory=dict)
    pressed: Callable[[str], None] = lambda key: None


@cache
def _component() -> Callable[..., Any]:
    css = "".join((STATIC / name).read_text("utf-8") for name in VIEW_STYLES)
    return st.components.v2.component("antlab", js=LOADER, css=css, isolate_styles=False)


def _mount(module: str, race: Race, data: dict[str, Any], actions: Actions) -> None:
    def report_action() -> None:
        if (key := st.session_state[module].get("action")) in actions.labels:
            actions.pressed(key)

    data |= {"module": module, "token": race.token, "plotly": plotly.__version__}
    _component()(key=module, data=data, on_settled_change=lambda: None, on_action_change=report_action)


def live_view(race: Race, version: int, papers: bool, focus: Focus, actions: Actions) -> None:
    """`version` is the race's when the page began to be drawn. If it comes to rest later, the page is redrawn."""
    data = config(race.snapshot(), papers) | {
        "version": version,
        "interval": 1000 / caps().frames_per_second,
        "opens": [focus.mode, focus.start if focus.mode else ""],
        "panels": focus.panels,
        "actions": dict(actions.labels),
    }
    _mount("view.js", race, data, actions)

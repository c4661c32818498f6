"""Mounts the browser's side of the double bridge, with one whole trial to play and the histogram of all."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.live.component import LOADER
from dashboard.live.scenes.bridge import bridge_scene
from engine.double_bridge import Bridge


@cache
def _component() -> Callable[..., Any]:
    css = (Path(__file__).parent / "static" / "bridge.css").read_text("utf-8")
    return st.components.v2.component("antlab_bridge", js=LOADER, css=css, isolate_styles=False)


def bridge_view(bridge: Bridge, trial: int, waiting: bool, secret: bool, on_end: Callable[[], None]) -> None:
    """While `waiting` no ant sets out, and while `secret` the histogram is hidden. `on_end` hears of the last ant."""
    data = bridge_scene(bridge, trial) | {"module": "bridge.js", "waiting": waiting, "secret": secret}
    _component()(key="bridge-view", data=data, on_ended_change=on_end)

"""Mounts the browser's side of the double bridge, with one whole trial to play and the histogram of all."""

from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from dashboard.figures.bridge import branches
from dashboard.figures.style import PALETTE
from dashboard.live.component import LOADER
from engine.double_bridge import ANTS, FIRST_COUNTED, SEED, TRIALS, Bridge, fifth, histogram, one_trial, short_shares


@cache
def _component() -> Callable[..., Any]:
    css = (Path(__file__).parent / "static" / "bridge.css").read_text("utf-8")
    return st.components.v2.component("antlab_bridge", js=LOADER, css=css, isolate_styles=False)


def bridge_view(bridge: Bridge, trial: int, waiting: bool, secret: bool, on_end: Callable[[], None]) -> None:
    """While `waiting` no ant sets out, and while `secret` the histogram is hidden. `on_end` hears of the last ant."""
    data = _scene(bridge, trial) | {"module": "bridge.js", "waiting": waiting, "secret": secret}
    _component()(key="bridge-view", data=data, on_ended_change=on_end)


@lru_cache(maxsize=200)
def _shares(bridge: Bridge) -> np.ndarray:
    return short_shares(bridge, SEED)


@lru_cache(maxsize=20)
def _scene(bridge: Bridge, trial: int) -> dict[str, Any]:
    shown = one_trial(bridge, SEED, trial)
    shares = _shares(bridge)
    names = ("short", "long") if bridge.long > bridge.short else ("upper", "lower")
    return {
        "identity": f"{bridge} {trial}",
        "names": names,
        "colours": PALETTE[:2],
        "crossings": [bridge.short, bridge.long],
        "opens": bridge.opens,
        "paths": [path.round(4).tolist() for path in branches(bridge.long / bridge.short)],
        "branches": shown.branches.tolist(),
        "marks": shown.marks.round().astype(int).tolist(),
        "chances": (100 * shown.chances[:, 0]).round(1).tolist(),
        "histogram": (histogram(shares) * TRIALS / 100).round().tolist(),
        "bin": int(fifth(shares[trial])),
        "trial": f"Trial {trial + 1:,}",
        "trials": f"{TRIALS:,} trials",
        "counted": f"Share of ants {FIRST_COUNTED + 1:,} to {ANTS:,} that took the {names[0]} branch",
        "outcome": f"{shares[trial]:.0%} of the last {ANTS - FIRST_COUNTED} ants took the {names[0]} branch.",
    }

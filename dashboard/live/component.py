"""Mounts the browser's side of the live view, with all that stays the same from frame to frame."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from plotly.colors import get_colorscale

from dashboard.figures.curves import charts, levels, live_chart
from dashboard.figures.style import COLOURS, HEAT
from dashboard.session.race import Race
from dashboard.setups.caps import caps
from dashboard.wording.gaps import reference_value
from dashboard.wording.text import short
from engine.measures.phases import RULE
from engine.measures.table import COLUMNS
from engine.problems.kinds import kind_of

_LOADER = """
export default function (component) {
  const base = location.origin + location.pathname.replace(/\\/?$/, "/antlab/");
  window.antlabBase ??= base;
  import(`${window.antlabBase}script/${component.data.module}`).then((module) => module.mount(component));
}
"""


@cache
def _component() -> Callable[..., Any]:
    css = (Path(__file__).parent / "static" / "view.css").read_text("utf-8")
    return st.components.v2.component("antlab", js=_LOADER, css=css, isolate_styles=False)


def _mount(module: str, race: Race, data: dict[str, Any]) -> None:
    data |= {"module": module, "token": race.token, "plotly": plotly.__version__}
    _component()(key=module, data=data, on_settled_change=lambda: None)


def live_view(race: Race, version: int, papers: bool) -> None:
    """`version` is the race's when the page began to be drawn. If it comes to rest later, the page is redrawn."""
    instance, colonies, labels = race.instance, race.colonies, race.labels
    data = {
        "version": version,
        "interval": 1000 / caps().frames_per_second,
        "columns": len(COLUMNS),
        "end": race.end,
        "stride": race.stride,
        "unit": "cycle" if race.in_step_by == "cycles" else "solution",
        "reference": reference_value(instance)[1],
        "items": instance.n,
        "resources": [short(name, 24) for name in instance.resource_names],
        "capacities": instance.capacities.tolist(),
        "phaseRule": RULE,
        "heatScale": [colour for _, colour in get_colorscale(HEAT)],
        "colonies": {
            letter: {"label": labels[letter], "colour": COLOURS[letter], "cost": live_colony.cost}
            | {"trails": live_colony.recipe.settings.trails}
            for letter, live_colony in race.live_colonies.items()
        },
        "charts": [
            live_chart(chart, list(colonies), levels(chart, instance, colonies, papers))
            for chart in charts(kind_of(instance).words)
        ],
    }
    _mount("view.js", race, data)


def image_buttons(race: Race) -> None:
    """The browser draws the images, so that the server needs no browser of its own."""
    _mount("images.js", race, {})

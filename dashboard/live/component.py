"""Mounts the browser's side of the live view, with all that stays the same from frame to frame."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from plotly.colors import get_colorscale

from dashboard.figures.cloud import cloud_words
from dashboard.figures.curves import charts, levels, live_chart
from dashboard.figures.style import COLOURS, HEAT
from dashboard.live.heat import heat_words
from dashboard.live.scenes import depict
from dashboard.session.race import Race
from dashboard.setups.caps import caps

MODES = {"": "The colony", "one-ant": "Watch one ant", "one-cycle": "Watch one cycle", "be-the-ant": "Be the ant"}

LOADER = """
export default function (component) {
  const base = location.origin + location.pathname.replace(/\\/?$/, "/antlab/");
  window.antlabBase ??= base;
  import(`${window.antlabBase}script/${component.data.module}`).then((module) => module.mount(component));
}
"""


@cache
def _component() -> Callable[..., Any]:
    css = "".join((Path(__file__).parent / "static" / name).read_text("utf-8") for name in ("view.css", "stage.css"))
    return st.components.v2.component("antlab", js=LOADER, css=css, isolate_styles=False)


def _mount(module: str, race: Race, data: dict[str, Any]) -> None:
    data |= {"module": module, "token": race.token, "plotly": plotly.__version__}
    _component()(key=module, data=data, on_settled_change=lambda: None)


def live_view(race: Race, version: int, papers: bool, mode: str = "", mode_key: str = "") -> None:
    """`version` is the race's when the page began to be drawn. If it comes to rest later, the page is redrawn.

    The view enters `mode`, one of `MODES`, whenever it or `mode_key` changes. The user may leave it again.
    """
    instance, colonies, labels = race.instance, race.colonies, race.labels
    depiction, measures = depict(instance), next(iter(race.live_colonies.values())).timeline.history.measures
    words, heat = depiction.words, {letter: heat_words(colony.settings) for letter, colony in colonies.items()}
    meanings, ants = {each["heatMeaning"] for each in heat.values()}, {c.settings.ants for c in colonies.values()}
    who = f"{max(ants):,} ants try in each cycle." if max(ants) > 1 else "One ant tries in each cycle."
    data = {
        "version": version,
        "interval": 1000 / caps().frames_per_second,
        "columns": len(measures),
        "end": race.end,
        "stride": race.stride,
        "unit": "cycle" if race.in_step_by == "cycles" else "solution",
        "modes": MODES,
        "opens": [mode, mode_key if mode else ""],
        "sentence": f"{depiction.task()} {who}" if len(colonies) == 1 else depiction.task(),
        "cloud": cloud_words(words, max(ants)),
        "heatMeaning": meanings.pop()
        if len(meanings) == 1
        else f"A row for each {words.component}: bright is a strong trail.",
        "heatScale": [colour for _, colour in get_colorscale(HEAT)],
        "colonies": {
            letter: {"label": labels[letter], "colour": COLOURS[letter], "cost": live_colony.cost}
            | {"ants": live_colony.recipe.settings.ants}
            | heat[letter]
            for letter, live_colony in race.live_colonies.items()
        },
        "charts": [
            live_chart(chart, list(colonies), levels(chart, instance, colonies, papers), measures, depiction.minimize)
            for chart in charts(words, measures)
        ],
    }
    _mount("view.js", race, data)


def image_buttons(race: Race) -> None:
    """The browser draws the images, so that the server needs no browser of its own."""
    _mount("images.js", race, {})

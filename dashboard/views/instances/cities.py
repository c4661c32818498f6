"""Cities on the Instances page: their figures, and the map on which they are edited."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.wording.text import in_markdown, number, short
from engine import library
from engine.problems.tour.cities import Cities
from engine.problems.tour.exact_solver import ExactTour
from engine.published import tsplib

_MAP = "instances-map"
_MOUSE = "Click an empty spot to add a city, drag a city to move it, and click a city to remove it."
_MOUSE_FOR_TABLES = "Click a city to remove it. None can be added or moved, because the distances come from a table."
_KEYS = (
    "With the keyboard: the arrow keys move the cross, and Enter adds a city there. N and P choose the next and the "
    "previous city, which the arrow keys then move and Delete removes. Escape lets it go."
)


@cache
def _component() -> Callable[..., Any]:
    script, style = (Path(__file__).with_name(name).read_text("utf-8") for name in ("map.js", "map.css"))
    return st.components.v2.component("antlab_map", js=script, css=style, isolate_styles=False)


def city_map(editor: InstanceEditor) -> None:
    def edited() -> None:
        told = st.session_state[_MAP]["drawn"]
        if told and told["version"] == editor.version:
            editor.attempt(editor.draw, [tuple(place) for place in told["places"]])

    drawing, found = editor.drawing, editor.search and editor.search.result
    assert drawing
    data = {
        "version": editor.version,
        "places": drawing.places,
        "names": [short(name, 20) for name in drawing.names],
        "extent": drawing.extent,
        "movable": drawing.movable,
        "tour": found.tour if isinstance(found, ExactTour) else [],
        "keys": _KEYS,
    }
    st.markdown(_MOUSE if drawing.movable else _MOUSE_FOR_TABLES)
    _component()(key=_MAP, data=data, on_drawn_change=edited)


def figures(cities: Cities) -> list[tuple[str, str, str]]:
    """Each figure's label, value and meaning."""

    def length(value: float | None) -> str:
        return "–" if value is None else number(round(value, 2) or value)

    best = "Optimum, proven" if cities.proven else "Best known"
    shown = [
        ("Cities", f"{cities.n:,}", "A tour visits each once and comes home."),
        ("Both ways", "equal" if cities.symmetric else "differ", "Whether each way is as long as the way back."),
        (best, length(cities.best_known), "The length that runs are measured against. Lower is better."),
    ]
    return shown if cities.proven else [*shown, ("Lower bound", length(cities.bound), "No tour is shorter.")]


def warnings(cities: Cities) -> None:
    for note in cities.notes:
        st.warning(in_markdown(note))


def about(editor: InstanceEditor, cities: Cities) -> str:
    """Where the best known length comes from, and how the cities are drawn."""
    found = editor.search and editor.search.result
    if isinstance(found, ExactTour):
        said = f"HiGHS found the tour on the map, of length {number(round(found.length, 2))}"
        said += ", and proved that none is shorter." if found.proven else ", not proven optimal."
    elif cities.name in library.sample_names("tour") and library.by_name(cities.name) == cities:
        said = library.sample_blurb(cities.name)
    elif cities.name.lower() in tsplib.names() and tsplib.recognised(cities) is not cities:
        said = f"The published problem {cities.name}, recognised by its distances."
    else:
        said = "No optimum is known. HiGHS can look for it, and for a bound." if cities.best_known is None else ""
    return f"{said} {cities.positions_note}"

"""Cities on the Instances page: their figures, and the map on which they are edited."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from dashboard.problems.tour import roads_to_draw
from dashboard.session.drawing import clear_map, draw, drawing_of
from dashboard.session.instance_editor import InstanceEditor
from dashboard.setups.caps import caps
from dashboard.views.instances.problem_editor import ProblemEditor, metrics
from dashboard.wording.text import in_markdown, number, short
from engine import library
from engine.problems.tour.cities import Cities
from engine.problems.tour.exact_solver import ExactTour
from engine.problems.tour.generate import random_cities
from engine.published import tsplib

_MAP = "instances-map"
_RECIPE = {"cities": 50, "clusters": 0, "seed": 1}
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


def _show(editor: InstanceEditor, title: Callable[[], None], cells: Callable[[], None] | None) -> None:
    enough = len(drawing_of(editor).places) >= 2
    with st.container():  # always there, so that the map below it is not drawn anew
        if enough:
            title()
        else:
            # As high as the title that takes its place, so that the map stays still under the pointer.
            with st.container(horizontal=True, vertical_alignment="center"):
                st.subheader("Draw your own cities", anchor=False)
                st.button("Use in the live view", type="primary", disabled=True)
            st.caption("A tour needs at least two.")
    if cells:
        left, picture = st.columns([3, 2], gap="medium")
        with left:
            cells()
        figures = st.container()
    else:
        picture, figures = st.columns([5, 1], gap="medium")
    with picture:
        _map(editor, is_small=bool(cells))
    if enough:
        with figures:
            metrics(_figures(editor.instance))
            _warnings(editor)


def _map(editor: InstanceEditor, is_small: bool) -> None:
    def edited() -> None:
        told = st.session_state[_MAP]["drawn"]
        if told and told["version"] == editor.version:
            editor.attempt(draw, editor, [tuple(place) for place in told["places"]])

    drawing = drawing_of(editor)
    found = editor.search and editor.search.result
    data = {
        "version": editor.version,
        "places": drawing.places,
        "names": [short(name, 20) for name in drawing.names],
        "extent": drawing.extent,
        "movable": drawing.movable,
        "tour": found.tour if isinstance(found, ExactTour) else [],
        "roads": np.column_stack(roads_to_draw(drawing.first)).tolist() if drawing.first else [],
        "keys": _KEYS,
        "small": is_small,
    }
    mouse = _MOUSE if drawing.movable else _MOUSE_FOR_TABLES
    if data["roads"]:
        mouse = f"The lines are the open roads. {mouse}"
    if not is_small:
        st.markdown(mouse)
    _component()(key=_MAP, data=data, on_drawn_change=edited)
    if is_small:
        st.caption(mouse)


def _figures(cities: Cities) -> list[tuple[str, str, str]]:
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


def _warnings(editor: InstanceEditor) -> None:
    reading = editor.file and editor.file.reading
    if not reading or reading.instance != editor.instance:  # else they stand among the doubts about the file
        for note in editor.instance.notes:
            st.warning(in_markdown(note))


def _about(editor: InstanceEditor) -> str:
    """Where the best known length comes from, and how the cities are drawn."""
    cities = editor.instance
    found = editor.search and editor.search.result
    if isinstance(found, ExactTour) and not found.tour:
        said = "HiGHS proved that the open roads allow no tour." if found.proven else "HiGHS found no tour."
    elif isinstance(found, ExactTour):
        said = f"HiGHS found the tour on the map, of length {number(round(found.length, 2))}"
        said += ", and proved that none is shorter." if found.proven else ", not proven optimal."
    elif cities.name in library.sample_names("tour") and library.by_name(cities.name) == cities:
        said = library.sample_blurb(cities.name)
    elif cities.name.lower() in tsplib.names() and tsplib.recognised(cities) is not cities:
        said = f"The published problem {cities.name}, recognised by its distances."
    else:
        said = "No optimum is known. HiGHS can look for it, and for a bound." if cities.best_known is None else ""
    return said if editor.file and editor.file.reading else f"{said} {cities.positions_note}"


def _draw(editor: InstanceEditor) -> None:
    st.caption("Place cities on a map, for a tour. Cities from a file or the library can be edited on their map too.")
    st.button("Start with an empty map", on_click=clear_map, args=[editor], width="stretch")


def _generate(editor: InstanceEditor) -> None:
    recipe = editor.recipes.setdefault("tour", dict(_RECIPE))

    def make() -> None:
        recipe.update({name: st.session_state[f"instances-tour-{name}"] for name in recipe})
        editor.attempt(lambda: editor.show(random_cities(**recipe)))

    with st.form("instances-city-recipe", border=False):
        st.caption("Cities at random places in a square of side 1,000.")
        for name, least, most, meaning in (
            ("cities", 2, caps().cities, "How many a tour must visit."),
            ("clusters", 0, 100, "The cities gather round so many centres. With 0 they are spread evenly."),
            ("seed", 0, 2**31, "The same seed gives the same cities."),
        ):
            value = recipe[name]
            st.number_input(name.capitalize(), least, most, value, key=f"instances-tour-{name}", help=meaning)
        st.form_submit_button("Generate", on_click=make, width="stretch")


EDITOR = ProblemEditor(_show, _about, _generate, sources={"Draw": _draw})

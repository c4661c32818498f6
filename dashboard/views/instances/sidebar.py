"""The Instances page's sidebar: the ways to an instance."""

from functools import partial

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.views.controls import bound
from dashboard.views.instances import choices
from dashboard.wording.text import in_markdown
from engine import InputError, library
from engine.library.fetch import fetch, library_files
from engine.problems.knapsack.generate import chu_beasley
from engine.problems.tour.generate import random_cities
from engine.published.benchmarks import benchmarks

_EXAMPLE = "item, profit, weight\ntent, 90, 3.5\nstove, 45, 1.2\ncapacity, , 4"


def show(editor: InstanceEditor) -> None:
    sources = {"Upload": _upload, "Paste": _paste, "Generate": _generate, "Draw": _draw, "Library": _library}
    choose = bound("instances-source", editor.source, partial(setattr, editor, "source"))
    st.radio("Get an instance", list(sources), **choose)
    sources[editor.source](editor)
    if editor.file and editor.source in ("Upload", "Paste"):
        choices.show(editor)


def _upload(editor: InstanceEditor) -> None:
    def read() -> None:
        if file := st.session_state["instances-file"]:
            editor.attempt(editor.open, file.name, file.getvalue())

    def read_lists() -> None:
        if files := st.session_state["instances-files"]:
            editor.attempt(editor.open_lists, {file.name: file.getvalue() for file in files})

    if st.session_state.get("instances-lists"):
        st.file_uploader(
            "The files of one problem", accept_multiple_files=True, key="instances-files", on_change=read_lists
        )
    else:
        meaning = "A table of items or cities (CSV, .xlsx, .ods, .xls), named lists or JSON, or a benchmark file."
        st.file_uploader("Table or benchmark file", key="instances-file", on_change=read, help=meaning)
    meaning = "The profits, the weights and the capacity are in files such as kit_p.txt, kit_w.txt and kit_c.txt."
    st.checkbox("A file for each list", key="instances-lists", help=meaning)


def _paste(editor: InstanceEditor) -> None:
    def read() -> None:
        editor.pasted = st.session_state["instances-text"]
        editor.attempt(editor.open, "pasted", editor.pasted.encode(errors="replace"))

    with st.form("instances-paste", border=False):
        st.text_area(
            "Cells from a spreadsheet, or a file's text", editor.pasted, 150, key="instances-text", placeholder=_EXAMPLE
        )
        st.form_submit_button("Read", on_click=read, width="stretch")


def _draw(editor: InstanceEditor) -> None:
    st.caption("Place cities on a map, for a tour. Cities from a file or the library can be edited on their map too.")
    st.button("Start with an empty map", on_click=editor.clear_map, width="stretch")


def _generate(editor: InstanceEditor) -> None:
    forms = {"Knapsack": _generate_knapsack, "Tour": _generate_cities}
    choose = bound("instances-problem", editor.problem, partial(setattr, editor, "problem"))
    st.radio("Problem", list(forms), horizontal=True, **choose)
    forms[editor.problem](editor)


def _generate_cities(editor: InstanceEditor) -> None:
    def make() -> None:
        editor.city_recipe = {name: st.session_state[f"instances-tour-{name}"] for name in editor.city_recipe}
        editor.attempt(lambda: editor.show(random_cities(**editor.city_recipe)))

    with st.form("instances-city-recipe", border=False):
        st.caption("Cities at random places in a square of side 1,000.")
        for name, least, most, meaning in (
            ("cities", 2, caps().cities, "How many a tour must visit."),
            ("clusters", 0, 100, "The cities gather round so many centres. With 0 they are spread evenly."),
            ("seed", 0, 2**31, "The same seed gives the same cities."),
        ):
            value = editor.city_recipe[name]
            st.number_input(name.capitalize(), least, most, value, key=f"instances-tour-{name}", help=meaning)
        st.form_submit_button("Generate", on_click=make, width="stretch")


def _generate_knapsack(editor: InstanceEditor) -> None:
    def make() -> None:
        editor.recipe = {name: st.session_state[f"instances-{name}"] for name in editor.recipe}
        editor.attempt(lambda: editor.show(chu_beasley(**editor.recipe)))

    def field(name: str, meaning: str) -> dict:
        return {"label": name.capitalize(), "value": editor.recipe[name], "key": f"instances-{name}", "help": meaning}

    with st.form("instances-recipe", border=False):
        st.caption("Chu and Beasley's recipe, with weights from 1 to 1,000.")
        st.number_input(min_value=1, max_value=caps().items, **field("items", "How many there are to choose from."))
        st.number_input(min_value=1, max_value=caps().resources, **field("resources", "How many capacities bind."))
        meaning = "Each capacity as a share of all items' weight."
        st.slider(min_value=0.05, max_value=1.0, step=0.05, **field("tightness", meaning))
        meaning = "At 1, their recipe, heavy items are worth more. At 0 profit has nothing to do with weight."
        st.slider(min_value=0.0, max_value=1.0, step=0.05, **field("correlation", meaning))
        st.number_input(min_value=0, max_value=2**31, **field("seed", "The same seed gives the same instance."))
        st.form_submit_button("Generate", on_click=make, width="stretch")


def _library(editor: InstanceEditor) -> None:
    place = st.container()
    if len(library.benchmark_names()) < len(benchmarks()):
        _fetch()
    names = library.sample_names(None) + library.benchmark_names()

    def choose(name: str | None) -> None:
        if name:
            editor.attempt(lambda: editor.show(library.by_name(name), own=False))

    chosen = editor.instance.name if editor.instance.name in names and library_name(editor.instance) else None
    place.selectbox("Sample or benchmark", names, index=None, **bound("instances-name", chosen, choose))


def _fetch() -> None:
    """Only the host may make the server contact another machine, and even so the page takes no address."""
    if caps().in_class:
        st.caption("Whoever runs this server can add OR-Library's benchmarks with `antlab fetch`.")
        return
    st.caption(f"The papers use OR-Library's {len(benchmarks())} problems, a download of 5 MB.")
    if not st.button("Fetch OR-Library", width="stretch"):
        return
    bar, files = st.progress(0.0, "Connecting"), library_files()

    def advance(file: str, done: int, size: int | None) -> None:
        bar.progress((files.index(file) + (min(1, done / size) if size else 0)) / len(files), file)

    try:
        fetch(on_progress=advance)
    except InputError as error:
        bar.error(in_markdown(error))
    else:
        bar.success("They are in the list above, and in the live view's.")

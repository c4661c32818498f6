"""The Instances page's sidebar: the four ways to an instance."""

from functools import partial

import streamlit as st

from dashboard.hosting import caps
from dashboard.link import library_name
from dashboard.text import in_markdown, short
from dashboard.views.controls import bound
from dashboard.views.instances import uploaded_table
from dashboard.workbench import Bench
from engine import InputError, Instance, library
from engine.fetch import fetch, library_files
from engine.formats import LAYOUTS
from engine.generate import chu_beasley
from engine.published.benchmarks import benchmarks

_DETECT = "detect"
_LAYOUT_HELP = "For n items with profits p, and m resources with weights W and capacities b:\n" + "".join(
    f"\n- **{layout}**: {meaning}" for layout, meaning in LAYOUTS.items()
)
_EXAMPLE = "item, profit, weight\ntent, 90, 3.5\nstove, 45, 1.2\ncapacity, , 4"


def show(bench: Bench) -> None:
    sources = {"Upload": _upload, "Paste": _paste, "Generate": _generate, "Library": _library}
    choose = bound("instances-source", bench.source, partial(setattr, bench, "source"))
    st.radio("Get an instance", list(sources), **choose)
    sources[bench.source](bench)
    if bench.file and bench.source in ("Upload", "Paste"):
        _reading(bench, *bench.file)


def _upload(bench: Bench) -> None:
    def read() -> None:
        if file := st.session_state["instances-file"]:
            bench.attempt(bench.open, file.name, file.getvalue())

    meaning = "A table with columns such as item, profit and weight, or a benchmark file in any usual layout."
    st.file_uploader("CSV, Excel or benchmark file", key="instances-file", on_change=read, help=meaning)


def _paste(bench: Bench) -> None:
    def read() -> None:
        bench.pasted = st.session_state["instances-text"]
        bench.attempt(bench.open, "pasted", bench.pasted.encode(errors="replace"))

    with st.form("instances-paste", border=False):
        st.text_area(
            "Cells from a spreadsheet, or a file's text", bench.pasted, 150, key="instances-text", placeholder=_EXAMPLE
        )
        st.form_submit_button("Read", on_click=read, width="stretch")


def _reading(bench: Bench, name: str, data: bytes) -> None:
    contents = bench.contents
    detected = f"Detected: {contents.layout}" if contents and not bench.layout else "Detect"

    def reread(layout: str) -> None:
        bench.attempt(bench.open, name, data, None if layout == _DETECT else layout)

    st.selectbox(
        "Layout",
        [_DETECT, *LAYOUTS],
        format_func=lambda layout: layout if layout in LAYOUTS else detected,
        help=_LAYOUT_HELP,
        **bound("instances-layout", bench.layout or _DETECT, reread),
    )
    if contents and len(contents.problems) > 1:
        names = [library.benchmark_name(p) if isinstance(p, Instance) else None for p in contents.problems]
        st.selectbox(
            f"Problem, of {len(names):,}",
            range(len(names)),
            format_func=lambda k: f"{k}: {short(names[k] or contents.problems[k].name or contents.name)}",
            **bound("instances-index", bench.index, partial(bench.attempt, bench.pick)),
        )
    if bench.table:
        uploaded_table.roles(bench, bench.table)


def _generate(bench: Bench) -> None:
    def make() -> None:
        bench.recipe = {name: st.session_state[f"instances-{name}"] for name in bench.recipe}
        bench.attempt(lambda: bench.show(chu_beasley(**bench.recipe)))

    def field(name: str, meaning: str) -> dict:
        return {"label": name.capitalize(), "value": bench.recipe[name], "key": f"instances-{name}", "help": meaning}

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


def _library(bench: Bench) -> None:
    place = st.container()
    if len(library.benchmark_names()) < len(benchmarks()):
        _fetch()
    names = library.sample_names() + library.benchmark_names()

    def choose(name: str | None) -> None:
        if name:
            bench.attempt(lambda: bench.show(library.by_name(name), own=False))

    chosen = bench.instance.name if bench.instance.name in names and library_name(bench.instance) else None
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

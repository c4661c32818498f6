"""The Instances page's sidebar: the ways to an instance."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.views.controls import bound
from dashboard.views.instances import choices
from dashboard.views.instances.editors import EDITORS
from dashboard.wording.text import in_markdown
from engine import InputError, library
from engine.library.fetch import fetch, library_files
from engine.published.benchmarks import benchmarks

_EXAMPLE = "item, profit, weight\ntent, 90, 3.5\nstove, 45, 1.2\ncapacity, , 4"


def show(editor: InstanceEditor) -> None:
    sources: dict[str, Callable[[InstanceEditor], None]] = {"Upload": _upload, "Paste": _paste, "Generate": _generate}
    for problem in EDITORS.values():
        sources |= problem.sources
    sources["Library"] = _library
    choose = bound("instances-source", editor.source, partial(setattr, editor, "source"))
    st.radio("Get an instance", list(sources), **choose)
    sources[editor.source](editor)
    if editor.file and editor.source in ("Upload", "Paste"):
        choices.show(editor, editor.file)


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
        meaning = "Items, places, roads or distances in a table (CSV, .xlsx, .ods, .xls), JSON, or a benchmark file."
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


def _generate(editor: InstanceEditor) -> None:
    forms = {kind: problem.generate for kind, problem in EDITORS.items() if problem.generate}
    chosen = editor.generator if editor.generator in forms else next(iter(forms))
    choose = bound("instances-problem", chosen, partial(setattr, editor, "generator"))
    st.radio("Problem", list(forms), format_func=str.capitalize, horizontal=True, **choose)
    forms[chosen](editor)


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
    bar = st.progress(0.0, "Connecting")
    files = library_files()

    def advance(file: str, done: int, size: int | None) -> None:
        bar.progress((files.index(file) + (min(1, done / size) if size else 0)) / len(files), file)

    try:
        fetch(on_progress=advance)
    except InputError as error:
        bar.error(in_markdown(error))
    else:
        bar.success("They are in the list above, and in the live view's.")

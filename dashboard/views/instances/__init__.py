"""The Instances page: what was understood of an instance, and the ways to take it further."""

import re
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import current
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.views.download import download_button
from dashboard.views.instances import reading, sidebar
from dashboard.views.instances.editors import EDITORS, editor_for
from dashboard.views.shell import go
from dashboard.wording.choices import as_controls
from dashboard.wording.text import in_markdown, short
from engine.files.writing import writers

_SECONDS = (10, 30, 60, 300)
_SECONDS_IN_CLASS = (10, 20)


def page() -> None:
    visitor = current()
    editor = visitor.keep("editor", lambda: InstanceEditor(visitor.setup.instance))
    if st.session_state.pop("arriving", False) and not (editor.own or editor.file or editor.search):
        editor.show(visitor.setup.instance, own=False)
    editor.collect()
    with st.sidebar:
        sidebar.show(editor)
    # The editor is drawn first, since an edit changes all that stands above it.
    message = st.container()
    with st.container():  # always there, so that the editor below it keeps its place
        if editor.unread:
            _unread(editor)
    with st.container():
        editor_for(editor.kind).show(editor, partial(_title, visitor, editor), _cells(editor))
        if editor.file and editor.file.reading and not editor.file.sketch.marks:
            with st.expander("The file's first rows"):
                reading.cells(editor)
    if editor.error and not (editor.unread and editor.file and editor.file.rows):
        where = f"{short(editor.file.name)}: " if editor.unread and editor.file else ""
        message.error(in_markdown(where + as_controls(editor.error)))


def _cells(editor: InstanceEditor) -> Callable[[], None] | None:
    """What draws the file's cells, if the reading can be coloured in."""
    return partial(reading.cells, editor) if editor.file and editor.file.reading and editor.file.sketch.marks else None


def _unread(editor: InstanceEditor) -> None:
    """A file that gives no instance yet. It stands above the last good instance."""
    assert editor.file
    if not editor.file.rows:
        return
    st.subheader(in_markdown(short(editor.file.name)), anchor=False)
    if editor.error:
        reading.offer(editor, editor.error, "question")
    left, right = st.columns([3, 2], gap="medium")
    with left:
        reading.cells(editor)
    with right:
        for problem in EDITORS.values():
            problem.ask(editor)
        st.caption("A picture of the problem appears here once the cells can be read.")
    st.divider()
    st.caption("Until then, this is the instance in hand.")


def _title(visitor: Visitor, editor: InstanceEditor) -> None:
    instance = editor.instance
    file = re.sub(r"[^\w.-]+", "-", instance.name)[:60].strip("-.") or "instance"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(in_markdown(short(instance.name)), anchor=False)
        for writer in writers(instance):
            make = partial(writer.write, instance)
            name = f"{file}.{writer.suffix}"
            download_button(writer.label, make, name, help=writer.meaning, icon=":material/download:")
        seconds = st.menu_button(
            "Ask HiGHS",
            _SECONDS_IN_CLASS if caps().in_class else _SECONDS,
            format_func="For up to {} s".format,
            help="An exact solver looks for the optimum and a proof, to measure the ants against.",
            disabled=instance.proven,
        )
        if seconds:
            editor.attempt(editor.start_search, seconds)
        if st.button("Use in the live view", type="primary", help="Starts afresh on this instance."):
            editor.attempt(_use, visitor, instance)
            if not editor.error:
                go("live")
    if editor.search and editor.search.running:
        st.fragment(_progress, run_every=1)(editor)
    else:
        editor.collect()
        fruitless = editor.search and not editor.search.result
        about = "HiGHS stopped before it had found anything." if fruitless else editor_for(editor.kind).about(editor)
        st.caption(in_markdown(about))
    reading.summary(editor)


def _use(visitor: Visitor, instance: Any) -> None:
    visitor.use(instance)
    if not library_name(instance):
        visitor.add_instances([instance])


def _progress(editor: InstanceEditor) -> None:
    search = editor.search
    if not search or not search.running:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        share = min(1.0, (time.monotonic() - search.started) / search.seconds)
        st.progress(share, f"HiGHS is searching, for up to {search.seconds:g} s. You may leave this page.")
        st.button("Cancel", on_click=search.cancel)

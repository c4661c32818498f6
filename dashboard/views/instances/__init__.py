"""The Instances page: what was understood of an instance, and the ways to take it further."""

import re
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from dashboard.figures.style import CONFIG
from dashboard.session.instance_editor import InstanceEditor
from dashboard.session.visitor import Visitor
from dashboard.session.visitors import current
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.views.download import download_button
from dashboard.views.instances import cities, grid, reading, sidebar
from dashboard.views.instances.item_chart import MOST_POINTS, profit_against_weight
from dashboard.views.shell import go
from dashboard.wording.choices import as_controls
from dashboard.wording.text import in_markdown, number, short
from engine import Instance, library
from engine.files.choices import offers
from engine.files.writing import to_csv, to_orlib
from engine.problems.knapsack.relaxation import Relaxation, relax
from engine.published.benchmarks import benchmarks

_QUICK_LP = 500_000  # weights; past this the LP takes seconds, so it is left to the search in the background
_SECONDS, _SECONDS_IN_CLASS = (10, 30, 60, 300), (10, 20)
_DOWNLOADS: list[tuple[str, Callable[..., bytes], str, str]] = [
    ("CSV", to_csv, "csv", "Download it with its names, for a spreadsheet."),
    ("OR-Library", to_orlib, "txt", "Download it in OR-Library's layout, for other solvers."),
]


def page() -> None:
    visitor = current()
    editor = visitor.keep("editor", lambda: InstanceEditor(visitor.setup.instance))
    if st.session_state.pop("arriving", False) and not (editor.own or editor.file or editor.search):
        editor.show(visitor.setup.instance, own=False)
    editor.collect()
    with st.sidebar:
        sidebar.show(editor)
    # The grids are drawn first, since an edit changes all that stands above them.
    message, body = st.container(), st.container()
    with body:
        if editor.unread and editor.table:
            reading.ask(editor, editor.table)
        elif editor.drawing:
            _cities(visitor, editor)
        else:
            _knapsack(visitor, editor)
    if editor.error:
        where = f"{short(editor.file[0])}: " if editor.unread and editor.file else ""
        with message:
            if editor.unread and (editor.table or offers(editor.error)):
                reading.question(editor, where + editor.error, "question")
            else:
                st.error(in_markdown(where + as_controls(editor.error)))


def _cities(visitor: Visitor, editor: InstanceEditor) -> None:
    assert editor.drawing
    enough = len(editor.drawing.places) >= 2
    with st.container():  # always there, so that the map below it is not drawn anew
        if enough:
            _title(visitor, editor)
        else:
            # As high as the title that takes its place, so that the map stays still under the pointer.
            with st.container(horizontal=True, vertical_alignment="center"):
                st.subheader("Draw your own cities", anchor=False)
                st.button("Use in the live view", type="primary", disabled=True)
            st.caption("A tour needs at least two.")
    left, right = st.columns([5, 1], gap="medium")
    with left:
        cities.city_map(editor)
    if enough:
        with right:
            _metrics(cities.figures(editor.instance))
            cities.warnings(editor.instance)


def _knapsack(visitor: Visitor, editor: InstanceEditor) -> None:
    top = st.container()
    left, right = st.columns(2, gap="medium")
    with right:
        grid.show(editor)
    instance = editor.instance
    relaxation = relax(instance) if instance.n * instance.m <= _QUICK_LP else None
    with top:
        _title(visitor, editor)
        _metrics(_figures(editor.instance, relaxation))  # with what a search that has just ended found
    with left:
        figure = profit_against_weight(instance, relaxation.shares if relaxation else None)
        st.plotly_chart(figure, config=CONFIG)
        some = f" It shows {MOST_POINTS:,} of them." if instance.n > MOST_POINTS else ""
        st.caption(f"Items at the upper left are bargains. The closer all lie to a line, the harder the choice.{some}")
    if editor.table:
        with st.expander("The first rows of the file"):
            reading.preview(editor, editor.table)


def _title(visitor: Visitor, editor: InstanceEditor) -> None:
    instance = editor.instance
    file = re.sub(r"[^\w.-]+", "-", instance.name)[:60].strip("-.") or "instance"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(in_markdown(short(instance.name)), anchor=False)
        for label, write, suffix, meaning in _DOWNLOADS[: 1 if editor.drawing else 2]:
            make = partial(write, instance)
            download_button(label, make, f"{file}.{suffix}", help=meaning, icon=":material/download:")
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
        st.caption(in_markdown(_about(editor)))
    reading.summary(editor)


def _use(visitor: Visitor, instance: Instance) -> None:
    visitor.use(instance)
    if not library_name(instance):
        visitor.add_instances([instance])


def _about(editor: InstanceEditor) -> str:
    instance, search = editor.instance, editor.search
    if search and not search.result:
        return "HiGHS stopped before it had found anything."
    if editor.drawing:
        return cities.about(editor, instance)
    if search and search.result:
        found = f"HiGHS found a profit of {number(search.result.profit)}"
        if search.result.proven:
            return f"{found}, and proved that no knapsack does better."
        return f"{found}, not proven optimal. No knapsack exceeds {number(search.result.bound)}."
    if name := library.benchmark_name(instance):
        return f"OR-Library's {name}, recognised by its numbers. Best profit: {benchmarks()[name].source}."
    if library_name(instance):
        return library.sample_blurb(instance.name.lower().strip())
    if instance.best_known is None:
        return "No optimum comes with it, so runs are measured against the LP bound. HiGHS can look for it."
    return "The best known profit is the file's own figure, so a run may beat it." if instance.bound is None else ""


def _progress(editor: InstanceEditor) -> None:
    search = editor.search
    if not search or not search.running:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        share = min(1.0, (time.monotonic() - search.started) / search.seconds)
        st.progress(share, f"HiGHS is searching, for up to {search.seconds:g} s. You may leave this page.")
        st.button("Cancel", on_click=search.cancel)


def _metrics(figures: list[tuple[str, str, str]]) -> None:
    with st.container(horizontal=True, gap="medium"):
        for label, value, meaning in figures:
            st.metric(label, value, help=meaning, width="content")


def _figures(instance: Instance, relaxation: Relaxation | None) -> list[tuple[str, str, str]]:
    totals = instance.weights.sum(axis=1)
    tightness = np.divide(instance.capacities, totals, out=np.ones(instance.m), where=totals > instance.capacities)
    low, high = f"{tightness.min():.2f}", f"{tightness.max():.2f}"
    bound = number(round(relaxation.bound, 2) or relaxation.bound) if relaxation else "–"
    best = "–" if instance.best_known is None else number(instance.best_known)
    return [
        ("Items", f"{instance.n:,}", "Each is taken whole or left."),
        ("Resources", str(instance.m), "Each has a capacity that the chosen items must not exceed."),
        ("Tightness", low if low == high else f"{low}–{high}", "Capacity as a share of all items' weight."),
        ("LP bound", bound, "The best profit if items could be taken in part. No knapsack has more."),
        ("Optimum, proven" if instance.proven else "Best known", best, "What runs are measured against."),
    ]

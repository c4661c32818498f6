"""A knapsack on the Instances page: its figures, its picture, its grids and its generator."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from dashboard.figures.style import CONFIG
from dashboard.session.instance_editor import InstanceEditor
from dashboard.session.open_file import OpenFile
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.views.controls import bound
from dashboard.views.instances import grid
from dashboard.views.instances.item_chart import MOST_POINTS, profit_against_weight
from dashboard.views.instances.problem_editor import ProblemEditor, metrics
from dashboard.wording.text import in_markdown, number, short
from engine import Instance, library
from engine.files.understanding import column_labels
from engine.problems.knapsack.generate import chu_beasley
from engine.problems.knapsack.relaxation import Relaxation, relax
from engine.published.benchmarks import benchmarks

_QUICK_LP = 500_000  # weights; past this the LP takes seconds, so it is left to the search in the background
_RECIPE = {"items": 100, "resources": 5, "tightness": 0.25, "correlation": 1.0, "seed": 1}
_MOST_BUTTONS = 12


def _show(editor: InstanceEditor, title: Callable[[], None], cells: Callable[[], None] | None) -> None:
    top = st.container()
    if cells:
        left, picture = st.columns([3, 2], gap="medium")
        with left:
            cells()
        figures = st.container()
        grids = st.container()
    else:
        figures = top
        picture, grids = st.columns(2, gap="medium")
    with grids:
        grid.show(editor)
    instance = editor.instance
    relaxation = relax(instance) if instance.n * instance.m <= _QUICK_LP else None
    with top:
        title()
    with figures:
        metrics(_figures(editor.instance, relaxation))  # with what a search that has just ended found
    with picture:
        figure = profit_against_weight(instance, relaxation.shares if relaxation else None)
        st.plotly_chart(figure.update_layout(height=340) if cells else figure, config=CONFIG)
        some = f" It shows {MOST_POINTS:,} of them." if instance.n > MOST_POINTS else ""
        st.caption(f"Items at the upper left are bargains. The closer all lie to a line, the harder the choice.{some}")


def _ask(editor: InstanceEditor) -> None:
    """For a table of items that gives no instance yet: buttons for its profit, or boxes for its capacities."""
    file = editor.file
    if not (file and editor.error and "profit" in file.sketch.columns):
        return
    labels = column_labels(heading or "" for heading in file.sketch.headings)
    offered = {keyword for offer in editor.error.offers for keyword in offer.choices}
    if len(file.columns("profit")) != 1:
        st.markdown("**Which column is the profit?**")
        with st.container(horizontal=True):
            for column in (file.columns("profit") or file.columns("weights"))[:_MOST_BUTTONS]:
                choose = partial(editor.reread, partial(OpenFile.assign, keyword="profit", columns=[column]))
                st.button(in_markdown(short(labels[column], 30)), key=f"instances-is-profit-{column}", on_click=choose)
    elif "capacities" in offered or file.capacities:
        with st.container(horizontal=True):
            for column in file.columns("weights"):
                typed = partial(_set_capacity, editor, column)
                value = bound(f"instances-capacity-{column}", file.capacities.get(column), typed)
                label = f"Capacity for {in_markdown(short(labels[column], 24))}"
                st.number_input(label, min_value=0.0, value=None, format="%.15g", step=1.0, width=230, **value)


def _set_capacity(editor: InstanceEditor, column: int, capacity: float | None) -> None:
    editor.reread(lambda file: file.set_capacity(column, capacity))


def _about(editor: InstanceEditor) -> str:
    instance = editor.instance
    search = editor.search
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


def _figures(instance: Instance, relaxation: Relaxation | None) -> list[tuple[str, str, str]]:
    totals = instance.weights.sum(axis=1)
    tightness = np.divide(instance.capacities, totals, out=np.ones(instance.m), where=totals > instance.capacities)
    low = f"{tightness.min():.2f}"
    high = f"{tightness.max():.2f}"
    bound = number(round(relaxation.bound, 2) or relaxation.bound) if relaxation else "–"
    best = "–" if instance.best_known is None else number(instance.best_known)
    return [
        ("Items", f"{instance.n:,}", "Each is taken whole or left."),
        ("Resources", str(instance.m), "Each has a capacity that the chosen items must not exceed."),
        ("Tightness", low if low == high else f"{low}–{high}", "Capacity as a share of all items' weight."),
        ("LP bound", bound, "The best profit if items could be taken in part. No knapsack has more."),
        ("Optimum, proven" if instance.proven else "Best known", best, "What runs are measured against."),
    ]


def _generate(editor: InstanceEditor) -> None:
    recipe = editor.recipes.setdefault("knapsack", dict(_RECIPE))

    def make() -> None:
        recipe.update({name: st.session_state[f"instances-{name}"] for name in recipe})
        editor.attempt(lambda: editor.show(chu_beasley(**recipe)))

    def field(name: str, meaning: str) -> dict:
        return {"label": name.capitalize(), "value": recipe[name], "key": f"instances-{name}", "help": meaning}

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


EDITOR = ProblemEditor(_show, _about, _generate, _ask)

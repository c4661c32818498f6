"""A study's results on one of its instances: a figure of the visitor's choice, then the table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from dashboard.figures import study as figures
from dashboard.figures.style import CONFIG, PALETTE
from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.setups.link import library_name
from dashboard.setups.setup import LETTERS
from dashboard.views import shell
from dashboard.wording import study_table as table
from dashboard.wording.text import in_markdown, number, short
from engine import InputError
from engine.runs.saved import Recipe
from engine.studies.curves import attainment, mean_curves
from engine.studies.plan import Case, symbol
from engine.studies.statistics import Summary, along, reference_value, summarise
from engine.studies.store import Store

_TABLE_STYLE = """<style>
.st-key-study-table :is(td, th) p { white-space: nowrap !important; font-variant-numeric: tabular-nums; }
.st-key-study-table :is(td, th):not(:first-child, :last-child) { text-align: right !important; }
</style>"""
_TARGET_GAPS = (0, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10)


@dataclass(frozen=True)
class _Results:
    visitor: Visitor
    store: Store
    rows: list[Summary]
    key: str  # of this study, for its controls

    @property
    def reference(self) -> tuple[float, str]:
        return reference_value(self.rows), table.reference_name(self.rows)


def show(visitor: Visitor, runner: StudyRunner) -> None:
    key = f"study.{runner.serial}"
    with runner.store() as store:
        instances = store.plan.instances
        with (top := st.container(horizontal=True, vertical_alignment="center")):
            st.session_state.setdefault("study.view", next(iter(_VIEWS)))
            view = st.segmented_control(
                "View", list(_VIEWS), required=True, label_visibility="collapsed", key="study.view",
                persist_state="session", wrap=True,
            )  # fmt: skip
            chosen = 0
            if len(instances) > 1:
                chosen = st.selectbox(
                    "Instance", range(len(instances)), format_func=lambda k: f"{k + 1}: {short(instances[k].name)}",
                    width=200, label_visibility="collapsed", key=f"{key}.instance", persist_state="session",
                )  # fmt: skip
        rows = summarise(store, instances[chosen])
        if len(rows) > 1:
            top.markdown(in_markdown(table.headline(rows)), width="stretch")
        with st.container():
            if not rows:
                st.info("The figures appear with the first finished run.")
                return
            _VIEWS[str(view)](_Results(visitor, store, rows, f"{key}.{chosen}"))
    st.markdown(f"**{in_markdown(table.title(rows))}**")
    st.html(_TABLE_STYLE)
    st.container(key="study-table").table(table.table_rows(rows), border="horizontal", hide_index=True)
    if len(rows) > 1:
        st.caption(table.KEY)


def _chart(figure: Any, about: str) -> None:
    st.plotly_chart(figure, config=CONFIG, alt=about)
    st.caption(about)


def _few(results: _Results) -> list[Case]:
    """As many settings as there are colours."""
    cases, most = results.store.plan.on(results.rows[0].case.instance), len(PALETTE)
    if len(cases) > most:
        first = [k * (len(cases) - 1) // 3 for k in range(4)]
        chosen = st.multiselect(
            "Settings to draw", range(len(cases)), first, format_func=lambda k: cases[k].label, max_selections=most,
            key=f"{results.key}.few", persist_state="session", label_visibility="collapsed",
            placeholder="Choose settings to draw",
        )  # fmt: skip
        cases = [cases[k] for k in chosen]
    begun = {row.case for row in results.rows}
    return [case for case in cases if case in begun]


def _curves(measures: list[str], results: _Results) -> None:
    curves = {case: mean_curves(results.store, case) for case in _few(results)}
    about = "Lines are means over the runs; bands reach one standard deviation to either side."
    _chart(figures.curves(curves, measures, results.reference), about)


def _boxes(results: _Results) -> None:
    about = (
        "A box holds the middle half of the runs, with their median and, dashed, their mean. Parameters that vary "
        f"together are pooled. The dotted line is the {results.reference[1]}."
    )
    _chart(figures.boxes(results.rows, results.store.plan.varied, results.reference), about)


def _map(results: _Results) -> None:
    names = results.store.plan.varied
    pairs = [(x, y) for k, x in enumerate(names) for y in names[k + 1 :]]
    if len(pairs) > 1:
        pair = st.selectbox(
            "Parameters", pairs, format_func=lambda pair: " x ".join(map(symbol, pair)), width=200,
            key=f"{results.key}.map", label_visibility="collapsed",
        )  # fmt: skip
        pairs = [pair]
    if not pairs or not (rows := along(results.rows, *pairs[0])):
        st.info("A map needs two parameters that vary. Choose them in the sidebar, or try the preset α × ρ.")
        return
    about = f"The mean gap to the {results.reference[1]}, in per cent. Brighter is a smaller gap. "
    about += "The table says which differences are more than luck."
    _chart(figures.parameter_map(rows, *pairs[0]), about)


def _trade_off(results: _Results) -> None:
    clicked: list[Case] = []
    for column, against in zip(st.columns(len(figures.TRADES)), figures.TRADES, strict=True):
        points: Any = column.plotly_chart(
            figures.trade_off(results.rows, against), config=CONFIG, on_select="rerun", selection_mode="points",
            key=f"{results.key}.{against}", alt=f"Each setting's mean gap against its {against}.",
        ).selection.points  # fmt: skip
        clicked += [results.rows[point["customdata"]].case for point in points if "customdata" in point]
    st.caption(
        "A ringed setting is non-dominated: no other has a smaller mean gap and also more diversity, or less effort. "
        "The rings go by the means alone; the table says which gaps differ by more than luck. "
        "Click a point to watch that setting live."
    )
    cases = {row.case.label: row.case for row in results.rows}
    chosen = st.selectbox(
        "Watch a setting live", cases, None, placeholder="Or choose a setting to watch", width=320,
        key=f"{results.key}.watch", label_visibility="collapsed",
    )  # fmt: skip
    if case := cases[chosen] if chosen else next(iter(clicked), None):
        _watch(results, case)


def _watch(results: _Results, case: Case) -> None:
    visitor, colony = results.visitor, Recipe(case.variant, case.settings, results.store.plan.seeds[0], case.changes)
    try:
        if not library_name(case.instance):
            visitor.add_instances([case.instance])
        visitor.open(replace(visitor.setup, instance=case.instance, colonies={LETTERS[0]: colony}))
    except InputError as error:
        st.error(in_markdown(error))
    else:
        shell.go("live")


def _target(results: _Results) -> None:
    profit, name = results.reference
    gap = st.select_slider(
        f"Target: within this much of the {name}", _TARGET_GAPS, 0.25, format_func=lambda gap: f"{gap:g}%", width=400,
        key="study.target", persist_state="session",
    )  # fmt: skip
    target = profit * (1 - gap / 100)
    shares = {case: attainment(results.store, case, target) for case in _few(results)}
    about = f"The share of runs that have reached a profit of {number(round(target, 2))}. Higher and sooner is better."
    _chart(figures.attainment(shares), about)


_VIEWS: dict[str, Callable[[_Results], None]] = {
    "All curves": partial(_curves, list(figures.MEASURES)),
    "Profit": partial(_curves, ["best_value"]),
    "Similarity": partial(_curves, ["similarity"]),
    "Box plots": _boxes,
    "Map": _map,
    "Trade-off": _trade_off,
    "Target": _target,
}

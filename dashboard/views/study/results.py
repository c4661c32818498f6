"""A study's results on one of its instances: a figure of the visitor's choice, then the table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from dashboard.figures import answers, study_curves
from dashboard.figures import study as figures
from dashboard.figures.paper import on_paper
from dashboard.figures.style import CONFIG, PALETTE
from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.views.download import download_button, image_downloads
from dashboard.views.study import trade_off
from dashboard.views.study.sidebar import summary_download
from dashboard.wording import lead_table, parts_table
from dashboard.wording import study_table as table
from dashboard.wording.text import in_markdown, number, short
from engine.studies.curves import attainment, mean_curves
from engine.studies.differences import asks_why
from engine.studies.lead import explain
from engine.studies.parts import effects, whole_cases
from engine.studies.plan import Case, Plan
from engine.studies.statistics import Summary, Unsolved, reference_name, reference_value, summarise
from engine.studies.store import Store
from engine.studies.trial import CURVES

_TABLE_STYLE = """<style>
.st-key-study-table :is(td, th):not(:first-child, :last-child) p { white-space: nowrap !important; }
.st-key-study-table :is(td, th) p { font-size: 0.9rem; font-variant-numeric: tabular-nums; }
.st-key-study-table :is(td, th):not(:first-child, :last-child) { text-align: right !important; }
.st-key-study-table :is(td, th) { padding-inline: 0.35rem; }
</style>"""
_DOWNLOAD: dict[str, Any] = {"icon": ":material/download:", "type": "tertiary"}
_PARTS = "Parts"  # a view of all instances together, which only a study with parts switched off has
_WHY = "Why"  # the view of a study that gives a loser each of the winner's differences
_TARGET_GAPS = (0, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10)


@dataclass(frozen=True)
class _Results:
    store: Store
    rows: list[Summary]
    key: str  # of this study, for its controls

    @property
    def reference(self) -> tuple[float, str]:
        return reference_value(self.rows), reference_name(self.rows)


def show(visitor: Visitor, runner: StudyRunner) -> None:
    key = f"study.{runner.serial}"
    with runner.store() as store:
        instances = store.plan.instances
        values = {case.settings.kind.words.value for case in store.plan.cases}
        titles = {"Best": values.pop().capitalize()} if len(values) == 1 else {}
        with (top := st.container(horizontal=True, vertical_alignment="center")):
            views = _views(store.plan, st.session_state.get("study.view"))
            if st.session_state.get("study.view") not in views:
                st.session_state["study.view"] = views[0]
            live = instances.index(visitor.setup.instance) if visitor.setup.instance in instances else 0
            view = st.segmented_control(
                "View", views, required=True, label_visibility="collapsed", key="study.view",
                format_func=lambda name: titles.get(name, name), persist_state="session", wrap=True,
            )  # fmt: skip
            chosen = 0
            if len(instances) > 1 and view in _VIEWS:
                chosen = st.selectbox(
                    "Instance", range(len(instances)), live, lambda k: f"{k + 1}: {short(instances[k].name)}",
                    width=200, label_visibility="collapsed", key=f"{key}.instance", persist_state="session",
                )  # fmt: skip
        try:
            if view == trade_off.VIEW:
                trade_off.show(visitor, runner, top)
                return
            if view == _PARTS:
                _parts(store)
                return
            if view == _WHY:
                _why(store)
                return
        except Unsolved as why_not:
            st.warning(in_markdown(why_not))
            view = "Box plots"
        rows = summarise(store, instances[chosen])
        if len(rows) > 1:
            top.markdown(in_markdown(table.headline(rows)), width="stretch")
        with st.container():
            if not rows:
                st.info("The figures appear with the first finished run.")
                return
            if any(row.failures < len(row.values) for row in rows):
                _VIEWS[str(view)](_Results(store, rows, f"{key}.{chosen}"))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{in_markdown(table.title(rows))}**", width="stretch")
        summary_download(runner, **_DOWNLOAD)
    st.html(_TABLE_STYLE)
    st.container(key="study-table").table(table.table_rows(rows), border="horizontal", hide_index=True)
    if len(rows) > 1:
        st.caption(table.KEY)


def _views(plan: Plan, wanted: str | None) -> list[str]:
    """The views that fit the plan. The first is the one to open on."""
    views = list(_VIEWS)
    if whole_cases(plan.on(plan.instances[0])):
        views.append(_PARTS)
    # Any two settings that differ in one thing have the form of a study of a lead, without being meant as one.
    if (len(plan.cases) > 2 or wanted == _WHY) and asks_why(plan):
        views.insert(0, _WHY)
    elif trade_off.fits(plan):
        views.insert(0, trade_off.VIEW)
    return views


def _why(store: Store) -> None:
    if not (found := explain(store)):
        st.info("The answer appears when each setting has a finished run.")
        return
    st.subheader(in_markdown(found.answer), anchor=False)
    st.markdown(in_markdown(" ".join(found.remarks)))
    figure = answers.shares(found) if found.lead.helps else None
    if figure:
        st.plotly_chart(figure, config=CONFIG, alt=found.answer, key="study.why")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{in_markdown(lead_table.title(found))}**", width="stretch")
        if figure:
            image_downloads("Chart", partial(on_paper, figure, lead_table.title(found)), "why", **_DOWNLOAD)
        download_button("Table as CSV", partial(lead_table.as_csv, found), "why.csv", **_DOWNLOAD)
    st.html(_TABLE_STYLE)
    rows = [
        row | {"setting": in_markdown(row["setting"]), "verdict": in_markdown(row["verdict"])}
        for row in lead_table.table_rows(found)
    ]
    st.container(key="study-table").table(rows, border="horizontal", hide_index=True)
    st.caption(lead_table.KEY)


def _parts(store: Store) -> None:
    if not (found := effects(store)):
        st.info("The table appears when each setting has a finished run.")
        return
    on = ", ".join(instance.name for instance in store.plan.instances)
    st.html(_TABLE_STYLE)
    with st.container(key="study-table"):
        for k, (whole, own) in enumerate(found.items()):
            st.markdown(f"**{in_markdown(parts_table.title(whole, own))}**")
            st.table(parts_table.table_rows(own), border="horizontal", hide_index=True)
            about = "A box holds the middle half of the runs' gaps, with their median and, dashed, their mean."
            st.plotly_chart(figure := figures.parts(own), config=CONFIG, alt=about, key=f"study.parts.{k}")
            with st.container(horizontal=True, horizontal_alignment="right"):
                number = f" {k + 1}" if len(found) > 1 else ""
                name = f"parts-{k + 1}"
                titled = partial(
                    on_paper, figure, parts_table.title(whole, own), f"{len(own[0].gaps):,} runs of each on {on}"
                )
                image_downloads(f"Chart{number}", titled, name, **_DOWNLOAD)
                download_button(f"Table{number} as CSV", partial(parts_table.as_csv, own), f"{name}.csv", **_DOWNLOAD)
    st.caption(f"{about} {parts_table.KEY}")


def _chart(results: _Results, figure: Any, about: str, detail: str = "", axis: str = "") -> None:
    """`detail` goes into the title of a download. `axis` is the key of a choice of the x axis, if there is one."""
    st.plotly_chart(figure, config=CONFIG, alt=about)
    with st.container(horizontal=True, vertical_alignment="center"):
        if axis:
            st.segmented_control(
                "Along the x axis", list(study_curves.X_AXES), format_func=study_curves.X_AXES.__getitem__, key=axis,
                required=True, label_visibility="collapsed", persist_state="session",
            )  # fmt: skip
        st.caption(about, width="stretch")
        _downloads(results, figure, "Chart", st.session_state["study.view"].lower().replace(" ", "-"), detail=detail)


def _downloads(results: _Results, figure: Any, what: str, name: str, width: int = 1100, detail: str = "") -> None:
    image_downloads(what, partial(on_paper, figure, table.caption(results.rows) + detail), name, width, **_DOWNLOAD)


def _varied(results: _Results) -> list[str]:
    """On the instance on show."""
    return list(dict.fromkeys(name for row in results.rows for name in row.case.varied))


def _few(results: _Results) -> list[Case]:
    """As many settings as there are colours."""
    cases = results.store.plan.on(results.rows[0].case.instance)
    most = len(PALETTE)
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
    cases = _few(results)
    if not cases:
        st.info("Choose a setting that has a finished run.")
        return
    key = f"{results.key}.axis"
    st.session_state.setdefault(key, study_curves.fair_axis(results.store.plan.on(cases[0].instance)))
    curves = [(case, mean_curves(results.store, case)) for case in cases]
    about = "Lines are means over the runs; bands reach one standard deviation to either side."
    _chart(results, study_curves.curves(curves, measures, results.reference, st.session_state[key]), about, axis=key)


def _boxes(results: _Results) -> None:
    about = (
        "A box holds the middle half of the runs, with their median and, dashed, their mean. "
        f"The dotted line is the {results.reference[1]}."
    )
    _chart(results, figures.boxes(results.rows, _varied(results), results.reference), about)


def _target(results: _Results) -> None:
    (best, name) = results.reference
    first = results.rows[0]
    gap = st.select_slider(
        f"Target: within this much of the {name}", _TARGET_GAPS, 0.25, format_func=lambda gap: f"{gap:g}%", width=400,
        key="study.target", persist_state="session",
    )  # fmt: skip
    target = best * (1 - first.sign * gap / 100)
    value = first.case.settings.kind.words.value
    shares = {case: attainment(results.store, case, target) for case in _few(results)}
    reached = f"a {value} of {number(target)} or {'more' if first.sign > 0 else 'less'}"
    about = f"The share of runs that have reached {reached}. A curve that rises higher and sooner is better."
    _chart(results, study_curves.attainment(shares), about, f", target: {reached}")


_VIEWS: dict[str, Callable[[_Results], None]] = {
    "All curves": partial(_curves, list(CURVES)),
    "Best": partial(_curves, ["best_value"]),
    "Similarity": partial(_curves, ["similarity"]),
    "Box plots": _boxes,
    "Target": _target,
}

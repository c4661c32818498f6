"""The Study page's sidebar: one's own plan, and the study's files."""

import io
import math
import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.session.study_runner import StudyRunner, check_size
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.views.download import download_button
from dashboard.wording.text import short
from engine import InputError, Instance, library
from engine.problems.kinds import published
from engine.problems.knapsack.kind import KNAPSACK
from engine.problems.knapsack.variants import VARIANTS
from engine.studies.exports import ioh_rows, tidy_rows, write_csv
from engine.studies.plan import RUNS, grid, make_plan, shown
from engine.studies.store import Store

Attempt = Callable[..., None]  # calls an action, and shows its InputError on the page
_PARAMETERS = KNAPSACK.parameters
_MOST_VARIED = 4


def _kept(name: str) -> dict[str, Any]:
    return {"key": f"study.{name}", "persist_state": "session"}


def show(visitor: Visitor, runner: StudyRunner, attempt: Attempt) -> None:
    own, names = _own_instances(visitor), library.sample_names() + library.benchmark_names()
    st.markdown("**Your own plan**")
    about = "Those that you have loaded or made are offered too."
    choices = st.multiselect("Instances", [*own, *names], names[0], help=about, **_kept("instances"))
    variants = st.multiselect(
        "Variants", list(VARIANTS), next(iter(VARIANTS)), help="Each starts from its paper's values.",
        **_kept("variants"),
    )  # fmt: skip
    varied = st.multiselect(
        "Vary", list(_PARAMETERS), format_func=lambda name: _PARAMETERS[name].label, max_selections=_MOST_VARIED,
        placeholder="Nothing", help="Every combination of the values is run. A single value fixes a parameter.",
        **_kept("varied"),
    )  # fmt: skip
    paper = published(variants[0] if variants else next(iter(VARIANTS)), visitor.setup.instance)
    vary = {name: _values(name, getattr(paper, name)) for name in varied}
    with st.container(horizontal=True):
        runs = st.number_input("Runs", 1, int(RUNS.high), 10, help=RUNS.meaning, width=110, **_kept("runs"))
        cycles = st.number_input(
            "Cycles", 1, caps().cycles, None, placeholder="paper's", help=_PARAMETERS["cycles"].meaning, width=110,
            **_kept("cycles"),
        )  # fmt: skip
    cases = math.prod(map(len, (choices, variants, *vary.values())))

    def start() -> None:
        check_size(cases * runs, cases)
        instances: list[Instance] = [own[key] if key in own else library.by_name(key) for key in choices]
        runner.start(make_plan(grid(instances, variants, vary, {"cycles": cycles}), runs), "Your plan")

    hint = "The study on the page is kept under Earlier studies. A plan that only adds to it takes over its runs."
    if st.button(f"Start {cases * runs:,} runs", type="primary", width="stretch", help=hint, key="study.start"):
        attempt(start)
    _files(runner, attempt)


def _own_instances(visitor: Visitor) -> dict[str, Instance]:
    """By labels that differ, though the names may not."""
    own: dict[str, Instance] = {}
    for instance in dict.fromkeys((*reversed(visitor.instances), visitor.setup.instance)):
        if not library_name(instance):
            label = f"{short(instance.name)} (yours)"
            own[f"{label} {instance.fingerprint[:6]}" if label in own else label] = instance
    return own


def _values(name: str, usual: Any) -> list[str]:
    parameter = _PARAMETERS[name]
    if parameter.choices:
        options = list(parameter.choices)
        return st.multiselect(parameter.label, options, usual, help=parameter.meaning, **_kept(f"vary.{name}"))
    around = (min(max(value, parameter.low), parameter.high) for value in (usual / 2, usual, usual * 2 or 1))
    first = ", ".join(dict.fromkeys(shown(round(value) if parameter.whole else value) for value in around))
    text = st.text_input(parameter.label, first, 200, help=parameter.meaning, **_kept(f"vary.{name}"))
    return text.replace(",", " ").split()


def _files(runner: StudyRunner, attempt: Attempt) -> None:
    with st.expander("Download"):
        st.caption("The server keeps a study only for a while. Its file keeps it for good.")
        for label, name, make in (
            ("Study file, to reopen", "study.db", Store.to_bytes),
            ("CSV, a row for each run", "runs.csv", partial(_csv, tidy_rows)),
            ("CSV for IOHanalyzer", "iohanalyzer.csv", partial(_csv, ioh_rows)),
        ):
            download_button(label, partial(_read, runner, make), name, disabled=not runner.plan, width="stretch")

    def reopen_upload() -> None:
        if file := st.session_state["study.upload"]:
            runner.reopen(file.getvalue(), short(file.name))

    def reopen_path() -> None:
        if path := st.session_state["study.path"].strip():
            with Store(os.path.expanduser(path)) as store:  # noqa: PTH111  (Path's raises on an unknown user)
                runner.reopen(store.to_bytes(), short(store.name))

    with st.expander("Reopen"):
        about = "From this page, or from `antlab study --out`."
        st.file_uploader("A study file", key="study.upload", help=about, on_change=attempt, args=(reopen_upload,))
        if not caps().in_class:
            about = "The page works on a copy."
            st.text_input("Or its path", key="study.path", help=about, on_change=attempt, args=(reopen_path,))
    if runner.plan:
        with st.expander("Delete"):
            st.caption("This cannot be undone. Your earlier studies stay.")
            st.button("Delete the study on show", width="stretch", on_click=runner.delete, args=(runner.serial,))


def _read(runner: StudyRunner, make: Callable[[Store], bytes]) -> bytes:
    if not runner.plan:
        raise InputError("There is no study to download.")
    with runner.store() as store:
        return make(store)


def _csv(rows: Callable[[Store], Iterable[list[Any]]], store: Store) -> bytes:
    text = io.StringIO()
    write_csv(rows(store), text)
    return text.getvalue().encode()

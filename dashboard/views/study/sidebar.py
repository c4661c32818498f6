"""The Study page's sidebar: the plan on show, the form for another, and the study's files."""

import io
import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.views.download import download_button
from dashboard.views.study import form
from dashboard.wording.study_plan import plan_in_words
from dashboard.wording.text import in_markdown, short
from engine import InputError
from engine.studies.exports import ioh_rows, summary_rows, tidy_rows, write_csv
from engine.studies.statistics import summarise
from engine.studies.store import Store


def show(visitor: Visitor, runner: StudyRunner, attempt: form.Attempt) -> None:
    with st.container(key="study-plan"):
        if runner.plan:
            st.markdown("**The plan on show**")
            st.caption("  \n".join(map(in_markdown, plan_in_words(runner.plan))))
    st.markdown("**The next plan**" if runner.plan else "**Your own plan**")
    form.show(visitor, runner, attempt)
    _files(runner, attempt)


def summary_download(runner: StudyRunner, **look: Any) -> None:
    """A button that saves the table of every instance, with all its digits."""

    def rows(store: Store) -> Iterable[list[Any]]:
        return summary_rows(summarise(store, instance) for instance in store.plan.instances)

    download_button("Table as CSV", partial(_read, runner, partial(_csv, rows)), "summary.csv", **look)


def _files(runner: StudyRunner, attempt: form.Attempt) -> None:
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

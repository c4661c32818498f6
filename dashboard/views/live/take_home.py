"""The Take it home tab: the link, the downloads and the Python lines."""

from urllib.parse import urlencode

import streamlit as st

from dashboard.live import exports
from dashboard.live.component import image_buttons
from dashboard.live.python_lines import INSTANCE_FILE, python_lines
from dashboard.problems import depict
from dashboard.session.visitor import Visitor
from dashboard.setups.link import library_name, to_link
from dashboard.views.download import download_button
from dashboard.wording.text import in_markdown
from engine.files.writing import to_csv
from engine.own_code.offered import offered
from engine.problems.kinds import kind_of


def tab(visitor: Visitor) -> None:
    race = visitor.race
    st.subheader("Link", anchor=False)
    st.code(
        f"{(st.context.url or '').rstrip('/')}/?{urlencode(to_link(visitor.setup))}", language=None, wrap_lines=True
    )
    caption = "It holds the values, the seed and the mid-run changes. An uploaded instance needs a saved run."
    if offered().path:
        caption += " Own rules and problems go only by name, so whoever opens it needs your file."
    st.caption(caption)

    if race.head:
        _best(visitor)

    st.subheader("Files", anchor=False)
    if not race.head:
        st.caption("Run at least one cycle, and the history, the charts, a report and the saved run appear here.")
    else:
        with st.container(horizontal=True):
            for label, file, make in (
                ("History as CSV", "antlab-history.csv", lambda: _csv(visitor)),
                ("Report as HTML", "antlab-report.html", lambda: exports.html_report(race)),
                ("Save as JSON", "antlab-run.json", lambda: exports.saved_run(race.snapshot())),
            ):
                download_button(label, make, file)
            with st.container(width=320):
                image_buttons(race)
        st.caption(
            "The report needs no network. The JSON reopens with **Open a file** in the sidebar, or `antlab replay`."
        )

    st.subheader("Python", anchor=False)
    st.code(python_lines(race), wrap_lines=True)
    if not library_name(race.instance) and not depict(race.instance).is_code:
        file = INSTANCE_FILE
        download_button(f"The {file} that these lines read", lambda: to_csv(race.instance), file)


def _best(visitor: Visitor) -> None:
    race = visitor.race
    st.subheader(f"The best {kind_of(race.instance).words.solution} so far", anchor=False)
    for letter, result in race.snapshot().results.items():
        (title, value), *details = exports.best_in_words(race.instance, result).items()
        whose = f"{letter}: " if len(race.colonies) > 1 else ""
        with st.expander(whose + in_markdown(f"{title} {value}"), type="compact"):
            st.text("\n".join(f"{heading}: {fact}" for heading, fact in details))


def _csv(visitor: Visitor) -> bytes:
    """With a byte-order mark, or Excel garbles the Greek in the labels."""
    return exports.history_table(visitor.race.snapshot()).to_csv(index=False).encode("utf-8-sig")

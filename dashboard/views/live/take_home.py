"""The Take it home tab: files by their purpose, the link and the Python lines."""

from functools import partial
from urllib.parse import urlencode

import streamlit as st

from dashboard.export.animation import animation_of_race
from dashboard.export.film import filming_page
from dashboard.export.report import html_report
from dashboard.live import exports
from dashboard.live.python_lines import INSTANCE_FILE, python_lines
from dashboard.problems import depict
from dashboard.session.race import Race
from dashboard.session.visitor import Visitor
from dashboard.setups.link import library_name, to_link
from dashboard.views.download import download_button
from dashboard.wording.text import in_markdown
from engine.files.writing import to_csv
from engine.own_code.offered import offered
from engine.problems.kinds import kind_of


def tab(visitor: Visitor) -> None:
    _files(visitor)
    _link(visitor)
    if visitor.race.head:
        _best(visitor)
    _python(visitor.race)


def _files(visitor: Visitor) -> None:
    race = visitor.race
    if not race.head:
        st.info("Run at least one cycle, and you can take the run home.")
    button = partial(download_button, disabled=not race.head, width="stretch")
    slide, web_site, report, later = st.columns(4, border=True)
    with slide:
        st.subheader("For a slide", anchor=False)
        button("Run as GIF", lambda: filming_page(race.snapshot()), "antlab-run.gif")
        st.caption(
            "It plays in PowerPoint and Keynote. For one panel, enlarge it in Watch and press **Save as image**."
        )
    with web_site:
        st.subheader("For a web site", anchor=False)
        button("Recording as HTML", lambda: _recording(visitor), "antlab-race.html")
        st.caption("One file that plays the run and can be rewound. It needs no server and no network.")
    with report:
        st.subheader("To hand in", anchor=False)
        button("Report as HTML", lambda: _report(visitor), "antlab-report.html")
        st.caption("The picture, the charts and the settings, and in a lesson its question and your prediction.")
    with later:
        st.subheader("To work on", anchor=False)
        button("Save as JSON", lambda: exports.saved_run(race.snapshot()), "antlab-run.json")
        button("History as CSV", lambda: _csv(visitor), "antlab-history.csv")
        st.caption("**Open a file** reopens the JSON. The CSV is for a spreadsheet.")


def _link(visitor: Visitor) -> None:
    st.subheader("Link", anchor=False)
    address = (st.context.url or "").rstrip("/")
    st.code(f"{address}/?{urlencode(to_link(visitor.setup))}", language=None, wrap_lines=True)
    caption = "It holds the values, the seed and the mid-run changes. An uploaded instance needs a saved run."
    if offered().path:
        caption += " Own rules and problems go only by name, so whoever opens it needs your file."
    st.caption(caption)


def _python(race: Race) -> None:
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


def _recording(visitor: Visitor) -> str:
    return animation_of_race(visitor.race.snapshot(), visitor.setup.pace).html


def _report(visitor: Visitor) -> str:
    """A lesson at the bridge has nothing to do with the race."""
    lesson = visitor.lesson if visitor.lesson and not visitor.lesson.bridge else None
    return html_report(visitor.race, lesson, visitor.prediction)


def _csv(visitor: Visitor) -> bytes:
    """With a byte-order mark, or Excel garbles the Greek in the labels."""
    return exports.history_table(visitor.race.snapshot()).to_csv(index=False).encode("utf-8-sig")

"""A race as a report to hand in: one HTML file with the lesson, the picture, the charts and the settings."""

from collections.abc import Mapping
from html import escape

from dashboard.export.page import page
from dashboard.figures.style import CONFIG
from dashboard.lessons import Lesson
from dashboard.live.config import config
from dashboard.live.exports import best_in_words, figure_of
from dashboard.live.frames import frame
from dashboard.live.python_lines import python_lines
from dashboard.live.styles import VIEW_STYLES
from dashboard.problems import depict
from dashboard.session.progress import runs_as_set
from dashboard.session.race import Race
from dashboard.session.snapshot import Snapshot
from dashboard.setups.setup import changes_in_words, words

_CHARTS_CONFIG = CONFIG | {
    "displayModeBar": True,
    "modeBarButtons": [["toImage"]],
    "toImageButtonOptions": {"format": "svg", "filename": "antlab-charts"},
}


def html_report(race: Race, lesson: Lesson | None = None, prediction: str = "") -> str:
    """It needs no network: Plotly's code and the live view's are inside it."""
    now = race.snapshot()
    name = now.instance.name or "Your instance"
    title = f"antlab lesson: {lesson.title}" if lesson else f"antlab: {name}"
    asked = _lesson(race, lesson, prediction) if lesson else ""
    charts = figure_of(now).to_html(full_html=False, include_plotlyjs=True, config=_CHARTS_CONFIG)
    body = f"""<h1>{escape(title)}</h1>
{asked}
<p><b>{escape(name)}.</b> {escape(depict(now.instance).task())}</p>
<h2>{escape(_picture_heading(now))}</h2>
<div id="picture"></div>
<h2>How it went</h2>
{charts}
{"".join(_colony(now, letter) for letter in now.results)}
<h2>To repeat it</h2>
<pre>{escape(python_lines(race))}</pre>"""
    at_rest = frame(now, -1, 0)
    at_rest["status"] = "paused"
    if now.as_stored:  # the page's note on this points to Rewind, which a report lacks
        at_rest["caption"]["notes"] = ["This is a saved run, which holds no trails or ants."]
    data = {"config": config(now, papers=False), "frame": at_rest}
    return page(title, body, (*VIEW_STYLES, "report.css"), "report.js", data)


def _lesson(race: Race, lesson: Lesson, prediction: str) -> str:
    facts = {"Question": lesson.question, "Prediction": prediction or "None was made."}
    if not runs_as_set(race, lesson):
        facts["Note"] = "The settings below are not the lesson's own."
    return f'<div class="asked">{_table(facts)}</div>'


def _picture_heading(race: Snapshot) -> str:
    """The picture is the one on show, which after a rewind is not the last."""
    unit = "cycle" if race.in_step_by == "cycles" else depict(race.instance).words.solution
    rewound = f", rewound from {race.head:,}" if race.shown < race.head else ""
    return f"The picture after {unit} {race.shown:,}{rewound}"


def _colony(race: Snapshot, letter: str) -> str:
    recipe = race.recipes[letter]
    values = {"seed": recipe.seed} | recipe.settings.in_use()
    idle = recipe.settings.replaced()
    facts = best_in_words(race.instance, race.results[letter]) | {
        "Settings": ", ".join(words(name, value) for name, value in values.items() if name not in idle),
        "Changes": changes_in_words(recipe) or "none",
        "Source": recipe.settings.kind.variants[recipe.variant].source,
    }
    return f"<h2>{letter}: {escape(race.labels[letter])}</h2>{_table(facts)}"


def _table(facts: Mapping[str, str]) -> str:
    rows = (f"<tr><th>{escape(name)}</th><td>{escape(fact)}</td></tr>" for name, fact in facts.items())
    return f"<table>{''.join(rows)}</table>"

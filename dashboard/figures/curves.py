"""The charts of a race, described once for the live view and for the report."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dashboard.figures.style import COLOURS, FONT, GRID, NEUTRAL
from dashboard.wording.gaps import known_reference
from dashboard.wording.text import number
from engine.colony.instance import ProblemInstance
from engine.colony.kind import Words
from engine.measures.table import MEASURES, Measure
from engine.problems.configuration import unlike_the_paper
from engine.published.results import published_mean
from engine.runs.saved import Recipe


@dataclass(frozen=True)
class Chart:
    column: str
    title: str
    meaning: str
    fixed_range: tuple[float, float] | None = None

    @property
    def decides(self) -> bool:
        """Whether it is the chart of the best value, which decides a race."""
        return self.column == "best_value"

    @property
    def panel(self) -> str:
        """Its name in lessons and on the page."""
        return {"best_value": "best", "avg_distance": "distance"}.get(self.column, self.column)


@dataclass(frozen=True)
class Line:
    letter: str
    column: str
    name: str
    width: float = 2.5
    opacity: float = 1
    grey: bool = False

    @property
    def colour(self) -> str:
        return NEUTRAL if self.grey else COLOURS[self.letter]


@dataclass(frozen=True)
class Level:
    """A horizontal line to measure against."""

    value: float
    name: str
    colour: str = NEUTRAL


def charts(words: Words, measures: Sequence[Measure] = MEASURES) -> list[Chart]:
    """One for each measure that asks for a curve."""
    return [Chart(m.name, *m.worded(words), (-0.02, 1.05) if m.share else None) for m in measures if m.curve]


def lines(chart: Chart, letters: list[str]) -> list[Line]:
    """Back to front. A race has one line for each colony, since more would bury who leads."""
    if len(letters) > 1:
        return [Line(letter, chart.column, letter, 4 if chart.decides else 2.5) for letter in letters]
    [letter] = letters
    if not chart.decides:
        return [Line(letter, chart.column, chart.title.lower())]
    return [
        Line(letter, "mean_value", "cycle's mean", 1.5, 0.8, grey=True),
        Line(letter, "cycle_best", "cycle's best", 1.5, 0.45),
        Line(letter, chart.column, "best so far", 3.5),
    ]


def levels(chart: Chart, instance: ProblemInstance, colonies: Mapping[str, Recipe], papers: bool) -> list[Level]:
    """`papers` adds the published mean of each colony that runs as its paper did."""
    if chart.column == "avg_distance":
        gammas = {colony.settings_at(math.inf).in_use().get("gamma") for colony in colonies.values()} - {None}
        return [Level(gamma, "γ") for gamma in sorted(gammas)]  # type: ignore[type-var,arg-type]
    if not chart.decides:
        return []
    reference = known_reference(instance)
    found = [Level(reference[0], f"{reference[1]} {number(round(reference[0], 2))}")] if reference else []
    for letter, colony in colonies.items():
        paper = published_mean(instance, colony.variant) if papers else None
        if paper and not colony.changes and not unlike_the_paper(colony.variant, instance, colony.settings):
            found.append(Level(paper[0], f"{paper[1]} mean {number(paper[0])}", COLOURS[letter]))
    return found


def level_marks(marks: list[Level], axis: str = "", minimize: bool = False) -> dict[str, list[dict[str, Any]]]:
    """Plotly's shapes and annotations. The first is named on the side that no curve reaches, the others below."""
    shapes = []
    annotations = []
    place = {"xref": f"x{axis} domain", "yref": f"y{axis}"}
    for k, level in enumerate(marks):
        line = {"color": level.colour, "width": 1.5, "dash": "dash"}
        shapes.append(place | {"type": "line", "x0": 0, "x1": 1, "y0": level.value, "y1": level.value, "line": line})
        label: dict[str, Any] = {"text": level.name, "showarrow": False, "y": level.value, "font": {"size": 14}}
        if k == 0:
            label |= {"x": 0, "xanchor": "left", "yanchor": "top" if minimize else "bottom"}
        else:
            label |= {"x": 1, "xanchor": "right", "yanchor": "top", "yshift": -16 * (k - 1)}
            label["font"]["color"] = level.colour
        annotations.append(place | label)
    return {"shapes": shapes, "annotations": annotations}


def live_chart(
    chart: Chart, letters: list[str], marks: list[Level], measures: Sequence[Measure], minimize: bool
) -> dict[str, Any]:
    """What the browser needs to draw a chart. Plain dictionaries: Plotly's validation would slow each click."""
    columns = [measure.name for measure in measures]
    axis = {"gridcolor": GRID, "zeroline": False, "showline": True, "linecolor": GRID, "automargin": False}
    symbols = [] if chart.decides else marks  # they are named in the margin, beside the curves' letters
    layout: dict[str, Any] = level_marks(marks, minimize=minimize) | {
        "font": FONT,
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "showlegend": False,
        "hovermode": "x unified",
        "xaxis": axis | {"tickformat": ",~r", "hoverformat": ",d", "tickangle": 0},
        "yaxis": axis | {"tickformat": ",~r", "hoverformat": ",.3~f"},
    }
    if symbols:
        layout["annotations"] = []
    better = "lower is better" if minimize else "higher is better"
    return {
        "title": chart.title,
        "panel": chart.panel,
        "decides": chart.decides,
        "aside": better if chart.decides else "",
        "meaning": chart.meaning,
        "column": columns.index(chart.column),
        "fixedRange": chart.fixed_range,
        "fromZero": chart.column == "avg_distance",
        "levels": [level.value for level in marks],
        "symbols": [{"value": level.value, "name": level.name} for level in symbols],
        "layout": layout,
        "lines": [
            vars(line) | {"column": columns.index(line.column), "colour": line.colour} for line in lines(chart, letters)
        ],
    }

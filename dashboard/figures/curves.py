"""The charts of a race, described once for the live view and for the report."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dashboard.figures.style import COLOURS, FONT, GRID, NEUTRAL
from dashboard.wording.gaps import known_reference
from dashboard.wording.text import number
from engine import Instance
from engine.colony.settings import Words
from engine.measures.phases import RULE
from engine.measures.table import MEASURES, Measure
from engine.problems.kinds import departures
from engine.published.results import published_mean
from engine.runs.saved import Recipe


@dataclass(frozen=True)
class Chart:
    column: str
    title: str
    meaning: str
    fixed_range: tuple[float, float] | None = None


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
    """Back to front. With several colonies their mean profits would bury the rest, so they are left out."""
    main = [Line(letter, chart.column, letter if letters[1:] else chart.title.lower()) for letter in letters]
    if chart.column != "best_value":
        return main
    if letters[1:]:
        faint = [Line(letter, "cycle_best", f"{letter}, cycle's best", 1, 0.35) for letter in letters]
    else:
        faint = [
            Line(letters[0], "mean_value", "cycle's mean", 1.5, 0.8, grey=True),
            Line(letters[0], "cycle_best", "cycle's best", 1.5, 0.45),
        ]
    return faint + [Line(line.letter, line.column, line.name, 3.5) for line in main]


def levels(chart: Chart, instance: Any, colonies: Mapping[str, Recipe], papers: bool) -> list[Level]:
    """`papers` adds the published mean of each colony that runs as its paper did."""
    if chart.column == "avg_distance":
        gammas = {colony.settings_at(math.inf).in_use().get("gamma") for colony in colonies.values()} - {None}
        return [Level(gamma, "γ") for gamma in sorted(gammas)]  # type: ignore[type-var,arg-type]
    if chart.column != "best_value":
        return []
    reference = known_reference(instance)
    found = [Level(reference[0], f"{reference[1]} {number(round(reference[0], 2))}")] if reference else []
    for letter, colony in colonies.items():
        paper = published_mean(instance, colony.variant) if papers and isinstance(instance, Instance) else None
        if paper and not colony.changes and not departures(colony.variant, instance, colony.settings):
            found.append(Level(paper[0], f"{paper[1]} mean {number(paper[0])}", COLOURS[letter]))
    return found


def level_marks(marks: list[Level], axis: str = "", minimize: bool = False) -> dict[str, list[dict[str, Any]]]:
    """Plotly's shapes and annotations. The first is named clear of the curves, and the others in turn below."""
    shapes, annotations = [], []
    corner: dict[str, Any]
    for k, level in enumerate(marks):
        place = {"xref": f"x{axis} domain", "yref": f"y{axis}"}
        line = {"color": level.colour, "width": 1.5, "dash": "dash"}
        shapes.append(place | {"type": "line", "x0": 0, "x1": 1, "y0": level.value, "y1": level.value, "line": line})
        label = {"text": level.name, "showarrow": False, "font": {"size": 14} | ({"color": level.colour} if k else {})}
        if len(level.name) == 1:  # a symbol fits in the margin, clear of the curves
            corner = {"xanchor": "left", "font": {"size": 18}}
        else:
            corner = {
                "xanchor": "right",
                "yanchor": "top" if k or minimize else "bottom",
                "yshift": -16 * max(k - 1, 0),
            }
        annotations.append(place | label | corner | {"x": 1, "y": level.value})
    return {"shapes": shapes, "annotations": annotations}


def live_chart(
    chart: Chart, letters: list[str], marks: list[Level], measures: Sequence[Measure], minimize: bool
) -> dict[str, Any]:
    """What the browser needs to draw a chart. Plain dictionaries: Plotly's validation would slow each click."""
    columns = [measure.name for measure in measures]
    digits = len(f"{marks[0].value:,.0f}") if marks else 3 if chart.fixed_range or chart.column == "avg_distance" else 7
    axis = {"gridcolor": GRID, "zeroline": False, "showline": True, "linecolor": GRID, "automargin": False}
    layout = level_marks(marks, minimize=minimize) | {
        "font": FONT | {"size": 13},
        # Fixed, so that the canvas knows where the axes lie.
        "margin": {"l": 8 + 7 * max(digits, 3), "r": 16, "t": 4, "b": 20, "autoexpand": False},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "showlegend": False,
        "hovermode": "x unified",
        "xaxis": axis | {"tickformat": ",~r", "hoverformat": ",d", "tickangle": 0},
        "yaxis": axis | {"tickformat": ",~r", "hoverformat": ",.3~f"},
    }
    return {
        "title": chart.title,
        "aside": "lower is better" if minimize and chart.column == "best_value" else "",
        "meaning": chart.meaning,
        "help": f"{chart.meaning} {RULE}" if chart.column == "similarity" else chart.meaning,
        "column": columns.index(chart.column),
        "fixedRange": chart.fixed_range,
        "fromZero": chart.column == "avg_distance",
        "levels": [level.value for level in marks],
        "layout": layout,
        "lines": [
            vars(line) | {"column": columns.index(line.column), "colour": line.colour} for line in lines(chart, letters)
        ],
    }

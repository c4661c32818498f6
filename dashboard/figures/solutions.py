"""What runs ended on, side by side: their best solutions, and their trails."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard.figures.heatmap import Heatmap
from dashboard.figures.panels import colours, label, panels
from dashboard.figures.report import add_heatmap
from dashboard.figures.style import NEUTRAL
from dashboard.problems import depict
from dashboard.wording.text import number
from engine import Result
from engine.studies.plan import Case


def heatmaps(shown: Sequence[tuple[Case, Heatmap]]) -> go.Figure:
    figure, places = _side_by_side([f"Trails of {label(case, 45)}" for case, _ in shown])
    for (case, heatmap), place in zip(shown, places, strict=True):
        add_heatmap(figure, case.instance, heatmap, place["row"], place["col"])
    return figure


def best_solutions(runs: Sequence[tuple[Case, Result]]) -> go.Figure:
    values = (_value_in_words(case, result) for case, result in runs)
    figure, places = _side_by_side(
        [f"{label(case, 35)}, {value}" for (case, _), value in zip(runs, values, strict=True)]
    )
    for (case, result), colour, place in zip(runs, colours([case for case, _ in runs]), places, strict=True):
        depict(case.instance).draw_solution(figure, place, result.best_picks, colour, NEUTRAL)
    return figure


def _value_in_words(case: Case, result: Result) -> str:
    words = case.settings.kind.words
    return (
        f"no {words.solution} found" if result.best_value == math.inf else f"{words.value} {number(result.best_value)}"
    )


def _side_by_side(titles: Sequence[str]) -> tuple[go.Figure, list[dict[str, int]]]:
    rows = (len(titles) + 1) // 2
    figure, places = panels(titles, columns=2, horizontal_spacing=0.16, vertical_spacing=0.24 / rows)
    return figure.update_layout(height=440 * rows), places

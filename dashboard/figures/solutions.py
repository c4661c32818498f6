"""What runs ended on, side by side: their best solutions, and their trails."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.heatmap import Heatmap
from dashboard.figures.instance import weights_axis
from dashboard.figures.names import component_names
from dashboard.figures.panels import colours, label, panels
from dashboard.figures.report import add_heatmap
from dashboard.figures.style import NEUTRAL
from dashboard.wording.text import in_plot, number, short
from engine import Result
from engine.studies.plan import Case

_MOST_NAMED = 20
Place = Mapping[str, int]


def heatmaps(shown: Sequence[tuple[Case, Heatmap]]) -> go.Figure:
    figure, places = _side_by_side([f"Trails of {label(case, 45)}" for case, _ in shown])
    for (case, heatmap), place in zip(shown, places, strict=True):
        add_heatmap(figure, case.instance, heatmap, place["row"], place["col"])
    return figure


def best_solutions(runs: Sequence[tuple[Case, Result]]) -> go.Figure:
    values = (f"{case.settings.kind.words.value} {number(result.best_value)}" for case, result in runs)
    figure, places = _side_by_side(
        [f"{label(case, 35)}, {value}" for (case, _), value in zip(runs, values, strict=True)]
    )
    for (case, result), colour, place in zip(runs, colours([case for case, _ in runs]), places, strict=True):
        draw = {"knapsack": _knapsack, "tour": _tour}.get(case.settings.kind.name, _picks)
        draw(figure, place, case.instance, result.best_picks, colour)
    return figure


def _side_by_side(titles: Sequence[str]) -> tuple[go.Figure, list[dict[str, int]]]:
    rows = (len(titles) + 1) // 2
    figure, places = panels(titles, columns=2, horizontal_spacing=0.16, vertical_spacing=0.24 / rows)
    return figure.update_layout(height=440 * rows), places


def _named(instance: Any, components: Sequence[int]) -> dict[str, Any]:
    """A scatter's keywords that name its points: in the picture if they are few, and always on hover."""
    all_names, few = component_names(instance), instance.n <= _MOST_NAMED
    names = [in_plot(short(all_names[k], 20)) for k in components]
    shown = {"mode": "markers+text" if few else "markers", "textposition": "top center", "cliponaxis": False}
    return shown | {"text": names, "hovertemplate": "%{text}<extra></extra>", "textfont_size": 12}


def _knapsack(figure: go.Figure, place: Place, instance: Any, picks: list[int], colour: str) -> None:
    weights, title = weights_axis(instance)
    left_out = np.setdiff1d(np.arange(instance.n), picks).tolist()
    for name, items, marker in (
        ("left out", left_out, {"color": NEUTRAL, "symbol": "circle-open"}),
        ("packed", picks, {"color": colour}),
    ):
        figure.add_scatter(
            x=weights[items], y=instance.profits[items], name=name, marker=marker | {"size": 9}, legendgroup=name,
            showlegend=place == {"row": 1, "col": 1}, **_named(instance, items), **place,
        )  # fmt: skip
    figure.update_xaxes(title=title, **place).update_yaxes(title="Profit", **place)


def _tour(figure: go.Figure, place: Place, cities: Any, picks: list[int], colour: str) -> None:
    x, y = cities.positions[[*picks, picks[0]]].T
    arrows = {"symbol": "arrow", "angleref": "previous", "size": 14, "standoff": 5}  # where the direction matters
    figure.add_scatter(
        x=x, y=y, mode="lines" if cities.symmetric else "lines+markers", line_color=colour, marker=arrows,
        hoverinfo="skip", showlegend=False, **place,
    )  # fmt: skip
    marker = {"color": "#31333f", "size": 7 if cities.n <= 200 else 3}
    figure.add_scatter(x=x[:-1], y=y[:-1], marker=marker, showlegend=False, **_named(cities, picks), **place)
    bare = {"showticklabels": False, "showgrid": False}
    note = "" if cities.metric else "Positions only suggest the distances"
    figure.update_xaxes(bare, title=note, **place).update_yaxes(bare, scaleanchor=figure.data[-1].xaxis, **place)


def _picks(figure: go.Figure, place: Place, problem: Any, picks: list[int], colour: str) -> None:
    """Of a problem of the user's own, nothing is known but what was picked when."""
    figure.add_scatter(
        x=list(range(1, len(picks) + 1)), y=picks, mode="lines+markers" if problem.trails == "path" else "markers",
        marker={"color": colour, "size": 9}, line_width=1, showlegend=False,
        hovertemplate="pick %{x}: component %{y}<extra></extra>", **place,
    )  # fmt: skip
    figure.update_xaxes(title="Pick", tickformat="d", dtick=max(1, len(picks) // 10), **place)
    figure.update_yaxes(title="Component", range=(-0.7, problem.n - 0.3), dtick=max(1, problem.n // 8), **place)

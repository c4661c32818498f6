"""A figure from inside one cycle: what each ant's solution holds."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.style import NEUTRAL, faded, styled
from dashboard.problems import depict
from dashboard.wording.text import in_plot, short
from engine.colony.instance import ProblemInstance
from engine.problems.kinds import kind_of

_MOST_ANTS = 100
_MOST_PARTS = 300
_MOST_LABELS = 30


def _edges(cities: Any, tours: np.ndarray) -> np.ndarray:
    """Each edge of each tour as one number: n times the city at its start, plus the city at its end."""
    ends = np.stack([tours, np.roll(tours, -1, axis=1)]).astype(int)
    start, end = np.sort(ends, axis=0) if cities.symmetric else ends
    return start * cities.n + end


def _most_popular_first(instance: ProblemInstance, solutions: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Which ant holds which item or edge, as booleans, and their names. Too many are thinned evenly."""
    depiction = depict(instance)
    names = depiction.names
    by_edges = kind_of(instance).words.compared == "edges"
    if by_edges:
        edges = _edges(instance, solutions)
        parts, users = np.unique(edges, return_counts=True)
    else:
        if solutions.dtype != bool:  # an own problem whose solutions are its picks in order
            held_dots = (depiction.dots(picks) for picks in solutions.tolist())
            solutions = np.array([np.isin(np.arange(depiction.n), dots) for dots in held_dots])
        parts = np.arange(depiction.n)
        users = solutions.sum(axis=0)
    parts = parts[np.argsort(-users, kind="stable")]
    parts = parts[np.linspace(0, len(parts) - 1, min(len(parts), _MOST_PARTS)).astype(int)]
    if by_edges:
        held = np.array([np.isin(parts, row) for row in edges])
        return held, [" – ".join(short(names[city], 16) for city in divmod(edge, instance.n)) for edge in parts]
    return solutions[:, parts], [short(names[part], 16) for part in parts]


def colony_figure(instance: ProblemInstance, solutions: np.ndarray, ant: int, colour: str) -> go.Figure:
    """Ants x items or edges, the most popular first. The chosen ant's row is in full colour."""
    first = ant - ant % _MOST_ANTS
    held, names = _most_popular_first(instance, solutions[first : first + _MOST_ANTS])
    cells = held.astype(np.int8)
    names = [in_plot(name) for name in names]
    cells[ant - first] *= 2
    few = len(names) <= _MOST_LABELS
    gap = int(few)
    heatmap = go.Heatmap(
        z=cells, y=first + 1 + np.arange(len(cells)), zmin=0, zmax=2, showscale=False, xgap=gap, ygap=gap,
        colorscale=[(0, faded(NEUTRAL, 0.1)), (0.5, faded(colour, 0.45)), (1, colour)],
        text=[names] * len(cells), hovertemplate="ant %{y}, %{text}<extra></extra>",
    )  # fmt: skip
    words = kind_of(instance).words
    parts = "edges" if words.compared == "edges" else words.components
    # By position, so that items of one name stay apart.
    x_axis: dict[str, Any] = (
        {"tickvals": list(range(len(names))), "ticktext": names} if few else {"showticklabels": False}
    )
    x_axis |= {"title": f"{parts}, the most popular first", "showgrid": False}
    y_axis = {"title": "ant", "autorange": "reversed", "showgrid": False, "tickformat": "d"}
    return styled(go.Figure(heatmap), height=340, xaxis=x_axis, yaxis=y_axis, margin_t=5)

"""Figures from inside one cycle: the colony's knapsacks, and the update of the trails."""

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.style import NEUTRAL, faded, styled
from dashboard.wording.text import in_plot, short
from engine import Instance

_MOST_ANTS, _MOST_ITEMS, _MOST_LABELS = 100, 300, 30


def _item_axis(instance: Instance, items: np.ndarray) -> dict[str, object]:
    """By position, so that items of one name stay apart."""
    if len(items) > _MOST_LABELS:
        return {"showticklabels": False}
    names = [in_plot(short(instance.item_names[item], 16)) for item in items]
    return {"tickvals": list(range(len(items))), "ticktext": names}


def colony_figure(instance: Instance, solutions: np.ndarray, ant: int, colour: str) -> go.Figure:
    """Ants x items, the most popular items first. The chosen ant's row is in full colour."""
    items = np.argsort(-solutions.sum(axis=0), kind="stable")
    items = items[np.linspace(0, len(items) - 1, min(len(items), _MOST_ITEMS)).astype(int)]
    first = ant - ant % _MOST_ANTS
    cells = solutions[first : first + _MOST_ANTS][:, items].astype(np.int8)
    cells[ant - first] *= 2
    names = [in_plot(short(instance.item_names[item])) for item in items]
    gap = 1 if len(items) <= _MOST_LABELS else 0
    heatmap = go.Heatmap(
        z=cells, y=first + 1 + np.arange(len(cells)), zmin=0, zmax=2, showscale=False, xgap=gap, ygap=gap,
        colorscale=[(0, faded(NEUTRAL, 0.1)), (0.5, faded(colour, 0.45)), (1, colour)],
        text=[names] * len(cells), hovertemplate="ant %{y}, %{text}<extra></extra>",
    )  # fmt: skip
    x_axis = _item_axis(instance, items) | {"title": "items, the most popular first", "showgrid": False}
    y_axis = {"title": "ant", "autorange": "reversed", "showgrid": False, "tickformat": "d"}
    return styled(go.Figure(heatmap), height=340, xaxis=x_axis, yaxis=y_axis, margin_t=5)

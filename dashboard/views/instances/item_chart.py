"""An instance at a glance: each item's profit against its weight."""

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.style import NEUTRAL, PALETTE, styled
from dashboard.problems.knapsack import weights_axis
from dashboard.wording.text import in_plot, short
from engine import Instance

MOST_POINTS = 3_000
_MOST_LABELS = 15


def profit_against_weight(instance: Instance, shares: np.ndarray | None) -> go.Figure:
    """`shares` is how much of each item the LP relaxation takes, if that is known."""
    weights, title = weights_axis(instance)
    items = np.unique(np.linspace(0, instance.n - 1, MOST_POINTS).round().astype(int))
    groups = [("Items", items, PALETTE[0], "circle")]
    if shares is not None:
        whole = shares[items] > 1 - 1e-9
        none = shares[items] < 1e-9
        groups = [
            ("The LP takes it", items[whole], PALETTE[0], "circle"),
            ("takes part", items[~whole & ~none], PALETTE[1], "diamond"),
            ("leaves it", items[none], NEUTRAL, "circle-open"),
        ]
    labelled = _clear_of_others(weights, instance.profits) if instance.n <= _MOST_LABELS else []
    figure = go.Figure()
    for name, group, colour, symbol in groups:
        figure.add_scatter(
            x=weights[group],
            y=instance.profits[group],
            name=name,
            text=[in_plot(short(instance.item_names[item], 14)) if item in labelled else "" for item in group],
            hovertext=[in_plot(short(instance.item_names[item])) for item in group],
            mode="markers+text" if labelled else "markers",
            textposition="top center",
            cliponaxis=False,
            marker={"color": colour, "symbol": symbol, "size": 12 if instance.n < 50 else 8 if instance.n < 600 else 4},
            hovertemplate="%{hovertext}<br>profit %{y:,}<br>weight %{x:,.4~g}<extra></extra>",
        )
    return styled(
        figure,
        height=440,
        xaxis_title=title,
        yaxis_title="Profit",
        showlegend=shares is not None,
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "itemsizing": "constant"},
    )


def _clear_of_others(x: np.ndarray, y: np.ndarray) -> list[int]:
    """Points far enough apart that their labels do not overlap."""
    width = 0.22 * np.ptp(x)
    height = 0.09 * np.ptp(y)
    kept: list[int] = []
    for k in range(len(x)):
        if all(abs(x[k] - x[other]) > width or abs(y[k] - y[other]) > height for other in kept):
            kept.append(k)
    return kept

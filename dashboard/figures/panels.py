"""What the figures of studies and notebooks share: a grid of panels, and each setting's name and colour."""

import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dashboard.figures.style import COLOURS, NEUTRAL, PALETTE, styled
from dashboard.wording.text import in_plot, short
from engine.problems.kinds import kind_of
from engine.studies.plan import Case
from engine.studies.statistics import NamedInstance

DOTTED = {"dash": "dot", "color": NEUTRAL}


def panels(titles: Sequence[str], columns: int = 1, **options: Any) -> tuple[go.Figure, list[dict[str, int]]]:
    """An empty figure, and each panel's row and column. `options` go to Plotly's `make_subplots`."""
    columns = min(columns, len(titles))
    rows = math.ceil(len(titles) / columns)
    spacing = {"vertical_spacing": 0.34 / rows, "horizontal_spacing": 0.03 if "shared_yaxes" in options else 0.09}
    bold = [f"<b>{title}</b>" for title in titles]
    figure = make_subplots(rows, columns, subplot_titles=bold, **spacing | options)
    legend = {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0, "font_size": 14}
    styled(figure, height=max(440, 220 * rows), legend=legend)
    return figure, [{"row": k // columns + 1, "col": k % columns + 1} for k in range(len(titles))]


def colours(cases: Sequence[Case]) -> list[str]:
    """The colonies of a race keep the colours of their letters."""
    if len({case.name for case in cases} & COLOURS.keys()) == len(cases):
        return [COLOURS[case.name] for case in cases]
    return [PALETTE[k % len(PALETTE)] for k in range(len(cases))]


def label(case: Case, length: int = 80) -> str:
    return in_plot(short(case.label, length))


def best_title(case: Case) -> str:
    """Such as "Best profit", or "Best length (lower is better)"."""
    title = "Best value" if isinstance(case.instance, NamedInstance) else f"Best {kind_of(case.instance).words.value}"
    return f"{title} (lower is better)" if case.instance.minimize else title

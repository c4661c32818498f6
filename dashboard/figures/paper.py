"""A figure that stands on its own, in a report or a notebook, where no page gives it a theme or a heading."""

import plotly.graph_objects as go

from dashboard.figures.saving import Figure
from dashboard.wording.text import in_plot, short

_TITLE_HEIGHT = 45


def on_paper(figure: go.Figure, title: str, subtitle: str = "") -> go.Figure:
    """A copy on white, with a title."""
    heading = _TITLE_HEIGHT + 25 * bool(subtitle)
    height = (figure.layout.height or 440) + heading + 30
    text = in_plot(short(title, 110))
    if subtitle:
        text += f'<br><span style="font-size: 14px">{in_plot(short(subtitle, 130))}</span>'
    return Figure(figure).update_layout(
        font_family="Arial, sans-serif",  # an image cannot use the page's web font
        template="plotly_white", paper_bgcolor="white", height=height,
        title={"text": text, "font_size": 17, "x": 0.01, "y": 1 - 22 / height, "yanchor": "top"},
        margin={"l": 70, "r": 30, "t": heading + 35, "b": 50},
    )  # fmt: skip

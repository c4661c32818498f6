"""The look that all figures share. Every colour reads on white and on black, and for colour-blind viewers."""

from typing import Any

import plotly.graph_objects as go

# After Okabe and Ito's palette. The first four are the colonies A to D.
PALETTE = ("#1f83d0", "#e06c00", "#009e73", "#cc79a7", "#b8960c", "#56b4e9", "#8064d8", "#8a8f98")
COLOURS = dict(zip("ABCD", PALETTE, strict=False))
NEUTRAL = "#8a8f98"
GRID = "rgba(128, 132, 140, 0.22)"
HEAT = "Viridis"
FONT = {"family": '"Source Sans", "Source Sans Pro", system-ui, sans-serif', "size": 15}
CONFIG = {"displaylogo": False, "showSendToCloud": False, "displayModeBar": False}


def styled(figure: go.Figure, **layout: Any) -> go.Figure:
    """Transparent, so that the page's theme shows through. Draw it with `st.plotly_chart(figure, config=CONFIG)`."""
    figure.update_layout(
        font=FONT,
        colorway=PALETTE,
        paper_bgcolor="rgba(0,0,0,0)",
        plot_bgcolor="rgba(0,0,0,0)",
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
    )
    axis = {"gridcolor": GRID, "zeroline": False, "tickfont_size": 14, "title_font_size": 15}
    return figure.update_xaxes(axis).update_yaxes(axis).update_layout(**layout)


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red}, {green}, {blue}, {opacity})"

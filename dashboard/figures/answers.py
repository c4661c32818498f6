"""The small charts under the answers to "Was it luck?" and "Why did it win?". They are read from the back row."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.panels import DOTTED, best_title, colours
from dashboard.figures.style import NEUTRAL, faded, styled
from dashboard.wording.text import in_plot, short
from engine.studies.lead import Explanation, called
from engine.studies.statistics import Summary

_TEXT = 18
_INSIDE_THE_BAR = {"xanchor": "right", "xshift": -4, "font_color": "white"}
_AFTER_THE_BAR = {"xanchor": "left", "xshift": 4}
_STACK = 0.6  # of a row's height, for runs that ended on the same value


def runs(rows: Sequence[Summary], names: Sequence[str], reference: tuple[float, str]) -> go.Figure:
    """A dot for each run and a bar for the mean, with a row for each setting."""
    figure = go.Figure()
    for place, (row, colour) in enumerate(zip(rows, colours([row.case for row in rows]), strict=True)):
        figure.add_scatter(
            x=row.values,
            y=place + _stacked(row.values),
            mode="markers",
            marker={"size": 12, "color": faded(colour, 0.7)},
            hovertemplate="%{x:,.6~r}<extra></extra>",
        )
        figure.add_shape(x0=row.mean, x1=row.mean, y0=place - 0.42, y1=place + 0.42, type="line", line_color=colour)
    figure.update_shapes(line_width=4)
    figure.add_vline(reference[0], line=DOTTED, annotation_text=reference[1], annotation_position="top")
    _style(figure, [in_plot(name) for name in names], row_height=62)
    title = f"{best_title(rows[0].case)}: a dot for each run, and a bar at their mean"
    return figure.update_xaxes(title=title, tickformat=",~r")


def _stacked(values: np.ndarray) -> np.ndarray:
    """Small offsets that keep equal values from hiding each other."""
    offsets = np.zeros(len(values))
    for value in np.unique(values):
        equal = values == value
        count = np.count_nonzero(equal)
        offsets[equal] = (np.arange(count) - (count - 1) / 2) * min(0.15, _STACK / count)
    return offsets


def shares(found: Explanation) -> go.Figure:
    """A bar for each difference, as long as its share of the lead. It needs a clear lead."""
    winners_colour, losers_colour = colours([found.winner, found.loser])
    names = []
    lengths = []
    fills = []
    texts = []
    for gain in found.gains:
        assert gain.difference
        clear = gain.helps or gain.harms
        names.append(in_plot(short(gain.difference.label, 44)))
        lengths.append(100 * found.share(gain))
        fills.append((winners_colour if gain.helps else losers_colour) if clear else faded(NEUTRAL, 0.45))
        texts.append(f"<b>{lengths[-1]:z,.0f}%</b>" if clear else "no clear effect")
    if len(found.gains) > 1:
        names.append("<i>no single difference</i>")
        lengths.append(100 * found.unexplained)
        fills.append(NEUTRAL)
        texts.append(f"{lengths[-1]:.0f}%")

    # A bar that points backwards is cut short, so that one great harm does not squeeze the lead out of the chart.
    drawn = np.maximum(lengths, -100)
    places = list(range(len(names)))
    figure = go.Figure(go.Bar(x=drawn, y=places, orientation="h", marker_color=fills, hoverinfo="skip"))
    for place, length, text in zip(places, drawn, texts, strict=True):
        look = _INSIDE_THE_BAR if length > 60 and "%" in text else _AFTER_THE_BAR
        figure.add_annotation(x=max(length, 0), y=place, text=text, showarrow=False, **look)
    for share, case, colour in ((0, found.loser, losers_colour), (100, found.winner, winners_colour)):
        name = f"<b>{in_plot(short(called(case), 30))}</b>"
        figure.add_vline(share, line={"color": colour}, layer="below")
        figure.add_annotation(
            x=share, y=1, yref="paper", yanchor="bottom", text=name, font_color=colour, showarrow=False
        )
    _style(figure, names, row_height=27)
    return figure.update_xaxes(
        title=f"Share of the lead that {in_plot(short(called(found.loser), 30))} makes up with only that difference",
        ticksuffix="%",
        range=[min(drawn.min(), 0) - 5, max(drawn.max(), 100) + 8],
    )


def _style(figure: go.Figure, names: Sequence[str], row_height: int) -> None:
    styled(figure, height=95 + row_height * max(len(names), 2), showlegend=False, dragmode=False)
    figure.update_annotations(font_size=_TEXT)
    figure.update_xaxes(tickfont_size=_TEXT - 2, title_font_size=_TEXT - 1, showgrid=False, automargin=True)
    figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=list(names),
        tickfont_size=_TEXT,
        range=[len(names) - 0.5, -0.5],
        showgrid=False,
        automargin=True,
    )

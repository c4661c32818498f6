"""A race as one figure, for the report: the curves, and a heatmap for each colony."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dashboard.figures.curves import Chart, Level, Line, level_marks, lines
from dashboard.figures.heatmap import Heatmap
from dashboard.figures.style import COLOURS, HEAT, styled
from dashboard.problems import depict
from dashboard.wording.text import in_plot, short
from engine.colony.instance import ProblemInstance
from engine.problems.kinds import kind_of

_MOST_POINTS = 2000
_LEGEND_LETTERS = 110
_NAME_LETTERS = 22  # at the end of a curve
_NAME_HEIGHT = 0.075  # as a share of its chart's height


@dataclass(frozen=True)
class DrawnColony:
    name: str
    rows: np.ndarray
    cost: int
    changes: Mapping[int, str]
    heatmap: Heatmap | None  # a saved run holds no trails


def race_figure(
    instance: ProblemInstance,
    colonies: Mapping[str, DrawnColony],
    marks: Mapping[Chart, list[Level]],
    columns: Sequence[str],
    x_title: str,
) -> go.Figure:
    """`marks` has the charts to draw, each with its levels, and `columns` names those of the colonies' rows."""
    heatmaps = {letter: colony.heatmap for letter, colony in colonies.items() if colony.heatmap}
    grid_rows = -(-(len(marks) + len(heatmaps)) // 2)
    titles = [in_plot(chart.title) for chart in marks]
    if instance.minimize:
        titles[0] += " (lower is better)"
    titles += [in_plot(short(f"Pheromone of {colonies[letter].name}", 60)) for letter in heatmaps]
    figure = make_subplots(
        grid_rows, 2, subplot_titles=titles, horizontal_spacing=0.23, vertical_spacing=0.32 / grid_rows
    )
    for place, (chart, levels) in enumerate(marks.items()):
        _add_chart(figure, place, chart, levels, colonies, columns, instance.minimize)
        figure.update_xaxes(title=x_title, tickformat=",~r", **_cell(place))
    for place, heatmap in enumerate(heatmaps.values(), len(marks)):
        add_heatmap(figure, instance, heatmap, 1 + place // 2, 1 + place % 2)

    names = [colony.name for colony in colonies.values()]
    legend_lines = sum(len(textwrap.wrap(name, _LEGEND_LETTERS)) for name in names)
    more = 22 * (legend_lines - 1) if sum(map(len, names)) > _LEGEND_LETTERS else 0
    height = 330 * grid_rows + 120 + more
    legend = {"orientation": "h", "yref": "container", "y": 1 - 45 / height, "yanchor": "top"}
    return styled(
        figure, font_family="Arial, sans-serif",  # an image cannot use the page's web font
        template="plotly_white", paper_bgcolor="white", height=height, legend=legend,
        title={"text": in_plot(short(instance.name, 80)), "y": 1 - 15 / height, "yanchor": "top"},
        margin={"l": 80, "r": 180, "t": 130 + more, "b": 60},
    )  # fmt: skip


def _cell(place: int) -> dict[str, int]:
    return {"row": place // 2 + 1, "col": place % 2 + 1}


def _add_chart(
    figure: go.Figure,
    place: int,
    chart: Chart,
    levels: list[Level],
    colonies: Mapping[str, DrawnColony],
    columns: Sequence[str],
    minimize: bool,
) -> None:
    cell = _cell(place)
    axis = str(place + 1) if place else ""
    curves = {}
    for line in lines(chart, list(colonies)):
        colony = colonies[line.letter]
        every = -(-len(colony.rows) // _MOST_POINTS) or 1
        rows = colony.rows[::-1][::every][::-1]  # thinned from the end, so that the last row stays
        curves[line] = rows[:, columns.index(line.column)]
        full_name = "<br>".join(map(in_plot, textwrap.wrap(colony.name, _LEGEND_LETTERS)))
        figure.add_scatter(
            x=rows[:, 0] * colony.cost, y=curves[line], mode="lines",
            name=full_name if line.column == chart.column else line.name,
            legendgroup=line.letter, showlegend=place == 0,
            line={"color": line.colour, "width": line.width * 0.7}, opacity=line.opacity, **cell,
        )  # fmt: skip
    extras = level_marks(levels, axis, minimize and chart.decides)
    figure.layout.shapes += tuple(extras["shapes"])
    figure.layout.annotations += tuple(extras["annotations"])
    for letter, colony in colonies.items():
        for cycle, text in colony.changes.items():
            if cycle <= len(colony.rows):
                label = {"text": f" {text}", "textangle": 0, "xanchor": "left", "font_color": COLOURS[letter]}
                style = {"color": COLOURS[letter], "dash": "dot"}
                figure.add_vline(cycle * colony.cost, line=style, label=label, **cell)

    known = {line: values[np.isfinite(values)] for line, values in curves.items() if np.isfinite(values).any()}
    span = chart.fixed_range
    if len(colonies) > 1 and known:
        span = span or _span(chart, list(known.values()), [level.value for level in levels], minimize)
        ends = {line: (values[-1] - span[0]) / (span[1] - span[0]) for line, values in known.items()}
        _name_the_ends(figure, axis, ends, colonies)
    figure.update_yaxes(range=span, tickformat=",~r", **cell)


def _span(chart: Chart, curves: list[np.ndarray], levels: list[float], minimize: bool) -> tuple[float, float]:
    """The range of the y axis in a race. That of the best value follows the finishers, and a level near them."""
    if not chart.decides:
        values = np.concatenate([*curves, levels])
        room = 0.1 * (np.ptp(values) or abs(values[0]) or 1)
        return values.min() - room, values.max() + room
    finals = np.array([curve[-1] for curve in curves])
    least = max(np.ptp(finals), 0.003 * abs(finals).max()) or 1
    shown = np.append(finals, [level for level in levels if abs(finals - level).min() <= 4 * least])
    width = max(np.ptp(shown), least)
    below, above = (0.2, 0.7) if minimize else (0.7, 0.2)
    return shown.min() - below * width, shown.max() + above * width


def _name_the_ends(
    figure: go.Figure, axis: str, ends: Mapping[Line, float], colonies: Mapping[str, DrawnColony]
) -> None:
    """`ends` has the height at which each line ends, from 0 to 1. Names that would overlap are moved apart."""
    rising = sorted(ends, key=ends.__getitem__)
    steps = _NAME_HEIGHT * np.arange(len(rising))
    heights = np.maximum.accumulate([ends[line] for line in rising] - steps) + steps
    heights = np.minimum(heights, 1 - steps[::-1])
    for line, height in zip(rising, heights, strict=True):
        figure.add_annotation(
            text=f"<b>{in_plot(short(colonies[line.letter].name, _NAME_LETTERS))}</b>", showarrow=False,
            xref=f"x{axis} domain", x=1, xanchor="left", yref=f"y{axis} domain", y=height, yanchor="middle",
            font={"color": line.colour, "size": 13},
        )  # fmt: skip


def add_heatmap(figure: go.Figure, instance: ProblemInstance, heatmap: Heatmap, row: int, column: int) -> None:
    """Draw the trails into one cell of a figure from `make_subplots`."""
    cell = {"row": row, "col": column}
    subplot = figure.get_subplot(**cell)
    (bottom, top) = subplot.yaxis.domain
    right = subplot.xaxis.domain[1]
    words = kind_of(instance).words
    names = np.array([in_plot(short(name)) for name in heatmap.row_names(depict(instance))])
    bar = {"tickvals": [0, 0.5, 1], "ticktext": heatmap.scale_labels(), "title": "τ", "thickness": 12}
    figure.add_heatmap(
        z=heatmap.shades(), x=heatmap.cycles, zmin=0, zmax=1, colorscale=HEAT, customdata=heatmap.values,
        text=np.broadcast_to(names[:, None], heatmap.values.shape),
        hovertemplate="%{text}<br>τ = %{customdata:.3g}<extra></extra>",
        colorbar=bar | {"x": right, "y": (bottom + top) / 2, "len": top - bottom}, **cell,
    )  # fmt: skip
    if heatmap.options is not None:
        hover = f"%{{text}}, {heatmap.axes[1]} %{{x}}<br>τ = %{{customdata:.3g}}<extra></extra>"
        figure.update_traces(x=heatmap.options, y=heatmap.items, hovertemplate=hover, **cell)
        figure.update_yaxes(autorange="reversed", showgrid=False, title=heatmap.axes[0], tickformat="d", **cell)
        step = max(1, int(heatmap.options[-1]) // 5)
        figure.update_xaxes(title=heatmap.axes[1], showgrid=False, dtick=step, **cell)
        return
    order = (
        f"the best {words.solution}'s {heatmap.in_best} first"
        if heatmap.in_best
        else f"as in the best {words.solution}"
    )
    figure.update_yaxes(
        autorange="reversed", showticklabels=False, showgrid=False, title=f"{heatmap.axes[0]}: {order}", **cell
    )
    by_cycle = heatmap.cycles is not None
    figure.update_xaxes(title=heatmap.axes[1], showticklabels=by_cycle, showgrid=False, **cell)
    if not by_cycle:
        figure.update_xaxes(scaleanchor=subplot.xaxis.anchor, constrain="domain", **cell)
        figure.update_yaxes(constrain="domain", **cell)

"""A race as one figure, for images and the report: the curves, and a heatmap for each colony."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dashboard.figures.curves import Chart, Level, level_marks, lines
from dashboard.figures.heatmap import Heatmap
from dashboard.figures.names import component_names
from dashboard.figures.style import COLOURS, HEAT, styled
from dashboard.wording.text import in_plot, short
from engine.problems.kinds import kind_of

_MOST_POINTS, _LEGEND_LETTERS = 2000, 110


@dataclass(frozen=True)
class Course:
    """What one colony has to show."""

    label: str
    rows: np.ndarray
    cost: int
    changes: Mapping[int, str]
    heatmap: Heatmap | None  # a saved run holds no trails


def race_figure(
    instance: Any,
    courses: Mapping[str, Course],
    marks: Mapping[Chart, list[Level]],
    columns: Sequence[str],
    x_title: str,
) -> go.Figure:
    """`marks` has the charts to draw, each with its levels, and `columns` names those of the courses' rows."""
    heatmaps = {letter: course.heatmap for letter, course in courses.items() if course.heatmap}
    grid_rows = -(-(len(marks) + len(heatmaps)) // 2)
    titles = [in_plot(chart.title) for chart in marks]
    titles[0] += " (lower is better)" * instance.minimize
    titles += [in_plot(short(f"Pheromone of {courses[letter].label}", 60)) for letter in heatmaps]
    names = {letter: textwrap.wrap(course.label, _LEGEND_LETTERS) for letter, course in courses.items()}
    figure = make_subplots(
        rows=grid_rows,
        cols=2,
        subplot_titles=titles,
        horizontal_spacing=0.14,
        vertical_spacing=0.32 / grid_rows,
    )
    for k, (chart, chart_marks) in enumerate(marks.items()):
        cell = {"row": k // 2 + 1, "col": k % 2 + 1}
        for line in lines(chart, list(courses)):
            course = courses[line.letter]
            rows = course.rows[::-1][:: -(-len(course.rows) // _MOST_POINTS) or 1][::-1]
            main = line.column == chart.column
            figure.add_scatter(
                x=rows[:, 0] * course.cost, y=rows[:, columns.index(line.column)], mode="lines",
                name="<br>".join(map(in_plot, names[line.letter])) if main else line.name,
                legendgroup=line.letter, showlegend=k == 0,
                line={"color": line.colour, "width": line.width * 0.7}, opacity=line.opacity, **cell,
            )  # fmt: skip
        extras = level_marks(chart_marks, str(k + 1) if k else "", instance.minimize)
        figure.layout.shapes += tuple(extras["shapes"])
        figure.layout.annotations += tuple(extras["annotations"])
        for letter, course in courses.items():
            for cycle, text in course.changes.items():
                if cycle > len(course.rows):
                    break
                line_style = {"color": COLOURS[letter], "dash": "dot"}
                label = {"text": f" {text}", "textangle": 0, "xanchor": "left", "font_color": COLOURS[letter]}
                figure.add_vline(cycle * course.cost, line=line_style, label=label, **cell)
        figure.update_xaxes(title=x_title, tickformat=",~r", **cell)
        figure.update_yaxes(range=chart.fixed_range, tickformat=",~r", **cell)
    for k, heatmap in enumerate(heatmaps.values(), len(marks)):
        add_heatmap(figure, instance, heatmap, 1 + k // 2, 1 + k % 2)
    stacked = sum(len(course.label) for course in courses.values()) > _LEGEND_LETTERS  # else they fit on one line
    more = 22 * (sum(map(len, names.values())) - 1) if stacked else 0
    height = 330 * grid_rows + 120 + more
    legend = {"orientation": "h", "yref": "container", "y": 1 - 45 / height, "yanchor": "top"}
    return styled(
        figure, font_family="Arial, sans-serif",  # an image cannot use the page's web font
        template="plotly_white", paper_bgcolor="white", height=height, legend=legend,
        title={"text": in_plot(short(instance.name, 80)), "y": 1 - 15 / height, "yanchor": "top"},
        margin={"l": 80, "r": 100, "t": 130 + more, "b": 60},
    )  # fmt: skip


def add_heatmap(figure: go.Figure, instance: Any, heatmap: Heatmap, row: int, column: int) -> None:
    """Draw the trails into one cell of a figure from `make_subplots`."""
    cell = {"row": row, "col": column}
    subplot = figure.get_subplot(**cell)
    (bottom, top), right = subplot.yaxis.domain, subplot.xaxis.domain[1]
    words, all_names = kind_of(instance).words, component_names(instance)
    names = np.array([in_plot(short(all_names[item])) for item in heatmap.items])
    bar = {"tickvals": [0, 0.5, 1], "ticktext": heatmap.scale_labels(), "title": "τ", "thickness": 12}
    figure.add_heatmap(
        z=heatmap.shades(), x=heatmap.cycles, zmin=0, zmax=1, colorscale=HEAT, customdata=heatmap.values,
        text=np.broadcast_to(names[:, None], heatmap.values.shape),
        hovertemplate="%{text}<br>τ = %{customdata:.3g}<extra></extra>",
        colorbar=bar | {"x": right, "y": (bottom + top) / 2, "len": top - bottom}, **cell,
    )  # fmt: skip
    order = (
        f"the best {words.solution}'s {heatmap.in_best} first"
        if heatmap.in_best
        else f"as in the best {words.solution}"
    )
    figure.update_yaxes(
        autorange="reversed", showticklabels=False, showgrid=False, title=f"{words.components}: {order}", **cell
    )
    by_cycle = heatmap.cycles is not None
    figure.update_xaxes(
        title="cycle" if by_cycle else f"the same {words.components}", showticklabels=by_cycle, showgrid=False, **cell
    )

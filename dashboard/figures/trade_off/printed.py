"""The trade-off map at one budget as a Plotly figure, for a notebook or a report."""

import textwrap
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dashboard.figures.saving import Figure
from dashboard.figures.style import NEUTRAL, faded, styled
from dashboard.figures.trade_off.drawing import REGION_COLOURS, describe
from dashboard.wording import trade_off as wording
from dashboard.wording.text import in_plot, short
from engine import InputError
from engine.colony.instance import ProblemInstance
from engine.colony.parameters import EVALUATIONS
from engine.problems.kinds import as_instance
from engine.studies.finished import Studies
from engine.studies.sweep import Sweep, budget_range, sweeps
from engine.studies.trade_off import MapAtBudget, TradeOff, read_trade_off

_LINE_LENGTH = 105
_COLOURS = REGION_COLOURS | {"close": REGION_COLOURS["best"], "plain": NEUTRAL}
_NAMES = {"best": "Best region", "close": "Not clearly worse", **wording.SIDE_TITLES, "plain": "Other settings"}
# For a cell with the smallest gap, and for one with the largest.
_OPACITIES = {
    "best": (1, 1),
    "close": (0.3, 0.3),
    "diverse": (0.12, 0.75),
    "intense": (0.12, 0.75),
    "plain": (0.12, 0.75),
}


def map_of_study(given: Any, evaluations: int | None, instance: ProblemInstance) -> go.Figure:
    """What `antlab.plot_map` draws."""
    with Studies(given) as studies:
        studies.require_histories("A map")
        sweep = _the_sweep(studies, instance)
        store = studies.store_of(sweep.cases[0])
        fewest, most = budget_range(store, sweep)
        budget = most if evaluations is None else min(EVALUATIONS.check("evaluations", evaluations), most)
        if budget < fewest:
            raise InputError(f"{budget:,} evaluations are too few for one cycle of {fewest:,} ants.")
        trade_off = read_trade_off(store, sweep, [budget])
    if not trade_off.runs.seeds:
        raise InputError("A map compares its settings on the same seeds, and no seed is among the runs of all of them.")
    return printed_map(trade_off, trade_off.snapshots[0])


def _the_sweep(studies: Studies, instance: ProblemInstance) -> Sweep:
    instance = as_instance(instance)
    meant = [one for one in studies.instances if instance is None or instance in (one, one.name)]
    if len(meant) != 1:
        names = [one.name for one in studies.instances]
        raise InputError(f"Say which instance to draw, as in instance={names[0]!r}: {short(', '.join(names), 200)}.")
    stores = dict.fromkeys(studies.store_of(row.case) for row in studies.summaries(meant[0]))
    found = [sweep for store in stores for sweep in sweeps(store.plan.on(meant[0]))]
    if not found:
        raise InputError(
            "A map needs finished runs of a study that tries every pair of values of two parameters, "
            'as with vary={"alpha": [0, 1, 2], "rho": [0.01, 0.1]}.'
        )
    if len(found) > 1:
        listed = short("; ".join(map(wording.sweep_in_words, found)), 200)
        raise InputError(f"These runs hold {len(found)} maps. Give the runs of one: {listed}.")
    return found[0]


def printed_map(trade_off: TradeOff, snapshot: MapAtBudget) -> go.Figure:
    """The map, and beside it the gap against similarity. The first trace holds the gaps."""
    sweep = trade_off.sweep
    data = describe(trade_off)
    frame = next(frame for frame in data["frames"] if frame["budget"] == snapshot.budget)
    figure = make_subplots(rows=1, cols=2, column_widths=[0.54, 0.46], horizontal_spacing=0.09)
    _add_map(figure, sweep, snapshot, frame)
    if data["measures"]:
        _add_dots(figure, data, frame)
    lines = textwrap.wrap("".join(phrase["text"] for phrase in frame["sentence"]), _LINE_LENGTH)
    runs = f"{short(sweep.cases[0].instance.name)}, {sweep.cases[0].variant}, {data['seeds']:,} runs of each setting"
    about = f"{runs}. The gap, in %, is {frame['meaning']}."
    title = "<br>".join([*map(in_plot, lines), f'<span style="font-size: 14px">{in_plot(about)}</span>'])
    top = 55 + 23 * len(lines)
    height = 490 + top
    return styled(
        Figure(figure),
        template="plotly_white",
        paper_bgcolor="white",
        font_family="Arial, sans-serif",  # an image cannot use the page's web font
        height=height,
        title={"text": title, "font_size": 17, "x": 0.01, "y": 1 - 25 / height, "yanchor": "top"},
        margin={"l": 70, "r": 30, "t": top, "b": 100},
        legend={"orientation": "h", "y": -0.17},
    )


def _add_map(figure: go.Figure, sweep: Sweep, snapshot: MapAtBudget, frame: dict[str, Any]) -> None:
    def labels(values: tuple[Any, ...]) -> list[Any]:
        return [in_plot(value) if isinstance(value, str) else value for value in values]

    rows = labels(sweep.rows.values)
    columns = labels(sweep.columns.values)
    grid = {"x": columns, "y": rows, "xgap": 2, "ygap": 2, "showscale": False}
    figure.add_heatmap(
        z=snapshot.gaps.reshape(sweep.shape).tolist(),
        name="gap",
        colorscale=["white", "white"],  # the colours come from the regions, which lie over it
        hovertemplate="%{y}, %{x}: gap %{z:.3g}%<extra></extra>",
        **grid,
    )
    regions = np.array(frame["regions"])
    depths = np.array(frame["depths"], float)
    for region in dict.fromkeys(frame["regions"]):
        figure.add_heatmap(
            z=np.where(regions == region, depths, np.nan).reshape(sweep.shape),
            zmin=0,
            zmax=1,
            colorscale=[faded(_COLOURS[region], opacity) for opacity in _OPACITIES[region]],
            hoverinfo="skip",
            **grid,
        )
    texts = [f"★ {text}" if cell == snapshot.examples.get("best") else text for cell, text in enumerate(frame["gaps"])]
    figure.add_scatter(
        x=columns * len(rows),
        y=[row for row in rows for _ in columns],
        text=list(map(in_plot, texts)),
        textfont_color=["white" if region == "best" else "#222" for region in regions],
        mode="text",
        hoverinfo="skip",
        showlegend=False,
    )
    for update, axis in ((figure.update_xaxes, sweep.columns), (figure.update_yaxes, sweep.rows)):
        extent = [-0.5, len(axis.values) - 0.5]
        update(title=in_plot(sweep.parameter(axis).label), type="category", range=extent, showgrid=False, col=1)


def _add_dots(figure: go.Figure, data: dict[str, Any], frame: dict[str, Any]) -> None:
    measure = data["measures"][0]
    values = frame["measures"][0]
    if values["trend"]:
        x, y = zip(*values["trend"], strict=True)
        line = {"color": faded(NEUTRAL, 0.35), "width": 10}
        figure.add_scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False, row=1, col=2)
    for region, name in _NAMES.items():
        cells = [cell for cell, own in enumerate(frame["regions"]) if own == region]
        if not cells:
            continue
        figure.add_scatter(
            x=[values["places"][cell] for cell in cells],
            y=[frame["heights"][cell] for cell in cells],
            hovertext=[in_plot(f"{data['cells'][cell]}: gap {frame['gaps'][cell]}%") for cell in cells],
            hoverinfo="text",
            name=name,
            mode="markers",
            marker={"size": 13, "color": faded(_COLOURS[region], 0.4 if region == "close" else 1)},
            row=1,
            col=2,
        )
    across = f"{measure['title']}"
    axes = ((figure.update_xaxes, across, measure["ticks"]), (figure.update_yaxes, "Gap in %", data["gap"]["ticks"]))
    for update, title, ticks in axes:
        places = [place for place, _ in ticks]
        update(title=in_plot(title), range=[0, 1], tickvals=places, ticktext=[text for _, text in ticks], col=2)

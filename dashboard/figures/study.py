"""A study's figures. Each setting has a colour and a dash or a shape, so that none rests on colour alone."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dashboard.figures.style import HEAT, NEUTRAL, PALETTE, styled
from dashboard.wording.text import in_plot, short
from engine.problems.kinds import PARAMETERS
from engine.studies.curves import MeanCurves
from engine.studies.plan import Case, shown, symbol
from engine.studies.statistics import Summary, along, non_dominated

_DOTTED = {"dash": "dot", "color": NEUTRAL}
_DASHES = ("solid", "dash", "dot", "dashdot")
_SHAPES = ("circle", "diamond", "square", "triangle-up")
MEASURES = {
    "best_value": "Best profit",
    "similarity": "Similarity",
    "resampling": "Re-sampling",
    "avg_distance": "Average distance",
}
# A measure of Summary: its axis, and -1 if more of it is better.
TRADES = {"diversity": ("1 − similarity, over the run", -1), "effort": ("Solutions built until the best", 1)}
_GAP = "Mean gap (%)"


def curves(shown_curves: Mapping[Case, MeanCurves], measures: Sequence[str], reference: tuple[float, str]) -> go.Figure:
    """Means, with bands of one standard deviation."""
    figure, places = _panels([MEASURES[name] for name in measures], columns=2)
    lines = _lines(list(shown_curves))
    for name, place in zip(measures, places, strict=True):
        for case, curve in shown_curves.items():
            known = ~np.isnan(curve.mean[name])
            x, mean, sd = curve.cycles[known], curve.mean[name][known], curve.sd[name][known]
            common = {"name": _name(case), "legendgroup": case.label, "mode": "lines", **place}
            band = {"x": np.r_[x, x[::-1]], "y": np.r_[mean + sd, (mean - sd)[::-1]], "fill": "toself"}
            figure.add_scatter(
                **band, **common, fillcolor=lines[case]["color"], opacity=0.15, line_width=0, hoverinfo="skip",
                showlegend=False,
            )  # fmt: skip
            figure.add_scatter(x=x, y=mean, **common, line=lines[case], showlegend=name == measures[0])
        if name == "best_value":
            _frame_profits(figure, place, shown_curves.values(), *reference)
        else:  # never negative, even where a band or an axis around a flat 0 would be
            figure.update_yaxes(autorangeoptions={"clipmin": 0}, **place)
    figure.update_xaxes(title={"text": "Cycle", "standoff": 4}, row=places[-1]["row"])
    return figure.update_layout(hovermode="x unified", legend_tracegroupgap=0).update_yaxes(hoverformat=",.6~r")


def boxes(rows: Sequence[Summary], varied: Sequence[str], reference: tuple[float, str]) -> go.Figure:
    """A panel for each parameter that changes on its own. If none does, a box for each setting."""
    panels = {name: chosen for name in varied if (chosen := along(rows, name))}
    variants = list(dict.fromkeys(row.case.variant for row in rows))
    if not panels:
        figure, places = _panels([""])
        for row in rows:
            colour = PALETTE[variants.index(row.case.variant) % len(PALETTE)]
            figure.add_box(x=row.values, name=_name(row.case), marker_color=colour, boxmean=True, showlegend=False)
        figure.add_vline(reference[0], line=_DOTTED, annotation_text=reference[1])
        return figure.update_xaxes(title="Best profit", tickformat=",~r").update_yaxes(autorange="reversed")

    figure, places = _panels(
        [PARAMETERS[name].label if len(panels) < 3 else symbol(name) for name in panels], columns=4, shared_yaxes="all"
    )
    for (name, chosen), place in zip(panels.items(), places, strict=True):
        for k, variant in enumerate(variants):
            if own := [row for row in chosen if row.case.variant == variant]:
                figure.add_box(
                    x=[shown(row.value(name)) for row in own for _ in row.values],
                    y=np.concatenate([row.values for row in own]),
                    name=variant, legendgroup=variant, offsetgroup=variant, marker_color=PALETTE[k % len(PALETTE)],
                    boxmean=True, showlegend=len(variants) > 1 and variant not in {box.name for box in figure.data},
                    **place,
                )  # fmt: skip
        order = [shown(value) for value in sorted({row.value(name) for row in chosen})]
        figure.update_xaxes(type="category", categoryarray=order, **place)
        figure.add_hline(reference[0], line=_DOTTED, **place)
    return figure.update_layout(boxmode="group").update_yaxes(title="Best profit", tickformat=",~r", col=1)


def parameter_map(rows: Sequence[Summary], x: str, y: str) -> go.Figure:
    """A panel for each variant. A cell is the mean over any other varied parameters."""
    gaps: dict[str, dict[tuple[Any, Any], list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        gaps[row.case.variant][row.value(x), row.value(y)].append(row.gap)
    xs, ys = (sorted({row.value(name) for row in rows}) for name in (x, y))
    figure, places = _panels(list(gaps), columns=3)
    for cells, place in zip(gaps.values(), places, strict=True):
        figure.add_heatmap(
            x=list(map(shown, xs)), y=list(map(shown, ys)),
            z=[[np.mean(cells[a, b]) if (a, b) in cells else None for a in xs] for b in ys],
            texttemplate="%{z:.2f}", textfont_size=15, xgap=2, ygap=2, coloraxis="coloraxis", hoverongaps=False,
            hovertemplate=f"{symbol(x)}=%{{x}} {symbol(y)}=%{{y}}<br>gap %{{z:.3f}}%<extra></extra>", **place,
        )  # fmt: skip
    figure.update_xaxes(type="category", title=symbol(x), showgrid=False)
    figure.update_yaxes(type="category", title=symbol(y), showgrid=False)
    return figure.update_layout(coloraxis={"colorscale": f"{HEAT}_r", "colorbar_title": _GAP})


def trade_off(rows: Sequence[Summary], against: str) -> go.Figure:
    """The gap against one of TRADES. Each point carries its row's place in `rows` as customdata."""
    title, sign = TRADES[against]
    xs = [getattr(row, against) for row in rows]
    unbeaten = non_dominated([(sign * x, row.gap) for x, row in zip(xs, rows, strict=True)])
    front = sorted(np.flatnonzero(unbeaten).tolist(), key=lambda k: rows[k].gap)

    figure, _ = _panels([f"Gap against {against}"])
    figure.add_scatter(
        x=[xs[k] for k in front], y=[rows[k].gap for k in front], mode="lines+markers", name="non-dominated",
        line=_DOTTED, marker={"symbol": "circle-open", "size": 24, "line_width": 2}, hoverinfo="skip", legendrank=2000,
    )  # fmt: skip
    for v, variant in enumerate(dict.fromkeys(row.case.variant for row in rows)):
        own = [k for k, row in enumerate(rows) if row.case.variant == variant]
        figure.add_scatter(
            x=[xs[k] for k in own], y=[rows[k].gap for k in own], customdata=own, name=variant, mode="markers",
            marker={"size": 13, "color": PALETTE[v % len(PALETTE)], "symbol": _SHAPES[v % len(_SHAPES)]},
            hovertext=[_name(rows[k].case) for k in own],
            hovertemplate="%{hovertext}<br>gap %{y:.3f}%, at %{x:,.3~r}<br>Click to watch it<extra></extra>",
        )  # fmt: skip
    # Only the ends of the front are named. More names would collide, and hover has them all.
    for k, side, shift in zip(front[:1] + front[1:][-1:], (sign, -sign), (-22, 22), strict=False):
        figure.add_annotation(
            x=xs[k], y=rows[k].gap, text=_name(rows[k].case), showarrow=False, font_size=14,
            xanchor="right" if side > 0 else "left", xshift=12 * side, yshift=shift,
        )  # fmt: skip
    return figure.update_layout(dragmode=False, xaxis_title=title, yaxis_title=_GAP)


def attainment(shares: Mapping[Case, tuple[np.ndarray, np.ndarray]]) -> go.Figure:
    figure, _ = _panels([""])
    for case, line in _lines(list(shares)).items():
        x, y = shares[case]
        figure.add_scatter(x=x, y=y, name=_name(case), mode="lines", line=line | {"shape": "hv"}, showlegend=True)
    figure.update_layout(height=370).update_xaxes(title="Solutions built", tickformat=",")
    return figure.update_yaxes(title="Runs at the target", tickformat=".0%", range=(-0.02, 1.02))


def _panels(titles: Sequence[str], columns: int = 1, **options: Any) -> tuple[go.Figure, list[dict[str, int]]]:
    columns = min(columns, len(titles))
    rows = math.ceil(len(titles) / columns)
    spacing = {"vertical_spacing": 0.34 / rows, "horizontal_spacing": 0.03 if options else 0.09}
    figure = make_subplots(rows, columns, subplot_titles=[f"<b>{title}</b>" for title in titles], **spacing, **options)
    legend = {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0, "font_size": 14}
    styled(figure, height=max(440, 220 * rows), legend=legend)
    return figure, [{"row": k // columns + 1, "col": k % columns + 1} for k in range(len(titles))]


def _lines(cases: Sequence[Case]) -> dict[Case, dict[str, Any]]:
    variants = list(dict.fromkeys(case.variant for case in cases))
    return {
        case: {"color": PALETTE[k % len(PALETTE)], "dash": _DASHES[variants.index(case.variant) % 4], "width": 2.5}
        for k, case in enumerate(cases)
    }


def _name(case: Case) -> str:
    return in_plot(short(case.label, 80))


def _frame_profits(
    figure: go.Figure, place: Mapping[str, int], shown_curves: Iterable[MeanCurves], profit: float, name: str
) -> None:
    """The axis leaves out the climb of the first few cycles, which would flatten the differences at the end."""
    lows = ((curve.mean["best_value"] - curve.sd["best_value"])[len(curve.cycles) // 20] for curve in shown_curves)
    span = max(profit - min(lows, default=profit), profit / 1000) or 1
    figure.add_hline(profit, line=_DOTTED, annotation_text=name, annotation_position="top left", **place)
    figure.update_yaxes(tickformat=",~r", range=(profit - span, profit + span / 6), **place)

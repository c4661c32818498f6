"""Where a study's settings ended. Each has a colour and a place or a shape, so that none rests on colour alone."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.panels import DOTTED, best_title, colours, label, panels
from dashboard.figures.style import HEAT, PALETTE
from dashboard.wording.text import in_plot
from engine.display import listed
from engine.studies.parts import Effect
from engine.studies.plan import shown, symbol
from engine.studies.statistics import Summary, along, non_dominated

_SHAPES = ("circle", "diamond", "square", "triangle-up")
# A measure of Summary: its axis, and -1 if more of it is better.
TRADES = {"diversity": ("1 − similarity, over the run", -1), "effort": ("Solutions built until the best", 1)}
_GAP = "Mean gap (%)"


def boxes(rows: Sequence[Summary], varied: Sequence[str], reference: tuple[float, str]) -> go.Figure:
    """A box for each setting, if they are few. Otherwise a panel for each parameter that changes on its own."""
    groups = {name: chosen for name in varied if len(rows) > len(PALETTE) and (chosen := along(rows, name))}
    first, variants = rows[0].case, list(dict.fromkeys(row.case.variant for row in rows))
    if not groups:
        figure, _ = panels([""])
        for k, (row, colour) in enumerate(zip(rows, colours([row.case for row in rows]), strict=True)):
            figure.add_box(x=row.values, y0=k, name=label(row.case), marker_color=colour, boxmean=True, orientation="h")
        figure.add_vline(reference[0], line=DOTTED, annotation_text=reference[1], annotation_position="top")
        names = [in_plot("\n".join(textwrap.wrap(row.case.label, 34))).replace("\n", "<br>") for row in rows]
        figure.update_yaxes(tickvals=list(range(len(rows))), ticktext=names, autorange="reversed", showgrid=False)
        figure.update_layout(showlegend=False, height=max(300, 100 + 45 * len(rows)))
        return figure.update_xaxes(title=best_title(first), tickformat=",~r", showgrid=True)

    parameters = first.settings.kind.parameters
    titles = []
    for name, chosen in groups.items():
        title = parameters[name].label if len(groups) < 3 else symbol(name)
        if pooled := _pooled_over(chosen, name):
            title += f"<br>pooled over {listed(pooled)}"
        titles.append(title)
    figure, places = panels(titles, columns=4, shared_yaxes="all")
    figure.update_layout(margin_t=50)
    for (name, chosen), place in zip(groups.items(), places, strict=True):
        for k, variant in enumerate(variants):
            if own := [row for row in chosen if row.case.variant == variant]:
                figure.add_box(
                    x=[_tick(row.value(name)) for row in own for _ in row.values],
                    y=np.concatenate([row.values for row in own]),
                    name=variant, legendgroup=variant, offsetgroup=variant, marker_color=PALETTE[k % len(PALETTE)],
                    boxmean=True, showlegend=len(variants) > 1 and variant not in {box.name for box in figure.data},
                    **place,
                )  # fmt: skip
        order = [_tick(value) for value in sorted({row.value(name) for row in chosen})]
        figure.update_xaxes(type="category", categoryarray=order, **place)
        figure.add_hline(reference[0], line=DOTTED, **place)
    return figure.update_layout(boxmode="group").update_yaxes(title=best_title(first), tickformat=",~r", col=1)


def _pooled_over(rows: Sequence[Summary], name: str) -> list[str]:
    """What else differs between the settings that share a box in that parameter's panel."""
    in_a_box = defaultdict(list)
    for row in rows:
        in_a_box[row.case.variant, row.value(name)].append(row)
    shared = [box for box in in_a_box.values() if len(box) > 1]
    varied = dict.fromkeys(other for box in shared for row in box for other in row.case.varied)
    differing = [other for other in varied if any(len({row.value(other) for row in box}) > 1 for box in shared)]
    if shared and not differing:
        return ["several settings"]
    return [symbol(other) for other in differing]


def parts(effects: Sequence[Effect]) -> go.Figure:
    """A box of gaps for the whole variant, and one for each part that was switched off."""
    figure, _ = panels([""])
    for effect in effects:
        colour = PALETTE[bool(effect.part)]
        figure.add_box(x=effect.gaps, name=effect.name, marker_color=colour, boxmean=True, orientation="h")
    figure.add_vline(effects[0].gap, line=DOTTED)
    figure.update_yaxes(autorange="reversed", showgrid=False)
    figure.update_layout(showlegend=False, height=100 + 32 * len(effects), margin_t=10)
    return figure.update_xaxes(
        title=f"Gap from the {effects[0].gap_from}, in % (lower is better)", rangemode="tozero", showgrid=True
    )


def parameter_map(rows: Sequence[Summary], x: str, y: str) -> go.Figure:
    """A panel for each variant. A cell is the mean over any other varied parameters."""
    gaps: dict[str, dict[tuple[Any, Any], list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        gaps[row.case.variant][row.value(x), row.value(y)].append(row.gap)
    xs, ys = (sorted({row.value(name) for row in rows}) for name in (x, y))
    figure, places = panels(list(gaps), columns=3)
    for cells, place in zip(gaps.values(), places, strict=True):
        figure.add_heatmap(
            x=list(map(_tick, xs)), y=list(map(_tick, ys)),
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
    xs, ys = np.array([(getattr(row, against), row.gap) for row in rows]).T
    ringed = non_dominated(list(zip(sign * xs, ys, strict=True)))
    front = sorted((k for k in range(len(rows)) if ringed[k]), key=lambda k: ys[k])
    figure, _ = panels([f"Gap against {against}"])
    figure.add_scatter(
        x=xs[front], y=ys[front], mode="lines+markers", name="non-dominated", line=DOTTED, hoverinfo="skip",
        marker={"symbol": "circle-open", "size": 24, "line_width": 2}, legendrank=2000,
    )  # fmt: skip

    # The legend names each setting, or each variant where colours run out. In the plot there is room only for letters.
    few = len(rows) <= len(PALETTE)
    groups = defaultdict(list)
    for k, row in enumerate(rows):
        groups[(k, label(row.case, 52)) if few else (0, row.case.variant)].append(k)
    shades = colours([rows[own[0]].case for own in groups.values()])
    for g, ((_, name), own) in enumerate(groups.items()):
        figure.add_scatter(
            x=xs[own].tolist(), y=ys[own].tolist(), customdata=own, name=name, mode="markers",
            marker={"size": 13, "color": shades[g], "symbol": _SHAPES[g % len(_SHAPES)]},
            hovertext=[label(rows[k].case) for k in own],
            hovertemplate="%{hovertext}<br>gap %{y:.3f}%, at %{x:,.3~r}<br>Click to watch it<extra></extra>",
        )  # fmt: skip
    x_range, y_range = _range(xs), _range(ys)
    names = {k: row.case.name for k, row in enumerate(rows) if row.case.name}
    names = names if few else {k: label(rows[k].case, 30) for k in (front[0], front[-1])}
    across, up = (xs - x_range[0]) / np.ptp(x_range), (ys - y_range[0]) / np.ptp(y_range)
    for k, text in _clear_of_each_other(names, across, up, few).items():
        # Placed on the paper and not on the axes, which would stretch to hold the text.
        figure.add_annotation(
            x=across[k], y=up[k], xref="x domain", yref="y domain", text=text, showarrow=False, font_size=15,
            xanchor="center" if few else "left" if across[k] < 0.5 else "right", yanchor="bottom", yshift=12,
        )  # fmt: skip
    figure.update_traces(cliponaxis=False).update_layout(dragmode=False, legend_orientation="h")
    return figure.update_xaxes(title=title, range=x_range).update_yaxes(title=_GAP, range=y_range)


def _tick(value: Any) -> str:
    return in_plot(shown(value))  # it may be the name of a user's function


def _range(values: np.ndarray) -> tuple[float, float]:
    """With a margin, but never below zero."""
    margin = 0.15 * (np.ptp(values) or values.max() or 1)
    return max(values.min() - margin, 0), values.max() + margin


def _clear_of_each_other(names: dict[int, str], across: np.ndarray, up: np.ndarray, letters: bool) -> dict[int, str]:
    """Points that lie close together share one label. `across` and `up` are their places, from 0 to 1."""
    kept: dict[int, str] = {}
    for k in sorted(names, key=lambda k: -up[k]):
        near = (j for j in kept if abs(up[j] - up[k]) < 0.12 and (not letters or abs(across[j] - across[k]) < 0.12))
        if (other := next(near, None)) is None:
            kept[k] = in_plot(names[k]) if letters else names[k]
        elif letters:
            kept[other] += f", {in_plot(names[k])}"
    return kept

"""Where a study's settings ended. Each has a colour and a place, so that none rests on colour alone."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.panels import DOTTED, best_title, colours, label, panels
from dashboard.figures.style import PALETTE
from dashboard.wording.text import in_plot
from engine.display import counted, listed
from engine.studies.parts import Effect
from engine.studies.plan import shown, symbol
from engine.studies.statistics import Summary, along


def boxes(rows: Sequence[Summary], varied: Sequence[str], reference: tuple[float, str]) -> go.Figure:
    """A box for each setting, if they are few. Otherwise a panel for each parameter that changes on its own."""
    failures = sum(row.failures for row in rows)
    if failures:
        found = [replace(row, values=row.values[np.isfinite(row.values)]) for row in rows]
        note = f"Left out: {counted(failures, 'run')} that found no {rows[0].case.settings.kind.words.solution}"
        corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "xanchor": "right", "yanchor": "bottom"}
        return boxes(found, varied, reference).add_annotation(text=note, showarrow=False, **corner)
    groups = {name: chosen for name in varied if len(rows) > len(PALETTE) and (chosen := along(rows, name))}
    first = rows[0].case
    variants = list(dict.fromkeys(row.case.variant for row in rows))
    if not groups:
        figure = box_for_each(rows)
        if reference[0] < np.inf:
            figure.add_vline(reference[0], line=DOTTED, annotation_text=reference[1], annotation_position="top")
        return figure.update_xaxes(title=best_title(first))

    titles = []
    for name, chosen in groups.items():
        title = chosen[0].case.settings.parameters[name].label if len(groups) < 3 else symbol(name)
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
        if reference[0] < np.inf:
            figure.add_hline(reference[0], line=DOTTED, **place)
    return figure.update_layout(boxmode="group").update_yaxes(title=best_title(first), tickformat=",~r", col=1)


def box_for_each(rows: Sequence[Summary]) -> go.Figure:
    """The rows' values as boxes, one below the other."""
    figure, _ = panels([""])
    for k, (row, colour) in enumerate(zip(rows, colours([row.case for row in rows]), strict=True)):
        figure.add_box(x=row.values, y0=k, name=label(row.case), marker_color=colour, boxmean=True, orientation="h")
    names = [in_plot("\n".join(textwrap.wrap(row.case.label, 34))).replace("\n", "<br>") for row in rows]
    figure.update_yaxes(tickvals=list(range(len(rows))), ticktext=names, autorange="reversed", showgrid=False)
    figure.update_layout(showlegend=False, height=max(300, 100 + 45 * len(rows)))
    return figure.update_xaxes(tickformat=",~r", showgrid=True)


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


def _tick(value: Any) -> str:
    return in_plot(shown(value))  # it may be the name of a user's function

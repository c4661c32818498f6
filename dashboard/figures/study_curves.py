"""How settings went over time. Each has a colour and a dash, so that none rests on colour alone."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.panels import DOTTED, best_title, colours, label, panels
from dashboard.figures.style import PALETTE
from dashboard.wording.text import in_plot
from engine.display import counted
from engine.measures.table import MEASURES
from engine.studies.curves import MeanCurves
from engine.studies.plan import Case
from engine.studies.statistics import Summary
from engine.studies.trial import ANTS_MEAN

X_AXES = {"cycles": "Cycle", "solutions": "Solutions built"}
_DASHES = ("solid", "dash", "dot", "dashdot")


def fair_axis(cases: Sequence[Case]) -> str:
    """Cycles compare like with like only if all colonies have as many ants."""
    return "cycles" if len({case.settings.ants for case in cases}) < 2 else "solutions"


def curves(
    shown: Sequence[tuple[Case, MeanCurves]],
    measures: Sequence[str],
    reference: tuple[float, str],
    x_axis: str,
    others: Sequence[Summary] = (),
    band: str = "sd",
) -> go.Figure:
    """A panel for each measure: means, each with a band for the spread. `x_axis` is one of X_AXES, `band` of BANDS.

    Of `others` only the end is known, so the mean of each is a level line in the panel of the best value.
    """
    cases = [case for case, _ in shown]
    figure, places = panels([_title(name, cases[0]) for name in measures], columns=2)
    for name, place in zip(measures, places, strict=True):
        for k, ((case, curve), line) in enumerate(zip(shown, line_styles(cases), strict=True)):
            known = ~np.isnan(curve.mean[name])
            x = curve.cycles[known]
            mean = curve.mean[name][known]
            low, high = (edge[known] for edge in curve.band(name, band))
            x = x * case.settings.ants if x_axis == "solutions" else x
            common = {"name": label(case), "legendgroup": str(k), "mode": "lines", **place}
            if (low < high).any():
                outline = {"x": np.r_[x, x[::-1]], "y": np.r_[high, low[::-1]], "fill": "toself"}
                figure.add_scatter(
                    **outline, **common, fillcolor=line["color"], opacity=0.15, line_width=0, hoverinfo="skip",
                    showlegend=False,
                )  # fmt: skip
            figure.add_scatter(x=x, y=mean, **common, line=line, showlegend=name == measures[0])
        if name == "best_value":
            _add_final_means(figure, place, others, len(shown))
            _frame_best(figure, place, shown, others, band, *reference)
        elif any(measure.name == name for measure in MEASURES):  # never negative, though a band may be
            figure.update_yaxes(autorangeoptions={"clipmin": 0}, tickformat=",~r", **place)
    for place in places[-2:]:
        figure.update_xaxes(title={"text": X_AXES[x_axis], "standoff": 4}, **place)
    figure.update_xaxes(tickformat=",~r").update_yaxes(hoverformat=",.6~r")
    return figure.update_layout(hovermode="x unified", legend_tracegroupgap=0)


def attainment(shares: Mapping[Case, tuple[np.ndarray, np.ndarray]]) -> go.Figure:
    figure, _ = panels([""])
    for (case, (x, y)), line in zip(shares.items(), line_styles(list(shares)), strict=True):
        figure.add_scatter(x=x, y=y, name=label(case), mode="lines", line=line | {"shape": "hv"}, showlegend=True)
    figure.update_layout(height=370).update_xaxes(title=X_AXES["solutions"], tickformat=",")
    return figure.update_yaxes(title="Runs at the target", tickformat=".0%", range=(-0.02, 1.02))


def _title(name: str, case: Case) -> str:
    titles = {measure.name: measure.worded(case.settings.kind.words)[0] for measure in MEASURES}
    titles[ANTS_MEAN] = f"Mean {case.settings.kind.words.value} of a cycle's ants"
    return best_title(case) if name == "best_value" else in_plot(titles.get(name, name))


def line_styles(cases: Sequence[Case]) -> list[dict[str, Any]]:
    """The dash tells the variant, or where there is only one, the setting."""
    variants = list(dict.fromkeys(case.variant for case in cases))
    dashes = [variants.index(case.variant) for case in cases] if len(variants) > 1 else range(len(cases))
    return [
        {"color": colour, "dash": _DASHES[dash % len(_DASHES)], "width": 2.5}
        for colour, dash in zip(colours(cases), dashes, strict=True)
    ]


def _add_final_means(figure: go.Figure, place: Mapping[str, int], others: Sequence[Summary], colours_used: int) -> None:
    for k, row in enumerate(others, colours_used):
        colour = PALETTE[k % len(PALETTE)]
        name = f"{label(row.case, 40)}: mean at the end of {counted(len(row.values), 'run')}"
        figure.add_hline(row.mean, line={"color": colour, "dash": "longdash"}, name=name, showlegend=True, **place)


def _frame_best(
    figure: go.Figure,
    place: Mapping[str, int],
    shown: Sequence[tuple[Case, MeanCurves]],
    others: Sequence[Summary],
    band: str,
    best: float,
    name: str,
) -> None:
    """The axis leaves out the leap of the first few cycles, which would flatten the differences at the end."""
    sign = -1 if shown[0][0].instance.minimize else 1
    framed = [row.mean for row in others]
    for _, curve in shown:
        for edge in curve.band("best_value", band):
            later = edge[len(curve.cycles) // 20 :]
            framed += later[np.isfinite(later)][:1].tolist()  # a line begins where every run has a solution
    if np.isnan([curve.mean["best_value"][-1] for _, curve in shown]).any():
        note = f"No line where a run found no {shown[0][0].settings.kind.words.solution}"
        figure.add_annotation(text=note, xref="x domain", yref="y domain", x=0.5, y=0.95, showarrow=False, **place)
    if not framed or best == np.inf:
        return
    span = max(1.05 * max(sign * (best - value) for value in framed), best / 1000) or 1
    low, high = sorted((best - sign * span, best + sign * span / 6))
    corner = "top left" if sign > 0 else "bottom left"
    figure.add_hline(best, line=DOTTED, annotation_text=name, annotation_position=corner, **place)
    figure.update_yaxes(tickformat=",~r", range=(max(low, 0), high), **place)

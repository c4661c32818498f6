"""How long a study's runs took: by setting, or against the size of the instances."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from dashboard.figures.panels import label, panels
from dashboard.figures.study import box_for_each
from dashboard.figures.study_curves import line_styles
from engine.problems.kinds import kind_of
from engine.studies.statistics import Summary

_TITLE = "Seconds for one run"
_LOGARITHMIC_FROM = 30  # times the smallest value


def by_setting(rows: Sequence[Summary]) -> go.Figure:
    figure = box_for_each([replace(row, values=row.times) for row in rows])
    return figure.update_xaxes(title=_TITLE, rangemode="tozero")


def by_size(rows: Sequence[Summary]) -> go.Figure:
    """A line for each setting. A point is the mean of all runs on instances of that size, and its bar their range."""
    times: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        times[row.case.label][row.case.instance.n].extend(row.times)
    cases = list({row.case.label: row.case for row in rows}.values())

    figure, _ = panels([""])
    all_means = []
    for case, line in zip(cases, line_styles(cases), strict=True):
        sizes = sorted(times[case.label])
        samples = [np.array(times[case.label][size]) for size in sizes]
        means = [sample.mean() for sample in samples]
        bars = {
            "array": [sample.max() - sample.mean() for sample in samples],
            "arrayminus": [sample.mean() - sample.min() for sample in samples],
        }
        figure.add_scatter(
            x=sizes, y=means, error_y=bars, name=label(case), mode="lines+markers", line=line, showlegend=True
        )
        all_means += means

    sizes = sorted({row.case.instance.n for row in rows})
    components = " or ".join(dict.fromkeys(kind_of(row.case.instance).words.components for row in rows))
    if max(all_means) > _LOGARITHMIC_FROM * min(all_means) > 0:
        figure.update_xaxes(title=f"Number of {components} (logarithmic)", type="log")
        figure.update_yaxes(title=f"{_TITLE} (logarithmic)", type="log", dtick="D2", tickformat=",~r")
    else:
        figure.update_xaxes(title=f"Number of {components}", rangemode="tozero")
        figure.update_yaxes(title=_TITLE, rangemode="tozero", tickformat=",~r")
    return figure.update_xaxes(tickvals=sizes if len(sizes) <= 10 else None, tickformat=",d")

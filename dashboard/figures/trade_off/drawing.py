"""All that the trade-off map shows at every budget, in JSON's types. live/static/trade_off.js only draws it.

Places run from 0 to 1, from the left and from the bottom. Cells are listed row after row, from the bottom row up.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from dashboard.figures.style import PALETTE
from dashboard.figures.trade_off import scales
from dashboard.wording import trade_off as wording
from dashboard.wording.text import short
from engine.colony.settings import Settings
from engine.measures.table import MEASURES, Measure
from engine.studies.plan import shown
from engine.studies.sweep import AVERAGED, Axis, Sweep
from engine.studies.trade_off import MapAtBudget, TradeOff

# In the order of the colonies A, B and C, so that a race of the three keeps the map's colours.
REGION_COLOURS = dict(zip(("diverse", "intense", "best"), PALETTE, strict=False))
_FALLS_WITH_INTENSITY = frozenset({"avg_distance"})
_LEAST_CONTRAST = 4  # a cell has the strongest colour only if its gap is at least so many times the smallest


@dataclass(frozen=True)
class _Shown:
    """A measure that has values, with its axes."""

    measure: Measure
    across: scales.AxisScale  # in the plot of the gap against it
    upwards: scales.AxisScale  # in its curves

    def in_digits(self, value: float) -> str:
        return "" if math.isnan(value) else format(value, ".2f" if self.measure.share else ".1f")


def describe(trade_off: TradeOff) -> dict[str, Any]:
    sweep = trade_off.sweep
    snapshots = trade_off.snapshots
    gap_curves = _gap_curves(trade_off)
    gap_scale = scales.gap_scale(np.array([*(snapshot.gaps for snapshot in snapshots), *gap_curves]))
    measures = _shown_measures(trade_off)
    return {
        "seeds": trade_off.runs.seeds,
        "colours": REGION_COLOURS,
        "rows": _axis(sweep, sweep.rows),
        "columns": _axis(sweep, sweep.columns),
        "cells": [wording.cell_in_words(sweep, cell) for cell in range(len(sweep.cases))],
        "unit": wording.budget_unit(sweep),
        "shift": wording.shift_in_words(trade_off),
        "gap": {
            "ticks": gap_scale.ticks(scales.round_gaps(gap_scale), 0.11),
            "curveTicks": gap_scale.ticks(scales.round_gaps(gap_scale), 0.25),
            "curves": _listed(gap_scale.places(gap_curves.T)),
        },
        "time": _time_axis(trade_off),
        "measures": [_measure(trade_off, one) for one in measures],
        "frames": [_frame(trade_off, snapshot, gap_scale, measures) for snapshot in snapshots],
    }


def live_marks(sweep: Sweep, colonies: Mapping[str, Settings]) -> list[dict[str, Any]]:
    """Where those colonies stand on the map. One that differs from its cells in any other way has no place there."""
    marks = []
    for letter, settings in colonies.items():
        if not is_swept(sweep, settings):
            continue
        x = _place_on(sweep.columns, settings.values[sweep.columns.name])
        y = _place_on(sweep.rows, settings.values[sweep.rows.name])
        if x is not None and y is not None:
            marks.append({"letter": letter, "x": x, "y": y})
    return marks


def is_swept(sweep: Sweep, settings: Settings) -> bool:
    """Whether these settings differ from the cells' only in the map's two parameters and in the budget."""
    cell = sweep.cases[0].settings
    free = {name: settings.values.get(name) for name in (sweep.rows.name, sweep.columns.name, "cycles")}
    return settings.in_use() | free == cell.in_use() | free


def _place_on(axis: Axis, value: Any) -> float | None:
    if value in axis.values:
        index = float(axis.values.index(value))
    elif axis.numeric and axis.values[0] < value < axis.values[-1]:
        index = float(np.interp(value, axis.values, range(len(axis.values))))
    else:
        return None
    return (index + 0.5) / len(axis.values)


def _gap_curves(trade_off: TradeOff) -> np.ndarray:
    """Indexed [budget, cell]. All are to the last reference, or a curve would rise when another run finds a record."""
    reference = trade_off.snapshots[-1].reference
    return 100 * abs(trade_off.runs.values - reference).mean(axis=2) / (abs(reference) or 1)


def _shown_measures(trade_off: TradeOff) -> list[_Shown]:
    shown_measures = []
    for measure in MEASURES:
        if measure.name not in trade_off.runs.measures:
            continue
        means = np.array([snapshot.measures[measure.name] for snapshot in trade_off.snapshots])
        if not np.isnan(means).all():
            across = scales.measure_scale(means, measure.name not in _FALLS_WITH_INTENSITY)
            levels = np.array([0, 1]) if measure.share else np.append(trade_off.runs.levels[measure.name], 0)
            shown_measures.append(_Shown(measure, across, scales.linear_scale(levels)))
    return shown_measures


def _axis(sweep: Sweep, axis: Axis) -> dict[str, Any]:
    return {
        "label": sweep.parameter(axis).label,
        "symbol": wording.axis_symbol(sweep, axis),
        "values": [short(shown(value), 14) for value in axis.values],
    }


def _time_axis(trade_off: TradeOff) -> dict[str, Any]:
    counts = np.array([wording.budget_count(trade_off.sweep, snapshot.budget) for snapshot in trade_off.snapshots])
    scale = scales.AxisScale(np.log, counts[0], max(counts[-1], 2 * counts[0]))
    powers = [10**power for power in range(len(str(counts[-1])))]
    return {"places": _listed(scale.places(counts)), "ticks": scale.ticks([*powers, counts[-1], counts[0]], 0.3)}


def _measure(trade_off: TradeOff, one: _Shown) -> dict[str, Any]:
    label, meaning = one.measure.worded(trade_off.sweep.cases[0].settings.kind.words)
    levels = trade_off.runs.levels[one.measure.name].mean(axis=2)
    return {
        "label": label,
        "title": f"{label}, averaged over the run" if one.measure.name in AVERAGED else label,
        "ends": [one.in_digits(one.across.start), one.in_digits(one.across.end)],
        "meaning": meaning[0].lower() + meaning[1:-1],
        "ticks": one.across.ticks(scales.round_values(one.across), 0.11),
        "curveTicks": one.upwards.ticks(scales.round_values(one.upwards), 0.4),
        "curves": _listed(one.upwards.places(levels.T)),
    }


def _frame(
    trade_off: TradeOff, snapshot: MapAtBudget, gap_scale: scales.AxisScale, measures: list[_Shown]
) -> dict[str, Any]:
    sweep = trade_off.sweep
    heights = gap_scale.places(snapshot.gaps)
    return {
        "budget": snapshot.budget,
        "count": f"{wording.budget_count(sweep, snapshot.budget):,}",
        "sentence": [phrase._asdict() for phrase in wording.sentence(trade_off, snapshot)],
        "meaning": wording.gap_meaning(sweep, snapshot),
        "gaps": [wording.gap_in_digits(gap) for gap in snapshot.gaps],
        "heights": _listed(heights),
        "regions": _regions(snapshot),
        "depths": _listed(_depths(snapshot.gaps)),
        "examples": snapshot.examples,
        "sides": _sides(sweep, snapshot),
        "measures": [_measure_frame(snapshot, one, heights) for one in measures],
    }


def _measure_frame(snapshot: MapAtBudget, one: _Shown, heights: np.ndarray) -> dict[str, Any]:
    values = snapshot.measures[one.measure.name]
    places = one.across.places(values)
    return {
        "texts": [one.in_digits(value) for value in values],
        "places": _listed(places),
        "depths": _listed((values - one.across.start) / (one.across.end - one.across.start)),
        "trend": _listed(scales.trend(places, heights)) if snapshot.examples else [],
    }


def _regions(snapshot: MapAtBudget) -> list[str]:
    """For each cell: "best", "close" to it, "diverse", "intense", or "plain" if the runs bear out none of these."""
    masks = snapshot.balance.regions._asdict() | {"close": snapshot.balance.close}
    return np.select(list(masks.values()), list(masks), "plain").tolist()


def _depths(gaps: np.ndarray) -> np.ndarray:
    """How strong each cell's colour is: 0 for the smallest gaps, and 1 for one that is many times as large."""
    if not (gaps > 0).any():
        return gaps * 0
    worst = np.nanmax(gaps)
    good = max(np.nanquantile(gaps, 0.1), worst / 100)  # not the smallest, or one lucky run would flatten all others
    return np.log(np.maximum(gaps, good) / good) / math.log(max(worst / good, _LEAST_CONTRAST))


def _sides(sweep: Sweep, snapshot: MapAtBudget) -> list[dict[str, Any]]:
    """The words for each failure, and the corner of the map that lies nearest to it."""
    regions = snapshot.balance.regions._asdict()
    middles = {side: sweep.places[regions[side]].mean(axis=0) for side in wording.SIDE_TITLES if regions[side].any()}
    sides = []
    for side, middle in middles.items():
        others = [other for name, other in middles.items() if name != side]
        rest = others[0] if others else sweep.places[~regions[side]].mean(axis=0)
        row_offset, column_offset = middle - rest
        above = bool(row_offset > 0 or (row_offset == 0 and side == "intense"))
        right = bool(column_offset > 0)
        fills_its_corner = regions[side].reshape(sweep.shape)[-1 if above else 0, -1 if right else 0]
        sides.append(
            {
                "region": side,
                "title": wording.side_title(side, None if fills_its_corner else int(regions[side].sum())),
                "detail": wording.side_in_words(sweep, snapshot, side),
                "above": above,
                "right": right,
            }
        )
    return sides


def _listed(values: np.ndarray) -> list[Any]:
    """JSON has no NaN, so a missing value is None."""
    return np.where(np.isnan(values), None, values.round(3)).tolist()  # type: ignore[call-overload]

"""The heatmaps' part of a frame, and their words."""

from typing import Any

import numpy as np

from dashboard.arrays import packed
from dashboard.figures.heatmap import Heatmap, axis_names
from dashboard.live.scenes.guidance import has_trails
from dashboard.problems.depiction import Depiction
from dashboard.wording.text import short
from engine.colony.settings import Settings
from engine.colony.state import Cycle

_MOST_ROW_NAMES = 20
_BLANK = 255  # the shade of an item that a core has fixed, whose trail is NaN


def heat_words(settings: Settings) -> dict[str, Any]:
    """What a row and a column of a colony's heatmap are, what it means, and what joins the two names of a cell."""
    rows, columns = axis_names(settings)
    trails = settings.rules.trails
    one = settings.kind.words.component
    if trails.in_a_table:
        meaning = f"A cell is the trail on one {columns} of one {rows}."
    elif trails.on_components:
        meaning = f"A row is one {one}'s trail, cycle by cycle."
    elif trails.on_pairs:
        meaning = f"A cell is the trail on a pair of {settings.kind.words.components}."
    else:
        meaning = f"A cell is the trail from one {one} to the next."
    return {
        "rows": rows,
        "columns": columns,
        "meaning": f"{meaning} Bright is strong.",
        "joint": "with" if trails.on_pairs else "→",
        "square": not trails.on_components,
    }


def heat(depiction: Depiction, settings: Settings, heatmap: Heatmap, cycle: Cycle, width: int) -> dict[str, Any]:
    """`width` is the number of columns at the end of the run, for trails on items."""
    shown = len(heatmap.items)
    words = depiction.words
    note = depiction.heatmap_order
    if len(cycle.memory.core.items) < depiction.n:
        note += " Grey: outside the core."
    elif heatmap.options is not None:
        for count, whole, word in zip(heatmap.values.shape, cycle.memory.trails.shape, heatmap.axes, strict=True):
            if count < whole:
                note += f" {count} of {whole:,} {word}s."
    elif shown < depiction.n:
        note += f" {shown} of {depiction.n:,} {words.components}."
    shades = np.fmin(heatmap.shades() * (_BLANK - 1), _BLANK)
    if not cycle.number:
        note = "The trails as they start: nothing is learnt yet."
    return {
        "shape": heatmap.values.shape,
        "shades": packed(shades, "u1"),
        "names": _names(depiction, heatmap) if shown <= _MOST_ROW_NAMES else [],
        "inBest": heatmap.in_best,
        "width": None if heatmap.cycles is None else width,
        "scale": heatmap.scale_labels(),
        "note": note,
        "idle": not has_trails(settings),
    }


def hover(depiction: Depiction, heatmap: Heatmap) -> dict[str, Any]:
    return {
        "values": packed(heatmap.values, "<f4"),
        "names": _names(depiction, heatmap),
        "cycles": None if heatmap.cycles is None else heatmap.cycles.tolist(),
        "columns": None if heatmap.options is None else [f"{heatmap.axes[1]} {option}" for option in heatmap.options],
    }


def _names(depiction: Depiction, heatmap: Heatmap) -> list[str]:
    return [short(name) for name in heatmap.row_names(depiction)]

"""Trails as the picture draws them: a glow on components and lines between them, thinned where they are many."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.figures.names import is_symmetric
from dashboard.live.arrays import packed
from dashboard.live.scenes.depiction import Depiction
from dashboard.live.scenes.guidance import has_trails
from engine.colony.settings import Settings
from engine.colony.state import Core

_MOST_GLOWS = 300
_VISIBLE = 0.02  # of the strongest trail


def drawn_trails(
    depiction: Depiction, settings: Settings, core: Core, stages: Sequence[np.ndarray]
) -> list[dict[str, Any]]:
    """The same trails at each stage, on one scale, so that the browser can blend one into the next.

    Where they are thinned, the weakest level is left out too: the rest are drawn by their lead over it.
    """
    if not has_trails(settings):
        return [{"notes": ["No pheromone is laid, so nothing is learnt."]} for _ in stages]
    n = depiction.n
    drawn: list[dict[str, Any]] = [{"notes": []} for _ in stages]
    if not depiction.is_tour:  # trails outside a core guide nobody
        sums = [trails if trails.ndim == 1 else trails.sum(axis=0) for trails in stages]
        drawn = glows(n, core.items, [trails[core.items] for trails in sums])
    if stages[0].ndim == 2:
        symmetric = is_symmetric(depiction.instance, settings)
        thinned = n * (n - 1) // (1 + symmetric) > depiction.most_lines
        top, floors = _scale(stages, thinned)
        visible = [trails > floor + _VISIBLE * top for trails, floor in zip(stages, floors, strict=True)]
        cells = np.flatnonzero(np.logical_or.reduce(visible) if visible[1:] else visible[0])
        starts, ends = np.divmod(cells, n)
        cells = cells[starts < ends if symmetric else starts != ends]
        leads = [(trails.ravel()[cells] - floor) / top for trails, floor in zip(stages, floors, strict=True)]
        kept = _strongest(leads, cells, depiction.most_lines)
        starts, ends = np.divmod(cells[kept], n)
        for stage, lead in zip(drawn, leads, strict=True):
            stage |= {"from": packed(starts, "<u2"), "to": packed(ends, "<u2")}
            stage["strength"] = packed(255 * lead[kept], "u1")
            stage["notes"] += [f"Only the {depiction.most_lines:,} strongest lines are drawn."] * thinned
    return drawn


def glows(n: int, components: np.ndarray, stages: Sequence[np.ndarray]) -> list[dict[str, Any]]:
    """For each stage, the glows of all n components. A stage has a trail for each of `components`."""
    thinned = len(components) > _MOST_GLOWS
    top, floors = _scale(stages, thinned)
    leads = [(trails - floor) / top for trails, floor in zip(stages, floors, strict=True)]
    kept, note = _strongest(leads, components, _MOST_GLOWS), f"Only the {_MOST_GLOWS} strongest glows are drawn."
    return [
        {"glow": packed(np.bincount(components[kept], 255 * lead[kept], n), "u1"), "notes": [note] * thinned}
        for lead in leads
    ]


def _scale(stages: Sequence[np.ndarray], thinned: bool) -> tuple[float, list[float]]:
    """The trail that is drawn at full strength, and for each stage the trail that is drawn as nothing."""
    return max(trails.max() for trails in stages) or 1.0, [trails.min() if thinned else 0.0 for trails in stages]


def _strongest(leads: list[np.ndarray], numbers: np.ndarray, most: int) -> np.ndarray:
    """Their places in `leads`. A fixed shuffle of `numbers` settles ties, so that the choice is even and steady."""
    if len(numbers) <= most:
        return np.arange(len(numbers))
    return np.argpartition(np.maximum.reduce(leads) + numbers * 40503 % 65536 * 1e-12, -most)[-most:]

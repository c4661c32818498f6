"""Trails as the picture draws them: a glow on components and lines between them, thinned where they are many."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from dashboard.arrays import packed
from dashboard.figures.heatmap import Scale
from dashboard.live.scenes.guidance import has_trails
from dashboard.problems.depiction import Depiction
from engine.colony.settings import Settings
from engine.colony.state import Core, Cycle, Memory

_MOST_GLOWS = 300
_VISIBLE = 0.02  # of full strength
_ABOUT_EQUAL = 2  # the most by which the strongest trail may then be likelier than the weakest

Strength = Callable[[np.ndarray], np.ndarray]  # how boldly each of these trails is drawn, from 0 to 1


def on_scale(scale: Scale) -> Strength:
    """As the heatmap shades them. The square makes up for the eye, which reads a large faint disc as strong."""
    return lambda trails: scale.shades(trails) ** 2


def in_proportion(top: float) -> Strength:
    """For a close look, in which a trail that halves should be seen to halve. `top` is drawn at full strength."""
    return lambda trails: np.minimum(trails / (top or 1.0), 1)


def full_trail(memory: Memory, stages: Sequence[np.ndarray]) -> float:
    """The trail that a close look draws at full strength. Trails that have all died away are far below it."""
    ceiling = memory.bounds.high if memory.bounds.high < math.inf else memory.starting_trail
    return max(ceiling, *(float(trails.max()) for trails in stages))


def drawn_trails(
    depiction: Depiction, settings: Settings, core: Core, stages: Sequence[np.ndarray], strength: Strength
) -> list[dict[str, Any]]:
    """The same trails at each stage, so that the browser can blend one into the next.

    Where they are too many to draw, the weakest trail becomes a `wash` over the whole picture, and only those with
    the greatest lead over it are drawn.
    """
    if not has_trails(settings):
        return [{"notes": ["No pheromone is laid, so nothing is learnt."]} for _ in stages]
    stages = [settings.rules.trails.by_component(trails) for trails in stages]
    drawn: list[dict[str, Any]] = [{"notes": []} for _ in stages]
    if depiction.has_glows:
        strongest = [trails if trails.ndim == 1 else trails.max(axis=0) for trails in stages]
        in_core = [trails[core.items] for trails in strongest]  # trails outside a core guide nobody
        drawn = glows(depiction.n, core.items, in_core, strength)
    if stages[0].ndim == 2:
        for stage, lines in zip(drawn, _lines(depiction, settings, stages, strength), strict=True):
            lines["notes"] = stage["notes"] + lines["notes"]
            if depiction.has_glows:  # the glows show the level
                del lines["wash"]
            stage |= lines
    return drawn


def glows(n: int, components: np.ndarray, stages: Sequence[np.ndarray], strength: Strength) -> list[dict[str, Any]]:
    """For each stage, the glows of all n components. A stage has a trail for each of `components`."""
    thinned = len(components) > _MOST_GLOWS
    strengths = [strength(trails) for trails in stages]
    washes = [float(each.min()) if thinned else 0.0 for each in strengths]
    leads = [each - wash for each, wash in zip(strengths, washes, strict=True)]
    kept = _strongest(leads, components, _MOST_GLOWS)
    return [
        {
            "glow": packed(np.bincount(components[kept], 255 * lead[kept], n), "u1"),
            "wash": wash,
            "notes": [f"Only the {_MOST_GLOWS} strongest glows are drawn."] if thinned else [],
        }
        for lead, wash in zip(leads, washes, strict=True)
    ]


def _lines(
    depiction: Depiction, settings: Settings, stages: Sequence[np.ndarray], strength: Strength
) -> list[dict[str, Any]]:
    n = depiction.n
    symmetric = settings.rules.trails.is_symmetric(depiction.instance)
    thinned = depiction.steps // (2 if symmetric else 1) > depiction.most_lines
    floors = [_off_diagonal(trails).min() if thinned else 0.0 for trails in stages]
    above = [trails > floor for trails, floor in zip(stages, floors, strict=True)]
    cells = np.flatnonzero(np.logical_or.reduce(above) if len(above) > 1 else above[0])
    starts, ends = np.divmod(cells, n)
    cells = cells[(starts < ends if symmetric else starts != ends) & depiction.can_step(starts, ends)]
    cells = cells[_strongest([trails.ravel()[cells] for trails in stages], cells, depiction.most_lines)]

    washes = [float(strength(np.array(floor))) if thinned else 0.0 for floor in floors]
    leads = [strength(trails.ravel()[cells]) - wash for trails, wash in zip(stages, washes, strict=True)]
    visible = np.maximum.reduce(leads) > _VISIBLE
    starts, ends = np.divmod(cells[visible], n)
    return [
        {
            "from": packed(starts, "<u2"),
            "to": packed(ends, "<u2"),
            "strength": packed(255 * lead[visible], "u1"),
            "wash": wash,
            "notes": [f"Only the {depiction.most_lines:,} strongest lines are drawn."] if thinned else [],
        }
        for lead, wash in zip(leads, washes, strict=True)
    ]


def _strongest(stages: list[np.ndarray], numbers: np.ndarray, most: int) -> np.ndarray:
    """Their places in `stages`. A fixed shuffle of `numbers` settles ties, so that the choice is even and steady."""
    if len(numbers) <= most:
        return np.arange(len(numbers))
    shuffle = numbers * 40503 % 65536
    return np.argpartition(np.maximum.reduce(stages) * (1 + shuffle * 1e-12), -most)[-most:]


def _off_diagonal(matrix: np.ndarray) -> np.ndarray:
    """A view of all cells but those from a component to itself, which are no trails."""
    n = len(matrix)
    return matrix.ravel()[1:].reshape(n - 1, n + 1)[:, :-1] if n > 1 else matrix


def evenness(settings: Settings, cycle: Cycle, scale: Scale) -> str:
    """Where all trails are about equal, a sentence that says so and gives their level. Else nothing."""
    memory = cycle.memory
    trails = settings.rules.trails.by_component(memory.trails)
    items = memory.core.items
    if not has_trails(settings) or len(items) < 2:
        return ""
    if len(items) < len(trails):
        trails = trails[items] if trails.ndim == 1 else trails[np.ix_(items, items)]
    if trails.ndim == 2:
        trails = _off_diagonal(trails)
    weakest = float(trails.min())
    strongest = float(trails.max())
    if strongest > weakest * _ABOUT_EQUAL ** (1 / max(settings.alpha, 1)):
        return ""
    equal = "equal" if strongest == weakest else "about equal"
    return f"All trails are {equal}, {_level(weakest, strongest, memory, scale)}."


def _level(weakest: float, strongest: float, memory: Memory, scale: Scale) -> str:
    bounds = memory.bounds
    at = "at" if strongest == weakest else "near"
    if weakest * _ABOUT_EQUAL >= bounds.high and strongest >= (bounds.low + bounds.high) / 2:
        return f"{at} τmax ({bounds.high:.2g})"
    if strongest <= bounds.low * _ABOUT_EQUAL and bounds.low > 0:
        return f"{at} τmin ({bounds.low:.2g})"
    if strongest < scale.high / 1000:
        return f"and have died away to {strongest:.2g}"
    return f"{at} {(weakest + strongest) / 2:.2g}"

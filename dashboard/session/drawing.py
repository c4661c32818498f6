"""Cities as the visitor adds, moves and removes them on a map."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from dashboard.session.instance_editor import InstanceEditor
from engine import InputError
from engine.problems.tour.cities import Cities
from engine.problems.tour.distances import METRICS
from engine.problems.tour.generate import SIDE
from engine.problems.tour.kind import TOUR

Place = tuple[int | None, float, float]  # which of the first cities it is, if any, and where it is drawn


@dataclass
class Drawing:
    """Every edit counts from `first`, the cities that the map began with, so a city left alone keeps its digits."""

    first: Cities | None  # None for an empty map
    places: list[Place]

    @classmethod
    def of(cls, cities: Cities | None) -> "Drawing":
        return cls(cities, [(k, x, y) for k, (x, y) in enumerate(cities.positions.tolist() if cities else ())])

    @property
    def movable(self) -> bool:
        """Whether a place on the map gives distances. Cities from a table of distances can only be removed."""
        return not self.first or self.first.metric is not None

    @property
    def extent(self) -> list[float]:
        """The least x and y, and the greatest."""
        if not self.first:
            return [0, 0, 1.6 * SIDE, SIDE]
        return [*self.first.positions.min(axis=0).tolist(), *self.first.positions.max(axis=0).tolist()]

    @property
    def names(self) -> Sequence[str]:
        """Those of the first cities, unless they are only numbered."""
        names = self.first.city_names if self.first else ()
        return () if all(name == f"city {k}" for k, name in enumerate(names)) else names

    def cities(self) -> Cities | None:
        """The cities as they now stand, or None while they are too few for a tour."""
        first = self.first
        if len(self.places) < 2:
            return None
        if not first:
            return Cities([place[1:] for place in self.places], name="drawn")
        if self.places == Drawing.of(first).places:
            return first
        kept = [origin for origin, _, _ in self.places if origin is not None]
        fresh = (name for k in count(first.n) if (name := f"city {k}") not in self.names)
        names = [next(fresh) if k is None else self.names[k] for k, _, _ in self.places] if self.names else None
        numbers: dict[str, Any]
        if self.movable:
            numbers = {"points": [self._point(first, *place) for place in self.places], "metric": first.metric}
        elif len(kept) == len(self.places):
            points = None if first.points is None else first.points[kept]
            numbers = {"points": points, "distances": first.distances[np.ix_(kept, kept)]}
        else:
            raise InputError("These distances come from a table, so a new city would have none.")
        name = first.name.removesuffix(" (edited)") + " (edited)"
        return Cities(**numbers, name=name, city_names=names, warn=False)

    @staticmethod
    def _point(first: Cities, origin: int | None, x: float, y: float) -> Sequence[float]:
        """The inverse of `Cities.positions`."""
        assert first.points is not None and first.metric
        if origin is not None and [x, y] == first.positions[origin].tolist():
            return first.points[origin].tolist()
        if not METRICS[first.metric].on_globe:
            return x, y
        narrowing = max(np.cos(np.radians(first.positions[:, 1].mean())), 0.1)
        degrees = np.array([np.clip(y, -90, 90), (x / narrowing + 180) % 360 - 180])
        whole = np.trunc(degrees)
        return (whole + 0.6 * (degrees - whole) if first.metric == "GEO" else degrees).round(6).tolist()


def drawing_of(editor: InstanceEditor) -> Drawing:
    """The map of the cities that the editor shows."""
    if editor.work is None:
        editor.work = Drawing.of(editor.instance)
    return editor.work


def clear_map(editor: InstanceEditor) -> None:
    """An empty map to draw on."""
    editor.start_blank(TOUR.name, Drawing.of(None))


def draw(editor: InstanceEditor, places: list[Place]) -> None:
    """Take the cities as they now stand on the map. If they are refused, the map goes back."""
    drawing = Drawing(drawing_of(editor).first, places)
    try:
        if cities := drawing.cities():
            editor.take_edit(cities)
    except InputError:
        editor.version += 1
        raise
    editor.close()
    editor.work = drawing

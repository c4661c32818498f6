"""How a tour is shown: the cities on their map."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from dashboard.problems.depiction import Cell, Depiction, Key, counted
from engine import Cities, library
from engine.colony.kind import ProblemKind
from engine.colony.settings import Settings
from engine.colony.state import Solution

if TYPE_CHECKING:
    import plotly.graph_objects as go


class TourDepiction(Depiction):
    shape = "loop"
    good = "short"
    picked_swatch = "walk"
    none_left = "Every city is visited, and the way leads home"

    def __init__(self, instance: Cities) -> None:
        super().__init__(instance)
        self.most_lines = min(max(300, 3 * self.n), max(1200, self.n))

    @classmethod
    def stand_in(cls, kind: ProblemKind) -> Cities:
        return library.by_name("towns-50")

    @cached_property
    def names(self) -> Sequence[str]:
        return self.instance.city_names

    def capped_sizes(self) -> list[tuple[int, str, str]]:
        return [(self.n, "cities", "cities")]

    def task(self) -> str:
        return f"Find the shortest tour that visits all {self.n:,} cities and comes home."

    def places(self) -> np.ndarray:
        return self.instance.positions

    def ground(self) -> dict[str, Any]:
        ground = super().ground()
        if self.instance.metric is None:
            ground["notes"].append(self.instance.positions_note)
        if not self.instance.symmetric:
            ground["notes"].append("A way back may have another length, and has a trail of its own.")
        ground["oneWay"] = not self.instance.symmetric
        ground["names"] = [name.removeprefix("city ") for name in ground["names"]]
        return ground

    def facts(self, picks: Sequence[int], candidates: np.ndarray) -> list[tuple[int, str]]:
        """The nearest first."""
        if not len(picks):
            return super().facts(picks, candidates)
        away = self.instance.distances[picks[-1]]
        nearest = sorted(candidates.tolist(), key=away.__getitem__)
        return [(city, f"{self.amount(away[city])} away") for city in nearest]

    def value(self, picks: Sequence[int], complete: bool) -> float:
        return self.instance.length(picks) if complete else float(self.instance.distances[picks[:-1], picks[1:]].sum())

    def on_offer(self, count: int, picks: Sequence[int]) -> str:
        if not len(picks):
            return "A tour can start in any city."
        cities = counted(count, "city", "cities")
        unvisited = self.n - len(picks)
        if count < unvisited:
            return f"Of {unvisited:,} unvisited cities, the ant looks at the nearest {count:,}."
        return f"{cities} {'is' if count == 1 else 'are'} still to visit."

    def partial(self, solution: Any, fixed: Sequence[int] = ()) -> dict[str, Any]:
        return {}

    def partial_keys(self, who: str) -> list[Key]:
        return [("walk", f"walked by {who}")]

    def change(self, built: list[int], improved: list[int]) -> tuple[list[Any], str]:
        kept = {*pairwise([*improved, improved[0]])}
        if self.instance.symmetric:
            kept |= {(end, start) for start, end in kept}
        dropped = [edge for edge in pairwise([*built, built[0]]) if edge not in kept]
        return dropped, f"replaces {counted(len(dropped), 'edge')} (dashed)"

    def heatmap_rows(
        self, settings: Settings, ranked: np.ndarray, sample: np.ndarray, best: Solution | None
    ) -> tuple[np.ndarray, int]:
        """The best tour from city 0, so that a better tour moves the rows as little as it can."""
        tour = _from_the_first_city(best.row) if best else ranked
        return tour[: len(sample)], 0

    @property
    def heatmap_order(self) -> str:
        return "Cities in the best tour's order."

    def distances(self, solutions: np.ndarray, best: np.ndarray) -> np.ndarray:
        """In edges."""
        following = np.empty(self.n, int)
        following[best] = np.roll(best, -1)
        ends = np.roll(solutions, -1, axis=1)
        shared = following[solutions] == ends
        if self.instance.symmetric:
            shared |= following[ends] == solutions
        return 2 * (~shared).sum(axis=1)

    def details(self, picks: Sequence[int]) -> dict[str, str]:
        return super().details(_from_the_first_city(np.array(picks)).tolist())

    def draw_solution(self, figure: "go.Figure", cell: Cell, picks: list[int], colour: str, grey: str) -> None:
        cities = self.instance
        x, y = cities.positions[[*picks, picks[0]]].T
        arrows = {"symbol": "arrow", "angleref": "previous", "size": 14, "standoff": 5}  # where the direction matters
        figure.add_scatter(
            x=x, y=y, mode="lines" if cities.symmetric else "lines+markers", line_color=colour, marker=arrows,
            hoverinfo="skip", showlegend=False, **cell,
        )  # fmt: skip
        marker = {"color": "#31333f", "size": 7 if self.n <= 200 else 3}
        figure.add_scatter(x=x[:-1], y=y[:-1], marker=marker, showlegend=False, **self.named_points(picks), **cell)
        bare = {"showticklabels": False, "showgrid": False}
        figure.update_xaxes(bare, title="" if cities.metric else "Positions only suggest the distances", **cell)
        figure.update_yaxes(bare, scaleanchor=figure.data[-1].xaxis, **cell)


def _from_the_first_city(tour: np.ndarray) -> np.ndarray:
    return np.roll(tour, -tour.argmin())

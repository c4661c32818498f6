"""How a tour is shown: the cities on their map."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from dashboard.arrays import packed
from dashboard.problems.depiction import Cell, Depiction, Key, counted
from engine import Cities, library
from engine.colony.kind import ProblemKind
from engine.colony.settings import Settings
from engine.colony.state import Solution

if TYPE_CHECKING:
    import plotly.graph_objects as go

_MOST_ROADS = 3_000  # that are drawn


class TourDepiction(Depiction):
    shape = "loop"
    good = "short"
    picked_swatch = "walk"
    failure = "A walk that needs a closed road is no tour."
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
        if self.instance.has_closed_roads:
            starts, ends = self._roads
            ground["roads"] = {"from": packed(starts, "<u2"), "to": packed(ends, "<u2")}
            if self.steps and not len(starts):
                ground["notes"].append("Some roads are closed. The open ones are too many to draw.")
        return ground

    @cached_property
    def _roads(self) -> tuple[np.ndarray, np.ndarray]:
        return roads_to_draw(self.instance)

    def best_keys(self) -> list[Key]:
        return [("route", "best tour so far, from the city in the square")]

    def ground_keys(self) -> list[Key]:
        return [("road", "open road; all others are closed")] if len(self._roads[0]) else []

    @cached_property
    def steps(self) -> int:
        return (
            int(np.isfinite(self.instance.distances).sum()) - self.n
            if self.instance.has_closed_roads
            else super().steps
        )

    def can_step(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return np.isfinite(self.instance.distances[starts, ends])

    def walked(self, picks: list[int]) -> list[int]:
        """Up to a dead end."""
        closed = np.flatnonzero(np.isinf(self.instance.distances[picks[:-1], picks[1:]]))
        return picks[: closed[0] + 1] if len(closed) else picks

    def is_solution(self, value: float) -> bool:
        return value < self.instance.toll

    def in_print_order(self, picks: Sequence[int]) -> list[int]:
        return _from_the_first_city(np.array(picks)).tolist() if len(picks) else []

    def why_not(self, solution: Any, component: int) -> str:
        if component not in solution.picks and self.instance.distances[solution.picks[-1], component] == np.inf:
            return "the road there is closed"
        return super().why_not(solution, component)

    def facts(self, picks: Sequence[int], candidates: np.ndarray) -> list[tuple[int, str]]:
        """The nearest first."""
        if not len(picks):
            return super().facts(picks, candidates)
        away = self.instance.distances[picks[-1]]
        nearest = sorted(candidates.tolist(), key=away.__getitem__)
        return [(city, f"{self.amount(away[city])} away" if away[city] < np.inf else "closed road") for city in nearest]

    def value(self, picks: Sequence[int], complete: bool) -> float:
        return self.instance.length(picks) if complete else float(self.instance.distances[picks[:-1], picks[1:]].sum())

    def on_offer(self, count: int, picks: Sequence[int]) -> str:
        if not len(picks):
            return "A tour can start in any city."
        cities = counted(count, "city", "cities")
        unvisited = self.n - len(picks)
        reached = int(np.isfinite(np.delete(self.instance.distances[picks[-1]], picks)).sum())
        if unvisited and not reached:
            return "This is a dead end: no open road leads to an unvisited city, so this walk will be no tour."
        if count == reached < unvisited:
            return f"Of {unvisited:,} unvisited cities, open roads lead to {count:,}."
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

    def draw_solution(self, figure: "go.Figure", cell: Cell, picks: list[int], colour: str, grey: str) -> None:
        cities = self.instance
        if cities.has_closed_roads:
            ends = cities.positions[np.column_stack(self._roads)]
            x, y = np.concatenate([ends, np.full_like(ends[:, :1], np.nan)], axis=1).reshape(-1, 2).T
            road = {"color": grey, "width": 1}
            figure.add_scatter(
                x=x, y=y, mode="lines", line=road, opacity=0.5, hoverinfo="skip", showlegend=False, **cell
            )
        tour = self.in_print_order(picks)
        x, y = cities.positions[tour + tour[:1]].T
        arrows = {"symbol": "arrow", "angleref": "previous", "size": 14, "standoff": 5}  # where the direction matters
        figure.add_scatter(
            x=x, y=y, mode="lines" if cities.symmetric else "lines+markers", line_color=colour, marker=arrows,
            hoverinfo="skip", showlegend=False, **cell,
        )  # fmt: skip
        marker = {"color": "#31333f", "size": 7 if self.n <= 200 else 3}
        shown = tour or list(range(self.n))
        x, y = cities.positions[shown].T
        figure.add_scatter(x=x, y=y, marker=marker, showlegend=False, **self.named_points(shown), **cell)
        if tour:
            figure.add_scatter(
                x=x[:1], y=y[:1], mode="markers+text", text=["start"], textposition="bottom center", name="start",
                marker={"color": colour, "size": 18, "symbol": "square-open", "line_width": 2},
                hoverinfo="skip", showlegend=False, **cell,
            )  # fmt: skip
        bare = {"showticklabels": False, "showgrid": False}
        figure.update_xaxes(bare, title="" if cities.metric else "Positions only suggest the distances", **cell)
        figure.update_yaxes(bare, scaleanchor=figure.data[-1].xaxis, **cell)


def roads_to_draw(cities: Cities) -> tuple[np.ndarray, np.ndarray]:
    """The two ends of each road that is open in either direction. None are drawn if all are open, or too many."""
    none = np.zeros(0, int)
    if not cities.has_closed_roads:
        return none, none
    is_open = np.isfinite(cities.distances)
    starts, ends = np.nonzero(np.triu(is_open | is_open.T, 1))
    return (starts, ends) if len(starts) <= _MOST_ROADS else (none, none)


def _from_the_first_city(tour: np.ndarray) -> np.ndarray:
    return np.roll(tour, -tour.argmin())

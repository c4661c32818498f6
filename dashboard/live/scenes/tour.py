"""A tour in the picture: the cities on their map."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from dashboard.live.scenes.depiction import Depiction, Key, counted


class TourDepiction(Depiction):
    is_tour = True
    trail_swatch = "line"
    none_left = "Every city is visited, and the way leads home"

    def __init__(self, instance: Any) -> None:
        super().__init__(instance)
        self.most_lines = min(max(300, 3 * self.n), max(1200, self.n))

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
        cities, unvisited = counted(count, "city", "cities"), self.n - len(picks)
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

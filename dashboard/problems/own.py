"""A problem that a user has written. It exists only as code, in the rules file."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from dashboard.problems.depiction import Cell, Depiction, Key
from engine.colony.kind import ProblemKind
from engine.own_code.offered import RulesFile
from engine.problems.own.instance import OwnInstance, from_dict, to_dict

if TYPE_CHECKING:
    import plotly.graph_objects as go

_LEAST_OPEN = 0.4  # of a grid's cells. Fewer points at whole coordinates are places on a map, and no maze


class OwnDepiction(Depiction):
    is_code = True

    def __init__(self, instance: OwnInstance) -> None:
        super().__init__(instance)
        is_a_way = instance.points is not None and (instance.has_complete or instance.repeatable)
        if instance.trails == "path" or (is_a_way and instance.trails == "items"):
            self.shape = "path"
        if instance.has_complete:
            self.none_left = "The solution is complete"
        if self._grid is not None:
            self.words = self.words._replace(solution="way", component="cell", components="cells")

    @classmethod
    def title(cls, kind: ProblemKind) -> str:
        return "Your own"

    def as_now_written(self, file: RulesFile) -> OwnInstance:
        """One that the file lacks keeps its name, but cannot run."""
        now_written = file.problems.get(self.instance.name)
        return now_written if isinstance(now_written, OwnInstance) else from_dict(to_dict(self.instance))

    @property
    def has_glows(self) -> bool:
        return self.instance.trails != "path"

    def task(self) -> str:
        if self._grid is None:
            return super().task()
        return f"Find the way through this maze that has the {'lowest' if self.minimize else 'highest'} value."

    def stretches(self, picks: np.ndarray, length: int) -> list[list[int]]:
        """In a maze, each ant starts further along its way, so that ants are seen all through it."""
        if self._grid is None:
            return super().stretches(picks, length)
        starts = np.count_nonzero(picks >= 0, axis=1) * np.arange(len(picks)) // len(picks)
        return [row[start : start + length].tolist() for row, start in zip(picks, starts, strict=True)]

    def places(self) -> np.ndarray:
        return super().places() if self.instance.points is None else self.instance.points

    @cached_property
    def _grid(self) -> np.ndarray | None:
        """For a maze, which cells of its grid are open: [x, y], from the lowest of each. None for all else."""
        points = self.instance.points
        if points is None or not self.instance.has_complete or (points != points.round()).any():
            return None
        cells = points - points.min(axis=0)
        size = cells.max(axis=0) + 1
        if size.min() < 2 or self.n < _LEAST_OPEN * size.prod():
            return None
        grid = np.zeros(size.astype(int), bool)
        grid[tuple(cells.astype(int).T)] = True
        return grid

    def ground(self) -> dict[str, Any]:
        ground = super().ground()
        if self._grid is not None:
            ground |= {"grid": self._grid.shape, "names": [], "notes": []}
        elif self.instance.points is not None:
            ground["names"] = [name.removeprefix("component ") for name in ground["names"]]
        return ground

    def on_offer(self, count: int, picks: Sequence[int]) -> str:
        return super().on_offer(count, picks) if count else "This is a dead end, from which an ant would step back."

    def partial(self, solution: Any, fixed: Sequence[int] = ()) -> dict[str, Any]:
        """In a maze nearly every cell is out of reach, so none is greyed."""
        return super().partial(solution, fixed) if self._grid is None else {}

    def partial_keys(self, who: str) -> list[Key]:
        return super().partial_keys(who) if self._grid is None else [("walk", f"walked by {who}")]

    def distances(self, solutions: np.ndarray, best: np.ndarray) -> np.ndarray:
        if not self.instance.symmetric:
            return super().distances(solutions, best)
        return np.array([len(_edges(row) ^ _edges(best)) for row in solutions])

    def draw_solution(self, figure: "go.Figure", cell: Cell, picks: list[int], colour: str, grey: str) -> None:
        """On the problem's points, if it has any. A maze gets its walls."""
        points = self.instance.points
        if points is None:
            super().draw_solution(figure, cell, picks, colour, grey)
            return
        if self._grid is None:
            dots = {"color": "#31333f", "size": 7 if self.n <= 200 else 3}
            x, y = points.T
            numbered = self.named_points(range(self.n)) | {"text": [str(k) for k in range(self.n)]}
            figure.add_scatter(x=x, y=y, marker=dots, showlegend=False, **numbered, **cell)
        else:
            left, bottom = points.min(axis=0)
            figure.add_heatmap(
                z=np.pad(~self._grid.T, 1, constant_values=True).astype(np.int8), x0=left - 1, y0=bottom - 1,
                zmin=0, zmax=1, colorscale=[(0, "rgba(0,0,0,0)"), (1, grey)], showscale=False, hoverinfo="skip", **cell,
            )  # fmt: skip
        x, y = points[picks].T
        figure.add_scatter(
            x=x, y=y, mode="markers" if self.shape == "set" else "lines", line={"color": colour, "width": 3},
            marker={"color": colour, "size": 12}, hoverinfo="skip", showlegend=False, **cell,
        )  # fmt: skip
        bare = {"showticklabels": False, "showgrid": False, "zeroline": False}
        figure.update_xaxes(bare, **cell)
        figure.update_yaxes(bare, scaleanchor=figure.data[-1].xaxis, **cell)

    def value(self, picks: Sequence[int], complete: bool) -> float | None:
        if not complete:
            return None
        method = self.instance.methods["value"]
        value = float(method.numbers(method(list(picks)), ()))
        if not np.isfinite(value):
            raise method.mistake(f"returned {value} for the picks {str(picks)[:80]}")
        return value


def _edges(path: np.ndarray) -> set[frozenset[int]]:
    """The steps of a path, each without its direction."""
    return set(map(frozenset, pairwise([-1, *path[path >= 0].tolist()])))

"""One option for each of n things, as a grid: a column of dots for each thing, and a row for each option."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from dashboard.arrays import packed
from dashboard.problems.depiction import Cell, Depiction, Key, counted
from engine.colony.instance import ProblemInstance
from engine.colony.kind import ProblemKind
from engine.own_code.offered import RulesFile
from engine.problems.own.choices.instance import ChoicesInstance, from_dict, to_dict
from engine.runs.explain import Choice

if TYPE_CHECKING:
    import plotly.graph_objects as go


class _DotNames(Sequence[str]):
    """Each is made when it is asked for, since there may be very many."""

    def __init__(self, things: int, options: int) -> None:
        self._dots = range(things * options)
        self._options = options

    def __len__(self) -> int:
        return len(self._dots)

    def __getitem__(self, dot: Any) -> Any:
        thing, option = divmod(self._dots[dot], self._options)
        return f"thing {thing} → {option}"


class ChoicesDepiction(Depiction):
    """A dot is one option of one thing. The dots are counted thing by thing, as the trails are."""

    is_code = True
    none_left = "Every thing has its option"

    def __init__(self, instance: ChoicesInstance) -> None:
        super().__init__(instance)
        self.things = instance.n
        self.options = instance.options
        self.n = self.things * self.options
        self.names = _DotNames(self.things, self.options)

    @classmethod
    def title(cls, kind: ProblemKind) -> str:
        return "Your choices"

    def capped_sizes(self) -> list[tuple[int, str, str]]:
        return [(self.things, "items", "things"), (self.n, "choices", "for n times options")]

    def as_now_written(self, file: RulesFile) -> ProblemInstance:
        """One that the file lacks keeps its name, but cannot run."""
        now_written = file.problems.get(self.instance.name)
        return now_written if isinstance(now_written, ChoicesInstance) else from_dict(to_dict(self.instance))

    # From picks to dots

    def dots(self, picks: Sequence[int]) -> list[int]:
        return [thing * self.options + option for thing, option in enumerate(picks[: self.things])]

    def pick_at(self, solution: Any, dot: int) -> int | None:
        thing, option = divmod(dot, self.options)
        return option if thing == len(solution.picks) else None

    def candidate_dots(self, solution: Any) -> np.ndarray:
        return len(solution.picks) * self.options + np.flatnonzero(solution.candidates)

    def in_dots(self, choice: Choice) -> Choice:
        first_dot = len(choice.solution.picks) * self.options
        pick = None if choice.pick is None else first_dot + choice.pick
        return replace(choice, candidates=first_dot + choice.candidates, pick=pick)

    # The picture

    def task(self) -> str:
        goal = "lowest" if self.minimize else "highest"
        things = counted(self.things, "thing")
        return f"Choose one of {counted(self.options, 'option')} for each of {things}, to get the {goal} value."

    def places(self) -> np.ndarray:
        return np.column_stack(np.divmod(np.arange(self.n), self.options)).astype(float)

    def ground(self) -> dict[str, Any]:
        axes = {"x": f"things 0 to {self.things - 1:,}", "y": f"options 0 to {self.options - 1:,}", "corner": ""}
        return super().ground() | {"aspect": None, "axes": axes, "names": [], "notes": []}

    def label(self, component: int) -> str:
        thing, option = divmod(component, self.options)
        return f"option {option} for thing {thing}"

    def value(self, picks: Sequence[int], complete: bool) -> float | None:
        return self.instance.value([dot % self.options for dot in picks]) if complete else None

    def on_offer(self, count: int, picks: Sequence[int]) -> str:
        return f"Thing {len(picks)} has {counted(count, 'option')}."

    def why_not(self, solution: Any, component: int) -> str:
        thing = component // self.options
        if thing < len(solution.picks):
            return f"it has option {solution.picks[thing]} already"
        return "its turn comes later"

    def partial(self, solution: Any, fixed: Sequence[int] = ()) -> dict[str, Any]:
        passed_over = np.arange(self.n) < len(solution.picks) * self.options
        passed_over[self.dots(solution.picks.tolist())] = False
        return {"blocked": packed(np.packbits(passed_over), "u1"), "gauges": []}

    def partial_keys(self, who: str) -> list[Key]:
        return [("picked", f"chosen by {who}"), ("grey", "passed over")]

    def change(self, built: list[int], improved: list[int]) -> tuple[list[Any], str]:
        dropped = sorted({*built} - {*improved})
        return dropped, f"gives {counted(len(dropped), 'thing')} another option (✕)"

    # The heatmap and the search cloud

    @property
    def heatmap_order(self) -> str:
        return "Thing 0 is at the top, and option 0 on the left."

    def distances(self, solutions: np.ndarray, best: np.ndarray) -> np.ndarray:
        return 2 * (solutions != best).sum(axis=1)

    # A solution, in figures and reports

    def listed(self, picks: Sequence[int]) -> list[str]:
        return [str(option) for option in picks]

    def details(self, picks: Sequence[int]) -> dict[str, str]:
        return {"The option of each thing": ", ".join(self.listed(picks))}

    def draw_solution(self, figure: "go.Figure", cell: Cell, picks: list[int], colour: str, grey: str) -> None:
        figure.add_scatter(
            y=picks, mode="markers", marker={"color": colour, "size": 9 if self.things <= 100 else 5},
            showlegend=False, hovertemplate="option %{y} for thing %{x}<extra></extra>", **cell,
        )  # fmt: skip
        figure.update_xaxes(title="Thing", tickformat="d", dtick=max(1, self.things // 10), **cell)
        figure.update_yaxes(title="Option", range=(-0.7, self.options - 0.3), dtick=max(1, self.options // 10), **cell)

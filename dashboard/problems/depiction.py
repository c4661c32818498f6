"""How a problem is drawn and put into words. This class serves any kind of problem, and a kind may refine it."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from dashboard.arrays import packed
from dashboard.wording.text import in_plot, number, short
from engine import library
from engine.colony.instance import ProblemInstance
from engine.colony.kind import ProblemKind
from engine.colony.settings import Settings
from engine.colony.state import Solution
from engine.own_code.offered import RulesFile
from engine.problems.configuration import published
from engine.problems.kinds import kind_of
from engine.runs.explain import Choice
from engine.runs.timeline import Timeline

if TYPE_CHECKING:
    import plotly.graph_objects as go

MOST_NAMED = 30  # components that are named in the picture
_MOST_LABELLED = 1000  # and under the pointer
_MOST_NAMED_IN_A_FIGURE = 20

Key = tuple[str, str]  # a kind of swatch in stage.css, and what it means
Shape = Literal["set", "path", "loop"]  # how the browser draws a solution
Cell = Mapping[str, int]  # a row and a column of a Plotly figure


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def percent(chance: float) -> str:
    """Never 0% or 100% unless it is."""
    if 0.995 <= chance < 1 - 1e-12:
        return ">99%"
    return "<0.1%" if 0 < chance < 0.001 else f"{100 * chance:.{0 if chance >= 0.0995 else 1}f}%"


class Depiction:
    """Components have no places of their own, so they stand in a ring."""

    shape: Shape = "set"
    most_lines = 100  # for trails
    none_left = "No candidate is left"
    good = "good"  # the word for a solution with a good value
    is_code = False  # whether an instance is a user's code, which no link or file can hold
    picked_swatch = "picked"
    failure = "This is no solution."  # said of an attempt that fails

    def __init__(self, instance: Any) -> None:
        self.instance = instance
        self.n: int = instance.n
        self.minimize: bool = instance.minimize
        self.kind = kind_of(instance)
        self.words = self.kind.words

    # The kind as a whole

    @classmethod
    def title(cls, kind: ProblemKind) -> str:
        """Its name in a menu."""
        return kind.words.solution.capitalize()

    @classmethod
    def name_in_links(cls, kind: ProblemKind) -> str:
        """What a link says in place of an instance that only its visitor has."""
        return f"own-{kind.words.components}"

    @classmethod
    def stand_in(cls, kind: ProblemKind) -> ProblemInstance | None:
        """The instance on which such a link opens."""
        if samples := library.sample_names(kind.name):
            return library.by_name(samples[0])
        return next((generate(seed=1) for generate in kind.generators.values()), None)

    @classmethod
    def library_names(cls, kind: ProblemKind) -> list[str]:
        return library.sample_names(kind.name)

    # An instance

    @cached_property
    def names(self) -> Sequence[str]:
        """Of the components."""
        return [f"{self.words.component} {k}" for k in range(self.n)]

    def capped_sizes(self) -> list[tuple[int, str, str]]:
        """Each size that a class server caps, with the field of `Caps` that does it and the word for it."""
        return [(self.n, "items", self.words.components)]

    def as_now_written(self, file: RulesFile) -> ProblemInstance:
        """The instance as the rules file has it now, if it comes from there."""
        return self.instance

    # From picks to dots. The picture has `n` dots, and its methods count in them. Usually a dot is a component.

    def dots(self, picks: Sequence[int]) -> list[int]:
        """The dot that stands for each of a solution's picks."""
        return list(picks)

    def pick_at(self, solution: Any, dot: int) -> int | None:
        """The next pick that a dot stands for. None if it stands for none now."""
        return dot

    def candidate_dots(self, solution: Any) -> np.ndarray:
        return np.flatnonzero(solution.candidates)

    def in_dots(self, choice: Choice) -> Choice:
        """An ant's choice, with its candidates and its pick as dots."""
        return choice

    # The picture

    @property
    def has_glows(self) -> bool:
        """Whether trails are drawn as a glow on each component, and not only as lines."""
        return self.shape == "set"

    @property
    def trail_swatch(self) -> str:
        return "glow" if self.has_glows else "line"

    def task(self) -> str:
        """A sentence that says what is being solved."""
        goal = "lowest" if self.minimize else "highest"
        return f"Pick from {counted(self.n, self.words.component)} to get the {goal} {self.words.value}."

    def places(self) -> np.ndarray:
        """[n, 2]: x and y."""
        angles = 2 * np.pi * np.arange(self.n) / self.n
        return np.column_stack([np.sin(angles), np.cos(angles)])

    def ground(self) -> dict[str, Any]:
        """All that the browser needs to draw the problem, with places from 0 to 1."""
        places = self.places()
        spans = np.ptp(places, axis=0)
        x, y = np.where(spans > 0, (places - places.min(axis=0)) / np.where(spans > 0, spans, 1), 0.5).T
        return {
            "id": self.instance.fingerprint,
            "minimize": self.minimize,
            "x": x.round(4).tolist(),
            "y": y.round(4).tolist(),
            "aspect": float(np.clip(spans[0] / spans[1], 1e-3, 1e3)) if spans[1] else 1e3,
            "shape": self.shape,
            "names": [name[:16] for name in self.names] if self.n <= MOST_NAMED else [],
            "labels": [self.label(k) for k in range(self.n)] if self.n <= _MOST_LABELLED else [],
            "gauges": [],
            "notes": ["Names are left out."] if self.n > MOST_NAMED else [],
        }

    def ground_keys(self) -> list[Key]:
        """For what is drawn of the problem beside its components."""
        return []

    @property
    def steps(self) -> int:
        """How many steps there are from one component to another."""
        return self.n * (self.n - 1)

    def can_step(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Which of these steps exist."""
        return np.ones(len(starts), bool)

    def walked(self, picks: list[int]) -> list[int]:
        """The part of a row of picks that an ant is seen to walk."""
        return picks[: picks.index(-1)] if -1 in picks else picks

    def is_solution(self, value: float) -> bool:
        """Whether this is the value of a solution, and not of an attempt that failed."""
        return value < np.inf

    def in_print_order(self, picks: Sequence[int]) -> list[int]:
        return list(picks)

    def stretches(self, picks: np.ndarray, length: int) -> list[list[int]]:
        """For each row of picks, the stretch that its ant is seen to walk while the race runs."""
        return picks[:, :length].tolist()

    def best_keys(self) -> list[Key]:
        return [("ring" if self.shape == "set" else "route", f"best {self.words.solution} so far")]

    def label(self, component: int) -> str:
        return self.names[component]

    def facts(self, picks: Sequence[int], candidates: np.ndarray) -> list[tuple[int, str]]:
        """The candidates in a helpful order, each with what a user would weigh before picking it."""
        return [(k, "") for k in candidates.tolist()]

    def gauges(self, components: Sequence[int] | np.ndarray) -> list[float]:
        """How much these components use of each limit."""
        return []

    def value(self, picks: Sequence[int], complete: bool) -> float | None:
        """What the picks are worth, if that can be said yet."""
        if not complete:
            return None
        start = Timeline(self.instance, published(self.kind.default_variant, self.instance), seed=0)
        solution = start.problem.empty_solution(start.settings, start.now.memory.core)
        for pick in picks:
            solution = solution.add(pick)
        return float(start.problem.evaluate(start.now, np.array([picks]), solution.row()[None]).values[0])

    def so_far(self, picks: Sequence[int], complete: bool) -> str:
        """Such as "profit 120 so far", or nothing."""
        value = self.value(picks, complete)
        if value is not None and not self.is_solution(value):
            return f"no {self.words.solution}"
        return "" if value is None else f"{self.words.value} {self.amount(value)}{'' if complete else ' so far'}"

    def amount(self, value: float) -> str:
        return number(round(value, 2) if abs(value) >= 10 else float(f"{value:.5g}"))

    def on_offer(self, count: int, picks: Sequence[int]) -> str:
        """A sentence on the candidates."""
        return f"{counted(count, self.words.component, self.words.components)} can be picked next."

    def why_not(self, solution: Any, component: int) -> str:
        """Why a component is not a candidate."""
        return "picked already" if component in solution.picks else "not a candidate now"

    def partial(self, solution: Any, fixed: Sequence[int] = ()) -> dict[str, Any]:
        """How a solution under way is drawn. `fixed` are the components that a core has put in it."""
        blocked = ~solution.candidates
        blocked[[*solution.picks, *fixed]] = False
        return {"blocked": packed(np.packbits(blocked), "u1"), "gauges": self.gauges([*fixed, *solution.picks])}

    def partial_keys(self, who: str) -> list[Key]:
        return [("picked", f"picked by {who}"), ("grey", "cannot be picked")]

    def change(self, built: list[int], improved: list[int]) -> tuple[list[Any], str]:
        """What local search dropped from a solution, and its change in words."""
        dropped = sorted({*built} - {*improved})
        added = {*improved} - {*built}
        if not dropped and not added:
            return [], "changes the order of the picks"
        mark = " (✕)" if dropped else ""
        return dropped, f"drops {counted(len(dropped), self.words.component)}{mark} and adds {len(added):,}"

    # The heatmap and the search cloud

    def ranked(self, settings: Settings) -> np.ndarray:
        """All components, in the order in which a heatmap lists those that the best solution does not set apart."""
        return np.arange(self.n)

    def sample(self, settings: Settings, ranked: np.ndarray, most: int) -> np.ndarray:
        """The components that a heatmap follows, where it cannot follow all."""
        return ranked[np.linspace(0, self.n - 1, min(self.n, most)).astype(int)]

    def heatmap_rows(
        self, settings: Settings, ranked: np.ndarray, sample: np.ndarray, best: Solution | None
    ) -> tuple[np.ndarray, int]:
        """The components of a heatmap's rows, and how many of them come first because the best solution holds them."""
        if not best:
            return sample, 0
        held = np.zeros(self.n, bool)
        if best.row.dtype == bool:
            path = best.picks[best.picks >= 0]
            held[best.row] = True
        else:
            path = best.row[best.row >= 0]
            held[path] = True
        if settings.rules.trails.on_steps:
            # In the order picked, the best path is a diagonal. Thinning would break it, so the rest is cut off.
            rows = np.concatenate([path, ranked[~held[ranked]]])[: len(sample)]
        else:
            rows = sample[np.argsort(~held[sample], kind="stable")]
        return rows, int(held[rows].sum())

    @property
    def heatmap_order(self) -> str:
        return f"Bar: the best {self.words.solution}."

    def distances(self, solutions: np.ndarray, best: np.ndarray) -> np.ndarray:
        """For each solution, how many things are in it or in the best, and not in both."""
        if best.dtype == bool:
            return (solutions != best).sum(axis=1)
        return np.array([len(_steps(row) ^ _steps(best)) for row in solutions])

    # A solution, in figures and reports

    def listed(self, picks: Sequence[int]) -> list[str]:
        """The picks in brief, for a list under the heading of the components."""
        return [str(self.names[pick]).removeprefix(f"{self.words.component} ") for pick in self.in_print_order(picks)]

    def details(self, picks: Sequence[int]) -> dict[str, str]:
        """What a report says of a solution, by heading."""
        return {self.words.components.capitalize(): ", ".join(self.names[pick] for pick in self.in_print_order(picks))}

    def draw_solution(self, figure: "go.Figure", cell: Cell, picks: list[int], colour: str, grey: str) -> None:
        """Nothing is known but what was picked when."""
        figure.add_scatter(
            x=list(range(1, len(picks) + 1)), y=picks, mode="markers" if self.shape == "set" else "lines+markers",
            marker={"color": colour, "size": 9}, line_width=1, showlegend=False,
            hovertemplate=f"pick %{{x}}: {self.words.component} %{{y}}<extra></extra>", **cell,
        )  # fmt: skip
        figure.update_xaxes(title="Pick", tickformat="d", dtick=max(1, len(picks) // 10), **cell)
        title = self.words.component.capitalize()
        figure.update_yaxes(title=title, range=(-0.7, self.n - 0.3), dtick=max(1, self.n // 8), **cell)

    def named_points(self, components: Sequence[int]) -> dict[str, Any]:
        """A scatter's keywords that name its points: in the figure if they are few, and always on hover."""
        return {
            "mode": "markers+text" if self.n <= _MOST_NAMED_IN_A_FIGURE else "markers",
            "text": [in_plot(short(self.names[k], 20)) for k in components],
            "textposition": "top center",
            "textfont_size": 12,
            "cliponaxis": False,
            "hovertemplate": "%{text}<extra></extra>",
        }


def _steps(path: np.ndarray) -> set[tuple[int, int]]:
    """Of a solution that is a path: its picks in order, followed by -1."""
    return set(pairwise([-1, *path[path >= 0].tolist()]))

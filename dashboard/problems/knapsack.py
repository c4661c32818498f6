"""How a knapsack is shown: items placed by size and profit, and a gauge for each resource."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from dashboard.problems.depiction import Cell, Depiction, Key, counted
from dashboard.wording.text import all_digits, in_plot, number, short
from engine import Instance, library
from engine.colony.kind import ProblemKind
from engine.colony.settings import Settings
from engine.problems.knapsack.core import CORE
from engine.problems.knapsack.heuristics import log_heuristic
from engine.problems.knapsack.relaxation import relax

if TYPE_CHECKING:
    import plotly.graph_objects as go

_MOST_FACTS = 5  # resources


def _ranks(values: np.ndarray) -> np.ndarray:
    """Equal values share the middle of their ranks."""
    rising = np.sort(values)
    return (rising.searchsorted(values, "left") + rising.searchsorted(values, "right")) / 2


def weights_axis(instance: Instance) -> tuple[np.ndarray, str]:
    """One weight for each item, however many resources there are, and the title of its axis."""
    if instance.m == 1:
        return instance.weights[0], in_plot(short(instance.resource_names[0]))
    usable = instance.capacities > 1e-100
    weights = 100 * (instance.weights[usable] / instance.capacities[usable, None]).sum(axis=0) / instance.m
    return weights, "Weight, as a mean % of the capacities"


class KnapsackDepiction(Depiction):
    none_left = "Nothing more fits"

    @classmethod
    def name_in_links(cls, kind: ProblemKind) -> str:
        return "own"

    @classmethod
    def stand_in(cls, kind: ProblemKind) -> Instance:
        return library.by_name("cb-5x100")

    @classmethod
    def library_names(cls, kind: ProblemKind) -> list[str]:
        return super().library_names(kind) + library.benchmark_names()

    @cached_property
    def names(self) -> Sequence[str]:
        return self.instance.item_names

    def capped_sizes(self) -> list[tuple[int, str, str]]:
        return [*super().capped_sizes(), (self.instance.m, "resources", "resources")]

    def task(self) -> str:
        limits = counted(self.instance.m, "limit")
        if words := self._few_resources():
            limits = "limited " + " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
        return f"Pack the most profit from {counted(self.n, 'item')} into a knapsack with {limits}."

    def _few_resources(self) -> list[str]:
        """Their names without units, if they have names and are few enough for a sentence."""
        names = self.instance.resource_names
        named = len(names) <= 3 and not names[0].startswith("resource ")
        return [short(name.split(" (")[0], 12) for name in names] if named else []

    def places(self) -> np.ndarray:
        """By rank in size and in profit, which spreads them out. A size is the mean share of the capacities."""
        weights = self.instance.weights
        capacities = self.instance.capacities[:, None]
        shares = np.divide(weights, capacities, out=(weights > 0).astype(float), where=weights < capacities)
        places = np.column_stack([_ranks(shares.mean(axis=0).round(12)), _ranks(self.instance.profits)])
        order = np.lexsort(places.T)  # twins stand side by side, within the ranks that they share
        _, first, twins = np.unique(places[order, ::-1], axis=0, return_index=True, return_counts=True)
        places[order, 0] += np.arange(self.n) - np.repeat(first + (twins - 1) / 2, twins)
        return places

    def ground(self) -> dict[str, Any]:
        return super().ground() | {
            "aspect": None,
            "axes": {"x": "bigger items", "y": "more profit", "corner": "small and valuable"},
            "gauges": [short(name, 24) for name in self.instance.resource_names],
            "limits": self.instance.capacities.tolist(),
        }

    def label(self, component: int) -> str:
        return f"{self.names[component]}: {self._facts(component)}"

    def _facts(self, item: int) -> str:
        weights = self.instance.weights[:, item].tolist()
        needs = " · ".join(map(number, weights[:_MOST_FACTS])) + (" …" if len(weights) > _MOST_FACTS else "")
        named = ", ".join(f"{name} {number(w)}" for name, w in zip(self._few_resources(), weights, strict=False))
        return f"profit {number(self.instance.profits[item])}, {named or f'needs {needs}'}"

    def facts(self, picks: Sequence[int], candidates: np.ndarray) -> list[tuple[int, str]]:
        """In the instance's order, which gives nothing away."""
        return [(item, self._facts(item)) for item in candidates.tolist()]

    def gauges(self, components: Sequence[int] | np.ndarray) -> list[float]:
        return self.instance.weights.take(np.asarray(components, int), axis=1).sum(axis=1).tolist()

    def value(self, picks: Sequence[int], complete: bool) -> float:
        return float(f"{self.instance.profits[list(picks)].sum():.15g}")

    def amount(self, value: float) -> str:
        return number(value)

    def on_offer(self, count: int, picks: Sequence[int]) -> str:
        return f"{counted(count, 'item')} {'still ' if len(picks) else ''}fit{'s' if count == 1 else ''}."

    def why_not(self, solution: Any, component: int) -> str:
        if (resource := solution.too_big.get(component)) is None:
            return "packed already"
        need = self.instance.weights[resource, component]
        name = short(self.instance.resource_names[resource], 24)
        return f"needs {all_digits(need)} of {name}, with only {all_digits(solution.room[resource])} left"

    def partial_keys(self, who: str) -> list[Key]:
        return [("picked", f"packed by {who}"), ("grey", "no longer fits")]

    def ranked(self, settings: Settings) -> np.ndarray:
        """By falling heuristic."""
        return np.argsort(-log_heuristic(self.instance, settings), kind="stable")

    def sample(self, settings: Settings, ranked: np.ndarray, most: int) -> np.ndarray:
        """With a core, the items that cores are drawn from. Most others would be grey."""
        if settings.rules.of(CORE).does_nothing:
            return super().sample(settings, ranked, most)
        certainty = np.abs(relax(self.instance).reduced_costs[ranked])
        return ranked[np.sort(np.argsort(certainty)[:most])]

    def details(self, picks: Sequence[int]) -> dict[str, str]:
        used = zip(self.instance.resource_names, self.gauges(picks), self.instance.capacities, strict=True)
        resources = ", ".join(f"{name}: {number(amount)} of {number(most)}" for name, amount, most in used)
        return super().details(picks) | {"Resources": resources}

    def draw_solution(self, figure: "go.Figure", cell: Cell, picks: list[int], colour: str, grey: str) -> None:
        weights, title = weights_axis(self.instance)
        left_out = np.setdiff1d(np.arange(self.n), picks).tolist()
        for name, items, marker in (
            ("left out", left_out, {"color": grey, "symbol": "circle-open"}),
            ("packed", picks, {"color": colour}),
        ):
            figure.add_scatter(
                x=weights[items], y=self.instance.profits[items], name=name, marker=marker | {"size": 9},
                legendgroup=name, showlegend=cell == {"row": 1, "col": 1}, **self.named_points(items), **cell,
            )  # fmt: skip
        figure.update_xaxes(title=title, **cell)
        figure.update_yaxes(title="Profit", **cell)

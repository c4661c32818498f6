"""How a problem is drawn and put into words. This class serves a user's own problem; knapsacks and tours refine it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from dashboard.figures.names import component_names
from dashboard.live.arrays import packed
from dashboard.wording.text import number
from engine.problems.kinds import kind_of

MOST_NAMED, _MOST_LABELLED = 30, 1000  # components that are named in the picture, and under the pointer

Key = tuple[str, str]  # a kind of swatch in stage.css, and what it means


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def percent(chance: float) -> str:
    """Never 0% or 100% unless it is."""
    if 0.995 <= chance < 1 - 1e-12:
        return ">99%"
    return "<0.1%" if 0 < chance < 0.001 else f"{100 * chance:.{0 if chance >= 0.0995 else 1}f}%"


class Depiction:
    """Components have no places of their own, so they stand in a ring."""

    is_tour = False
    trail_swatch = "glow"
    most_lines = 100  # for trails
    none_left = "No candidate is left"

    def __init__(self, instance: Any) -> None:
        self.instance, self.n, self.kind = instance, instance.n, kind_of(instance)
        self.words, self.minimize = self.kind.words, instance.minimize

    @cached_property
    def names(self) -> Sequence[str]:
        return component_names(self.instance)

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
            "tour": self.is_tour,
            "names": [name[:16] for name in self.names] if self.n <= MOST_NAMED else [],
            "labels": [self.label(k) for k in range(self.n)] if self.n <= _MOST_LABELLED else [],
            "gauges": [],
            "notes": ["Names are left out."] * (self.n > MOST_NAMED),
        }

    def best_keys(self) -> list[Key]:
        return [("tour" if self.is_tour else "ring", f"best {self.words.solution} so far")]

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
        method = self.instance.methods["value"]
        if not np.isfinite(value := float(method.numbers(method(list(picks)), ()))):
            raise method.mistake(f"returned {value} for the picks {str(picks)[:80]}")
        return value

    def so_far(self, picks: Sequence[int], complete: bool) -> str:
        """Such as "profit 120 so far", or nothing."""
        value = self.value(picks, complete)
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
        dropped, added = sorted({*built} - {*improved}), {*improved} - {*built}
        if not dropped and not added:
            return [], "changes the order of the picks"
        return (
            dropped,
            f"drops {counted(len(dropped), self.words.component)}{' (✕)' * bool(dropped)} and adds {len(added):,}",
        )

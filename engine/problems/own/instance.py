"""A problem of one's own: the class that a user writes, and the instance that antlab makes of it."""

from collections.abc import Mapping
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.display import best_known_in_words, summary_html
from engine.errors import InputError, unknown
from engine.immutable import Immutable
from engine.limits import MAX_ITEMS
from engine.own_code.code import OwnCode
from engine.own_code.fingerprints import fingerprint_of

OWN_TRAILS = ("items", "path", "pairs")
_USAGES = {
    "candidates": "candidates(self, picks) returns True or False for each of the n components, not their numbers.",
    "value": "value(self, picks) returns one number.",
    "heuristic": "heuristic(self, picks) returns a number for each of the n components, candidate or not.",
}


class Problem:
    """The base class for a problem of your own, which an ant solves by picking components one after another.

    A subclass sets `n` and defines `candidates` and `value`. Each method gets `picks`, the list of the components
    picked so far, in order. No component is picked twice.

    Attributes:
        n: how many components there are. They are counted from 0.
        minimize: whether a lower value is better. Left out, a higher one is.
        trails: where pheromone lies. "items" if it only matters which components are picked, "path" if their order
            matters, and "pairs" if it matters which go together. Left out, "items".
        best_known: optionally, the best value known, to measure a run against.

    Example:
        >>> class ThreeLargest(Problem):
        ...     n = 6
        ...     def candidates(self, picks):
        ...         return [len(picks) < 3 and j not in picks for j in range(self.n)]
        ...     def value(self, picks):
        ...         return sum(picks)
        >>> solve(ThreeLargest(), seed=1, cycles=20).best_value
        12.0
    """

    n: int
    minimize = False
    trails = "items"

    def candidates(self, picks: list[int]) -> ArrayLike:
        """n booleans, true for what may be picked next. The solution is complete when none is true."""
        raise NotImplementedError

    def value(self, picks: list[int]) -> float:
        """The value of a complete solution, above 0."""
        raise NotImplementedError

    def heuristic(self, picks: list[int]) -> ArrayLike:
        """η, how good each of the n components looks as the next pick. Left out, all look alike."""
        return np.ones(self.n)

    def _repr_html_(self) -> str:
        """A summary for a notebook."""
        try:
            instance = instance_of(self)
        except InputError as error:
            return summary_html(f"{type(self).__name__} cannot be solved yet", str(error))
        about = f"Find the picks with the {'lowest' if instance.minimize else 'highest'} value."
        about += f'{best_known_in_words(instance)} The trails lie on "{instance.trails}".'
        return summary_html(f"{instance.name}: {instance.n:,} components", about)


class OwnInstance(Immutable):
    """What runs, studies and files know of a user's problem. `own` is None where only a stored file tells of it."""

    proven = False
    bound = None
    own: Problem | None
    name: str
    n: int
    minimize: bool
    trails: str
    fingerprint: str
    methods: dict[str, OwnCode]

    def __init__(
        self, own: Problem | None, name: str, n: int, minimize: bool, trails: str, best_known: Any, fingerprint: str
    ) -> None:
        if not isinstance(n, Integral) or not 1 <= int(n) <= MAX_ITEMS:
            raise InputError(f"{name} needs n, its number of components, from 1 to {MAX_ITEMS:,}, not {str(n)[:40]}.")
        if not isinstance(trails, str) or trails not in OWN_TRAILS:
            raise unknown(f"{name}.trails", trails, OWN_TRAILS)
        if not isinstance(minimize, bool | np.bool_):
            raise InputError(f"{name}.minimize must be True or False, not {repr(minimize)[:40]}.")
        if best_known is not None and not (isinstance(best_known, Real) and 0 < float(best_known) < np.inf):
            raise InputError(f"{name}.best_known must be a number above 0, not {repr(best_known)[:40]}.")
        self.own = own
        self.name = str(name)
        self.n: int = int(n)
        self.minimize = bool(minimize)
        self.trails = trails
        self.best_known = None if best_known is None else float(best_known)
        self.fingerprint = str(fingerprint)
        self.methods = {
            method: OwnCode("method", f"{name}.{method}", getattr(own, method, None), self.fingerprint, usage)
            for method, usage in _USAGES.items()
        }

    def replace(self, **changes: Any) -> "OwnInstance":
        return OwnInstance(self.own, **to_dict(self) | changes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OwnInstance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)


def wrap(given: object) -> OwnInstance | None:
    """A user's `Problem` as an instance, or None for anything else."""
    if isinstance(given, type) and issubclass(given, Problem):
        raise InputError(f"{given.__name__} is a class. Make a problem of it with brackets: {given.__name__}().")
    return instance_of(given) if isinstance(given, Problem) else None


def instance_of(problem: Problem, name: str = "") -> OwnInstance:
    """Check a user's problem, and make an instance of it. `name` is for one that has none of its own."""
    name = getattr(problem, "name", "") or name or type(problem).__name__
    for method in ("candidates", "value"):
        if getattr(type(problem), method) is getattr(Problem, method):
            raise InputError(f"{name} needs a method {method}(self, picks).")
    check_spelling(problem, name, Problem, ("heuristic", "minimize", "trails"))
    n: Any = getattr(problem, "n", None)
    best_known = getattr(problem, "best_known", None)
    return OwnInstance(problem, name, n, problem.minimize, problem.trails, best_known, fingerprint_of(problem))


def check_spelling(problem: Any, name: str, base: type, optional: tuple[str, ...]) -> None:
    """Refuse a misspelt attribute. The `optional` ones have a default in `base`, so a slip would pass unnoticed."""
    for spelling in ("minimise", "maximise", "maximize"):
        said = getattr(problem, spelling, None)
        meant = said if spelling == "minimise" else not said
        if isinstance(said, bool) and problem.minimize != meant:
            raise InputError(f"{name} sets {spelling}, which antlab does not read. Write minimize = {meant}.")
    for known in optional:
        similar = get_close_matches(known, dir(problem), cutoff=0.88)
        slips = [attribute for attribute in similar if attribute not in (known, "minimise")]
        if slips and not _is_set(problem, known, base):
            raise InputError(f"{name} has {slips[0]}, which antlab does not read. Did you mean {known}?")


def _is_set(problem: Any, attribute: str, base: type) -> bool:
    return any(attribute in vars(holder) for holder in (problem, *type(problem).__mro__) if holder is not base)


def to_dict(instance: OwnInstance) -> dict[str, Any]:
    """No code, so a file can tell of the problem but never run it."""
    return {key: getattr(instance, key) for key in ("name", "n", "minimize", "trails", "best_known", "fingerprint")}


def from_dict(data: Mapping[str, Any]) -> OwnInstance:
    return OwnInstance(None, **data)

"""A problem of one's own: the class that a user writes, and the instance that antlab makes of it."""

import inspect
import warnings
from collections.abc import Collection, Mapping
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
PICKS_PER_COMPONENT = 4  # the limit on an ant's picks, where some can be repeated
_USAGES = {
    "candidates": "candidates(self, picks) returns a list of components, or True or False for each of the n.",
    "complete": "complete(self, picks) returns True or False.",
    "value": "value(self, picks) returns one number.",
    "heuristic": "heuristic(self, picks) returns a number for each of the n components, candidate or not.",
}


class Problem:
    """The base class for a problem of your own, which an ant solves by picking components one after another.

    A subclass sets `n` and defines `candidates` and `value`. Each method gets `picks`, the list of the components
    picked so far, in order. It may also define `heuristic`, and `complete(picks)` if ants can run into dead ends.
    An ant that has no candidate and is not complete then steps back, and never takes that pick again.

    Attributes:
        n: how many components there are. They are counted from 0.
        minimize: whether a lower value is better. Left out, a higher one is.
        trails: where pheromone lies. "items" if it only matters which components are picked, "path" if their order
            matters, and "pairs" if it matters which go together. Left out, "items".
        symmetric: with trails on a path, whether the trail from i to j is also the trail from j to i.
        repeatable: the components that may be picked again and again, such as a depot. Left out, none may.
        points: optionally, n rows of x and y: where pictures draw each component.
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
        """What may be picked next: a list of components, or n booleans. From a list, antlab drops what is picked.

        Without a method `complete`, the solution is complete when there is no candidate.
        """
        raise NotImplementedError

    def value(self, picks: list[int]) -> float:
        """The value of a complete solution: 0 or more."""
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
    symmetric: bool
    repeatable: tuple[int, ...]
    points: np.ndarray | None
    has_complete: bool
    has_heuristic: bool
    most_picks: int  # that one ant can make, with those that it takes back
    methods: dict[str, OwnCode]

    def __init__(
        self,
        own: Problem | None,
        name: str,
        n: int,
        minimize: bool,
        trails: str,
        best_known: Any,
        fingerprint: str,
        symmetric: bool = False,
        repeatable: ArrayLike = (),
        points: ArrayLike | None = None,
        has_complete: bool = False,
    ) -> None:
        if not isinstance(n, Integral) or not 1 <= int(n) <= MAX_ITEMS:
            raise InputError(f"{name} needs n, its number of components, from 1 to {MAX_ITEMS:,}, not {str(n)[:40]}.")
        if not isinstance(trails, str) or trails not in OWN_TRAILS:
            raise unknown(f"{name}.trails", trails, OWN_TRAILS)
        if not isinstance(minimize, bool | np.bool_):
            raise InputError(f"{name}.minimize must be True or False, not {repr(minimize)[:40]}.")
        if best_known is not None and not (isinstance(best_known, Real) and 0 <= float(best_known) < np.inf):
            raise InputError(f"{name}.best_known must be a number, 0 or more, not {repr(best_known)[:40]}.")
        self.own = own
        self.name = str(name)
        self.n: int = int(n)
        self.minimize = bool(minimize)
        self.trails = trails
        self.best_known = None if best_known is None else float(best_known)
        self.fingerprint = str(fingerprint)
        self.symmetric = bool(symmetric) and trails == "path"
        self.repeatable = _checked_repeatable(repeatable, self.n, self.name)
        self.points = None if points is None else _checked_points(points, self.n, self.name)
        self.has_complete = bool(has_complete)
        self.has_heuristic = getattr(getattr(own, "heuristic", None), "__func__", None) is not Problem.heuristic
        self.most_picks = PICKS_PER_COMPONENT * self.n if self.repeatable else self.n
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
    basics = (problem, name, n, problem.minimize, problem.trails, best_known, fingerprint_of(problem))
    return OwnInstance(*basics, **_optional_parts(problem, OwnInstance(*basics)))


def _optional_parts(problem: Problem, plain: OwnInstance) -> dict[str, Any]:
    """`complete`, `symmetric`, `repeatable` and `points`, as far as they have the form that antlab reads.

    A class may use such a name for something of its own. That is no mistake, so it gets a warning and no error.
    """
    parts: dict[str, Any] = {}
    checks = {
        "complete": _checked_complete,
        "symmetric": _checked_symmetric,
        "repeatable": _checked_repeatable,
        "points": _checked_points,
    }
    for attribute, check in checks.items():
        given = getattr(problem, attribute, None)
        if given is None:
            continue
        try:
            parts[attribute] = check(given, plain.n, plain.name)
        except InputError as error:
            warnings.warn(f"{error} antlab goes on without it.", stacklevel=5)
    parts["has_complete"] = parts.pop("complete", False)
    return parts


def _checked_complete(method: Any, n: int, name: str) -> bool:
    try:
        inspect.signature(method).bind([])
    except (TypeError, ValueError):
        raise InputError(f"{name}.complete must be a method complete(self, picks).") from None
    return True


def _checked_symmetric(symmetric: Any, n: int, name: str) -> bool:
    if not isinstance(symmetric, bool | np.bool_):
        raise InputError(f"{name}.symmetric must be True or False.")
    return bool(symmetric)


def _checked_repeatable(components: Any, n: int, name: str) -> tuple[int, ...]:
    if not isinstance(components, Collection) or not all(_is_component(one, n) for one in components):
        raise InputError(f"{name}.repeatable must list components from 0 to {n - 1:,}, as in repeatable = [0].")
    return tuple(sorted({int(one) for one in components}))


def _is_component(thing: Any, n: int) -> bool:
    return isinstance(thing, int | np.integer) and not isinstance(thing, bool) and 0 <= int(thing) < n


def _checked_points(points: Any, n: int, name: str) -> np.ndarray:
    try:
        array = np.array(points, float)
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.shape != (n, 2) or not np.isfinite(array).all():
        raise InputError(f"{name}.points must be {n:,} rows of x and y, one for each component.")
    return array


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
    """The instance in JSON's types. It holds no code, so a file can tell of the problem but never run it."""
    always = ("name", "n", "minimize", "trails", "best_known", "fingerprint")
    stored = {key: getattr(instance, key) for key in always}
    optional = {
        "symmetric": instance.symmetric,
        "repeatable": list(instance.repeatable),
        "points": None if instance.points is None else instance.points.tolist(),
        "has_complete": instance.has_complete,
    }
    return stored | {key: value for key, value in optional.items() if value}


def from_dict(data: Mapping[str, Any]) -> OwnInstance:
    return OwnInstance(None, **data)

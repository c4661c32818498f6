"""One option for each of n things: the class that a user writes, and the instance that antlab makes of it."""

import math
from collections.abc import Mapping
from functools import cached_property
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.display import best_known_in_words, summary_html
from engine.errors import InputError
from engine.immutable import Immutable
from engine.limits import check_choices
from engine.own_code.code import OwnCode
from engine.own_code.fingerprints import fingerprint_of
from engine.own_code.fixed import first_flaw, log_table
from engine.problems.own.instance import check_spelling

_VALUE = "value(self, choices) gets an array with the option of each thing, and returns one number."
_HEURISTIC = "heuristic(self) returns a row for each thing, with a number for each option."


class Choices:
    """The base class for a problem in which each of n things gets one option, such as a bin for each item.

    A subclass sets `n` and `options`, and defines `value`. Any thing may get any option, so `value` has to punish
    what is not allowed. There is a trail for each option of each thing, and the ants run in compiled code.

    Attributes:
        n: how many things there are. They are counted from 0.
        options: how many options each thing has. They are counted from 0 too.
        minimize: whether a lower value is better. Left out, a higher one is.
        best_known: optionally, the best value known, to measure a run against.

    Example:
        >>> from antlab import solve
        >>> class Rising(Choices):
        ...     n = 3
        ...     options = 3
        ...     def value(self, choices):
        ...         return (choices[1:] > choices[:-1]).sum()
        >>> solve(Rising(), seed=1, cycles=20).best_picks
        [0, 1, 2]
    """

    n: int
    options: int
    minimize = False

    def value(self, choices: np.ndarray) -> float:
        """The value of a solution, which is 0 or more. `choices` has n whole numbers, each below `options`."""
        raise NotImplementedError

    def heuristic(self) -> ArrayLike:
        """η, how good each option looks for each thing, as n x options numbers. Left out, all look alike."""
        return np.ones((self.n, self.options))

    def _repr_html_(self) -> str:
        """A summary for a notebook."""
        try:
            instance = instance_of(self)
        except InputError as error:
            return summary_html(f"{type(self).__name__} cannot be solved yet", str(error))
        goal = "lowest" if instance.minimize else "highest"
        about = f"Find the choices with the {goal} value.{best_known_in_words(instance)}"
        return summary_html(f"{instance.name}: {instance.n:,} things with {instance.options:,} options each", about)


class ChoicesInstance(Immutable):
    """What runs, studies and files know of a user's `Choices`. `own` is None where only a stored file tells of it."""

    proven = False
    bound = None
    own: Choices | None
    name: str
    n: int
    options: int
    minimize: bool
    best_known: float | None
    fingerprint: str

    def __init__(
        self, own: Choices | None, name: str, n: Any, options: Any, minimize: Any, best_known: Any, fingerprint: str
    ) -> None:
        for attribute, count, meaning in (("n", n, "things"), ("options", options, "options for each thing")):
            if not isinstance(count, Integral) or int(count) < 1:
                raise InputError(f"{name} needs {attribute}, its number of {meaning}, and not {str(count)[:40]}.")
        check_choices(int(n), int(options))
        if not isinstance(minimize, bool | np.bool_):
            raise InputError(f"{name}.minimize must be True or False, not {repr(minimize)[:40]}.")
        if best_known is not None and not (isinstance(best_known, Real) and 0 <= float(best_known) < math.inf):
            raise InputError(f"{name}.best_known must be a number, 0 or more, and not {repr(best_known)[:40]}.")
        self.own = own
        self.name = str(name)
        self.n = int(n)
        self.options = int(options)
        self.minimize = bool(minimize)
        self.best_known = None if best_known is None else float(best_known)
        self.fingerprint = str(fingerprint)
        self._value = OwnCode("method", f"{name}.value", getattr(own, "value", None), self.fingerprint, _VALUE)
        heuristic = getattr(own, "heuristic", None)
        self._heuristic = OwnCode("method", f"{name}.heuristic", heuristic, self.fingerprint, _HEURISTIC)

    def value(self, choices: ArrayLike) -> float:
        """What the user's method makes of a copy of these choices, checked."""
        returned = self._value(np.array(choices, np.int64))
        is_plain = isinstance(returned, float | np.integer)  # as nearly always, so it is worth a short cut
        value = float(returned if is_plain else self._value.numbers(returned, ()))
        if not 0 <= value < math.inf:
            shown = "NaN" if math.isnan(value) else f"{value:g}"
            listed = str(np.asarray(choices).tolist())[:80]
            raise self._value.mistake(
                f"returned {shown} for the choices {listed}. A value must be finite, and 0 or more"
            )
        return value

    @cached_property
    def log_eta(self) -> np.ndarray:
        """log₂ of what the user's heuristic gives, [n, options]."""
        eta = self._heuristic.numbers(self._heuristic(), (self.n, self.options))
        flaw = first_flaw(eta)
        if flaw:
            raise self._heuristic.mistake(f"has {flaw}")
        return log_table(eta)

    def replace(self, **changes: Any) -> "ChoicesInstance":
        return ChoicesInstance(self.own, **to_dict(self) | changes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ChoicesInstance) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)


def wrap(given: object) -> ChoicesInstance | None:
    """A user's `Choices` as an instance, or None for anything else."""
    if isinstance(given, type) and issubclass(given, Choices):
        raise InputError(f"{given.__name__} is a class. Make a problem of it with brackets: {given.__name__}().")
    return instance_of(given) if isinstance(given, Choices) else None


def instance_of(problem: Choices, name: str = "") -> ChoicesInstance:
    """Check a user's problem, and make an instance of it. `name` is for one that has none of its own."""
    name = getattr(problem, "name", "") or name or type(problem).__name__
    if type(problem).value is Choices.value:
        raise InputError(f"{name} needs a method value(self, choices).")
    check_spelling(problem, name, Choices, ("heuristic", "minimize"))
    n = getattr(problem, "n", None)
    options = getattr(problem, "options", None)
    best_known = getattr(problem, "best_known", None)
    return ChoicesInstance(problem, name, n, options, problem.minimize, best_known, fingerprint_of(problem))


def to_dict(instance: ChoicesInstance) -> dict[str, Any]:
    """No code, so a file can tell of the problem but never run it."""
    return {key: getattr(instance, key) for key in ("name", "n", "options", "minimize", "best_known", "fingerprint")}


def from_dict(data: Mapping[str, Any]) -> ChoicesInstance:
    return ChoicesInstance(None, **data)

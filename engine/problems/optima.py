"""Proven optima: those of small instances, found unasked, and those that an exact search has proved on request."""

import threading

from engine.colony.instance import ProblemInstance, SameInstance
from engine.problems.kinds import kind_of

_MOST_REMEMBERED = 10_000
_optima: dict[tuple[str, str], float | None] = {}  # by kind and fingerprint; None where the quick search gave up
_lock = threading.Lock()


def with_optimum(instance: SameInstance) -> SameInstance:
    """The instance with its proven optimum if that is known or quickly found, and otherwise as it is."""
    solver = kind_of(instance).exact_solver
    if instance.proven or solver is None:
        return instance
    if _key(instance) not in _optima:
        remember_optimum(instance, solver.quick_optimum(instance))
    optimum = _optima.get(_key(instance))
    if optimum is None:
        return instance
    return instance.replace(best_known=optimum, proven=True, bound=optimum)


def remember_optimum(instance: ProblemInstance, optimum: float | None) -> None:
    """Keep a proven optimum for every instance with the same numbers."""
    with _lock:
        if _optima.get(_key(instance)) is None:
            _optima[_key(instance)] = optimum
        if len(_optima) > _MOST_REMEMBERED:
            oldest = next(iter(_optima))
            del _optima[oldest]


def _key(instance: ProblemInstance) -> tuple[str, str]:
    return kind_of(instance).name, instance.fingerprint

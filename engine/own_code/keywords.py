"""Reading the keywords of a user's function. colony/own_parameters.py says what becomes of them."""

import inspect
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

import numpy as np

from engine.colony.own_parameters import LARGEST


def keywords_of(function: Callable[..., Any]) -> dict[str, float | None]:
    """Each keyword after the * whose default is a number, with that number, and each that has none, with None."""
    keywords: dict[str, float | None] = {}
    for argument in _arguments(function):
        if argument.kind is argument.KEYWORD_ONLY:
            if argument.default is argument.empty:
                keywords[argument.name] = None
            elif is_number(argument.default):
                keywords[argument.name] = _plain(argument.default)
    return keywords


def other_keywords_of(function: Callable[..., Any]) -> dict[str, str]:
    """Each other argument that has a default, with the reason why it is no parameter."""
    reasons = {}
    for argument in _arguments(function):
        if argument.default is argument.empty:
            continue
        if not is_number(argument.default):
            reasons[argument.name] = "its default is no finite number"
        elif argument.kind is not argument.KEYWORD_ONLY:
            reasons[argument.name] = f"it does not stand after a *, as in (..., *, {argument.name}={argument.default})"
    return reasons


def is_number(value: Any) -> bool:
    return isinstance(value, Real | np.bool_) and -LARGEST <= float(value) <= LARGEST


def _plain(number: Any) -> float:
    """As one of Python's own types, which JSON can hold."""
    if isinstance(number, bool | np.bool_):
        return bool(number)
    return int(number) if isinstance(number, Integral) else float(number)


def _arguments(function: Callable[..., Any]) -> list[inspect.Parameter]:
    """A decorated function's count only if the decorator passes keywords on."""
    try:
        outer = list(inspect.signature(function, follow_wrapped=False).parameters.values())
        passes_on = any(argument.kind is argument.VAR_KEYWORD for argument in outer)
        return list(inspect.signature(function).parameters.values()) if passes_on else outer
    except (TypeError, ValueError):  # such as a function written in C
        return []

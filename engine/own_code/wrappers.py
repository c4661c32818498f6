"""What common decorators make of a user's function. Fingerprints and workers need the function, not its cache."""

import functools
from typing import Any

import numpy as np

_DISPATCHING_CODE = functools.singledispatch(repr).__code__  # type: ignore[attr-defined]

CachedFunction: Any = type(functools.cache(repr))


def is_single_dispatch(thing: Any) -> bool:
    """Whether `functools.singledispatch` made it. Its `registry` then holds a function for each type."""
    return getattr(thing, "__code__", None) is _DISPATCHING_CODE


def attributes_of(thing: Any) -> dict[str, Any]:
    """An object's attributes as they were before it was used, so without what its decorators have cached."""
    attributes = {
        name: value
        for name, value in getattr(thing, "__dict__", {}).items()
        if not isinstance(getattr(type(thing), str(name), None), functools.cached_property)
    }
    if isinstance(thing, np.vectorize):
        attributes["_ufunc"] = {}
    return attributes

"""Telling a user's code from an edited version of itself.

Saved runs and studies hold fingerprints, and go on only with code that has the same. So a change here must keep the
fingerprint of all code that it is not about. That is why static methods, class methods, properties and slots are
not looked into: released files with such code could no longer go on.
"""

import hashlib
from collections.abc import Mapping
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from engine.immutable import Immutable
from engine.own_code.libraries import is_library_code
from engine.own_code.wrappers import attributes_of, is_single_dispatch

_DEEPEST = 10  # how far a fingerprint follows one function or value into the next


def fingerprint_of(thing: Any) -> str:
    """Changes with the code, and with the values and other functions that it uses; not with comments or its place."""
    return hashlib.sha256(repr(_essence(thing, _DEEPEST)).encode()).hexdigest()[:16]


def _essence(thing: Any, depth: int) -> Any:
    if isinstance(thing, str | bytes | int | float | np.generic | range) or thing is None:
        return thing
    if isinstance(thing, np.ndarray) and thing.dtype != object:
        return thing.shape, hashlib.sha256(thing.tobytes()).hexdigest()
    if depth == 0 or isinstance(thing, ModuleType):
        return type(thing).__name__
    parts: Any
    match thing:
        case CodeType():
            parts = thing.co_code, thing.co_consts, thing.co_names
        case FunctionType() | type() if is_library_code(thing):
            return thing.__qualname__
        case FunctionType() if is_single_dispatch(thing):
            parts = vars(thing)["registry"]
        case FunctionType():
            used = {name: thing.__globals__[name] for name in _names(thing.__code__) if name in thing.__globals__}
            cells = [cell.cell_contents for cell in thing.__closure__ or () if "empty" not in repr(cell)]
            parts = thing.__code__, thing.__defaults__, thing.__kwdefaults__, used, cells
        case MethodType():
            parts = thing.__func__, thing.__self__
        case partial():
            parts = thing.func, thing.args, thing.keywords
        case type():
            parts = {k: v for k, v in vars(thing).items() if _is_content(k)}, thing.__bases__
        case Mapping():
            return sorted(repr((_essence(key, depth), _essence(value, depth - 1))) for key, value in thing.items())
        case set() | frozenset():
            return sorted(repr(_essence(part, depth - 1)) for part in thing)
        case list() | tuple():
            return [_essence(part, depth - 1) for part in thing]
        case _ if type(thing).__module__.startswith("numba.") and hasattr(thing, "__wrapped__"):
            parts = thing.__wrapped__
        case _ if isinstance(thing, Immutable):  # an instance, whose other attributes are caches
            parts = getattr(thing, "fingerprint", None)
        case _ if hasattr(thing, "to_numpy"):  # from pandas
            parts = thing.to_numpy().tolist()
        case _:
            parts = type(thing), attributes_of(thing)
    return _essence(parts, depth)


def _is_content(attribute: str) -> bool:
    return not attribute.startswith(("__", "_abc")) or attribute in ("__init__", "__call__")


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names(inner) for inner in code.co_consts if isinstance(inner, CodeType)))

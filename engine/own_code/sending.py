"""Sending users' code to a worker, which may be on another machine and never sees their files or notebook."""

import functools
import io
import pickle
import pkgutil
import sys
from collections.abc import Callable
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

from engine.errors import InputError
from engine.own_code.libraries import is_library, module_of_globals
from engine.own_code.wrappers import CachedFunction, attributes_of, is_single_dispatch

_CANNOT_SEND = "Your rules use something that cannot be sent to a worker process"


def packed(thing: Any) -> bytes:
    """What `unpacked` turns back into the thing. Raises InputError for what cannot leave this process."""
    file = io.BytesIO()
    try:
        _Pickler(file).dump(thing)
    except Exception as error:
        raise InputError(f"{_CANNOT_SEND}: {error}.") from None
    return file.getvalue()


def unpacked(sent: bytes) -> Any:
    """The thing that was packed. Raises InputError if this process lacks a part of it, such as a library."""
    try:
        return pickle.loads(sent)
    except Exception as error:
        raise InputError(f"{_CANNOT_SEND}, which says: {error}.") from None


class _Pickler(cloudpickle.Pickler):
    """cloudpickle sends a lambda's code, but only the name of a function in a module. Here users' modules go whole."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file, protocol=5)
        self._library_globals: dict[int, str] = {}  # "module:name", by the id of the value

    def reducer_override(self, thing: Any) -> Any:
        if id(thing) in self._library_globals:
            return pkgutil.resolve_name, (self._library_globals[id(thing)],)
        recipe = _decorated_again(thing)
        if recipe:
            return recipe
        if isinstance(thing, FunctionType) and thing.__closure__:
            self._note_library_globals(thing)
        module = sys.modules.get(thing.__module__) if isinstance(thing, FunctionType | type) else thing
        if isinstance(module, ModuleType) and not is_library(module) and sys.modules.get(module.__name__) is module:
            cloudpickle.register_pickle_by_value(module)
        return super().reducer_override(thing)

    def _note_library_globals(self, function: FunctionType) -> None:
        """Have a library's wrapper, such as that of `@np.errstate`, use the worker's library and not a copy of ours."""
        module = module_of_globals(function)
        if module and is_library(module):
            for name in vars(module).keys() & function.__code__.co_names:
                self._library_globals[id(vars(module)[name])] = f"{module.__name__}:{name}"


def _decorated_again(thing: Any) -> tuple[Any, ...] | None:
    """How a worker makes a decorated function anew, where pickle would send only its name or fail on its cache."""
    if isinstance(thing, CachedFunction) and not _is_offered_by_a_library(thing):
        return _with_cache, (thing.__wrapped__, thing.cache_parameters())
    if isinstance(thing, FunctionType) and is_single_dispatch(thing) and not _is_offered_by_a_library(thing):
        return _with_dispatch, (dict(vars(thing)["registry"]),)
    if type(thing) is functools.cached_property:
        return functools.cached_property, (thing.func,), {"attrname": thing.attrname}
    if type(thing) is np.vectorize:
        return np.vectorize, (thing.pyfunc,), attributes_of(thing)
    return None


def _is_offered_by_a_library(function: Any) -> bool:
    """Whether a worker finds this very function under its name. It would not find `cache(math.comb)`."""
    module = sys.modules.get(getattr(function, "__module__", ""))
    return is_library(module) and getattr(module, getattr(function, "__qualname__", ""), None) is function


def _with_cache(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def _with_dispatch(registry: dict[type, Callable[..., Any]]) -> Any:
    dispatching = functools.singledispatch(registry[object])
    for kind, function in registry.items():
        dispatching.register(kind, function)
    return dispatching

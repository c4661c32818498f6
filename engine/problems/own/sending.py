"""Sending users' code to a worker, which may be on another machine and never sees their files or notebook."""

import io
import sys
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

from engine.errors import InputError
from engine.problems.own.code import is_installed


class _Pickler(cloudpickle.Pickler):
    """cloudpickle sends a lambda's code, but only the name of a function in a module. Here users' modules go whole."""

    def reducer_override(self, thing: Any) -> Any:
        module = sys.modules.get(thing.__module__) if isinstance(thing, FunctionType | type) else thing
        if isinstance(module, ModuleType) and not is_installed(module) and sys.modules.get(module.__name__) is module:
            cloudpickle.register_pickle_by_value(module)
        return super().reducer_override(thing)


def packed(thing: Any) -> bytes:
    """What `pickle.loads` turns back into the thing."""
    file = io.BytesIO()
    try:
        _Pickler(file, protocol=5).dump(thing)
    except Exception as error:
        raise InputError(f"Your rules use something that cannot be sent to a worker process: {error}.") from None
    return file.getvalue()

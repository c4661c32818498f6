"""Objects that never change, so that runs, caches and visitors can share them safely."""

from functools import wraps
from inspect import signature
from typing import Any

import numpy as np


def read_only(array: np.ndarray) -> np.ndarray:
    """A copy that cannot be written to. It lies in `bytes`, so NumPy refuses to make it writeable again."""
    return np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)


class Immutable:
    """A base class: once `__init__` has returned, no attribute can be set or deleted, and every array is read-only.

    The same holds for copies and pickles. A `cached_property` still works. A public subclass offers `replace()`,
    to which the error points.
    """

    _finished = False

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        build = cls.__init__

        @wraps(build)
        def build_and_finish(self: Immutable, *arguments: Any, **keywords: Any) -> None:
            build(self, *arguments, **keywords)
            if type(self) is cls:  # else a subclass's __init__ is still at work
                self.__setstate__(vars(self))

        cls.__init__ = build_and_finish  # type: ignore[method-assign, assignment]

    def __setstate__(self, state: dict[str, Any]) -> None:
        arrays = {name: read_only(value) for name, value in state.items() if isinstance(value, np.ndarray)}
        vars(self).update(state | arrays, _finished=True)

    def __setattr__(self, name: str, value: object) -> None:
        self._refuse_if_finished(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        self._refuse_if_finished(name)
        super().__delattr__(name)

    def _refuse_if_finished(self, name: str) -> None:
        if self._finished:
            kind = type(self).__name__
            example = f"{name}=..." if name in signature(type(self)).parameters else "..."
            raise AttributeError(
                f"Cannot change {name!r}: {kind} objects are immutable. "
                f"For a changed copy, write `changed = {kind.lower()}.replace({example})`."
            )

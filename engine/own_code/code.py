"""Calling a user's function so that a mistake teaches."""

import linecache
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from engine.display import counted
from engine.errors import InputError, RuleError
from engine.own_code.fingerprints import fingerprint_of
from engine.own_code.libraries import is_library, module_of_globals

_MOST_WRAPPERS = 20


class OwnCode:
    """`role` is what the function stands for, such as "heuristic". Without a function it is only a stored name.

    `usage` is a sentence on what the function gets and returns, for whoever has got that wrong.
    """

    def __init__(
        self, role: str, name: str, function: Callable[..., Any] | None, fingerprint: str = "", usage: str = ""
    ) -> None:
        self.role = role
        self.name = name
        self.function = function
        self.usage = usage
        self.fingerprint = fingerprint or fingerprint_of(function)
        # Kept now, since the file may be edited, and a notebook's cell is unknown to a worker process.
        self._file = _file_of(function)
        linecache.checkcache(self._file)
        self._lines = linecache.getlines(self._file)

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        if self.function is None:
            raise self.mistake(
                "is needed to go on, and a stored file holds no code. Give --rules the file with that code"
            )
        try:
            return self.function(*arguments, **keywords)
        except (Exception, SystemExit) as error:
            assert error.__traceback__
            error.__traceback__ = error.__traceback__.tb_next  # without this frame
            cause = f"failed{where_and_why(error, self._file, self._lines)}"
            if isinstance(error, TypeError) and self.usage:  # such as too few arguments, or two in the wrong order
                cause += f"\n{self.usage}"
            elif isinstance(error, IndexError) and any(map(_has_no_picks, arguments)):
                cause += "\nThe ant has picked nothing yet, so its list of picks is empty."
            raise self.mistake(cause, end="") from error

    def mistake(self, cause: str, end: str = ".") -> RuleError:
        return RuleError(f"The {self.role} {self.name!r} {cause}{end}")

    def misuse(self, cause: str) -> RuleError:
        """A mistake in the form of what was returned."""
        return self.mistake(cause, end=f". {self.usage}".rstrip())

    def numbers(self, returned: Any, shape: tuple[int, ...]) -> np.ndarray:
        """What the function returned, as a new array of floats of that shape."""
        try:
            array = np.array(returned, float) if np.asarray(returned).dtype.kind in "biufO" else None
        except (TypeError, ValueError, OverflowError):
            array = None
        if returned is None:
            raise self.mistake(f"returned None, but must return {_size(shape)}. Is its return missing", end="?")
        if array is None:
            raise self.misuse(f"returned {described(returned)}, but must return {_size(shape)}")
        if array.shape != shape:
            raise self.misuse(f"returned the wrong shape: {_size(array.shape)}, and not {_size(shape)}")
        return array


def _file_of(function: Any) -> str:
    """The file that holds the user's function, which may lie under decorators and partials."""
    file = ""
    for _ in range(_MOST_WRAPPERS):
        if hasattr(function, "__code__") and not (file and is_library(module_of_globals(function))):
            file = function.__code__.co_filename
        function = function.func if isinstance(function, partial) else getattr(function, "__wrapped__", None)
    return file


def described(thing: Any) -> str:
    """Itself if it is short, and otherwise its type, such as "a tuple"."""
    if isinstance(thing, np.ndarray):
        return f"an array of {counted(thing.size, 'value')}"
    text = repr(thing)
    return text if len(text) <= 40 else f"a {type(thing).__name__}"


def _has_no_picks(argument: Any) -> bool:
    picks = argument if isinstance(argument, list) else getattr(argument, "picks", None)
    return isinstance(picks, list) and not picks


def _size(shape: tuple[int, ...]) -> str:
    return f"{' x '.join(map(str, shape))} numbers" if shape else "one number"


def where_and_why(error: BaseException, file: str, lines: list[str]) -> str:
    """The last line of the user's file that the error passed, and the error, for the end of a sentence."""
    why = f"{type(error).__name__}: {error}"
    if "read-only" in why:
        why += ". A rule may not write into this array, so work on a .copy() of it."
    frames = list(traceback.walk_tb(error.__traceback__))
    # On a worker, code that was sent there no longer knows its file, but it still shares that file's globals.
    sent = frames[0][0].f_globals if frames and frames[0][0].f_code.co_filename == "<dynamic-code>" else None
    numbers = [line for frame, line in frames if frame.f_code.co_filename == file or frame.f_globals is sent]
    if isinstance(error, SyntaxError) and error.filename == file and error.lineno:
        numbers = [error.lineno]
        why = f"{type(error).__name__}: {error.msg}"
    if not numbers:
        return f": {why}"
    code = f"\n    {lines[numbers[-1] - 1].strip()}" if numbers[-1] <= len(lines) else ""
    return f" at line {numbers[-1]} of {Path(file).name}:{code}\n{why}"


def name_of(function: Any, role: str) -> str:
    if not callable(function):
        raise InputError(f"The {role} must be a function, not {repr(function)[:60]}.")
    return getattr(getattr(function, "func", function), "__name__", type(function).__name__).strip("<>")

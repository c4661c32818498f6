"""A text as a stream of numbers, parsed only as far as a layout asks for them."""

import re

import numpy as np

from engine.errors import InputError
from engine.limits import check_size

MAX_PROBLEMS = 10_000

_CHUNK = 1 << 18
_SPACE = re.compile(r"\s")
_TOKEN = re.compile(r"\S+")


class Stream:
    """The numbers of `text[start:end]`, between which line breaks mean nothing."""

    def __init__(self, text: str, start: int = 0, end: int | None = None) -> None:
        self._text, self._at, self._end = text, start, len(text) if end is None else end
        self._ready = np.empty(0)

    def take(self, count: int, what: str) -> np.ndarray:
        """The next `count` numbers. `what` words them for a message."""
        self._parse(count)
        if len(self._ready) < count:
            found = f": it has {len(self._ready):,} of {count:,}" if count > 1 else ""
            raise InputError(f"The file is cut off at {what}{found}.")
        taken, self._ready = self._ready[:count], self._ready[count:]
        return taken

    def number(self, what: str) -> float:
        return float(self.take(1, what)[0])

    def count(self, what: str) -> int:
        value = self.number(f"the number of {what}")
        if not (value.is_integer() and value >= 1):
            raise InputError(f"The number of {what} must be a whole number from 1, not {value:g}.")
        return int(value)

    def items(self) -> int:
        """The number of items of a problem with one resource, within the limit."""
        n = self.count("items")
        check_size(n, 1)
        return n

    def exhausted(self) -> bool:
        self._parse(1)
        return not len(self._ready)

    def finish(self, after: str) -> None:
        """Demand that the reading has used every number."""
        if not self.exhausted():
            raise InputError(f"Numbers are left over after {after}, starting with {self._ready[0]:.15g}.")

    def _parse(self, count: int) -> None:
        parts, have = [self._ready], len(self._ready)
        while have < count and self._at < self._end:
            space = _SPACE.search(self._text, min(self._at + _CHUNK, self._end), self._end)
            stop = space.end() if space else self._end
            try:
                parts.append(np.array(self._text[self._at : stop].split(), float))
            except ValueError:
                raise self._stray_word() from None
            have, self._at = have + len(parts[-1]), stop
        if len(parts) > 1:
            self._ready = np.concatenate(parts)

    def _stray_word(self) -> InputError:
        word = next(token for token in _TOKEN.finditer(self._text, self._at) if not is_number(token[0]))
        line = self._text.count("\n", 0, word.start()) + 1
        return InputError(f"Line {line} has {word[0][:40]!r} where a number should be.")


def is_number(token: str) -> bool:
    try:
        float(token)
    except ValueError:
        return False
    return True


def check_problems(count: int) -> None:
    if count > MAX_PROBLEMS:
        raise InputError(f"{count:,} problems are past the limit of {MAX_PROBLEMS:,} problems in a file.")

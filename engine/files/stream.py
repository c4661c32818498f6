"""A text as a stream of numbers, parsed only as far as a layout asks for them."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from engine.errors import InputError, LimitError
from engine.limits import check_size

MAX_PROBLEMS = 10_000

_CHUNK = 1 << 18
_GAP = re.compile(r"(?<=\d)\s|,")
_TOKEN = re.compile(r"\S+")


class Stream:
    """The numbers of a text that starts on `line` of its file. Line breaks and `ignore` count as spaces."""

    def __init__(self, text: str, line: int = 1, ignore: re.Pattern[str] | None = None) -> None:
        self._text = text
        self._line = line
        self._ignore = ignore
        self._at = 0
        self._ready = np.empty(0)

    def take(self, count: int, what: str) -> np.ndarray:
        """The next `count` numbers. `what` words them for a message."""
        taken = self.up_to(count)
        if len(taken) < count:
            found = f": it has {len(taken):,} of {count:,}" if count > 1 else ""
            raise InputError(f"The file is cut off at {what}{found}.")
        return taken

    def up_to(self, count: int) -> np.ndarray:
        self._parse(count)
        taken = self._ready[:count]
        self._ready = self._ready[count:]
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
        parts = [self._ready]
        have = len(self._ready)
        while have < count and self._at < len(self._text):
            gap = _GAP.search(self._text, self._at + _CHUNK)
            stop = gap.end() if gap else len(self._text)
            chunk = self._text[self._at : stop]
            chunk = self._ignore.sub(" ", chunk) if self._ignore else chunk
            try:
                parts.append(np.array(chunk.split(), float))
            except ValueError:
                word = next(token for token in _TOKEN.finditer(chunk) if not is_number(token[0]))
                line = self._line + self._text.count("\n", 0, self._at) + chunk.count("\n", 0, word.start())
                raise InputError(f"Line {line} has {word[0][:40]!r} where a number should be.") from None
            have = have + len(parts[-1])
            self._at = stop
        if len(parts) > 1:
            self._ready = np.concatenate(parts)


def blocks(text: str, title: re.Pattern[str], example: str) -> Iterator[tuple[str, str, int]]:
    """Each problem of a file that names them: its name, its text, and the line where that starts."""
    titles = list(islice(title.finditer(text), MAX_PROBLEMS + 1))
    if not titles:
        raise InputError(f"No problem starts as this layout's do, with {example}.")
    check_problems(len(titles))
    line = 1
    counted = 0
    for found, end in zip(titles, [found.start() for found in titles[1:]] + [len(text)], strict=True):
        line = line + text.count("\n", counted, found.end())
        counted = found.end()
        yield found[1], text[found.end() : end], line


def stated(optimum: float) -> float | None:
    """Files write 0 or -1 for an optimum that is unknown."""
    return optimum if optimum > 0 else None


def is_number(token: str) -> bool:
    try:
        float(token)
    except ValueError:
        return False
    return True


def check_problems(count: int) -> None:
    if count > MAX_PROBLEMS:
        raise LimitError(f"The file is past the limit of {MAX_PROBLEMS:,} problems.")

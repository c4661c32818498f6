"""A file of bare numbers, where only the shape of the lines tells one layout from another."""

import re
from dataclasses import dataclass

import numpy as np

from engine.files.sheets.words import is_capacity
from engine.files.stream import Stream, is_number
from engine.files.text import HEAD

_COMMENT = re.compile(r"(?:#|//|%).*")
_LIST = re.compile(r",(?!\d{3}\b)[\d.]+,\d|\d,\d+,(?!\d{3}\b)\d")  # two commas, which cannot both part thousands
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(\d*),(\d+)(?![\d.,])")
_LINES_SEEN = 200
_TITLE_LINES = 50


@dataclass(frozen=True)
class Numbers:
    """A file without its title, comments and notes, with spaces between its numbers."""

    text: str
    line: int  # where it starts in the file
    head: list[list[str]]  # the words of its first lines; none if no line of nothing but numbers comes early
    has_notes: bool = False  # whether words follow the numbers

    def stream(self) -> Stream:
        return Stream(self.text, self.line)

    @property
    def widths(self) -> list[int]:
        """How many numbers each of the first lines has."""
        return [len(line) for line in self.head]

    @property
    def is_grid(self) -> bool:
        return len(self.head) > 1 and len(set(self.widths)) == 1 and self.widths[0] > 1

    @property
    def ends_with_one(self) -> bool:
        """Whether the last line has a single number."""
        return is_number(self.text[-200:].rstrip().rpartition("\n")[2])


def find_numbers(text: str) -> Numbers:
    """The text from its first line of nothing but numbers."""
    if any(mark in text[:HEAD] for mark in "#/%"):
        text = _COMMENT.sub("", text)
    lines = text[:HEAD].split("\n")
    for k, line in enumerate(lines[:_TITLE_LINES]):
        words = re.sub(r'[,;"]', " ", line[:2000]).split()[:100]
        if words and all(map(is_number, words)):
            rest = text[sum(map(len, lines[:k])) + k :]
            bare = _without_notes(rest)
            text = _spaced(bare)
            lines = text[:HEAD].split("\n")[: -1 if len(text) > HEAD and "\n" in text[:HEAD] else None]
            return Numbers(
                text, k + 1, [words for words in map(str.split, lines) if words][:_LINES_SEEN], len(bare) < len(rest)
            )
    return Numbers(text, 1, [])


def _without_notes(text: str) -> str:
    """The text without words at its end that an empty line sets apart. A short line with a number may be data."""
    tail = text[-2000:].rstrip()
    before, gap, notes = tail.rpartition("\n\n")
    lines = notes.split("\n")
    if not gap or not all(map(_is_note, lines)):
        return text
    return text[: len(text) - len(text[-2000:])] + before


def _is_note(line: str) -> bool:
    numbers = len(re.findall(r"\d+", line))
    words = len(re.findall(r"[^\W\d]+", line))
    return words > 3 * numbers and not (numbers and is_capacity(line))


def spread_alike(pairs: np.ndarray) -> bool:
    """Whether two columns could be coordinates: one reaches zero, or their spreads are within a factor of three."""
    spreads = np.ptp(pairs, axis=0)
    return bool(pairs.min() <= 0 or spreads.max() < 3 * spreads.min())


def with_decimal_points(text: str) -> str:
    """2,5 as 2.5. What would be no number either way stays as it is, so that a message can quote it."""
    return _DECIMAL_COMMA.sub(r"\1.\2", text)


def _spaced(text: str) -> str:
    """A comma parts numbers unless something else does. Then it is a decimal mark, if it cannot part thousands."""
    head = text[:HEAD]
    if not re.search(r'[\d"][ \t;]+["\d-]', head) or re.search(r"\d,[ \t]", head) or _LIST.search(head):
        if not re.search(r'"\d+,\d', head):  # a quoted comma parts nothing, and is refused where it stands
            text = text.replace(",", " ")
    elif re.search(r"\d,(?!\d{3}\b)\d|\b0,\d", head):
        text = with_decimal_points(text)
    return text.replace(";", " ").replace('"', " ")

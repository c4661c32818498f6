"""A file of bare numbers, where only the shape of the lines tells one layout from another."""

import re
from dataclasses import dataclass
from itertools import groupby

from engine.files.stream import Stream, is_number
from engine.files.text import HEAD

_COMMENT = re.compile(r"(?:#|//|%).*")
_LINES_SEEN = 200
_TITLE_LINES = 50


@dataclass(frozen=True)
class Numbers:
    """A file without its title and comments, with spaces between its numbers."""

    text: str
    line: int  # where it starts in the file
    head: list[list[str]]  # the words of its first lines; none if no line of nothing but numbers comes early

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

    def shape(self) -> str:
        """The lines in words: '1 line of 2 numbers, then 5 lines of 3 numbers'."""
        runs = [(len(list(lines)), width) for width, lines in groupby(self.widths)]
        said = [f"{count} line{'s' * (count > 1)} of {width:,} number{'s' * (width > 1)}" for count, width in runs]
        more = len(runs) > 4 or len(self.head) == _LINES_SEEN or len(self.text) > HEAD
        return ", then ".join(said[:4]) + (", and more" if more else "")


def find_numbers(text: str) -> Numbers:
    """The text from its first line of nothing but numbers."""
    if any(mark in text[:HEAD] for mark in "#/%"):
        text = _COMMENT.sub("", text)
    lines = text[:HEAD].split("\n")
    for k, line in enumerate(lines[:_TITLE_LINES]):
        words = re.sub(r'[,;"]', " ", line[:2000]).split()[:100]
        if words and all(map(is_number, words)):
            text = _spaced(text[sum(map(len, lines[:k])) + k :])
            lines = text[:HEAD].split("\n")[: -1 if len(text) > HEAD and "\n" in text[:HEAD] else None]
            return Numbers(text, k + 1, [words for words in map(str.split, lines) if words][:_LINES_SEEN])
    return Numbers(text, 1, [])


def _spaced(text: str) -> str:
    """A comma parts numbers unless something else does. Then it is a decimal mark, if it cannot part thousands."""
    head = text[:HEAD]
    if not re.search(r'[\d"][ \t;]+["\d-]', head) or re.search(r"\d,[ \t]", head):
        if not re.search(r'"\d+,\d', head):  # a quoted comma parts nothing, and is refused where it stands
            text = text.replace(",", " ")
    elif re.search(r"\d,(?!\d{3}\b)\d|\b0,\d", head):
        text = text.replace(",", ".")
    return text.replace(";", " ").replace('"', " ")

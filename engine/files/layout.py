"""What a kind of problem tells the shared code about its files."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from pathlib import Path
from typing import Any, NamedTuple

from engine.files.choices import FileChoices
from engine.files.source import Source
from engine.files.text import HEAD
from engine.files.understanding import Reading, Sketch


class Fit(IntEnum):
    """How sure a layout is that a file is its own, from the surest down. All but the first are guesses."""

    CERTAIN = auto()  # a marker proves it, so a message may blame the file
    LIKELY = auto()  # the lines have this layout's shape
    POSSIBLE = auto()
    SECOND_CHOICE = auto()  # taken only if no layout above reads the file
    LAST_RESORT = auto()  # the same, and only if none is likely
    NO = auto()


class Draft(ABC):
    """A problem that was found, but that may need choices before it gives an instance."""

    name: str

    @abstractmethod
    def sketch(self, choices: FileChoices) -> Sketch:
        """Where it lies, as far as that is known. This never fails."""

    @abstractmethod
    def reading(self, choices: FileChoices) -> Reading:
        """Its instance, or an error that asks for what is missing."""


Found = Reading | Draft


@dataclass(frozen=True)
class Layout:
    """One way in which a problem is written down.

    `read` gives the file's problems, each as an instance, a `Reading` or a `Draft`. It may also give a `Source`
    with the rows that it has unpacked, for the other layouts to read.
    """

    name: str
    holds: tuple[str, ...]  # the answers that it serves; none if it may serve any
    title: str
    recognise: Callable[[Source], Fit]
    read: Callable[[Source], Sequence[Any]]
    example: str
    details: str = ""  # for docs/files.md, which `python -m docs.layouts` brings up to date
    in_cells: bool = False  # whether it is read as rows and columns


class Answer(NamedTuple):
    """An answer to the question of what a file holds."""

    name: str  # the value of `holds`
    phrase: str  # such as "a list of items"
    layout: str  # the one that reads any block of cells
    keywords: tuple[str, ...] = ()  # the choices that apply, besides those that apply to every file


class Writer(NamedTuple):
    label: str
    suffix: str
    meaning: str
    write: Callable[[Any], bytes]


class Parts(NamedTuple):
    """How one problem is spread over several files."""

    belong_together: Callable[[Sequence[str]], bool]  # by their names
    companions: Callable[[Path, bytes], list[Path]]  # all the parts, given one
    joined: Callable[[Mapping[str, bytes]], tuple[str, bytes]]  # as one file, with its name


@dataclass(frozen=True)
class FileKind:
    """All that differs between the files of one kind of problem and those of another."""

    instance_type: type
    answers: Sequence[Answer]
    layouts: Sequence[Layout]  # where two are certain, the earlier wins
    writers: Sequence[Writer]  # the first writes a table
    size: Callable[[Any], Sequence[str]]  # an instance's size in words, such as "6 items" and "2 resources"
    finish: Callable[[Reading, FileChoices], Reading] = lambda reading, choices: reading  # for a reading in any layout
    remarks: Callable[[Source], Sequence[str]] = lambda source: ()  # on a file that no layout reads
    check_long_sheet: Callable[[Source, int], None] = lambda ends, rows: None  # given its ends and its count of rows
    parts: Parts | None = None


def marked_by(mark: re.Pattern[str]) -> Callable[[Source], Fit]:
    """A recogniser for a layout that a word gives away, unless that is only part of a name in a table."""

    def recognise(source: Source) -> Fit:
        if not mark.search(source.text, 0, HEAD):
            return Fit.NO
        starts_with_comment = source.text.startswith(("%", "/*"))
        return Fit.CERTAIN if starts_with_comment or not source.is_headed else Fit.NO

    return recognise

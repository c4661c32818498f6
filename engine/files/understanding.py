"""An instance together with how its file was understood, which the user is always shown."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from engine.files.sheets.blocks import Block


class Mark(NamedTuple):
    """Cells, and what they were taken for."""

    role: str  # a word for the user, such as "names"
    block: Block


@dataclass(frozen=True)
class Sketch:
    """Where in its file a problem lies."""

    marks: Sequence[Mark] = ()
    headings: Sequence[str | None] = ()  # '' for a column that has none, and None for one that is empty
    columns: Mapping[str, Sequence[int]] = field(default_factory=dict)  # by keyword, counted from 0
    sheet: str = ""  # if it is not the workbook's main one


@dataclass(frozen=True)
class Reading:
    """A fact or a doubt is plain text, or a `Message` with offers."""

    instance: Any  # of whichever kind the file holds
    facts: Sequence[str] = ()  # what was taken for what, and what was left out
    doubts: Sequence[str] = ()  # where another reading was possible, and how to get it
    sketch: Sketch = field(default_factory=Sketch)

    @property
    def name(self) -> str:
        return self.instance.name


def quoted(text: str) -> str:
    """A heading or a name in quotation marks. A column without a heading goes by its number."""
    return text if re.fullmatch(r"column \d+", text) else repr(text[:40])


def listed(things: Iterable[object]) -> str:
    shown = [quoted(thing) if isinstance(thing, str) else str(thing) for thing in things]
    return ", ".join(shown[:6]) + (f" and {len(shown) - 6:,} more" if shown[6:] else "")


def column_labels(headings: Iterable[str]) -> list[str]:
    """What messages call the columns."""
    return [heading or f"column {k}" for k, heading in enumerate(headings, 1)]

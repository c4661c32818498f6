"""Text that stays text when a spreadsheet opens it."""

import re
from typing import TypeVar

Cell = TypeVar("Cell")

# Text that starts with an apostrophe gets one more, so that a reader can always take one off.
_UNSAFE = re.compile(r"['\t\r\n]|\s*[=+\-@＝＋－＠]")


def as_text(cell: Cell) -> Cell | str:
    """Put an apostrophe before text that a spreadsheet would run as a formula. Numbers pass unchanged."""
    return f"'{cell}" if isinstance(cell, str) and _UNSAFE.match(cell) else cell

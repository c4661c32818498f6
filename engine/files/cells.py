"""Cells as they are written: text that stays text when a spreadsheet opens it, and numbers that read back equal."""

import csv
import io
import re
from collections.abc import Iterable
from typing import TypeVar

import numpy as np

Cell = TypeVar("Cell")

# Text that starts with an apostrophe gets one more, so that a reader can always take one off.
_UNSAFE = re.compile(r"['\t\r\n]|\s*[=+\-@＝＋－＠]")


def as_text(cell: Cell) -> Cell | str:
    """Put an apostrophe before text that a spreadsheet would run as a formula. Numbers pass unchanged."""
    return f"'{cell}" if isinstance(cell, str) and _UNSAFE.match(cell) else cell


def as_digits(numbers: np.ndarray) -> list[str]:
    """The shortest digits that read back as the same numbers."""
    return [repr(number).removesuffix(".0") for number in numbers.tolist()]


def csv_file(rows: Iterable[Iterable[str]]) -> bytes:
    """A table with the byte-order mark that Excel needs."""
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue().encode("utf-8-sig", "replace")

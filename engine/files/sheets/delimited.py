"""Tables in text files, whatever parts their cells."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress

from engine.errors import InputError
from engine.files.sheets.rows import Row, check_shape, filled, profit_headings, tidy
from engine.files.text import HEAD

_SEPARATORS = "\t;,| "  # in order of preference: commas also occur inside numbers, and spaces inside names
_DECIMAL_COMMAS = re.compile(r"\d,\d+ +-?\d+,\d")  # 1,5 2,5 is two numbers
_LINE = re.compile(r".*\n|.+")


def rows(text: str, separator: str, strict: bool = True) -> Iterator[Row]:
    return filled(_cells(text, separator, strict))


def sample(text: str) -> tuple[str, list[Row]]:
    """The separator that gives most rows with two numbers, or one beside two names, and the first rows under it."""
    lines = [line[:2000] for line in text[: 16 * HEAD].split("\n", 60)[:60]]
    samples = {}
    for separator in _SEPARATORS:
        with suppress(InputError):
            samples[separator] = list(filled(_cells("\n".join(lines), separator, strict=False)))

    def score(separator: str) -> float:
        rows = samples[separator]
        counts = [len(Row(0, row.cells[:40]).amounts()) for row in rows]
        numeric = sum(count > 1 for count in counts)
        if separator == " ":  # spaces part the words of any title, and the numbers in any name
            return numeric // 2 + (numeric > 0 and all(len(row.cells) == len(rows[0].cells) for row in rows))
        if separator == "," and 2 * sum(bool(_DECIMAL_COMMAS.search(line)) for line in lines) > numeric:
            numeric = 0
        even = len({len(row.cells) for row in rows}) == 1 and len(rows[0].cells) > 1
        with_one = sum(count == 1 and sum(map(bool, row.cells)) > 2 for row, count in zip(rows, counts, strict=True))
        return numeric + with_one / 2 + 2 * (profit_headings(rows) is not None) + even / 2

    best = max(samples, key=score, default=",")
    return best, samples.get(best, [])


def _cells(text: str, separator: str, strict: bool = True) -> Iterator[list[str]]:
    reader = csv.reader(_lines(text, separator), delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for cells in reader:
            yield list(map(str.strip, cells))
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"Line {line} has a quotation mark out of place, or a cell that never ends.") from None


def _lines(text: str, separator: str) -> Iterator[str]:
    for found in _LINE.finditer(text):
        line = tidy(found[0])
        if separator == " ":
            line = "" if line.startswith("# ") else " ".join(line.split(None, HEAD))
        check_shape(1, line.count(separator))
        yield line

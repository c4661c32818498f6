"""How numbers are written for people, and the HTML with which an object introduces itself in a notebook."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import Any

MOST_ROWS = 10
_DIGITS = 5
_DECIMALS = 2


def number(value: float) -> str:
    """A profit, length or other value as people read it: 24,381 or 6,400.32 or 0.0012346, and never -0.

    It keeps two decimals, or five digits if that is more.
    """
    if value == math.inf:
        return "none"  # the length of a tour that was not found, or of a road that is closed
    if not math.isfinite(value):
        return str(value)
    if abs(value) < 10 ** (_DIGITS - _DECIMALS - 1):
        return f"{value:z.{_DIGITS}g}"
    return f"{value:,.{_DECIMALS}f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    """A share in whole per cent, which reads 0% or 100% only if it is exactly that."""
    if 0 < share < 0.01:
        return "under 1%"
    if 0.99 < share < 1:
        return "over 99%"
    return f"{share:z,.0%}"


def counted(count: int, noun: str) -> str:
    """Such as "1 run" or "1,200 runs"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(words: Iterable[str], last: str = "and") -> str:
    """Such as "A, B and C"."""
    *first, final = words
    return f"{', '.join(first)} {last} {final}" if first else final


def summary_html(title: str, sentences: str, header: Sequence[str] = (), rows: Iterable[Sequence[object]] = ()) -> str:
    """A title, a few sentences and a table. All text stays text."""
    lines = [_row("th", header), *(_row("td", row) for row in rows)]
    table = f"<table>{''.join(lines)}</table>" if header else ""
    # The two classes keep notebooks from reading a name with dollar signs as a formula.
    heading = f"<p><b>{escape(title)}</b><br>{escape(sentences)}</p>"
    return f'<div class="tex2jax_ignore mathjax_ignore">{heading}{table}</div>'


def first_rows(rows: Iterable[Sequence[object]], count: int) -> list[Sequence[object]]:
    """The first few of `count` rows, and a note on the rest."""
    return [*islice(rows, MOST_ROWS), *([[f"and {count - MOST_ROWS:,} more"]] if count > MOST_ROWS else [])]


def best_known_in_words(instance: Any) -> str:
    """A sentence with a space in front, or nothing."""
    name = "optimum" if instance.proven else "best known"
    return "" if instance.best_known is None else f" The {name} is {number(instance.best_known)}."


def _row(tag: str, cells: Sequence[object]) -> str:
    texts = (number(cell) if isinstance(cell, float) else str(cell) for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{escape(text)}</{tag}>' for text in texts)}</tr>"

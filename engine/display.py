"""The HTML with which an instance, a result or a study introduces itself in a notebook. All text stays text."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import Any

MOST_ROWS = 10


def summary_html(title: str, sentences: str, header: Sequence[str] = (), rows: Iterable[Sequence[object]] = ()) -> str:
    """A title, a few sentences and a table."""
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
    return "" if instance.best_known is None else f" The {name} is {instance.best_known:,.10g}."


def _row(tag: str, cells: Sequence[object]) -> str:
    texts = (f"{cell:,.10g}" if isinstance(cell, float) else str(cell) for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{escape(text)}</{tag}>' for text in texts)}</tr>"

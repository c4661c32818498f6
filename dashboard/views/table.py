"""A small table as plain HTML. Unlike Streamlit's grid, it reads from the back of a room and to a screen reader."""

from collections.abc import Mapping, Sequence
from html import escape

import streamlit as st


def table(columns: Mapping[str, Sequence[str | float]], rows_shown: int, marked: int | None = None) -> None:
    """Text stays text, and a float is a share, drawn as a bar. Further rows scroll; the marked one stays in view."""
    head = "".join(f"<th scope=col>{escape(title)}</th>" for title in columns)
    rows = (
        f"<tr{' class=marked' if k == marked else ''}>{''.join(map(_cell, cells))}</tr>"
        for k, cells in enumerate(zip(*columns.values(), strict=True))
    )
    more = 0.55 if marked is None else 1  # half a row hints at more, but a marked row needs a whole one to lie on
    st.html(
        f'<div class="antlab-table" tabindex="0" style="max-height: calc({1.75 * (1 + rows_shown + more)}rem + 2px)">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table></div>"
    )


def _cell(value: str | float) -> str:
    if isinstance(value, str):
        return f"<td>{escape(value)}</td>"
    return f'<td class="share" style="background-size: {100 * value:.1f}% 70%">{100 * value:.3g}%</td>'

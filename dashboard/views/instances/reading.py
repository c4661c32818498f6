"""Shows a file's cells and how they were understood, and lets the visitor point at another reading."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.session.instance_editor import InstanceEditor
from dashboard.session.open_file import COLUMN_CHOICES, SHOWN_COLUMNS, SHOWN_ROWS, OpenFile
from dashboard.views.controls import bound
from dashboard.views.instances.choices import setter
from dashboard.wording.choices import CONTROLS, MOST_SENTENCES, as_controls, in_sentences, setting
from dashboard.wording.text import in_markdown, short
from engine.errors import InputError, Message
from engine.files.choices import SEVERAL
from engine.files.kinds import answers
from engine.files.question import Question
from engine.files.sheets.blocks import Block, letters
from engine.files.sheets.rows import Row

_GRID = "instances-cells-grid"
_END_OF_SHEET = Block(1, 0, 1_048_576, 16_383)
_MEANINGS = {
    "profit": "What the ants try to collect most of.",
    "weights": "One for each resource that a capacity limits.",
    "quantity": "How many copies of each item there are. Without it, each is there once.",
    "coordinates": "x and y, or latitude and longitude, in that order.",
    "ends": "The column of the city that a road leaves, and then that of the city that it reaches.",
    "distance": "How long each road is.",
    "names": "What each row is called.",
}


def summary(editor: InstanceEditor) -> None:
    """What was taken for what, and each doubt with a button for the other reading."""
    reading = editor.file and editor.file.reading
    if not reading:
        return
    before = " before your edits" if editor.instance != reading.instance else ""
    st.markdown(f"**How the file was read{before}.** {in_markdown(in_sentences(reading.facts))}")
    for k, doubt in enumerate(reading.doubts[:MOST_SENTENCES]):
        offer(editor, doubt, f"doubt-{k}")


def offer(editor: InstanceEditor, said: str | InputError, key: str) -> None:
    """A message, with a button for each offer that can be taken as it stands."""
    message = said.seen if isinstance(said, Question) else Message(said)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(in_markdown(as_controls(message)))
        for k, each in enumerate(message.offers):
            if each.is_complete:
                take = partial(OpenFile.take, offer=each)
                st.button(in_markdown(setting(each)), key=f"instances-{key}-{k}", on_click=editor.reread, args=[take])


def cells(editor: InstanceEditor) -> None:
    """The question, the grid of cells, and the columns' roles."""
    file = editor.file
    assert file
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _question(editor, file)
        if len(file.sheets) > 1:
            sheet = bound("instances-sheet", file.sheet, setter(editor, "cells"))
            st.selectbox("Sheet", sorted(file.sheets), width=140, **sheet)
        picked = (file.choices.cells or "").rpartition("!")[2] if file.choices.cells not in file.sheets else ""
        meaning = "Drag over the cells below, or type two corners. Leave it empty to read them all."
        value = bound("instances-cells", picked, partial(_pick, editor))
        st.text_input(CONTROLS["cells"], placeholder="such as B2:F6", help=meaning, width=140, **value)
    _grid(editor, file)
    _roles(editor, file)


def _question(editor: InstanceEditor, file: OpenFile) -> None:
    st.segmented_control(
        CONTROLS["holds"] if file.holds else "**What does the file hold?**",
        list(answers()),
        format_func=str.capitalize,
        help=f"{'; '.join(answer.phrase for answer in answers().values()).capitalize()}.",
        **bound("instances-holds", file.holds, partial(_answer, editor, file.holds)),
    )


def _answer(editor: InstanceEditor, before: str | None, holds: str | None) -> None:
    """A click on the answer that is already lit confirms it."""
    setter(editor, "holds")(holds or before)


def _pick(editor: InstanceEditor, corners: str) -> None:
    file = editor.file
    assert file
    sheet = file.sheet if len(file.sheets) > 1 else ""
    is_whole = not corners.strip()
    setter(editor, "cells")(sheet if is_whole else f"{sheet}!{corners}" if sheet and "!" not in corners else corners)


@cache
def _component() -> Callable[..., Any]:
    script, style = (Path(__file__).with_name(name).read_text("utf-8") for name in ("cells.js", "cells.css"))
    return st.components.v2.component("antlab_cells", js=script, css=style, isolate_styles=False)


def _grid(editor: InstanceEditor, file: OpenFile) -> None:
    rows = file.rows[:SHOWN_ROWS]
    widest = max((len(row.cells) for row in rows), default=1)
    width = min(widest, SHOWN_COLUMNS)
    last = rows[-1].number if rows else 1

    def dragged() -> None:
        if not (told := st.session_state[_GRID]["picked"]):
            return
        block = Block(*(min(max(int(number), 0), _END_OF_SHEET.bottom) for number in told["block"][:4]))
        # A drag to the edge of what is shown takes in all that lies beyond it.
        if len(file.rows) > SHOWN_ROWS and block.bottom >= last:
            block = block._replace(bottom=_END_OF_SHEET.bottom)
        if widest > SHOWN_COLUMNS and block.right >= width - 1:
            block = block._replace(right=_END_OF_SHEET.right)
        _pick(editor, block.name)

    marks = [mark for mark in file.sketch.marks if mark.block.top <= last and mark.block.left < width]
    is_part = len(file.rows) > SHOWN_ROWS or widest > SHOWN_COLUMNS
    data = {
        "letters": [letters(k) for k in range(width)],
        "rows": [[row.number, [short(cell, 24) for cell in row.cells[:width]]] for row in _with_gaps(rows)],
        "marks": [[mark.role, *mark.block] for mark in marks],
        "picked": file.block and list(file.block),
        "hint": "Drag to pick the cells to read." + (" Only the start of the file is shown." if is_part else ""),
    }
    _component()(key=_GRID, data=data, on_picked_change=dragged)


def _with_gaps(rows: list[Row]) -> list[Row]:
    """The rows with up to two of the empty ones before each."""
    shown: list[Row] = []
    for row in rows:
        first = max(shown[-1].number + 1 if shown else 1, row.number - 2)
        shown += [Row(number, []) for number in range(first, row.number)]
        shown.append(row)
    return shown


def _roles(editor: InstanceEditor, file: OpenFile) -> None:
    if not file.holds or (file.layout and not file.sketch.headings):
        return
    keywords = [
        keyword for keyword in COLUMN_CHOICES if keyword in (*answers()[file.holds].keywords, *file.sketch.columns)
    ]
    labels = _column_labels(file)
    with st.container(horizontal=True):
        for keyword in keywords:
            having = [k for k in file.columns(keyword) if k in labels]
            look: dict[str, Any] = {"format_func": labels.get, "help": _MEANINGS[keyword], "placeholder": "None"}
            # A browser sends back the label that it shows, so other labels need another widget.
            key = f"instances-{keyword}-column-{hash(tuple(labels.values())) % 10**9}"
            assign = partial(_assign, editor, keyword)
            if keyword in SEVERAL:
                st.multiselect(CONTROLS[keyword], list(labels), width=300, **look, **bound(key, having, assign))
            else:
                value = bound(key, having[0] if len(having) == 1 else None, assign)
                st.selectbox(CONTROLS[keyword], list(labels), index=None, width=190, **look, **value)


def _assign(editor: InstanceEditor, keyword: str, chosen: list[int] | int | None) -> None:
    columns = [chosen] if isinstance(chosen, int) else chosen or []
    editor.reread(lambda file: file.assign(keyword, columns))


def _column_labels(file: OpenFile) -> dict[int, str]:
    """With their numbers, by which messages name the columns and a select box tells them apart."""
    headings = file.sketch.headings or [""] * max((len(row.cells) for row in file.rows), default=0)
    return {
        k: f"{k + 1}. {short(heading, 30)}" if heading else f"{k + 1}. column {letters(k)}"
        for k, heading in enumerate(headings)
        if heading is not None
    }

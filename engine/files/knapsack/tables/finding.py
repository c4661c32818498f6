"""From rows of cells to a `Table`: find the headings, then the items and capacities, then guess the roles."""

import re
from collections.abc import Sequence

from engine.errors import InputError, Message, Offer
from engine.files.choices import FileChoices
from engine.files.knapsack.tables.body import Body
from engine.files.knapsack.tables.capacities import Capacity, in_heading, in_rows
from engine.files.knapsack.tables.durations import in_minutes
from engine.files.knapsack.tables.places import capacity_blocks
from engine.files.knapsack.tables.sides import take_side_blocks, take_side_notes
from engine.files.knapsack.tables.table import Table
from engine.files.sheets.blocks import blocks_at
from engine.files.sheets.rows import SPARE, Row, profit_headings, upright
from engine.files.sheets.words import hints_at_capacity, is_capacity, meaning
from engine.files.understanding import listed

_UNIT = re.compile(r"(?!n/?a|nan|inf|null|none|tbd)[^#?]{0,20}", re.IGNORECASE)


def make_table(
    rows: list[Row],
    choices: FileChoices,
    *,
    separator: str = "",
    apart: Sequence[Row] = (),
    turn: bool = False,
) -> Table:
    """The table of items in these rows.

    `separator` is a text file's, `apart` holds rows from a workbook's other sheets, and `turn` says that the
    items stand in columns.
    """
    in_file = rows
    rows, turned = upright([row._replace(cells=list(row.cells)) for row in rows], turn)
    units = in_minutes(rows, everywhere=bool(choices.weights))
    above, headings, body = _split(rows, separator)
    headed = bool(headings)
    written = len(headings)
    headings += [""] * (max((len(row.cells) for row in body), default=0) - written)
    beside = take_side_notes(headings, body) if headed else []
    block, facts = take_side_blocks(headings, body) if headed else ([], [])
    parts = Body(headings, body, "Column" if turned else "Row", choices)
    for row in parts.items if headed and separator and not choices.cells else ():
        if any(row.cells[written:]):
            raise InputError(
                f"{parts.place(row)} has more cells than there are headings. If a name or a number holds "
                f"{separator!r}, put quotation marks around it. To read only some cells, choose ",
                Offer(cells=...),
                ".",
            )
    in_a_row = {capacity.column for capacity in parts.capacities} - {None}
    stated = parts.capacities + [c for k, text in enumerate(headings) if k not in in_a_row for c in in_heading(text, k)]
    for elsewhere in (above, beside, block, () if stated else apart):
        stated += in_rows(elsewhere)
    unused = [row for row in above if row.amounts() and not is_capacity(row.label())]
    if not stated and "capacity" not in map(meaning, headings):
        parts.take_unnamed_capacities()
        stated = parts.capacities
        in_a_row = {capacity.column for capacity in parts.capacities}
        if not stated and len(hinted := [row for row in unused if hints_at_capacity(row.label())]) == 1:
            unused.remove(row := hinted[0])
            stated = [Capacity(cell, under=k) for k, cell in row.amounts().items()]
            said = f"Row {row.number} ({row.label()[:40]}) was taken as the capacity. For another, give "
            parts.doubts.append(Message(said, Offer(capacities=...), "."))
    if unused:
        facts.append(f"Rows above the table that were left out: {listed(row.number for row in unused)}.")
    items = [row.number for row in parts.items]
    if turned:
        lines = _turned_rows(in_file, rows)
        blocks = [blocks_at(lines[k : k + 1], [number - 1 for number in items]) for k in range(len(headings))]
    else:
        blocks = [blocks_at(items, [k]) for k in range(len(headings))]
    table = Table(
        headings,
        [[row.at(k) for row in parts.items] for k in range(len(headings))],
        [parts.place(row) for row in parts.items],
        stated,
        facts=parts.facts[:SPARE] + facts,
        doubts=parts.doubts,
        only_limited=headed and bool(in_a_row),
        usual_decimal="." if separator == "," else "",
        units=units,
        limits=parts.limits,
        blocks=blocks,
        capacity_blocks=capacity_blocks(in_file, stated, blocks),
    )
    if not headed and sum(kind in ("numbers", "limited") for kind in table.kinds) < 2:
        raise _no_table()
    return table


def _turned_rows(in_file: list[Row], upright_rows: list[Row]) -> list[int]:
    """The numbers of the rows that became columns. The others were passed on as they stood."""
    apart = [(row.number, row.cells) for row in upright_rows[:SPARE]]
    return [row.number for row in in_file if (row.number, row.cells) not in apart]


def _no_table() -> InputError:
    return InputError(
        "A list of items needs two columns of numbers, a profit and a weight, and antlab finds no such two. "
        "To point at them, choose ",
        Offer(cells=...),
        ".",
    )


def _split(rows: list[Row], separator: str) -> tuple[list[Row], list[str], list[Row]]:
    """The rows above the headings, the headings if there are any, and the rows below."""
    k = profit_headings(rows)
    if k is None:
        head = rows[:SPARE]
        counts = [0 if is_capacity(row.label()) else len(row.amounts()) for row in head]
        if not any(counts):
            raise _no_table()
        full = [j for j, count in enumerate(counts) if count >= min(2, max(counts))]
        # A few numbers may stand above the headings, but most stand below.
        headed = [
            j
            for j in full[: (len(full) + 1) // 2]
            if j and not head[j - 1].amounts() and sum(map(bool, head[j - 1].cells)) >= counts[j]
        ]
        first = (headed or full)[0]
        is_title = separator == " " and len(head[first - 1].cells) > len(head[first].cells)
        if not first or is_title or head[first - 1].amounts() or sum(map(bool, head[first - 1].cells)) < 2:
            damaged = first and counts[first - 1] and len(head[first - 1].cells) == len(head[first].cells)
            return rows[: first - bool(damaged)], [], rows[first - bool(damaged) :]
        k = first - 1
    headings = list(rows[k].cells)
    below = rows[k + 1]
    if not _holds_units(below, headings):
        return rows[:k], headings, rows[k + 1 :]
    pairs = [(rows[k].at(c), below.at(c)) for c in range(max(len(headings), len(below.cells)))]
    return rows[:k], [_joined(*pair) for pair in pairs], rows[k + 2 :]


def _holds_units(row: Row, headings: list[str]) -> bool:
    """Whether the row below the headings has units or more headings, and is no item with faulty numbers."""
    cells = [cell for column, cell in enumerate(row.cells) if cell and meaning(Row(0, headings).at(column)) != "name"]
    return bool(cells) and not row.amounts() and all(map(_UNIT.fullmatch, cells)) and (len(cells) > 1 or not row.at(0))


def _joined(heading: str, below: str) -> str:
    if heading and below and (meaning(below) != "weight" or len(below) < 4):
        return f"{heading} ({below.strip('()[]')})"
    return below or heading

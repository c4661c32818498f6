"""From rows of cells to a `Table`: find the headings, then the items and capacities, then guess the roles."""

import re
from collections.abc import Sequence

from engine.errors import InputError
from engine.files.tables.amounts import is_amount
from engine.files.tables.body import Body
from engine.files.tables.capacities import in_heading, in_rows
from engine.files.tables.roles import guess_roles
from engine.files.tables.rows import SPARE, Row, profit_headings, upright
from engine.files.tables.table import Table
from engine.files.tables.words import is_capacity, is_summary, meaning
from engine.limits import MAX_ITEMS, check_size

_UNIT = re.compile(r"(?!n/?a|nan|inf|null|none|tbd)[^#?]{0,20}", re.IGNORECASE)


def make_table(
    rows: list[Row], *, decimal: str, separator: str = "", apart: Sequence[Row] = (), name: str = ""
) -> Table:
    """`separator` is a text file's, and `apart` holds rows from a workbook's other sheets."""
    rows, turned = upright(rows)
    above, headings, body = _split(rows)
    width = max((len(row.cells) for row in body), default=0)
    headed, written = bool(headings), len(headings)
    headings += [""] * (width - written)
    beside = _take_side_notes(headings, body) if headed else []
    _check_size(body)
    parts = Body(headings, body, "Column" if turned else "Row")
    for row in parts.items if headed and separator else ():
        if any(row.cells[written:]):
            raise InputError(
                f"{parts.place(row)} has more cells than there are headings. Put quotation marks around a "
                f"name or a number that holds {separator!r}."
            )
    in_a_row = {capacity.column for capacity in parts.capacities} - {None}
    stated = parts.capacities + [c for k, text in enumerate(headings) if k not in in_a_row for c in in_heading(text, k)]
    limited = {capacity.column for capacity in stated if capacity.column is not None}
    for elsewhere in (above, beside, () if stated else apart):
        stated += in_rows(elsewhere)
    columns: list[Sequence[str]] = [[row.at(k) for row in parts.items] for k in range(len(headings))]
    roles = guess_roles(headings, columns, limited, headed and bool(in_a_row))
    if "weight" not in roles and not headed:
        raise InputError("The file holds no table of profits and weights, and is in no known layout.")
    return Table(
        name=name,
        headings=[heading or f"column {k + 1}" for k, heading in enumerate(headings)],
        columns=columns,
        places=[parts.place(row) for row in parts.items],
        roles=roles,
        stated=stated,
        notes=parts.notes,
        headed=headed,
        decimal=decimal,
        usual_decimal="." if separator == "," else "",
    )


def _split(rows: list[Row]) -> tuple[list[Row], list[str], list[Row]]:
    """The rows above the headings, the headings if there are any, and the rows below."""
    k = profit_headings(rows)
    if k is None:
        head = rows[:SPARE]
        counts = [0 if is_capacity(row.label()) else len(row.amounts()) for row in head]
        if not any(counts):
            raise InputError("The file has no items: no row has numbers for a profit and a weight.")
        first = next(j for j, count in enumerate(counts) if count >= min(2, max(counts)))
        if not first or head[first - 1].amounts() or sum(map(bool, head[first - 1].cells)) < 2:
            damaged = first and counts[first - 1] and len(head[first - 1].cells) == len(head[first].cells)
            return rows[: first - bool(damaged)], [], rows[first - bool(damaged) :]
        k = first - 1
    headings, below = list(rows[k].cells), rows[k + 1]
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


def _take_side_notes(headings: list[str], body: list[Row]) -> list[Row]:
    """Cut out `Capacity, 50` where it stands to the right of the table."""
    taken = []
    unheaded = [k for k in range(2, len(headings) - 1) if not headings[k] and not headings[k + 1]]
    last = max(k for k, heading in enumerate(headings) if heading)
    spots = [(headings, last - 1)] + [(row.cells, k) for k in unheaded for row in body[:SPARE]]
    for cells, k in spots:
        pair = cells[k : k + 2]
        if cells is headings and any(row.at(k) or row.at(k + 1) for row in body):
            continue
        if len(pair) == 2 and is_capacity(pair[0]) and is_amount(pair[1]):
            taken.append(Row(0, pair))
            cells[k : k + 2] = ["", ""]
    body[:] = [row for row in body if any(row.cells)]
    return taken


def _check_size(body: list[Row]) -> None:
    """Refuse a long table before every cell of it is looked at. Totals and capacities lie near its ends."""
    if len(body) > MAX_ITEMS:
        ends = body[:SPARE] + body[-SPARE:]
        others = [row for row in ends if not row.amounts() or is_capacity(row.label()) or is_summary(row.label())]
        check_size(len(body) - len(others) - (not body[-1].label() and bool(body[0].label())), 1)

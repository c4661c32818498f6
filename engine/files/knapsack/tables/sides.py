"""What stands beside a table without being part of it."""

from itertools import groupby

from engine.files.sheets.amounts import is_amount
from engine.files.sheets.rows import SPARE, Row
from engine.files.sheets.words import is_capacity, meaning


def take_side_notes(headings: list[str], body: list[Row]) -> list[Row]:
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


def take_side_blocks(headings: list[str], body: list[Row]) -> tuple[list[Row], list[str]]:
    """Cut out what an empty column sets apart, unless it goes on with the table. Gives its rows, and the facts."""
    used = [bool(heading) or any(row.at(k) for row in body) for k, heading in enumerate(headings)]
    blocks = [list(block) for filled, block in groupby(range(len(used)), used.__getitem__) if filled]
    if len(blocks) < 2:
        return [], []

    def merit(block: list[int]) -> tuple[bool, int]:
        numbers = sum(is_amount(row.at(k)) for row in body[:SPARE] for k in block)
        return any(meaning(headings[k]).endswith("profit") for k in block), numbers

    main = max(blocks, key=merit)
    taken = list[Row]()
    facts = []
    for block in blocks:
        if block is main or _goes_on(block, main, headings, body):
            continue
        rows = [Row(0, headings), *body]
        taken += [Row(row.number, cells) for row in rows if any(cells := [row.at(k) for k in block])]
        for row in rows:
            row.cells[block[0] : block[-1] + 1] = [""] * len(row.cells[block[0] : block[-1] + 1])
        facts.append(f"The block that starts in column {block[0] + 1} stands beside the table, and holds no items.")
    body[:] = [row for row in body if any(row.cells)]
    return taken, facts


def _goes_on(block: list[int], main: list[int], headings: list[str], body: list[Row]) -> bool:
    """Whether each column has a heading of its own, and cells of one kind in the rows that the items have."""
    items = [row for row in body if sum(is_amount(row.at(k)) for k in main) >= min(2, len(main))] or body
    if all(meaning(headings[k]) == "capacity" for k in block):
        return True
    own = all(headings[k] not in ("", *(headings[j] for j in main)) for k in block) or (
        block == [0] and not headings[0]
    )
    even = all(len({is_amount(row.at(k)) for row in items[:SPARE] if row.at(k)}) < 2 for k in block)
    filled = 2 * sum(any(row.at(k) for k in block) for row in items) > len(items)
    beyond = any(row.at(k) and not any(row.at(j) for j in main) for row in body for k in block if k > main[0])
    return own and even and filled and not beyond

"""A table of distances, with or without names, whole or as one triangle."""

import re
from itertools import combinations, islice, product

import numpy as np

from engine.errors import InputError
from engine.files.source import Fit, Source
from engine.files.tables.amounts import is_amount
from engine.files.tables.rows import Row
from engine.files.tables.words import meaning
from engine.files.tours.cells import numbers, stated_count
from engine.files.understanding import Reading
from engine.limits import check_cities
from engine.problems.tour.cities import Cities

_ZERO = re.compile(r"[-+]?0+(?:[.,]0*)?(?:[eE][-+]?0+)?(?: ?[a-z]{1,5})?")
_NOTHING = re.compile(r"[-–—x*∞m]*|\+?inf\w*|nan|n/?a|-1", re.IGNORECASE)
_SEEN = 8  # rows and columns that are looked at to find the diagonal


def recognise(source: Source) -> Fit:
    if source.choices.about_items or (corner := _corner(source.sample)) is None:
        return Fit.NO
    headings = [cell for row in source.sample[: corner[0]] for cell in row.cells[:_SEEN] if not cell.startswith("'")]
    return Fit.NO if source.names_profits and "profit" in map(meaning, headings) else Fit.CERTAIN


def read(source: Source) -> list[Reading]:
    top, left = _corner(source.sample) or _first_number(source.sample)
    rows = source.rows()
    above, body = list(islice(rows, top)), list(islice(rows, 1))
    check_cities(max(2, _width(body[0]) - left) if body else 0)
    for row in rows:
        body.append(row)
        check_cities(len(body))
    while len(body) > 2 and not body[-1].amounts() and len(body) > max(map(_width, above[-1:] + body[:1])) - left > 1:
        body.pop()  # a remark
    n, widest = len(body), max(map(_width, body)) - left
    headings = [cell for cell in above[-1].cells if cell] if above and _width(above[-1]) > 1 else []
    stated = next(filter(None, (stated_count(row.cells) for row in above)), n)
    if widest > n or stated != n:
        raise InputError(
            f"The table of distances is for {widest if widest > n else stated:,} cities but has {n:,} rows. "
            "It is cut off, or a city is missing."
        )
    names = [row.at(left - 1) for row in body] if left else []
    # The columns may be in another order than the rows.
    same_names = len(set(names)) == n and set(names) == set(headings[-n:])
    columns = list(map(headings[-n:].index, names)) if same_names else list(range(n))
    names = names if names and all(names) else headings[-n:] if len(headings) in (n, n + 1) else []
    names = [f"city {name}" if name.isdecimal() else name.removeprefix("'") for name in names]

    def place(row: int, column: int) -> str:
        return f"Row {body[row].number}, column {left + columns[column] + 1}"

    cells = [(row.cells[left : left + n] + [""] * n)[:n] for row in body]
    if columns != sorted(columns):
        cells = [[row_cells[column] for column in columns] for row_cells in cells]
    for k, row_cells in enumerate(cells):
        row_cells[k] = "0"
    distances, facts = numbers(source, cells, place), []
    missing, upper = np.isnan(distances), np.triu(np.ones((n, n), bool), 1)
    for half in (upper, upper.T):
        if missing[half].all() or (n > 2 and not distances[half].any() and distances.any()):
            distances[half] = distances.T[half]
            facts.append("One triangle of the table is empty, so each way back is as long as the way there.")
    cities = Cities(distances=distances, city_names=names or None)
    if not cities.symmetric:
        facts.append("Some ways differ from the way back. Each distance is from the row's city to the column's.")
    return [Reading(cities, facts)]


def _corner(rows: list[Row]) -> tuple[int, int] | None:
    """The row and the column at which the diagonal starts."""
    for top, left in product(range(min(len(rows) - 1, 12)), range(4)):
        block = [[row.at(left + k) for k in range(_SEEN)] for row in rows[top : top + _SEEN]]
        size = len(block) - (len(block) > 3)  # the last row may be cut off, or a remark
        diagonal = {"0" if _ZERO.fullmatch(block[k][k]) else block[k][k] for k in range(size)}
        ways = [(block[i][j], block[j][i]) for i, j in combinations(range(size), 2)]
        if len(diagonal) > 1 or 2 * sum(any(map(_is_distance, way)) for way in ways) <= len(ways):
            continue
        labels = [list(row.amounts().values()) for row in rows[:top]]
        labels += [[row.at(k) for row in rows[top : top + size] if is_amount(row.at(k))] for k in range(left)]
        if not all(map(_are_labels, labels)):
            continue
        mark = diagonal.pop()
        if size == 2 and not top and not left and len(set(ways[0])) > 1:
            continue  # as likely two points
        if mark == "0" or (_NOTHING.fullmatch(mark) and (mark or _blank_diagonal(block, size))) or _too_far(mark, ways):
            return top, left
    return _named_corner(rows)


def _named_corner(rows: list[Row]) -> tuple[int, int] | None:
    """The same names above and beside the numbers also mark such a table, whatever is wrong inside it."""
    for top in range(1, min(len(rows) - 2, 12)):
        beside = [row.at(0) for row in rows[top : top + 3]]
        if len(set(beside) & set(rows[top - 1].cells[1:]) - {""}) == 3 and not any(map(is_amount, beside)):
            return top, 1
    return None


def _is_distance(cell: str) -> bool:
    return is_amount(cell) and not _ZERO.fullmatch(cell)


def _are_labels(cells: list[str]) -> bool:
    """Numbers above or beside the distances can only count the cities or number them."""
    return len(cells) < 2 or any(
        cells[:_SEEN] == [str(first + k) for k in range(len(cells[:_SEEN]))] for first in (0, 1)
    )


def _blank_diagonal(block: list[list[str]], size: int) -> bool:
    """Any list has blanks beside it. A table of distances has every one of them in a triangle at least."""
    pairs = list(combinations(range(size), 2))
    return size > 2 and (all(is_amount(block[i][j]) for i, j in pairs) or all(is_amount(block[j][i]) for i, j in pairs))


def _too_far(mark: str, ways: list[tuple[str, str]]) -> bool:
    """Whether the diagonal has a number such as 9999, which keeps a city from following itself."""
    lengths = [len(cell.partition(".")[0]) for way in ways for cell in way if cell != mark]
    return len(ways) > 2 and is_amount(mark) and bool(lengths) and len(mark.partition(".")[0]) > max(lengths)


def _first_number(rows: list[Row]) -> tuple[int, int]:
    for top, row in enumerate(rows):
        if len(found := row.amounts()) > 1:
            return top, min(found)
    raise InputError("The file holds no table of distances.")


def _width(row: Row) -> int:
    return next(k + 1 for k in reversed(range(len(row.cells))) if row.cells[k])

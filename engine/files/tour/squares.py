"""Where a table of distances lies among a file's cells.

Each finder goes by another sign: the same names across and down, a diagonal of zeros, or rows that form a triangle.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, islice, pairwise, product, takewhile
from statistics import mode

from engine.files.sheets.amounts import is_amount, value_of
from engine.files.sheets.blocks import Block, blocks_at, cell_name
from engine.files.sheets.rows import SPARE, Row
from engine.files.sheets.words import is_summary
from engine.files.tour.closed_roads import is_closed, is_entry
from engine.files.understanding import Mark, listed, quoted
from engine.limits import MAX_CITIES, check_cities

_ZERO = re.compile(r"[-+]?0+(?:[.,]0*)?(?:[eE][-+]?0+)?(?: ?[a-z]{1,5})?")
_SEEN = 8  # rows and columns that are looked at to find the diagonal
_REACH = 40  # rows and columns among which a table without names may start
_NO_ROW = Row(0, [])
_NO_COLUMN = -1


@dataclass
class Square:
    """A row of cells for each city, with a cell for each city."""

    cells: list[list[str]]
    spot: Callable[[int, int], tuple[int, int]]  # the row and column in the file of the way from one city to another
    names: list[str]  # none if the file has none
    marks: list[Mark]
    facts: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    has_rival: bool = False  # whether the same names head another table

    @classmethod
    def at(cls, rows: list[Row], columns: list[int], names: list[str]) -> "Square":
        """The cells where these rows and columns cross."""
        check_cities(len(rows))
        blocks = blocks_at([row.number for row in rows if row.number], [k for k in columns if k != _NO_COLUMN])
        return cls(
            [_cells_of(row, columns) for row in rows],
            lambda i, j: (rows[i].number, columns[j]),
            names,
            [Mark("distances", block) for block in blocks],
        )

    def mark_names(self, rows: Sequence[Row], columns: Sequence[int]) -> None:
        blocks = blocks_at([row.number for row in rows if row.number], [k for k in columns if k != _NO_COLUMN])
        self.marks += [Mark("names", block) for block in blocks]

    @property
    def block(self) -> Block:
        """The rectangle round all that was read."""
        tops, lefts, bottoms, rights = zip(*(mark.block for mark in self.marks), strict=True)
        return Block(min(tops), min(lefts), max(bottoms), max(rights))


def _cells_of(row: Row, columns: list[int]) -> list[str]:
    if row.unread or min(columns) < 0 or max(columns) >= len(row.cells):
        return list(map(row.at, columns))
    return list(map(row.cells.__getitem__, columns))  # the same, but quicker


def _kind(cell: str) -> str:
    """A cell of the diagonal, with one spelling for zero."""
    return "0" if _ZERO.fullmatch(cell) else cell


def _is_distance(cell: str) -> bool:
    return is_amount(cell) and not _ZERO.fullmatch(cell) and not is_closed(cell)


def _is_name(cell: str) -> bool:
    return bool(cell) and not is_amount(cell)


def _key(name: str) -> str:
    return " ".join(name.casefold().removesuffix(":").split())


# By the names


def named_corner(rows: list[Row]) -> tuple[int, int] | None:
    """The index of a row and a column under it that have most names in common, if that is three or more."""
    spots: dict[str, list[tuple[int, int]]] = {}
    for k, row in enumerate(rows):
        for column, cell in enumerate(row.cells[: 3 * SPARE]):
            if _is_name(cell) and not (is_closed(cell) and not cell.isalpha()):
                spots.setdefault(_key(cell), []).append((k, column))
    common: Counter[tuple[int, int]] = Counter()
    for places in spots.values():
        pairs = combinations(places[:SPARE], 2)
        common.update({(top, column) for (top, _), (k, column) in pairs if k > top})
    for (top, column), count in sorted(common.items(), key=lambda pair: (-pair[1], pair[0]))[:_SEEN]:
        if count >= 3 and _holds_distances(_Matched(rows[top], rows[top + 1 :], column)):
            return top, column
    return _numbered_corner(rows)


def _numbered_corner(rows: list[Row]) -> tuple[int, int] | None:
    """The same for cities that go by numbers, which must stand in the same order across and down."""
    for top, column in product(range(min(len(rows) - 3, _REACH)), range(_REACH)):
        down = list(takewhile(str.isdecimal, (row.at(column) for row in rows[top + 1 : top + 1 + _SEEN])))
        if len(set(down)) < max(3, len(down)) or any(len(number) > 9 for number in down):
            continue
        corner = rows[top].at(column)
        lacks_corner = corner == down[0] and len(rows[top].cells) == len(rows[top + 1].cells) - 1
        across = rows[top].cells[column if lacks_corner else column + 1 :]
        if across[:3] != down[:3] or (is_entry(corner) and not lacks_corner and not corner.isalpha()):
            continue
        diagonal = {_kind(rows[top + k].at(column + k)) for k in (1, 2, 3)}
        # A symmetric table's own first row and column are the same too, but its corner belongs to the diagonal.
        steps = {int(after) - int(number) for number, after in pairwise(down)}
        is_inside = top > 0 and all(is_amount(rows[top - 1].at(column + k)) for k in (1, 2, 3))
        if len(diagonal) == 1 and not is_inside and (len(steps) == 1 or lacks_corner or corner not in diagonal):
            return top, column
    return None


class _Matched:
    """The rows and the columns that have the same names."""

    def __init__(self, heading: Row, below: list[Row], column: int) -> None:
        self.column = column
        down = {_key(row.at(column)) for row in below} - {""}
        # A heading row that lacks its corner cell stands one place too far to the left.
        lacks_corner = _key(heading.at(column)) in down and len(heading.cells) < max(len(row.cells) for row in below)
        self.heading = heading._replace(cells=["", *heading.cells]) if lacks_corner else heading
        self.shift = int(lacks_corner)
        across: dict[str, int] = {}
        width = len(self.heading.cells)
        for k in [*range(column + 1, width), *range(column)]:
            across.setdefault(_key(self.heading.at(k)), k)
        across.pop("", None)
        self.rows: list[Row] = []
        self.columns: list[int] = []
        self.has_rival = sum(_key(cell) in down for cell in self.heading.cells) > 1.5 * len(down & across.keys())
        seen = set()
        for row in below:
            key = _key(row.at(column))
            if key in seen:
                self.has_rival = True
                break
            if key in across:
                seen.add(key)
                self.rows.append(row)
                self.columns.append(across[key])


def _holds_distances(matched: _Matched) -> bool:
    pairs = list(zip(matched.rows, matched.columns, strict=True))[: 4 * _SEEN]
    ways = [row.at(k) for row, own in pairs for _, k in pairs if k != own]
    numbers = sum(map(is_amount, ways))
    return (
        len(pairs) > 2
        and numbers >= min(3, len(pairs) - 1)
        and numbers > sum(_is_name(cell) and not is_closed(cell) for cell in ways)
    )


def by_names(rows: list[Row], top: int, column: int) -> Square | None:
    """The table whose names stand in the row with the index `top`, and under it in `column`."""
    below = rows[top + 1 :]
    matched = _Matched(rows[top], below, column)
    heading = matched.heading
    pairs = list(zip(matched.rows, matched.columns, strict=True))
    diagonal = mode(_kind(row.at(k)) for row, k in pairs)
    cities = [(row, k) for row, k in pairs if not _is_total(row, k, matched, diagonal)]
    if len(cities) < 2:
        return None
    other_rows = _rows_beside(below, cities, column)
    other_columns = _columns_beside(cities, column)
    doubts = []
    for row in [row for row in other_rows if not is_summary(row.at(column))]:
        crossing = (k for k in other_columns if _kind(row.at(k)) == diagonal and heading.at(k))
        own = next((k for k in crossing if not is_summary(heading.at(k))), None)
        if own is not None and _key(heading.at(own)) in {_key(heading.at(k)) for _, k in cities} | {
            _key(row.at(column))
        }:
            cities.append((row, own))  # two cities of one name
        elif own is not None:
            cities.append((row, own))
            doubts.append(
                f"The row {quoted(row.at(column))} and the column {quoted(heading.at(own))} were taken for one city."
            )
        else:
            continue
        other_rows.remove(row)
        other_columns.remove(own)
    cities.sort(key=lambda city: city[0].number)
    cities = _with_ends_of_triangle(cities, other_rows, other_columns)
    city_rows = [row for row, _ in cities]
    city_columns = [k for _, k in cities]
    numbers = {row.number for row in city_rows}
    square = Square.at(city_rows, city_columns, [row.at(column) or heading.at(k) for row, k in cities])
    square.mark_names(city_rows, [column])
    square.mark_names([heading], [k - matched.shift for k in city_columns if k != _NO_COLUMN])
    square.has_rival = matched.has_rival
    square.doubts = doubts
    lines = [("row", row.at(column), row.number) for row in other_rows if row not in city_rows]
    lines += [("column", heading.at(k), k + 1) for k in other_columns if k not in city_columns]
    sums = {row.at(column) for row, _ in pairs if row.number not in numbers}
    _tell_left_out(square, lines, sums)
    return square


def _tell_left_out(square: Square, lines: list[tuple[str, str, int]], sums: set[str]) -> None:
    """Each line is a row or a column of numbers, with its name and its number. It may be half of a city."""
    if totals := [name for _, name, _ in lines if is_summary(name) or name in sums]:
        square.facts.append(f"Totals left out: {listed(dict.fromkeys(totals))}.")
    for line, other in (("row", "column"), ("column", "row")):
        names = [name or number for kind, name, number in lines if kind == line and name not in totals]
        if names:
            square.doubts.append(
                f"Left out, since no {other} has the same name: the {line} {listed(names)}. "
                f"A city needs a row and a column."
            )


def _is_total(row: Row, own: int, matched: _Matched, diagonal: str) -> bool:
    """Whether a row and a column of the same name sum up the others."""
    name = row.at(matched.column)
    if name.startswith("'") or (diagonal and _kind(row.at(own)) == diagonal):
        return False
    if is_summary(name) and _kind(row.at(own)) != diagonal:
        return True
    others = [other for other in matched.rows if other is not row]
    columns = [k for k in matched.columns if k != own][:3]
    if row is not matched.rows[-1] or len(others) < 3:
        return False
    sums = [sum(value_of(other.at(k)) for other in others if _is_distance(other.at(k))) for k in columns]
    return all(math.isclose(total, value_of(row.at(k)), rel_tol=1e-3) for total, k in zip(sums, columns, strict=True))


def _rows_beside(below: list[Row], cities: list[tuple[Row, int]], column: int) -> list[Row]:
    """The rows with numbers that stand among the cities' rows, or go on from them without a gap."""
    own = {row.number for row, _ in cities}
    columns = [k for _, k in cities]
    first_name = _key(cities[0][0].at(column))  # a row that has it again starts another table
    last = max(own)
    beside = []
    for row in below:
        if row.number > last + 1 or (row.number > last and _key(row.at(column)) == first_name):
            break
        last = max(last, row.number)
        if row.number not in own and any(is_amount(row.at(k)) for k in columns):
            beside.append(row)
    return beside


def _columns_beside(cities: list[tuple[Row, int]], column: int) -> list[int]:
    """The same for columns."""
    own = {k for _, k in cities}

    def has_numbers(k: int) -> bool:
        return any(is_amount(row.at(k)) for row, _ in cities)

    last = max(own)
    while has_numbers(last + 1):
        last += 1
    first = min(min(own), column + 1)
    return [k for k in range(first, last + 1) if k not in own and k != column and has_numbers(k)]


def _with_ends_of_triangle(cities: list[tuple[Row, int]], rows: list[Row], columns: list[int]) -> list[tuple[Row, int]]:
    """A road atlas leaves out the one row and the one column of its triangle that would be empty."""
    if len(rows) != 1 or len(columns) != 1:
        return cities
    pairs = list(combinations(cities[:_SEEN], 2))
    if columns[0] < cities[0][1] and not any(_is_distance(first.at(k)) for (first, _), (_, k) in pairs):
        return [(_NO_ROW, columns[0]), *cities, (rows[0], _NO_COLUMN)]
    if rows[0].number < cities[0][0].number and not any(_is_distance(later.at(k)) for (_, k), (later, _) in pairs):
        return [(rows[0], _NO_COLUMN), *cities, (_NO_ROW, columns[0])]
    return cities


# By the diagonal


def diagonal_corners(rows: list[Row]) -> Iterator[tuple[int, int]]:
    """The index of each row, with the column, at which a diagonal of zeros or the like starts among distances.

    Blank diagonals come last, since one runs beside every triangle.
    """
    corners = product(range(min(len(rows) - 1, _REACH)), range(_REACH))
    for top, left in sorted(corners, key=lambda corner: not rows[corner[0]].at(corner[1])):
        mark = _kind(rows[top].at(left))
        if _kind(rows[top + 1].at(left + 1)) != mark or not (rows[top].at(left + 1) or rows[top + 1].at(left)):
            continue
        size = _diagonal_length(rows[top : top + _SEEN], left)
        block = [[row.at(left + k) for k in range(size)] for row in rows[top : top + size]]
        ways = [(block[i][j], block[j][i]) for i, j in combinations(range(size), 2)]
        known = sum(any(map(_is_distance, way)) for way in ways)
        if not ways or not all(is_entry(cell) or not cell for cell in ways[0]):
            continue
        if not mark:
            # Any list has blanks beside it. In a table of distances each triangle is full or empty.
            sides = [{is_entry(way[side]) for way in ways} for side in (0, 1)]
            fits = size > 2 and {True} in sides and {True, False} not in sides
        elif mark == "0" or is_closed(mark):
            fits = 2 * known > len(ways) or known >= size - 1 > 2
        else:
            fits = is_too_far(mark, [cell for way in ways for cell in way]) and size > 2
        if fits and not (size == 2 and (top, left) == (0, 0) and len(set(ways[0])) > 1):  # as likely two points
            yield top, left


def _diagonal_length(rows: list[Row], left: int) -> int:
    mark = _kind(rows[0].at(left))
    for k, row in enumerate(rows):
        has_ways = k == 0 or any(is_entry(row.at(left + j)) or is_entry(rows[j].at(left + k)) for j in range(k))
        if _kind(row.at(left + k)) != mark or not has_ways:
            return k
    return len(rows)


def is_too_far(mark: str, ways: list[str]) -> bool:
    """Whether the diagonal has a number such as 9999, which keeps a city from following itself."""
    lengths = [len(cell.partition(".")[0]) for cell in ways if cell != mark]
    return is_amount(mark) and bool(lengths) and len(mark.partition(".")[0]) > max(lengths)


def by_diagonal(rows: list[Row], top: int, left: int) -> Square | None:
    """The square on the diagonal that starts there, unless numbers touch it that make it part of something else."""
    n = _diagonal_length(rows[top:], left)
    own = rows[top : top + n]
    columns = list(range(left, left + n))
    if all(len(row.cells) > left + MAX_CITIES for row in own):
        check_cities(len(own[0].cells) - left)
    right = [row.at(left + n) for row in own]
    before = [row.at(left - 1) for row in own]
    above = rows[top - 1] if top else _NO_ROW
    after = rows[top + n] if len(rows) > top + n else _NO_ROW
    over = [above.at(k) for k in columns]
    if sum(map(is_amount, right)) > (n > 3) or sum(is_amount(after.at(k)) for k in columns) > 1:
        return None
    if not (_are_labels(before, n) and _are_labels(over, n)):
        return None
    square = Square.at(own, columns, [])
    headings = list(filter(None, above.cells))
    if all(before):
        square.names = before
        square.mark_names(own, [left - 1])
    elif len(headings) in (n, n + 1) and set(headings) != {str(n)}:
        square.names = headings[-n:]
        square.mark_names([above], [k for k, cell in enumerate(above.cells) if cell][-n:])
    return square


def _are_labels(cells: list[str], n: int) -> bool:
    """Numbers above or beside the distances can only count the cities or number them."""
    numbers = list(filter(is_amount, cells))
    if len(numbers) < 2 or numbers == [str(n)] * 2:
        return True
    if not all(number.isdecimal() and len(number) < 10 for number in numbers):
        return False
    steps = {int(after) - int(number) for number, after in pairwise(numbers)}
    return (steps == {1} and int(numbers[0]) < 3) or (len(steps) == 1 and min(steps) > 0 and len(numbers) >= max(n, 4))


# By the number of entries in each row


def _entries(row: Row) -> list[int]:
    """The columns of a row's distances, without a first cell that is a name such as X."""
    columns = [k for k, cell in enumerate(row.cells) if is_entry(cell)]
    is_name = columns and row.cells[columns[0]].isalpha() and len(row.cells[columns[0]]) == 1
    return columns[1:] if is_name else columns


def _in_triangle(row: Row) -> list[int]:
    """`_entries` without a dash on the diagonal, since a row of nothing but that dash is taken for a rule."""
    columns = _entries(row)
    dashes = [k for k in columns if row.cells[k] == "-"]
    return [k for k in columns if k not in dashes] if dashes in (columns[:1], columns[-1:]) else columns


def triangle_start(rows: list[Row]) -> int | None:
    """The index of the first of three or more rows that each have one entry more than the last, or one fewer."""
    counts = [len(_in_triangle(row)) for row in rows]
    for k in range(min(len(rows) - 2, _REACH)):
        falls = counts[k] > 2 and counts[k + 1 : k + 3] == [counts[k] - 1, counts[k] - 2]
        if falls or counts[k : k + 3] == [1, 2, 3]:
            first = [count for count in counts[k : k + _SEEN] if count]
            steps = {after - count for count, after in pairwise(first) if after > 1}
            if len(steps) == 1:
                return k
    return None


def by_triangle(rows: list[Row], start: int) -> Square | None:
    """A triangle with or without its diagonal, wherever in its row each line begins."""
    is_upper = len(_in_triangle(rows[start])) > 1
    lines: list[tuple[Row, list[int]]] = []
    for row in rows[start:]:
        columns = _in_triangle(row)
        if len(columns) != (len(lines[-1][1]) + (-1 if is_upper else 1) if lines else len(columns)) or not columns:
            break
        lines.append((row, columns))
    end = start + len(lines)
    if (is_upper and len(lines[-1][1]) > 1) or any(len(row.amounts()) > 1 for row in rows[end : end + 1]):
        return None
    edge = [row.cells[columns[0 if is_upper else -1]] for row, columns in lines]
    if is_upper and lines[0][1][0] == lines[-1][1][0] and lines[0][1][1] > lines[0][1][0] + 1:
        return None  # the first column stands apart, and numbers the rows
    outer = [rows[start].cells[k] for k in lines[0][1]] if is_upper else [row.cells[own[0]] for row, own in lines]
    if len(outer) > 2 and all(map(is_amount, outer)) and _are_labels(outer, 0):
        return None  # its outer line may number the cities
    has_diagonal = len(set(map(_kind, edge))) == 1 and (not _is_distance(edge[0]) or len(edge[0]) > 3)
    n = len(lines) if has_diagonal else len(lines) + 1
    check_cities(n)
    own = [row for row, _ in lines]
    before = rows[start - 1] if start else _NO_ROW
    after = rows[end] if end < len(rows) else _NO_ROW
    spots = [[_NO_COLUMN] * n for _ in range(n)]
    for k, (_, columns) in enumerate(lines, 0 if is_upper or has_diagonal else 1):
        padding = [_NO_COLUMN] * (n - len(columns))
        spots[k] = padding + columns if is_upper else columns + padding
    labels = [_label(row, columns) for row, columns in lines]
    if not has_diagonal:
        own = [*own, _NO_ROW] if is_upper else [_NO_ROW, *own]
    return Square(
        [list(map(row.at, columns)) for row, columns in zip(own, spots, strict=True)],
        lambda i, j: (own[i].number, spots[i][j]),
        _names_of_triangle(labels, before, after, n, is_upper),
        [Mark("distances", block) for row, columns in lines for block in blocks_at([row.number], columns)],
    )


def _label(row: Row, entries: list[int]) -> str:
    own = set(entries)
    return " ".join(cell for k, cell in enumerate(row.cells) if cell and cell != "-" and k not in own)


def _names_of_triangle(labels: list[str], before: Row, after: Row, n: int, is_upper: bool) -> list[str]:
    headings = [cell for cell in before.cells if _is_name(cell)]
    if not all(labels):
        return headings if len(headings) == n else []
    if len(labels) == n:
        return labels
    neighbour = after if is_upper else before
    if sum(map(bool, neighbour.cells)) == 1 and neighbour.label():
        lacking = [neighbour.label()]
    else:
        others = [heading for heading in headings if heading not in labels]
        lacking = others[-1:] or ["last city" if is_upper else "first city"]
    return labels + lacking if is_upper else lacking + labels


# By the user's word


def by_rectangle(rows: list[Row]) -> Square | Block | None:
    """All the numbers as one table, whatever its diagonal holds. If they form no square, the block that they form."""
    own = [row for row in rows if len(_entries(row)) > 1] or [row for row in rows if _entries(row)]
    if not own:
        return None
    last = max(row.number for row in rows if _entries(row))
    spans = [[row for row in rows if own[0].number <= row.number <= last], own, [row for row in rows if _entries(row)]]
    for span in spans:
        filled = {k for row in span for k in _entries(row)}
        columns = list(range(min(filled), max(filled) + 1))
        words = (row.at(k) for row in span for k in columns if _is_name(row.at(k)) and not is_closed(row.at(k)))
        if len(span) == len(columns) and len(list(islice(words, 3))) < 3:  # one or two are faults, to be named
            labels = [_label(row, columns) for row in span]
            return Square.at(span, columns, labels if all(labels) else [])
    if len(counts := {len(_entries(row)) for row in own}) == 1 and counts == {len(own)}:
        return _by_entries(own)
    filled = {k for row in own for k in _entries(row)}
    return Block(own[0].number, min(filled), own[-1].number, max(filled))


def _by_entries(rows: list[Row]) -> Square:
    """Where spaces part the cells, a name of two words moves its row to the right."""
    spots = [_entries(row) for row in rows]
    labels = [_label(row, columns) for row, columns in zip(rows, spots, strict=True)]
    return Square(
        [list(map(row.at, columns)) for row, columns in zip(rows, spots, strict=True)],
        lambda i, j: (rows[i].number, spots[i][j]),
        labels if all(labels) else [],
        [
            Mark("distances", block)
            for row, columns in zip(rows, spots, strict=True)
            for block in blocks_at([row.number], columns)
        ],
    )


def numbers_outside(square: Square, rows: list[Row]) -> list[str]:
    """The names of the cells with numbers that were not read. Counts, labels and a number in a title are none."""
    block = square.block
    n = str(len(square.cells))
    names = []
    for row in rows:
        if block.top <= row.number <= block.bottom:
            outside = [k for k in range(block.right + 1, len(row.cells)) if is_amount(row.cells[k])]
            outside += [k for k in range(block.left - 2) if is_amount(row.at(k))]
        else:
            found = row.amounts()
            is_title = row.number < block.top and len(found) == 1 and row.label()
            is_numbering = (
                row.number < block.top and len(found) >= max(3, int(n) - 1) and _are_labels(list(found.values()), 0)
            )
            outside = [] if is_title or is_numbering else [k for k, cell in found.items() if cell != n]
        names += [cell_name(row.number, k) for k in outside]
    return names

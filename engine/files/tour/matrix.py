"""A table of distances, with or without names, whole or as one triangle."""

import math
from itertools import islice
from typing import NamedTuple

import numpy as np

from engine.errors import InputError, LimitError, Message, Offer
from engine.files.layout import Fit
from engine.files.sheets.amounts import is_amount
from engine.files.sheets.blocks import Block, cell_name
from engine.files.sheets.rows import SPARE, Row, Unread, no_number
from engine.files.source import Source
from engine.files.tour import points, squares
from engine.files.tour.closed_roads import close_roads, closes, is_entry, is_unusual
from engine.files.tour.numbers import city_name, numbers
from engine.files.tour.squares import Square
from engine.files.understanding import Mark, Reading, Sketch, listed
from engine.limits import MAX_CITIES, check_cities
from engine.problems.tour.cities import Cities

_MOST_MARKED = 5_000  # closed roads
_FAR = 999  # a diagonal of this or more keeps a city from following itself


class _Find(NamedTuple):
    fit: Fit
    table: Square | np.ndarray | None = None  # an array if the numbers run on over the ends of their lines


def recognise(source: Source) -> Fit:
    try:
        fit = source.once(_find).fit
    except LimitError:
        return Fit.LIKELY  # so that the limit is named
    except InputError:
        return Fit.NO
    headed_otherwise = source.is_headed or Fit.CERTAIN in (
        points.recognise_plane(source),
        points.recognise_globe(source),
    )
    if fit is Fit.CERTAIN and headed_otherwise and not _is_all(source):
        return Fit.POSSIBLE
    return fit


def _is_all(source: Source) -> bool:
    """Whether the table has its names, and the first rows hold no other numbers."""
    square = source.once(_find).table
    return isinstance(square, Square) and bool(square.names) and not squares.numbers_outside(square, source.sample)


def read(source: Source) -> list[Reading]:
    found = source.once(_find)
    table: Square | Block | np.ndarray | None = found.table
    if found.fit is not Fit.CERTAIN and source.is_told:
        # The user's word makes all the numbers one table, unless they are a triangle or run on.
        whole = squares.by_rectangle(_rows(source))
        if table is None or (isinstance(whole, Square) and isinstance(table, Square) and _is_larger(whole, table)):
            table = whole
    if table is None or isinstance(table, Block):
        raise _no_square(table)
    if isinstance(table, Square):
        return [_from_cells(source, table)]
    return [_reading(source, table, Square([], lambda i, j: (0, 0), [], []))]


def _is_larger(whole: Square, part: Square) -> bool:
    return len(whole.cells) > len(part.cells)


def _no_square(block: Block | None) -> InputError:
    if block is None:
        return InputError("A table of distances needs numbers, and antlab finds none.")
    size = f"{block.bottom - block.top + 1:,} rows and {block.right - block.left + 1:,} columns"
    said = f"A table of distances is square, with nothing but numbers in it. Those in {block.name} span {size}. "
    return InputError(said, "To point at the table, choose ", Offer(cells=...), ".")


def _rows(source: Source) -> list[Row]:
    return source.once(_rows_with_names)


def _rows_with_names(source: Source) -> list[Row]:
    """The rows. A block of cells that the user has picked takes along the names directly above and beside it."""
    rows = list(islice(source.rows(), MAX_CITIES + SPARE))
    block = source.block
    if not (block and source.whole):
        return rows
    has_names = any(cell and not is_entry(cell) for row in rows[:SPARE] for cell in row.cells[: block.left + SPARE])
    if has_names:
        return rows
    wider = block._replace(top=block.top - 1, left=max(block.left - 1, 0))
    return [
        row._replace(
            cells=[cell if block.has(row.number, k) or not is_amount(cell) else "" for k, cell in enumerate(row.cells)]
        )
        for row in islice(wider.cut(source.whole.rows()), MAX_CITIES + SPARE)
    ]


def _find(source: Source) -> _Find:
    """The first rows show whether a table may start there, and only then are all the rows parsed."""
    start = _rows(source)[:SPARE] if source.block else source.sample
    triangle = _triangle(source, start)
    # In a triangle whose lines all begin at the left, a cell does not stand under its city's name.
    if triangle and len({mark.block.left for mark in triangle.marks}) == 1 and triangle.cells[0][-1]:
        return _with_fit(source, triangle, Fit.CERTAIN if triangle.names else Fit.LIKELY)
    if (corner := squares.named_corner(start)) and (square := squares.by_names(_rows(source), *corner)):
        if square.has_rival:
            said = (
                f"The same names stand more than once, and only {square.block.name} was read. For other cells, choose "
            )
            square.doubts.append(Message(said, Offer(cells=...), "."))
        return _Find(Fit.CERTAIN, square)
    for top, left in islice(squares.diagonal_corners(start), SPARE):
        if triangle and not start[top].at(left):
            break  # the blanks beside a triangle
        if square := squares.by_diagonal(_rows(source), top, left):
            is_alone = not squares.numbers_outside(square, _rows(source))
            if is_alone or len(square.cells) > 2:
                return _with_fit(source, square, Fit.CERTAIN)
    if triangle:
        return _with_fit(source, triangle, Fit.LIKELY)
    if (running := _running_on(source)) is not None:
        return _Find(Fit.LIKELY, running)
    return _Find(Fit.NO)


def _triangle(source: Source, start: list[Row]) -> Square | None:
    # The sample cuts long lines short, so it may hide a triangle of many cities.
    rows = _rows(source)[:SPARE] if start and len(start[-1].cells) > SPARE and _lines_shrink(source) else start
    first = squares.triangle_start(rows)
    return None if first is None else squares.by_triangle(_rows(source), first)


def _lines_shrink(source: Source) -> bool:
    widths = source.numbers.widths[-3:]
    return len(widths) == 3 and widths[0] == widths[1] + 1 == widths[2] + 2


def _with_fit(source: Source, square: Square, fit: Fit) -> _Find:
    """A table that only its shape gives away is less sure where other numbers stand round it."""
    outside = squares.numbers_outside(square, _rows(source))
    if not outside:
        return _Find(fit, square)
    if fit is not Fit.CERTAIN and not source.is_told:
        return _Find(Fit.NO)
    cells = listed(outside).replace("'", "")
    said = f"Only {square.block.name} was read, and not the numbers in {cells}. For other cells, choose "
    square.doubts.append(Message(said, Offer(cells=...), "."))
    return _Find(Fit.POSSIBLE, square)


def _running_on(source: Source) -> np.ndarray | None:
    """A square or a triangle whose rows run on over the ends of the lines, if its diagonal shows it."""
    first = [word for line in source.numbers.head[:3] for word in line[:3]][:3]
    if not any(is_entry(word) and _is_diagonal(np.array([_number(word)])) for word in first):
        return None
    try:
        values = source.numbers.stream().up_to(MAX_CITIES**2 + 3)
    except InputError:  # a word stands among the numbers
        return None
    for counts in (0, 1, 2):
        rest = values[counts:]
        n = math.isqrt(len(rest))
        if n > 2 and n * n == len(rest) and (values[:counts] == n).all() and _is_diagonal(rest[:: n + 1], rest):
            return rest.reshape(n, n)
        n = math.isqrt(2 * len(rest))
        if n < 4 or n * (n + 1) != 2 * len(rest) or (values[:counts] != n).any():
            continue
        for half in (np.tril_indices(n), np.triu_indices(n)):
            table = np.full((n, n), np.nan)
            table[half] = rest
            if _is_diagonal(table.diagonal(), rest):
                return table
    return None


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return math.nan


def _is_diagonal(diagonal: np.ndarray, table: np.ndarray | None = None) -> bool:
    """Whether the numbers are all 0, all -1, or all the same and too far to go."""
    mark = diagonal[0]
    if (diagonal != mark).any() or (table is not None and (table == mark).all()):
        return False
    return bool(mark in (0, -1) or (mark >= _FAR and (table is None or mark == table.max())))


def _from_cells(source: Source, square: Square) -> Reading:
    def place(start: int, end: int) -> str:
        return f"The cell {cell_name(*square.spot(start, end))}"

    cells = [list(row) for row in square.cells]
    diagonal = [row[k] for k, row in enumerate(cells)]
    for k, row in enumerate(cells):
        row[k] = "0"
    distances = numbers(source, cells, place, lambda cell: closes(cell, source.choices))
    shut = np.argwhere(~np.isfinite(distances)).tolist()
    for start, end in shut:
        if isinstance(cells[start][end], Unread):
            raise InputError(f"{place(start, end)} {no_number(cells[start][end])}")
    doubts = list(square.doubts)
    if marks := sorted(filter(is_unusual, {cells[start][end] for start, end in shut})):
        doubts += (
            []
            if source.choices.closed in marks
            else [f"A cell that holds {listed(marks)} was taken for a closed road."]
        )
    if len({cell for cell in diagonal if is_amount(cell)}) > 2:
        doubts.append(
            "The diagonal holds different numbers. They were left out, since no tour goes from a city to itself."
        )
    far = diagonal[0]
    if source.choices.closed is None and _number(far) >= _FAR and (distances == _number(far)).any():
        said = (
            f"{far} stands on the diagonal and elsewhere, where it was read as a distance. If it closes a road, choose "
        )
        doubts.append(Message(said, Offer(closed=far), "."))
    reading = _reading(source, distances, square)
    return Reading(reading.instance, reading.facts, [*doubts, *reading.doubts], reading.sketch)


def _reading(source: Source, distances: np.ndarray, square: Square) -> Reading:
    check_cities(len(distances))
    facts = list(square.facts)
    distances = np.array(distances)
    given = ~np.isnan(distances)
    if source.choices.ways != "one" and (half := _empty_half(distances, square)) is not None:
        distances[half] = distances.T[half]
        given[half] = False
        facts.append("One triangle of the table is empty, so each way back is as long as the way there.")
    else:
        given[:] = True
    distances, more_facts, doubts = close_roads(distances, source.choices)
    cities = Cities(distances=distances, city_names=list(map(city_name, square.names)) or None, warn=False)
    if not cities.symmetric:
        facts.append("Some ways differ from the way back. Each distance is from the row's city to the column's.")
    marks = list(square.marks)
    for start, end in np.argwhere(np.isinf(distances) & given)[: _MOST_MARKED if square.marks else 0].tolist():
        row, column = square.spot(start, end)
        if row and column >= 0:
            marks.append(Mark("closed roads", Block(row, column, row, column)))
    return Reading(cities, facts + more_facts, doubts, Sketch(marks))


def _empty_half(distances: np.ndarray, square: Square) -> np.ndarray | None:
    """The triangle that holds no distance, whether in the order of the rows or of the columns."""
    n = len(distances)
    nothing = ~np.isfinite(distances) | (distances == -1)
    if n > 2:
        nothing |= distances == 0
    in_columns = np.array([square.spot(0, k)[1] for k in range(n)])
    for order in (np.arange(n), in_columns):
        upper = order[:, None] < order
        for half in (upper, upper.T):
            if half.sum() == n * (n - 1) // 2 and nothing[half].all() and not nothing[half.T].all():
                return half
    return None

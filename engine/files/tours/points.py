"""A row for each city, with its x and y or its latitude and longitude, and perhaps a name or a number."""

import math
import re
from itertools import islice
from statistics import mode

import numpy as np

from engine.errors import InputError
from engine.files.choices import NO_COLUMN, find_column, lists_row
from engine.files.source import Fit, Source
from engine.files.tables.amounts import is_amount, signed
from engine.files.tables.rows import SPARE, Row
from engine.files.tables.summaries import value
from engine.files.tables.words import is_capacity, is_total, meaning, words
from engine.files.tours.cells import numbers, stated_count
from engine.files.understanding import Reading, listed, quoted
from engine.limits import MAX_CITIES, check_cities
from engine.problems.tour.cities import Cities
from engine.problems.tour.distances import METRICS

_PLANE = (r"(coord\w*|pos)?x(coord\w*|pos)?|easting", r"(coord\w*|pos)?y(coord\w*|pos)?|northing")
_GLOBE = (
    r"lat(itud\w*)?|breite(ngrad)?|enlem|широта|纬度|緯度",
    r"lon(g|gitud\w*)?|lng|lange(ngrad)?|boylam|долгота|经度|経度",
)
_CITY = re.compile(r"city|town|place|name|label|ville|nom|stadt|ort|ciudad|nombre|cidade|citta|город|城市")
_DEGREES = re.compile(r"([\d.,]+)\s*°?\s*(?:([\d.]+)\s*['′]\s*)?(?:([\d.]+)\s*(?:[\"″]|'')\s*)?([NSEW])")


def recognise_plane(source: Source) -> Fit:
    if source.choices.coordinates or (_headed(source, _PLANE) and not _headed(source, _GLOBE)):
        return Fit.NO if _headed(source, _GLOBE) else Fit.CERTAIN
    return Fit.LAST_RESORT if not source.choices.about_items and looks_like_a_map(source) else Fit.NO


def recognise_globe(source: Source) -> Fit:
    return Fit.CERTAIN if _headed(source, _GLOBE) else Fit.NO


def read(source: Source, on_globe: bool) -> list[Reading]:
    axes = _GLOBE if on_globe else _PLANE
    rows = list(islice(source.rows(), MAX_CITIES + SPARE))
    if len(rows) == MAX_CITIES + SPARE:
        raise InputError(f"The list is past the limit of {MAX_CITIES:,} cities.")
    above, headings, body = _split(rows, source.separator)
    body = [row for row in body if not lists_row(source.choices.skip, name=row.label())]
    totals = [row for row in body[-1:] if _is_sum(source, row, body[:-1])]
    body = body[: len(body) - len(totals)]
    check_cities(len(body))
    count = next(filter(None, (stated_count(row.cells) for row in reversed(above))), len(body))
    if count != len(body):
        cause = "It is cut off, or a city is missing." if count > len(body) else "Correct the number."
        raise InputError(
            f"The file starts with the number {count:,}, but {len(body):,} cities follow. {cause} "
            f"If the rows are items and that number is a capacity, give capacities={count}."
        )
    labels = [heading or f"column {k + 1}" for k, heading in enumerate(headings)]
    used = _coordinates(source, headings, labels, body, axes)
    chosen = source.choices.names
    name = (
        _name_column(headings, body, used)
        if chosen is None
        else None
        if chosen == NO_COLUMN
        else find_column(chosen, labels)
    )
    names = None if name is None else [_name(row.at(name)) or f"city {k}" for k, row in enumerate(body)]

    def place(row: int, axis: int) -> str:
        return f"Row {body[row].number}: {labels[used[axis]][:40]!r}"

    for row in body:
        if any(row.cells[len(headings) :]):
            raise InputError(f"Row {row.number} has more cells than the others.")
    points = numbers(source, [[_decimal_degrees(row.at(k)) for k in used] for row in body], place)
    items = "" if any(headings) else " If the rows are items, give capacities=..."
    for row_index, axis in np.argwhere(np.isnan(points))[:1]:
        raise InputError(f"{place(row_index, axis)} is empty. A coordinate is missing, or the file is cut off.{items}")
    if (
        not (above or any(headings) or source.choices.layout)
        and len(headings) == 2
        and points[0, 1] == len(body) - 1
        and points.min() > 0
    ):
        raise InputError(
            'The first row may be a capacity and a count of items, or a city. Choose layout="lines" or layout="points".'
        )
    if not (any(headings) or source.choices.layout) and (lone := _lone_number(above)):
        raise InputError(
            f"The file starts with the number {lone}, which is no count of cities. If it is a capacity, choose "
            f'layout="lines", and if the rows are cities, layout="points".'
        )
    stated = (row.at(1) for row in above if row.at(0) == "metric" and row.at(1) in METRICS)
    cities = Cities(points, metric=next(stated, "great-circle" if on_globe else "euclidean"), city_names=names)
    first, second = ("Latitude", "longitude") if on_globe else ("x", "y")
    facts = [f"{first} is {quoted(labels[used[0]])} and {second} is {quoted(labels[used[1]])}."]
    if left_out := [label for k, label in enumerate(labels) if k not in (*used, name) and any(r.at(k) for r in body)]:
        facts.append(f"Columns left out: {listed(left_out)}.")
    facts += [f"Row {row.number} is a total, not a city. If it is one, choose keep={row.number}." for row in totals]
    return [Reading(cities, facts, [] if any(headings) or source.choices.layout else _doubts(points))]


def _is_sum(source: Source, row: Row, others: list[Row]) -> bool:
    """Whether a row called Total adds up one of the columns above it."""
    if not is_total(row.label()) or lists_row(source.choices.keep, row.number, row.label()):
        return False
    sums = ((value(cell), sum(value(other.at(k)) for other in others)) for k, cell in row.amounts().items())
    return any(math.isclose(stated, added, rel_tol=1e-4) for stated, added in sums)


def _without_brackets(cell: str) -> str:
    """Half of a point such as (3, 4), or an accountant's (3) for -3."""
    return signed(cell).strip("()[]") if is_amount(cell.strip("()[]")) else cell


def _lone_number(above: list[Row]) -> str:
    """A number with decimals that has a line to itself."""
    cells = (cell for row in above if not row.label() for cell in row.amounts().values())
    return next((cell for cell in cells if not cell.isdecimal()), "")


def _doubts(points: np.ndarray) -> list[str]:
    others = " If they are items, give capacities=..." * bool(points.min() >= 0)
    if (np.abs(points) <= (90, 180)).all() and (points % 1).any():
        others += ' If they are latitudes and longitudes, choose layout="latlon".'
    return [f"No heading says what the numbers are. They were read as the x and y of cities.{others}"] if others else []


def _axes(headings: list[str], axes: tuple[str, str]) -> list[int]:
    """The two columns that are headed as these axes, or none."""
    spoken = [words(heading) for heading in headings[:SPARE]]
    found = [[k for k, said in enumerate(spoken) if any(re.fullmatch(axis, word) for word in said)] for axis in axes]
    return [found[0][0], found[1][0]] if all(found) and found[0][0] != found[1][0] else []


def _headed(source: Source, axes: tuple[str, str]) -> bool:
    """Sites with a profit, and a cost or a budget, are items even if the table says where they are."""
    above, headings, body = _split(source.sample, source.separator)
    if source.choices.about_items or not _axes(headings, axes):
        return False
    limited = any(is_capacity(row.label()) for row in above + body + [Row(0, headings)])
    kinds = set(map(meaning, headings))
    return not (kinds & {"profit", "maybe profit"} and (limited or "weight" in kinds))


def looks_like_a_map(source: Source) -> bool:
    """Two columns without headings, of which neither spreads three times as far as the other, as profits often do."""
    above, headings, body = _split(source.sample, source.separator)
    columns = _numeric(body, len(headings))
    if (
        any(headings)
        or len(body) < 2
        or len(columns) != 2
        or any(is_capacity(row.label()) for row in above + body[-1:])
    ):
        return False
    if any(len(row.amounts()) > 1 for row in above) or len(body[0].amounts()) != len(body[1].amounts()):
        return False
    try:
        points = numbers(source, [[row.at(k) for k in columns] for row in body], lambda row, axis: "")
    except InputError:
        return not any(is_capacity(row.label()) for row in body)  # the reader will name the cell
    points = points[np.isfinite(points).all(axis=1)]
    return len(points) > 1 and (points.min() <= 0 or np.ptp(points, axis=0).max() < 3 * np.ptp(points, axis=0).min())


def _split(rows: list[Row], separator: str) -> tuple[list[Row], list[str], list[Row]]:
    """The rows above the list, a heading for each of its columns (empty if it has none), and its rows."""
    rows = [Row(row.number, list(map(_without_brackets, row.cells))) for row in rows]
    full = [k for k, row in enumerate(rows) if sum(is_amount(_decimal_degrees(cell)) for cell in row.cells[:SPARE]) > 1]
    if not full:
        return rows, [], []
    start, end = full[0], len(rows)
    headed = next(
        (k for k, row in enumerate(rows[:start]) if _axes(row.cells, _PLANE) or _axes(row.cells, _GLOBE)), None
    )
    if headed is not None and separator != " ":
        below = rows[headed + 1]
        units = (
            headed + 1 < start and sum(map(bool, below.cells)) > 1 and not any(map(str.isdigit, "".join(below.cells)))
        )
        start = headed + 1 + units
    while end > full[-1] + 1 and not rows[end - 1].amounts() and sum(map(bool, rows[end - 1].cells)) < 2:
        if separator != " " and len(rows[end - 1].cells) > 1 and rows[end - 1].number == rows[end - 2].number + 1:
            break  # a city whose coordinates are missing
        end -= 1  # EOF, or a remark
    body = [_joined_name(row) for row in rows[start:end]] if separator == " " else rows[start:end]
    width = mode(max(k for k, cell in enumerate(row.cells) if cell) + 1 for row in body)
    last = rows[start - 1 if headed is None else headed]
    if start and not last.amounts() and (headed is not None or sum(map(bool, last.cells)) == width):
        cells = [cell for cell in last.cells if cell != "#" or len(last.cells) == width]
        return rows[: rows.index(last)], [""] * (width - len(cells)) * (separator == " ") + cells, body
    return rows[:start], [""] * width, body


def _joined_name(row: Row) -> Row:
    """Where spaces part the cells, `New York` is still one name."""
    cells: list[str] = []
    for cell in row.cells:
        if cells and not is_amount(cell) and not is_amount(cells[-1]):
            cells[-1] += f" {cell}"
        else:
            cells.append(cell)
    return Row(row.number, cells)


def _numeric(body: list[Row], width: int) -> list[int]:
    """The columns of numbers, without a first one that numbers the cities."""
    start = body[:SPARE]
    columns = [k for k in range(width) if 2 * sum(is_amount(_decimal_degrees(row.at(k))) for row in start) > len(start)]
    if len(columns) == 3:
        ids = [row.at(columns[0]) for row in start]
        whole = all(cell.isdecimal() and len(cell) < 6 for cell in ids) and len(set(ids)) == len(ids)
        if whole and (max(map(int, ids)) <= len(body) + 2 or len(body) >= 50):
            return columns[1:]
    return columns


def _coordinates(
    source: Source, headings: list[str], labels: list[str], body: list[Row], axes: tuple[str, str]
) -> list[int]:
    chosen = source.choices.coordinates
    used = [find_column(column, labels) for column in chosen] if chosen else _axes(headings, axes)
    used = used or _numeric(body, len(headings))
    if len(used) != 2 or used[0] == used[1]:
        raise InputError(f"Say which two of {listed(labels)} are the coordinates, for example coordinates=[1, 2].")
    return used


def _name_column(headings: list[str], body: list[Row], used: list[int]) -> int | None:
    """A column of text, or else the cities' numbers."""
    others = [k for k in range(len(headings)) if k not in used and any(row.at(k) for row in body)]
    texts = [k for k in others if not all(is_amount(row.at(k)) for row in body[:SPARE])]
    named = [k for k in texts if any(map(_CITY.fullmatch, words(headings[k])))]
    ids = [k for k in others if k < min(used) and len({row.at(k) for row in body}) == len(body)]
    return next(iter(named + texts + ids), None)


def _name(cell: str) -> str:
    return f"city {cell}" if cell.isdecimal() else cell.removeprefix("'").removesuffix(":")


def _decimal_degrees(cell: str) -> str:
    """48° 51' N and 2.35° W as plain numbers. Any other cell stays as it is."""
    if not (cell.endswith(tuple("NSEW")) and (found := _DEGREES.fullmatch(cell[:60]))):
        return cell.removesuffix("°") if cell.endswith("°") else cell
    sign = "-" if found[4] in "SW" else ""
    try:
        return (
            f"{sign}{sum(float(part or 0) / 60**k for k, part in enumerate(found.groups()[:3])):.9f}"
            if found[2]
            else sign + found[1]
        )
    except ValueError:
        return cell

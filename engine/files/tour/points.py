"""A row for each city, with its x and y or its latitude and longitude, and perhaps a name or a number."""

import math
import re
from collections.abc import Iterator
from itertools import islice
from statistics import mode

import numpy as np

from engine.errors import InputError, LimitError, Message, Offer
from engine.files.bare import spread_alike
from engine.files.choices import NO_COLUMN, find_column, lists_row
from engine.files.layout import Fit
from engine.files.sheets.amounts import is_amount, signed, value_of
from engine.files.sheets.blocks import blocks_at
from engine.files.sheets.rows import SPARE, Row, no_number
from engine.files.sheets.words import is_capacity, is_total, meaning, words
from engine.files.source import Source
from engine.files.tour.numbers import city_name, numbers, stated_count
from engine.files.understanding import Mark, Reading, Sketch, column_labels, listed, quoted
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
_PAIR = re.compile(r"[(\[]?([-+]?\d+\.\d+|[-+]?\d+(?=, ))[,;\s]\s*([-+]?\d+(?:\.\d+)?)[)\]]?")
_SOLOMON = re.compile(r"READY\s+TIME\s+DUE\s+DATE")


def recognise_plane(source: Source) -> Fit:
    if _axes_named(source, _GLOBE):
        return Fit.NO
    if source.choices.coordinates:
        return Fit.CERTAIN
    if _axes_named(source, _PLANE):
        return _fit_of_named_axes(source)
    return Fit.LAST_RESORT if _looks_like_a_map(source) else Fit.NO


def recognise_globe(source: Source) -> Fit:
    return _fit_of_named_axes(source) if _axes_named(source, _GLOBE) else Fit.NO


def check_long_sheet(ends: Source, rows: int) -> None:
    """Refuse a sheet of so many rows, of which only the first and the last are given, if it has too many cities."""
    is_named = Fit.CERTAIN in (recognise_plane(ends), recognise_globe(ends))
    if is_named or ends.choices.layout in ("points", "latlon"):
        check_cities(rows - sum(len(row.amounts()) < 2 for row in ends.rows()))


def remarks(source: Source) -> list[str]:
    """What else is true of a file that no layout reads."""
    _, headings, body = _start(source)
    counts = [len(row.amounts()) for row in source.sample if row.amounts()]
    has_depot = any(list(row.amounts().values())[::3] == ["0", "0", "0"] for row in body[:3])
    if _SOLOMON.search(source.text, 0, 2000) or (counts[:1] == [2] and set(counts[1:]) == {7} and has_depot):
        return [
            "That is the shape of Solomon's vehicle routing problems with time windows, which antlab does not solve."
        ]
    columns = _numeric(body, len(headings))
    points = _sampled_points(source, body, columns) if len(columns) == 2 else np.empty((0, 2))
    if pairs := [pair.groups() for row in body for cell in row.cells[:SPARE] if (pair := _PAIR.fullmatch(cell))]:
        points = np.array(pairs, float)
    if _could_be_degrees(points):
        return [Message("If its numbers are latitudes and longitudes, choose ", Offer(layout="latlon"), ".")]
    return []


def read(source: Source, on_globe: bool) -> list[Reading]:
    return [_Places(source, on_globe).reading()]


class _Places:
    """The rows and columns of a list of places, and what there is to tell of them."""

    def __init__(self, source: Source, on_globe: bool) -> None:
        self._source = source
        self._on_globe = on_globe
        self._facts: list[str] = []
        self._doubts: list[str] = []
        rows = list(islice(source.rows(), MAX_CITIES + SPARE))
        if len(rows) == MAX_CITIES + SPARE:
            raise LimitError(f"The list is past the limit of {MAX_CITIES:,} cities.")
        self._above, self._headings, body = _split(rows, source.separator)
        self._body = [row for row in body if not lists_row(source.choices.skip, name=row.label())]
        self._labels = column_labels(self._headings)
        self._axes = _axes(self._headings, _GLOBE if on_globe else _PLANE)
        self._is_guess = not (self._axes or source.is_told or source.choices.coordinates)
        self._used = self._coordinates()

    def reading(self) -> Reading:
        self._drop_other_rows()
        check_cities(len(self._body))
        self._check_count()
        points = self._points()
        if self._is_guess:
            self._check_guess(points)
        if self._on_globe and not (self._axes or self._source.choices.coordinates):
            points = self._latitude_first(points)
        name = self._name_column()
        cities = self._cities(points, name)
        filled = [any(row.at(k) for row in self._body) for k in range(len(self._labels))]
        left_out = [k for k, used in enumerate(filled) if used and k not in (*self._used, name)]
        facts = [self._axes_in_words()]
        if left_out:
            facts.append(f"Columns left out: {listed(self._labels[k] for k in left_out)}.")
        doubts = [*self._doubts, *self._other_readings(points), *self._other_coordinates(left_out)]
        rows = [row.number for row in self._body]
        named = [] if name is None else [name]
        marks = [Mark("coordinates", block) for block in blocks_at(rows, self._used)]
        marks += [Mark("names", block) for block in blocks_at(rows, named)]
        headings = [heading if heading or used else None for heading, used in zip(self._headings, filled, strict=True)]
        sketch = Sketch(marks, headings, {"coordinates": self._used, "names": named})
        return Reading(cities, [*facts, *self._facts], doubts, sketch)

    def _coordinates(self) -> list[int]:
        """Their columns: two, three with a z, or one whose cells hold two numbers each."""
        chosen = [find_column(column, self._labels) for column in self._source.choices.coordinates]
        pairs = [k for k in range(len(self._labels)) if all(_PAIR.fullmatch(row.at(k)) for row in self._body[:3])]
        used = chosen or self._axes or (self._body and pairs[:1]) or _numeric(self._body, len(self._headings))
        in_one = len(used) == 1 and used[0] in pairs
        in_space = len(chosen) == 3 and not self._on_globe
        if (len(used) == 2 or in_one or in_space) and len(set(used)) == len(used):
            return used
        numeric = _numeric(self._body, len(self._headings))
        if len(numeric) < 2:
            said = (
                "A list of places needs two columns of numbers, and antlab finds no such two. To point at them, choose "
            )
            raise InputError(said, Offer(cells=...), ".")
        shown = listed(self._labels[k] for k in numeric)
        raise InputError(f"Say which two of {shown} are the coordinates, with ", Offer(coordinates=...), ".")

    def _cells(self, row: Row) -> list[str]:
        cells = [row.at(k) for k in self._used]
        if len(cells) == 1:
            pair = _PAIR.fullmatch(cells[0])
            return list(pair.groups()) if pair else cells * 2
        return list(map(_decimal_degrees, cells))

    def _drop_other_rows(self) -> None:
        """A total, notes under the list, and a last line that the count above the list leaves over."""
        body = self._body
        while len(body) > 2 and self._is_apart(body[-1], body[-2]):
            self._leave_out(body.pop(), "has no two coordinates, and was left out")
        if body and _is_sum(self._source, body[-1], body[:-1]):
            total = body.pop()
            said = f"Row {total.number} is a total, not a city. If it is one, choose "
            self._facts.append(Message(said, Offer(keep=total.number), "."))

    def _is_apart(self, row: Row, before: Row) -> bool:
        if all(map(is_amount, self._cells(row))):
            return False
        if is_capacity(row.label()):
            return True
        if self._stated_count() == len(self._body) - 1:
            return sum(map(bool, row.cells)) == 1
        # In a list with an empty row after each city, a gap sets nothing apart.
        rows = (each.number for each in reversed(self._body) if all(map(is_amount, self._cells(each))))
        last = next(rows, 0)
        first_after = next(each.number for each in self._body if each.number > last)
        return not self._is_guess and first_after - last > self._body[1].number - self._body[0].number

    def _leave_out(self, row: Row, why: str) -> None:
        said = f"Row {row.number} {why}."
        if row.amounts():
            self._doubts.append(said)
        else:
            self._facts.append(said)

    def _stated_count(self) -> int | None:
        return next(filter(None, (stated_count(row.cells) for row in reversed(self._above))), None)

    def _check_count(self) -> None:
        count = self._stated_count()
        if count in (None, len(self._body)):
            return
        row = next(row for row in reversed(self._above) if stated_count(row.cells))
        seen = f"Row {row.number} holds the number {count:,}, but {len(self._body):,} cities follow."
        if not self._axes:
            raise InputError(f"{seen} If that number is no count of the cities, choose ", Offer(skip=row.number), ".")
        self._doubts.append(f"{seen} If that number counts the cities, check the list.")

    def _points(self) -> np.ndarray:
        def place(city: int, axis: int) -> str:
            return f"Row {self._body[city].number}: {self._labels[self._used[axis % len(self._used)]][:40]!r}"

        width = len(self._headings)
        for row in self._body if self._source.separator and not self._source.block else ():
            # A separator inside a name or a number moves the cells after it to the right.
            if row.at(width) or (self._is_guess and any(row.cells[width:])):
                said = f"Row {row.number} has more cells than the others. To read only some cells, choose "
                raise InputError(said, Offer(cells=...), ".")
        cells = [self._cells(row) for row in self._body]
        points = numbers(self._source, cells, place)
        for city, axis in np.argwhere(np.isnan(points))[:1]:
            skip = Offer(skip=self._body[city].number)
            raise InputError(
                f"{place(city, axis)} {no_number(cells[city][axis])} If the row is no city, choose ", skip, "."
            )
        return points

    def _check_guess(self, points: np.ndarray) -> None:
        """Where nothing says that these are places, no number may have another likely meaning."""
        lone = [cell for row in self._above if not row.label() for cell in row.amounts().values()]
        if not all(map(str.isdecimal, lone)):
            raise InputError("A number above the list is no count.")
        counts_the_rest = len(self._headings) == 2 and points[0, 1] == len(points) - 1 and points.min() > 0
        if counts_the_rest and not self._above:
            raise InputError("The first row may count the others.")
        if points[0, 0] == len(points) - 1 and points[0, 1] > 1.5 * points[1:, 1].max() > 0:
            raise InputError("The first row counts the others, and is unlike them.")

    def _latitude_first(self, points: np.ndarray) -> np.ndarray:
        if np.abs(points[:, 0]).max() > 90:
            self._used = self._used[::-1]
            return points[:, ::-1]
        if np.abs(points[:, 1]).max() <= 90 and len(self._used) == 2:
            offer = Offer(coordinates=[k + 1 for k in reversed(self._used)])
            self._doubts.append(
                Message("The latitude was taken to come first. If the longitude does, choose ", offer, ".")
            )
        return points

    def _cities(self, points: np.ndarray, name: int | None) -> Cities:
        names = None
        if name is not None:
            names = [city_name(row.at(name)) or f"city {k}" for k, row in enumerate(self._body)]
        if points.shape[1] == 3:
            squares = sum((axis[:, None] - axis) ** 2 for axis in points.T)
            return Cities(points[:, :2], distances=np.sqrt(squares), city_names=names, warn=False)
        stated = (row.at(1) for row in self._above if row.at(0) == "metric" and row.at(1) in METRICS)
        return Cities(points, metric=next(stated, "great-circle" if self._on_globe else "euclidean"), city_names=names)

    def _axes_in_words(self) -> str:
        labels = [quoted(self._labels[k]) for k in self._used]
        if len(labels) == 1:
            return f"The coordinates are {labels[0]}."
        if len(labels) == 3:
            return "x is {}, y is {} and z is {}. Distances are straight lines in space.".format(*labels)
        if self._on_globe:
            return "Latitude is {} and longitude is {}.".format(*labels)
        return "x is {} and y is {}.".format(*labels)

    def _name_column(self) -> int | None:
        """A column of text, best one without repeats, or else the cities' numbers."""
        chosen = self._source.choices.names
        if chosen is not None:
            return None if chosen == NO_COLUMN else find_column(chosen, self._labels)
        columns = {k: [row.at(k) for row in self._body] for k in range(len(self._headings)) if k not in self._used}
        distinct = {k for k, cells in columns.items() if len(set(cells)) == len(cells)}
        filled = [k for k, cells in columns.items() if 2 * sum(map(bool, cells)) >= len(cells)]
        texts = [k for k in filled if not all(map(is_amount, columns[k][:SPARE]))]
        named = [k for k in texts if any(map(_CITY.fullmatch, words(self._headings[k])))]
        ids = [k for k in filled if k < min(self._used) and k in distinct]
        return next(iter(sorted(named + texts, key=lambda k: k not in distinct) + ids), None)

    def _other_readings(self, points: np.ndarray) -> Iterator[str]:
        if self._axes or self._on_globe or self._source.choices.layout:
            return
        said: list[object] = []
        if self._is_guess and points.min() >= 0:
            said += [" If they are items, choose ", Offer(holds="items"), "."]
        if points.shape[1] == 2 and _could_be_degrees(points):
            said += [" If they are latitudes and longitudes, choose ", Offer(layout="latlon"), "."]
        if said:
            yield Message("No heading that antlab knows says what the numbers are. They were read as x and y.", *said)

    def _other_coordinates(self, left_out: list[int]) -> Iterator[str]:
        """A doubt for a column that was left out although it looks like a coordinate."""
        if self._source.choices.coordinates or not self._axes:
            return
        numeric = [k for k in left_out if all(is_amount(row.at(k)) for row in self._body[:SPARE])]
        others = [heading if k in numeric else "" for k, heading in enumerate(self._headings)]
        if second := _axes(others, _GLOBE) or _axes(others, _PLANE):
            said = f"{listed(self._labels[k] for k in second)} look like coordinates too. To use them, choose "
            layout = "latlon" if _axes(others, _GLOBE) else "points"
            yield Message(said, Offer(layout=layout, coordinates=[k + 1 for k in second]), ".")
            return
        like_x = self._headings[self._used[0]].casefold().replace("x", "z")
        for k in numeric if not self._on_globe else ():
            follows = k == max(self._used) + 1 and not meaning(self._headings[k])
            if follows or self._headings[k].casefold() == like_x:
                said = f"{quoted(self._labels[k])} was left out. If it is a third coordinate, choose "
                yield Message(said, Offer(coordinates=[column + 1 for column in (*self._used, k)]), ".")


def _is_sum(source: Source, row: Row, others: list[Row]) -> bool:
    """Whether a row called Total adds up one of the columns above it."""
    if not is_total(row.label()) or lists_row(source.choices.keep, row.number, row.label()):
        return False
    sums = ((value_of(cell), sum(value_of(other.at(k)) for other in others)) for k, cell in row.amounts().items())
    return any(math.isclose(stated, added, rel_tol=1e-4) for stated, added in sums)


def _without_brackets(cell: str) -> str:
    """Half of a point such as (3, 4), or an accountant's (3) for -3."""
    if not cell.startswith(("(", "[")) and not cell.endswith((")", "]")):
        return cell
    return signed(cell).strip("()[]") if is_amount(cell.strip("()[]")) else cell


def _could_be_degrees(points: np.ndarray) -> bool:
    """Whether the numbers have decimals, and lie within the latitudes and longitudes in either order."""
    return bool((points % 1).any() and (np.sort(np.abs(points).max(axis=0)) <= (90, 180)).all())


def _axes(headings: list[str], axes: tuple[str, str]) -> list[int]:
    """The two columns that are headed as these axes, or none."""
    spoken = [words(heading) for heading in headings[:SPARE]]
    found = [[k for k, said in enumerate(spoken) if any(re.fullmatch(axis, word) for word in said)] for axis in axes]
    return [found[0][0], found[1][0]] if all(found) and found[0][0] != found[1][0] else []


def _start(source: Source) -> tuple[list[Row], list[str], list[Row]]:
    return source.once(_split_sample)


def _split_sample(source: Source) -> tuple[list[Row], list[str], list[Row]]:
    return _split(source.sample, source.separator)


def _axes_named(source: Source, axes: tuple[str, str]) -> bool:
    return bool(_axes(_start(source)[1], axes))


def _fit_of_named_axes(source: Source) -> Fit:
    """Sites with a profit, and a cost or a budget, are sooner items even if the table says where they are."""
    above, headings, body = _start(source)
    limited = any(is_capacity(row.label()) for row in [*above, *body, Row(0, headings)])
    kinds = set(map(meaning, headings))
    if kinds & {"profit", "maybe profit"} and (limited or "weight" in kinds):
        return Fit.POSSIBLE
    return Fit.CERTAIN


def _looks_like_a_map(source: Source) -> bool:
    """Two columns of numbers that spread alike, with no headings and no word of a capacity."""
    above, headings, body = _start(source)
    columns = _numeric(body, len(headings))
    if any(headings) or len(body) < 2 or len(columns) != 2:
        return False
    if any(is_capacity(row.label()) for row in above + body[-1:]):
        return False
    if any(len(row.amounts()) > 1 for row in above) or len(body[0].amounts()) != len(body[1].amounts()):
        return False
    points = _sampled_points(source, body, columns)
    lone = [value_of(cell) for cell in body[-1].amounts().values()]
    ends_with_a_capacity = len(lone) == 1 and len(points) > 1 and lone[0] > points.max()
    return len(points) > 1 and spread_alike(points) and not ends_with_a_capacity


def _sampled_points(source: Source, body: list[Row], columns: list[int]) -> np.ndarray:
    """Those that are whole, or none if a cell is no number."""
    try:
        points = numbers(source, [[row.at(k) for k in columns] for row in body], lambda row, axis: "")
    except InputError:
        return np.empty((0, 2))
    return points[np.isfinite(points).all(axis=1)]


def _count_numbers(row: Row) -> int:
    cells = list(filter(None, row.cells[:SPARE]))
    return sum(2 if _PAIR.fullmatch(cell) else is_amount(_decimal_degrees(cell)) for cell in cells)


def _split(rows: list[Row], separator: str) -> tuple[list[Row], list[str], list[Row]]:
    """The rows above the list, a heading for each of its columns (empty if it has none), and its rows."""
    rows = [row._replace(cells=list(map(_without_brackets, row.cells))) for row in rows]
    full = [k for k, row in enumerate(rows) if _count_numbers(row) > 1]
    if not full:
        return rows, [], []
    start = full[0]
    end = len(rows)
    headed = next(
        (
            k
            for k, row in enumerate(rows[: min(full[-1], SPARE)])
            if _axes(row.cells, _PLANE) or _axes(row.cells, _GLOBE)
        ),
        None,
    )
    if headed is not None and headed > start and 2 * sum(k < headed for k in full) > len(full):
        headed = None  # most of the numbers stand above it
    if headed is not None and separator == " ":
        start = next(k for k in full if k > headed)
    elif headed is not None:
        below = rows[headed + 1]
        has_digits = any(map(str.isdigit, "".join(below.cells)))
        units = headed + 1 < full[-1] and sum(map(bool, below.cells)) > 1 and not has_digits
        start = headed + 1 + units
    while end > full[-1] + 1 and not rows[end - 1].amounts():
        if separator != " " and sum(map(bool, rows[end - 1].cells)) > 1:
            break
        if separator != " " and len(rows[end - 1].cells) > 1 and rows[end - 1].number == rows[end - 2].number + 1:
            break  # a city whose coordinates are missing
        end -= 1  # EOF, or a remark
    body = [_joined_name(row) for row in rows[start:end]] if separator == " " else rows[start:end]
    width = mode(max(k for k, cell in enumerate(row.cells) if cell) + 1 for row in body if any(row.cells))
    last = rows[start - 1 if headed is None else headed]
    usual = mode(sum(map(bool, row.cells)) for row in body)
    if headed is not None or (start and not last.amounts() and sum(map(bool, last.cells)) in (width, usual)):
        cells = [cell for cell in last.cells if cell != "#" or len(last.cells) == width]
        padding = [""] * (width - len(cells))
        return rows[: rows.index(last)], padding + cells if separator == " " else cells + padding, body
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

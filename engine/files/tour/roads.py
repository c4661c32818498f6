"""A row for each road: from where, to where, and how far. It is known by its shape, not by its headings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from engine.display import counted
from engine.errors import InputError, LimitError, Message, Offer
from engine.files.choices import find_column
from engine.files.layout import Fit
from engine.files.sheets.amounts import is_amount, value_of
from engine.files.sheets.blocks import blocks_at
from engine.files.sheets.rows import SPARE, Row, Unread, no_number
from engine.files.source import Source
from engine.files.tour.closed_roads import close_roads, closes, is_entry
from engine.files.tour.numbers import city_name, numbers
from engine.files.understanding import Mark, Reading, Sketch, column_labels, listed, quoted
from engine.limits import MAX_CITIES, MAX_ROADS, check_cities
from engine.problems.tour.cities import Cities

_MOST_COLUMNS = 12  # that are tried as the ends of a road


class _Columns(NamedTuple):
    start: int
    end: int
    distances: list[int]  # the columns of numbers; the first is taken


def recognise(source: Source) -> Fit:
    try:
        columns = source.once(_find)
    except LimitError:
        return Fit.LIKELY  # so that the limit is named
    except InputError:
        return Fit.NO
    if columns is None:
        return Fit.NO
    roads = _roads(_rows(source), columns)
    starts = [row.at(columns.start) for row in roads]
    if 2 * sum(map(is_amount, starts)) < len(starts):
        return Fit.CERTAIN
    if not _are_numbered_roads(roads, columns):
        return Fit.NO
    # Where no number repeats, the first column may as well number places.
    return Fit.POSSIBLE if len(set(starts)) < len(starts) or _counts(source, roads) else Fit.LAST_RESORT


def _rows(source: Source) -> list[Row]:
    return source.once(_all_rows)


def _all_rows(source: Source) -> list[Row]:
    rows = list(islice(source.rows(), MAX_ROADS + SPARE))
    if len(rows) == MAX_ROADS + SPARE:
        raise LimitError(f"The list is past the limit of {MAX_ROADS:,} roads.")
    return rows


def _find(source: Source) -> _Columns | None:
    """Two columns that draw on the same cities. All rows are parsed only if the first ones look like that."""
    for columns in _candidates(source.sample):
        ends = _ends(_roads(source.sample, columns), columns)
        starts = {start for start, _ in ends}
        others = {end for _, end in ends}
        has_few_starts = min(len(starts), len(others)) <= len(ends) / 3
        if _is_simple(source.sample, columns) and (has_few_starts or starts & others or len(ends) > SPARE / 2):
            roads = _roads(_rows(source), columns)
            if _is_simple(roads, columns) and _is_network(_ends(roads, columns)):
                return columns
    return None


def _candidates(rows: Sequence[Row]) -> Iterator[_Columns]:
    """Each two columns of names, and then each two of whole numbers, with the columns that may hold the distance."""
    rows = [row for row in rows if sum(map(bool, row.cells[:SPARE])) > 2 and any(map(is_entry, row.cells[:SPARE]))]
    filled = Counter(k for row in rows for k, cell in enumerate(row.cells[:SPARE]) if cell)
    usual = sorted(k for k, count in filled.items() if 2 * count > len(rows))[:_MOST_COLUMNS]
    cells = {k: [row.at(k) for row in rows if row.at(k)] for k in usual}
    numeric = [k for k in usual if 2 * sum(map(is_entry, cells[k])) > len(cells[k]) and any(map(is_amount, cells[k]))]
    names = [k for k in usual if k not in numeric]
    whole = [k for k in numeric if 2 * sum(cell.isdecimal() and len(cell) < 7 for cell in cells[k]) > len(cells[k])]
    for start, end in [*combinations(names, 2), *combinations(whole if len(numeric) < 6 else [], 2)]:
        others = [k for k in numeric if k not in (start, end)]
        if others:
            yield _Columns(start, end, sorted(others, key=lambda k: (_counts_rows(cells[k]), k < end)))


def _counts_rows(cells: list[str]) -> bool:
    return any(cells == [str(first + k) for k in range(len(cells))] for first in (0, 1))


def _roads(rows: Sequence[Row], columns: _Columns) -> list[Row]:
    """The rows from the first with both ends and a distance to the last, without those that have none of the three."""
    used = (columns.start, columns.end, columns.distances[0])
    whole = [k for k, row in enumerate(rows) if row.at(used[0]) and row.at(used[1]) and is_entry(row.at(used[2]))]
    if len(whole) > 1 and is_amount(rows[whole[1]].at(used[0])) and not is_amount(rows[whole[0]].at(used[0])):
        del whole[0]  # a line such as 'p sp 5 10' above numbered cities
    if not whole:
        return []
    last = whole[-1]
    # A last row that lacks only its distance is a road too, and a closed one.
    while rows[last + 1 :] and _goes_on(rows[last + 1], rows[last], used):
        last += 1
    return [row for row in rows[whole[0] : last + 1] if any(map(row.at, used))]


def _goes_on(row: Row, before: Row, used: tuple[int, int, int]) -> bool:
    return row.number == before.number + 1 and bool(row.at(used[0]) and row.at(used[1]))


def _key(name: str) -> str:
    return name.casefold().lstrip("0") if name.isdecimal() else name.casefold()


def _ends(roads: Sequence[Row], columns: _Columns) -> list[tuple[str, str]]:
    return [(_key(row.at(columns.start)), _key(row.at(columns.end))) for row in roads]


def _is_simple(rows: Sequence[Row], columns: _Columns) -> bool:
    """Whether few roads stand twice, and few lead from a city to itself at some length."""
    roads = _roads(rows, columns)
    ends = _ends(roads, columns)
    distances = (row.at(columns.distances[0]) for row, (start, end) in zip(roads, ends, strict=True) if start == end)
    loops = sum(value_of(cell) > 0 for cell in distances)
    return len(roads) > 2 and 4 * (len(ends) - len(set(ends))) <= len(ends) and 4 * loops <= len(ends)


def _is_network(ends: list[tuple[str, str]]) -> bool:
    """Whether the two columns name the same cities, and there are enough roads to link them."""
    starts = {start for start, _ in ends}
    others = {end for _, end in ends}
    n = len(starts | others)
    return n > 2 and len(ends) >= n - 1 and 4 * len(starts & others) >= max(n - 2, 1)


def _are_numbered_roads(roads: list[Row], columns: _Columns) -> bool:
    """Any three columns of small numbers share some, so these must number the cities, with two roads at each."""
    cells = [row.at(k) for row in roads for k in (columns.start, columns.end)]
    if not all(cell.isdecimal() and len(cell) < 7 for cell in cells):
        return False
    ends = list(zip(map(int, cells[::2]), map(int, cells[1::2]), strict=True))
    roads_at = Counter(city for road in ends for city in road)
    loops = [row for row, (start, end) in zip(roads, ends, strict=True) if start == end]
    return (
        min(roads_at) in (0, 1)
        and max(roads_at) - min(roads_at) + 1 == len(roads_at)
        and min(roads_at.values()) > 1
        and len(set(ends)) == len(ends)
        and not any(value_of(row.at(columns.distances[0])) > 0 for row in loops)
    )


def _counts(source: Source, roads: list[Row]) -> list[float]:
    """The numbers on the row above the roads, if it has nothing but one or two: the cities and the roads."""
    above = [row for row in source.sample if row.number < roads[0].number and row.amounts()]
    values = [value_of(cell) for row in above[-2:] for cell in row.amounts().values()]
    return values if len(values) == 2 and len(roads) in values else []


def read(source: Source) -> list[Reading]:
    rows = _rows(source)
    headings, columns = _columns(source, rows)
    labels = column_labels(headings)
    roads = _roads(rows, columns)
    if not roads:
        raise _no_columns()
    used = [columns.start, columns.end, columns.distances[0]]
    lengths = _lengths(source, roads, used, labels)
    names = _names(roads, columns)
    check_cities(len(names))
    index = {key: k for k, key in enumerate(names)}
    distances = np.full((len(names), len(names)), np.nan)
    twice = []
    for row, (start, end), length in zip(roads, _ends(roads, columns), lengths.tolist(), strict=True):
        known = distances[index[start], index[end]]
        if known == known and known != length:
            twice.append(row.number)
        distances[index[start], index[end]] = np.fmin(known, length)
    facts = ["A road leads from {} to {}, and its distance is {}.".format(*(quoted(labels[k]) for k in used))]
    doubts = _doubts(source, rows, roads, columns, labels, len(names))
    if twice:
        doubts.append(
            f"Where a road is listed again with another distance, the shortest was taken: row {listed(twice)}."
        )
    np.fill_diagonal(distances, np.nan)
    if source.choices.ways is None and not (np.isfinite(distances) & ~np.isnan(distances.T)).any():
        distances = np.where(np.isnan(distances), distances.T, distances)
        said = "No road is listed with its way back, so each leads both ways. If it does not, choose "
        facts.append(Message(said, Offer(ways="one"), "."))
    distances, more_facts, more_doubts = close_roads(distances, source.choices)
    cities = Cities(distances=distances, city_names=map(city_name, names.values()), warn=False)
    numbers_of_rows = [row.number for row in roads]
    marks = [
        Mark(role, block)
        for role, column in zip(("from", "to", "distances"), used, strict=True)
        for block in blocks_at(numbers_of_rows, [column])
    ]
    shown = [heading if heading or roads[0].at(k) else None for k, heading in enumerate(headings)]
    sketch = Sketch(marks, shown, {"ends": used[:2], "distance": used[2:]})
    return [Reading(cities, facts + more_facts, doubts + more_doubts, sketch)]


def _columns(source: Source, rows: list[Row]) -> tuple[list[str], _Columns]:
    """The headings, which are empty where there are none, and the columns that were found or chosen."""
    choices = source.choices
    columns = source.once(_find) or next(_candidates(source.sample), None)
    width = max((len(row.cells) for row in rows[:SPARE]), default=0)
    headings = [""] * width
    roads = _roads(source.sample, columns) if columns else []
    above = [row for row in source.sample if roads and row.number < roads[0].number]
    if (
        columns
        and above
        and all(above[-1].at(k) and not is_amount(above[-1].at(k)) for k in (*columns[:2], columns.distances[0]))
    ):
        headings = [above[-1].at(k) for k in range(width)]
    ends = [find_column(column, column_labels(headings)) for column in choices.ends] or list(
        columns[:2] if columns else ()
    )
    if not ends:
        raise _no_columns()
    if len(set(ends)) != 2 or len(ends) != 2:
        raise InputError("A road has two ends. Name their two columns with ", Offer(ends=...), ".")
    if choices.distance is not None:
        distances = [find_column(choices.distance, column_labels(headings))]
    else:
        numeric = [*columns.distances, *columns[:2]] if columns else []
        distances = [k for k in numeric if k not in ends and any(is_amount(row.at(k)) for row in roads)]
    if not distances or distances[0] in ends:
        raise InputError(
            "Name the column of the roads' distances, which is neither end's, with ", Offer(distance=...), "."
        )
    return headings, _Columns(ends[0], ends[1], distances)


def _no_columns() -> InputError:
    return InputError(
        "A list of roads needs two columns for the ends of each road and one for its distance, and antlab finds no "
        "such three. Name them with ",
        Offer(ends=..., distance=...),
        ", or point at them with ",
        Offer(cells=...),
        ".",
    )


def _lengths(source: Source, roads: list[Row], used: list[int], labels: list[str]) -> np.ndarray:
    """Each road's distance, with inf for a closed road."""
    for row in roads:
        for k in used:
            if not row.at(k) and (k != used[2] or isinstance(row.at(k), Unread)):
                said = f"Row {row.number}: {quoted(labels[k])} {no_number(row.at(k))} If the row is no road, choose "
                raise InputError(said, Offer(skip=row.number), ".")
        if (
            source.separator == ","
            and not source.block
            and len(row.cells) > len(roads[0].cells)
            and row.at(used[2] + 1).isdecimal()
        ):
            raise InputError(
                f"Row {row.number} has more cells than the first road. To read only some, choose ",
                Offer(cells=...),
                ".",
            )

    def place(road: int, _: int) -> str:
        return f"Row {roads[road].number}: {quoted(labels[used[2]])}"

    cells = [[row.at(used[2])] for row in roads]
    lengths = numbers(source, cells, place, lambda cell: closes(cell, source.choices))[:, 0]
    return np.where(np.isnan(lengths) | (lengths == -1), np.inf, lengths)


def _names(roads: list[Row], columns: _Columns) -> dict[str, str]:
    """The cities by key, in the order in which they first appear, or in that of their numbers."""
    names: dict[str, str] = {}
    for row in roads:
        for k in (columns.start, columns.end):
            names.setdefault(_key(row.at(k)), row.at(k))
    if len(names) <= MAX_CITIES and all(map(str.isdecimal, names.values())):
        return dict(sorted(names.items(), key=lambda pair: value_of(pair[1])))
    return names


def _doubts(
    source: Source, rows: list[Row], roads: list[Row], columns: _Columns, labels: list[str], n: int
) -> list[str]:
    doubts: list[str] = []
    if source.choices.distance is None:
        for k in columns.distances[1:]:
            if not _counts_rows([row.at(k) for row in roads]):
                said = f"{quoted(labels[k])} has numbers too. If those are the distances, choose "
                doubts.append(Message(said, Offer(distance=k + 1), "."))
    above = [row for row in rows[:SPARE] if row.number < roads[0].number and len(row.label()) < 5]
    stated = [value_of(cell) for row in above for cell in row.amounts().values()]
    if others := [f"{count:g}" for count in stated if count not in (n, len(roads))]:
        doubts.append(
            f"Above the list stands {', '.join(others[:6])}, and the list has {n:,} cities and "
            f"{counted(len(roads), 'road')}. If a number there counts either, check the list."
        )
    if below := [row.number for row in rows[-SPARE:] if row.number > roads[-1].number and row.amounts()]:
        doubts.append(f"Rows with numbers under the list were left out: {listed(below)}.")
    is_numbered = roads[0].at(columns.start).isdecimal()
    is_whole = 2 * len(roads) >= n * (n - 1) and n > 3
    if is_numbered and not (source.is_told or source.choices.ends or is_whole or _counts(source, roads)):
        said = "Only their shape says that the rows are roads. If they are not, answer with "
        doubts.append(Message(said, Offer(holds=...), "."))
    return doubts

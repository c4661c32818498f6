"""From named values to a table: a list is a column, a record is a row, and a lone value may be the capacity."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from engine.errors import InputError, Message, Offer
from engine.files.knapsack.item_tables import KEYWORDS
from engine.files.knapsack.minizinc import SIZE
from engine.files.knapsack.tables import Table
from engine.files.knapsack.tables.capacities import Capacity, may_be_anyones
from engine.files.layout import Fit
from engine.files.literals import KEY, Formula, Group, parse
from engine.files.sheets.amounts import is_amount
from engine.files.sheets.rows import Row, filled, profit_headings
from engine.files.sheets.words import hints_at_capacity, is_capacity, meaning, subject, words
from engine.files.source import Source
from engine.files.text import HEAD
from engine.files.understanding import listed
from engine.limits import check_cities

_ASSIGNED = re.compile(KEY + r"(?:[ \n]|- )*(?P<start>[$€£]?-?\d|[\w. ]{0,12}[\[({])")
_OF_ITEMS = ("profit", "maybe profit", "weight", "quantity")
_COUNTS = {"n", "num", "number", "count", "of", "item", "items", "nb", "int", "const"}


def recognise(source: Source) -> Fit:
    if re.match(r"\s*(?:\{|\[\s*[\[({])", source.text[:HEAD]):
        return Fit.CERTAIN
    found = (
        list(islice(_ASSIGNED.finditer(source.text, 0, HEAD), 100)) if re.search("[:=<]", source.text[:HEAD]) else []
    )
    if not found:
        return Fit.NO
    if source.is_headed and (k := profit_headings(source.sample)) is not None:
        profits = [cell for cell in source.sample[k].cells if meaning(cell).endswith("profit")]
        marked = re.search(r"[:=\[#%]|//", "".join(source.sample[k].cells).replace(" [", ""))
        if not marked or (source.separator != " " and any(map(str.isalpha, profits))):
            return Fit.NO  # a table, with a line such as 'Max weight: 8'
    kinds = [meaning(each["key"]) for each in found]
    lists = sum(not each["start"][-1].isdigit() for each in found)
    named = sum(kind in _OF_ITEMS for kind in kinds)
    if named > 1 or (named and lists) or (lists and not SIZE.search(source.text, 0, HEAD)):
        return Fit.CERTAIN
    return Fit.POSSIBLE if len(found) > 2 and not SIZE.search(source.text, 0, HEAD) else Fit.NO


def read(source: Source) -> list[Table | Source]:
    """A table for each problem. Values that show no sign of being items go on as rows, for any layout to read."""
    whole = parse(source.text)
    while len(whole.entries) == 1 and isinstance(inner := whole.entries[0][1], Group) and not whole.keyed:
        whole = inner
    problems = [_Values(group) for group in _problems(whole)]
    if not (problems[0].are_items or source.choices.given & set(KEYWORDS) or source.choices.holds == "items"):
        rows = _rows_of_records(whole) or problems[0].rows()
        return [Source.of_sheets({"": rows}, replace(source.choices, layout=None))]
    return [values.table(source) for values in problems]


def _rows_of_records(group: Group) -> list[Row]:
    """{"a": {"b": 3}, "b": {"a": 3}} as rows and columns with the same names. Anything else gives no rows."""
    records = {key: dict(value.cells()) for key, value in group.entries if isinstance(value, Group) and value.keyed}
    if len(records) == 1:
        return _rows_of_records(next(value for _, value in group.entries if isinstance(value, Group) and value.keyed))
    names = list(dict.fromkeys([*records, *(key for record in records.values() for key in record)]))
    if (
        len(records) < 2
        or 2 * len(records) <= len(names)
        or not any(records.keys() & each for each in records.values())
    ):
        return []
    check_cities(len(names))
    rows = [[name, *(records.get(name, {}).get(other, "") for other in names)] for name in names]
    return list(filled([["", *names], *rows]))


def _problems(group: Group) -> list[Group]:
    """Each of several groups that have their own capacity and their own lists, or else the whole."""
    inner = [value for _, value in group.entries if isinstance(value, Group)]
    whole = [each for each in inner if not each.flat and any(is_capacity(key) for key, _ in each.entries)]
    if whole and len(whole) == len(inner):
        return whole
    return deeper if len(inner) == 1 and len(deeper := _problems(inner[0])) > 1 else [group]


class _Values:
    """The values of one problem, sorted by their shape."""

    def __init__(self, group: Group) -> None:
        self.lists: list[tuple[str, list[str]]] = []
        self.records: list[dict[str, str]] = [{}]
        self.names: list[str] = []  # of the items, where lists are keyed by them
        self.capacities: list[Capacity] = []
        self._visit(group)

    def _visit(self, group: Group) -> None:
        for key, value in group.entries:
            if is_capacity(key) and meaning(key) != "quantity":
                self.capacities += [Capacity(cell, label) for label, cell in Group([(key, value)]).cells()]
            elif isinstance(value, str):
                self._note(key, value)
            elif not value.entries:  # a title such as 'bag 1:'
                self.records.append({"": key})
            elif not value.keyed and value.flat and not (meaning(key) == "weight" and self._in_record(group)):
                self.lists.append((key, [cell for _, cell in value.cells()]))
            elif meaning(key) in _OF_ITEMS and self._in_record(group):
                for k, (label, cell) in enumerate(value.cells(), 1):
                    self._note(label or f"{key} {k}", cell)
            elif (
                meaning(key) in _OF_ITEMS
                and value.flat
                and not any(meaning(k) in _OF_ITEMS[::2] for k, _ in value.entries)
            ):
                by_name = dict(value.cells())
                self.names = self.names or list(by_name)
                self.lists.append((key, [by_name.pop(name, "") for name in self.names] + list(by_name.values())))
            elif meaning(key) == "weight" and not value.keyed:
                self.lists += [
                    (f"{key} {k}", [c for _, c in Group([row]).cells()]) for k, row in enumerate(value.entries, 1)
                ]
            else:
                self.records.append({"": key} if value.keyed and self._in_record(value) else {})
                self._visit(value)
                self.records.append({})

    @staticmethod
    def _in_record(group: Group) -> bool:
        """Whether the group is one item, as a lone profit shows."""
        lone = [value for key, value in group.entries[:50] if meaning(key).endswith("profit") or key in ("x", "lat")]
        return bool(lone) and all(isinstance(value, str) and not isinstance(value, Formula) for value in lone)

    def _note(self, key: str, cell: str) -> None:
        if key in self.records[-1]:
            self.records.append({})
        if key:
            self.records[-1][key] = cell

    @property
    def _has_item_lists(self) -> bool:
        return any(meaning(key) in _OF_ITEMS for key, _ in self.lists)

    @property
    def are_items(self) -> bool:
        return bool(self.capacities) or self._has_item_lists

    def _record_keys(self) -> list[str]:
        """The keys that head columns, if the values are records."""
        if self._has_item_lists:
            return []
        counts = Counter(key for record in self.records for key in record if key)
        repeated = [key for key, count in counts.items() if count > 1]
        return repeated or [key for key in counts if meaning(key) in _OF_ITEMS and not self.lists]

    def _lone_values(self) -> list[tuple[str, str]]:
        keys = ["", *self._record_keys()]
        return [(key, cell) for record in self.records for key, cell in record.items() if key not in keys]

    def _columns(self) -> tuple[list[tuple[str, list[str]]], list[str]]:
        """Each column with its heading, and the names of the lists that are left over."""
        keys = self._record_keys()
        columns, unused = self._from_records(keys) if keys else self._from_lists(self._lone_values())
        if not columns:
            raise InputError(
                "The file names no lists or records. Write, for example: profits = [10, 7], weights = [5, 4], "
                "capacity = 8. Or for places: x = [0, 3, 3], y = [0, 0, 4]."
            )
        return columns, unused

    def rows(self) -> list[Row]:
        """The values as a sheet would hold them."""
        nameless = [cells for key, cells in self.lists if not key]
        if len(set(map(len, nameless))) > 1 and not self._record_keys():
            rows = list(filled(nameless))
        else:
            headings, columns = zip(*self._columns()[0], strict=True)
            rows = list(filled([headings, *zip(*columns, strict=True)][0 if any(headings) else 1 :]))
        if not rows:
            raise InputError("The file's lists are empty.")
        return rows

    def table(self, source: Source) -> Table:
        lone = self._lone_values()
        columns, unused = self._columns()
        headings = [key for key, _ in columns]
        cells = [column for _, column in columns]
        n = len(cells[0])
        topics = set(map(subject, headings))
        for key, cell in lone:
            if set(words(key)) <= _COUNTS and cell.isdecimal() and cell != str(n):
                raise InputError(f"{key[:40]!r} is {cell[:20]}, but there are {n:,} items.")
        stated = [each for each in self.capacities if may_be_anyones(each.label) or subject(each.label) in topics]
        others = [each.label for each in self.capacities if each not in stated]
        hinted = [
            Capacity(cell)
            for key, cell in lone
            if hints_at_capacity(key) and (is_amount(cell) or isinstance(cell, Formula))
        ]
        if not stated and len(hinted) == 1:
            stated = hinted
            lone = [(key, cell) for key, cell in lone if not hints_at_capacity(key)]
        if source.choices.capacities is None and any(isinstance(each.cell, Formula) for each in stated):
            said = "The capacity is a formula, and nothing in a file is evaluated. Give it with "
            raise InputError(said, Offer(capacities=...), ".")
        unused += [key for key, cell in lone if is_amount(cell) and not set(words(key)) <= _COUNTS]
        said = f"{listed(others)} limits no resource, and was left out. For other limits, give "
        return Table(
            headings,
            cells,
            [f"Item {k + 1}" for k in range(n)],
            stated,
            facts=[f"Also in the file, and left out: {listed(unused)}."] if unused else [],
            doubts=[Message(said, Offer(capacities=...), ".")] if others else [],
        )

    def _from_records(self, keys: list[str]) -> tuple[list[tuple[str, list[str]]], list[str]]:
        records = [record for record in self.records if any(meaning(key) != "name" and key in record for key in keys)]
        columns = [(key, [record.get(key, "") for record in records]) for key in keys]
        if any(titles := [record.get("", "") for record in records]) and "name" not in map(meaning, keys):
            columns.append(("name", titles))
        return columns, [key for key, _ in self.lists if key]

    def _from_lists(self, lone: list[tuple[str, str]]) -> tuple[list[tuple[str, list[str]]], list[str]]:
        listing = self._has_item_lists
        for key, cell in lone + [(key, cell) for key, cells in self.lists for cell in cells]:
            if isinstance(cell, Formula) and meaning(key) in _OF_ITEMS and key != "W":
                raise InputError(
                    f"{key[:40]!r} holds a formula, and nothing in a file is evaluated. Write out its numbers."
                )
        lists = [
            (key, cells)
            for key, cells in self.lists
            if (key or not listing) and not any(isinstance(c, Formula) for c in cells)
        ]
        if not lists:
            return [], []
        n = next((len(cells) for key, cells in lists if meaning(key).endswith("profit")), len(lists[-1][1]))
        if not listing and (not lists[-1][0] or len(lists) >= n):  # a tuple for each item
            return _turned([(key, cells) for key, cells in lists if bool(key) == bool(lists[-1][0])]), []
        weights = [each for each in lists if meaning(each[0]) == "weight"]
        if len(weights) == n and all(re.search(r" \d+$", key) for key, _ in weights) and (len(weights[0][1]) != n):
            turned = [(f"weight {k}", cells) for k, (_, cells) in enumerate(_turned([("", c) for _, c in weights]), 1)]
            lists = [each for each in lists if each not in weights] + turned
        for key, count in Counter(key for key, _ in lists if meaning(key) in _OF_ITEMS).most_common(1):
            if count > 1:
                raise InputError(f"{key[:40]!r} is given {count} times. Keep one problem in a file.")
        for key, cells in lists:
            if len(cells) != n and meaning(key) in _OF_ITEMS:
                raise InputError(f"{key[:40]!r} has {len(cells):,} numbers, but another list has {n:,}.")
            if len(cells) != n and hints_at_capacity(key):
                self.capacities += [Capacity(cell) for cell in cells]
        named = [("name", self.names)] if self.names else []
        return [each for each in lists if len(each[1]) == n] + named, [key for key, cells in lists if len(cells) != n]


def _turned(rows: Sequence[tuple[str, list[str]]]) -> list[tuple[str, list[str]]]:
    if len({len(cells) for _, cells in rows}) > 1:
        raise InputError("The lists differ in length.")
    columns = [("", list(column)) for column in zip(*(cells for _, cells in rows), strict=True)]
    return columns + ([("", [key for key, _ in rows])] if rows[0][0] else [])

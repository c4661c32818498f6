"""The capacities that a table states, and which resource each belongs to."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from engine.errors import InputError, Message, Offer
from engine.files.sheets.amounts import is_amount
from engine.files.sheets.rows import Row
from engine.files.sheets.words import is_capacity, is_money, meaning, subject, words
from engine.files.understanding import listed

_SENTENCE = re.compile(r"(.*[:=≤]|\D*\b(?:capacity|limit|weight|is|of)\s)\s*([^:=]+)", re.IGNORECASE)
_IN_HEADING = re.compile(r"(?:\b(?:max|limit|capacity)\b[.:= ]+|<=|≤)\s*(\d[^()\[\]]*)", re.IGNORECASE)


class Capacity(NamedTuple):
    cell: str
    label: str = ""  # the words beside it, which may name its resource and its unit
    column: int | None = None  # the column that it stands in, if that is its resource's
    under: int | None = None  # the column that it stands in, if that may be chance


def in_rows(rows: Iterable[Row]) -> Iterator[Capacity]:
    """From `Capacity, 50` or `Max weight: 50`, and from `weight, 50` below a line that says capacity."""
    announced = False
    for row in rows:
        label = row.label()
        cells = list(row.amounts().values())
        sentence = _SENTENCE.fullmatch(label[:200])
        if sentence and is_amount(sentence[2]) and is_capacity(sentence[1]):
            label = sentence[1]
            cells = [sentence[2], *cells]
        announced = announced or announces(row)
        if is_capacity(label) or announced:
            yield from (Capacity(cell, label) for cell in cells)


def announces(row: Row) -> bool:
    """Whether a row heads a list of capacities, as `Capacities` and `resource, limit` do."""
    label = row.label()
    return (
        is_capacity(label)
        and not row.amounts()
        and meaning(" ".join(subject(label)) or "name") in ("name", "weight")
        and not any(map(str.isdigit, label))
    )


def may_be_anyones(label: str) -> bool:
    """`Truck capacity` and `Max mass` may limit a column of another name. `Max items` and `Year` may not."""
    about = " ".join(word for word in subject(label) if len(word) > 1 and not word.isdigit())
    return (
        not about or meaning(about) == "weight" or any(word.startswith(("capacit", "availab")) for word in words(label))
    )


def limits_money(capacity: Capacity) -> bool:
    return is_money(capacity.label) or any(sign in capacity.cell + capacity.label for sign in "$€£¥₹")


def in_heading(heading: str, column: int) -> Iterator[Capacity]:
    """From `weight (max 15)`."""
    if (found := _IN_HEADING.search(heading[:200])) and is_amount(found[1].strip()):
        yield Capacity(found[1].strip(), column=column)


def in_column(heading: str, cells: Sequence[str], resources: int) -> Iterator[Capacity]:
    """One value, written once or in every row, or a value for each resource."""
    filled = list(filter(None, cells))
    while len(filled) > resources and filled[-1] == "0":  # a filler below the capacities
        filled.pop()
    if len(set(filled)) == 1 and (len(filled) != resources or subject(heading)):
        filled = filled[:1]
    yield from (Capacity(cell, heading) for cell in filled)


def assign(stated: Sequence[Capacity], resources: dict[int, str]) -> list[Capacity]:
    """A capacity for each of `resources`, which maps a column to its heading: by place, name or order."""
    about = {column: subject(heading) for column, heading in resources.items()}
    placed: dict[int, Capacity] = {}
    loose = []
    give = Message("give ", Offer(capacities=...), ".")
    advice = Message(f"Name each capacity after its column: {listed(resources.values())}, or ", give)
    for capacity in stated:
        topic = subject(capacity.label)
        named = [column for column in about if topic and topic == about[column]]
        named = named or [c for c in about if topic and about[c] and (topic < about[c] or about[c] < topic)]
        named = named or [c for c in about if limits_money(capacity) and is_money(resources[c]) and not topic]
        column = named[0] if capacity.column is None and len(named) == 1 else capacity.column
        if column is None:
            if not may_be_anyones(capacity.label):
                raise InputError(f"{capacity.label[:40]!r} names no resource. ", advice)
            loose.append(capacity)
        elif column in resources and placed.setdefault(column, capacity).cell != capacity.cell:
            raise InputError(
                f"The table gives {resources[column]!r} two capacities, {placed[column].cell} and {capacity.cell}."
            )
    lacking = [column for column in resources if column not in placed]
    if len(loose) == len(lacking):
        if len(loose) > 1 and len({subject(capacity.label) - set("0123456789") for capacity in loose}) > 1:
            raise InputError(advice)
        placed |= dict(zip(lacking, loose, strict=True))
    elif not loose:
        headings = listed(resources[column] for column in lacking)
        fewer = Message(" To have fewer resources, choose ", Offer(weights=...), ".") if len(resources) > 1 else ""
        raise InputError(f"antlab finds no capacity for {headings}. Add a row called capacity, or ", give, fewer)
    elif lacking or not {capacity.cell for capacity in loose} <= {capacity.cell for capacity in placed.values()}:
        raise mismatch([capacity.cell for capacity in stated], resources)
    return [placed[column] for column in resources]


def mismatch(capacities: Sequence[object], resources: dict[int, str]) -> InputError:
    return InputError(
        f"Each column of weights needs one capacity, but the columns are {listed(resources.values())} and the "
        f"capacities are {listed(capacities)}. Say which columns are resources with ",
        Offer(weights=...),
        ", or give a capacity for each with ",
        Offer(capacities=...),
        ".",
    )

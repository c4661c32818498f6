"""A guess at what each column of a table is for, from its heading and its cells."""

from collections.abc import Sequence

from engine.files.tables.amounts import is_amount
from engine.files.tables.words import meaning, words


def guess_roles(headings: list[str], columns: list[Sequence[str]], limited: set[int], only: bool) -> list[str]:
    """A role for each column.

    The `limited` columns have a capacity of their own, and are weights whatever they are called. With `only`,
    they come from a row of capacities, so a column with an unknown heading and no capacity is no resource.
    """
    kinds = [
        "weight" if column in limited else _kind(heading, cells, column == 0 and len(columns) > 2)
        for column, (heading, cells) in enumerate(zip(headings, columns, strict=True))
    ]
    profit = "profit" if "profit" in kinds else "maybe profit"
    roles = {profit: "profit", "weight": "weight", "capacity": "capacity"}
    for kind in ("maybe profit", "numbers"):
        roles.setdefault(kind, "ignore" if only else "weight")
    guessed = [roles.get(kind, "ignore") for kind in kinds]
    for kind in ("name", "text", "numbered name"):
        if kind in kinds:
            guessed[kinds.index(kind)] = "name"
            break
    return guessed


def _kind(heading: str, cells: Sequence[str], may_be_index: bool) -> str:
    kind, filled = meaning(heading), list(filter(None, cells))
    sample = filled[:200]
    numbers = sum(map(is_amount, sample))
    if kind == "name":
        return "numbered name" if numbers == len(sample) else kind
    if kind == "aside" or (not filled and kind not in ("profit", "weight")):
        return "aside"
    if (filled and not numbers) or (not kind and 2 * numbers < len(sample)):
        return "text"
    if words(heading) == ["budget"] and len(filled) == len(cells) and len(set(filled)) > 1:
        return "weight"  # each item's own budget
    counts = any(sample == [str(k) for k in range(first, first + len(sample))] for first in (0, 1))
    return "aside" if may_be_index and counts and not heading else kind or "numbers"

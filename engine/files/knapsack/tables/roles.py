"""What each column of a table is for, from its heading, its cells, the capacities and the user's choices."""

from collections.abc import Sequence

from engine.errors import InputError, Message, Offer
from engine.files.choices import NO_COLUMN, FileChoices, find_column
from engine.files.knapsack.tables.capacities import Capacity, limits_money
from engine.files.sheets.amounts import amount, is_amount
from engine.files.sheets.words import is_money, is_summary, meaning, subject, words

ROLES = ("name", "profit", "weight", "quantity", "capacity", "ignore")
_NUMERIC = ("profit", "maybe profit", "weight", "numbers")
_SPARE = ("quantity", "marks", "index")  # resources only if there are capacities left for them


def guess_kinds(headings: Sequence[str], columns: Sequence[Sequence[str]], stated: Sequence[Capacity]) -> list[str]:
    """A word for each column. One with a capacity of its own is a weight, whatever it is called."""
    kinds = [
        _kind(heading, cells, k == 0 and len(columns) > 2)
        for k, (heading, cells) in enumerate(zip(headings, columns, strict=True))
    ]
    plain = {kind for heading, kind in zip(headings, kinds, strict=True) if not is_summary(heading)}
    limited = {capacity.column for capacity in stated}
    named = {subject(capacity.label) for capacity in stated}
    for k, heading in enumerate(headings):
        if k in limited or (
            kinds[k] in ("maybe profit", "numbers", *_SPARE) and subject(heading) in named - {frozenset()}
        ):
            kinds[k] = "limited"
        elif is_summary(heading) and kinds[k] in plain & {"profit", "weight"}:
            kinds[k] = "aside"  # "total weight" beside "weight"
    if "profit" not in kinds:
        _follow_the_capacities(kinds, headings, columns, stated)
    return kinds


def choose_roles(
    headings: Sequence[str], kinds: Sequence[str], choices: FileChoices, capacities: int, only_limited: bool
) -> tuple[list[str], list[str]]:
    """One of ROLES for each column, and the doubts about them.

    `capacities` is how many there are. With `only_limited` they stand in a row under their columns, so a column
    with an unknown heading and no capacity is no resource.
    """
    roles = _chosen(headings, choices)
    doubts = []

    def free(*wanted: str) -> list[int]:
        return [k for kind in wanted for k in range(len(kinds)) if kinds[k] == kind and k not in roles]

    if "profit" not in roles.values():
        profits = free("profit") or free("maybe profit")
        others = [k for k in free("numbers", "maybe profit") if k not in profits]
        if not profits and choices.weights:
            profits = left if len(left := free(*_NUMERIC, "limited")) == 1 else []
        elif not profits and len(others) == 1 and free("weight", "limited"):
            profits = others
            doubts.append(_doubt(headings[others[0]], "as the only column that is no resource"))
        elif len(profits) == 1 and is_money(headings[profits[0]]) and kinds[profits[0]] != "profit":
            rivals = others + [k for k in free("weight", "limited") if is_money(headings[k])]
            doubts += [_doubt(headings[profits[0]], "but it could be a cost")] if rivals else []
        roles |= dict.fromkeys(profits, "profit")
    if not choices.weights:
        weights = free("weight", "limited") + ([] if only_limited else free("numbers", "maybe profit"))
        if not only_limited or not weights:
            lacking = max(capacities, 1) - len(weights)
            weights += free(*_SPARE, "profit")[: max(0, lacking)]
        roles |= dict.fromkeys(weights, "weight")
    for role, chosen, found in (
        ("quantity", choices.quantity, free("quantity")),
        ("name", choices.names, free("name", "text", "numbered name")),
    ):
        roles |= dict.fromkeys(found[:1] if chosen is None else (), role)
    roles |= dict.fromkeys(free("capacity"), "capacity")
    return [roles.get(k, "ignore") for k in range(len(kinds))], doubts


def _doubt(heading: str, why: str) -> str:
    said = f"{heading[:40]!r} was taken as the profit, {why}. For another column, choose "
    return Message(said, Offer(profit=...), ".")


def _chosen(headings: Sequence[str], choices: FileChoices) -> dict[int, str]:
    roles: dict[int, str] = {}
    wanted = [("profit", choices.profit), ("name", choices.names), ("quantity", choices.quantity)]
    for role, column in wanted + [("weight", column) for column in choices.weights]:
        if column is None or (column == NO_COLUMN and role in ("name", "quantity")):
            continue
        if roles.setdefault(k := find_column(column, headings), role) != role:
            raise InputError(f"{headings[k][:40]!r} cannot be both the {roles[k]} and the {role}.")
    return roles


def _follow_the_capacities(
    kinds: list[str], headings: Sequence[str], columns: Sequence[Sequence[str]], stated: Sequence[Capacity]
) -> None:
    """No column is plainly the profit. A price is then a cost if a budget limits it, or if nothing else can be."""
    numeric = {k for k, kind in enumerate(kinds) if kind in _NUMERIC}
    prices = [k for k in numeric if kinds[k] == "maybe profit" and is_money(headings[k])]
    under = {c.under for c in stated if c.under in numeric and _some_fit(columns[c.under], c.cell)}
    costs = [k for k, kind in enumerate(kinds) if kind in ("weight", "limited")]
    if len(under) == len(stated) > 0 and [kinds[k] for k in numeric - under] in (["numbers"], ["maybe profit"]):
        resources = list(under)
    elif any(map(limits_money, stated)) and not any(is_money(headings[k]) or kinds[k] == "limited" for k in costs):
        resources = prices
    else:
        resources = prices if not costs and kinds.count("maybe profit") > len(prices) else []
    for k in resources:
        kinds[k] = "weight"


def _some_fit(cells: Sequence[str], capacity: str) -> bool:
    least = [min(found.values.values()) for found in map(amount, [capacity, *cells[:200]]) if found]
    return len(least) > 1 and least[0] >= min(least[1:])


def _kind(heading: str, cells: Sequence[str], may_be_index: bool) -> str:
    kind = meaning(heading)
    filled = list(filter(None, cells))
    sample = filled[:200]
    varied = len(filled) == len(cells) and len(set(filled)) > 1
    numbers = sum(map(is_amount, sample))
    if kind == "name":
        return "numbered name" if numbers == len(sample) else kind
    if words(heading) in (["number"], ["num"]) and len(set(filled)) < len(filled):
        kind = "quantity"  # no two items have the same number
    if kind == "aside" or (not filled and kind not in ("profit", "weight")):
        return "aside"
    if (filled and not numbers) or (not kind and 2 * numbers < len(sample)):
        return "text"
    if varied and words(heading) in (["budget"], ["available"], ["availability"]):
        return "weight" if words(heading) == ["budget"] else "quantity" if len(cells) > 2 else kind  # each item's own
    if kind in ("", "quantity") and heading and set(filled) <= {"0", "1"} and set(cells) != {"1"}:
        return "marks"  # of the items that were taken
    counts = any(sample == [str(k) for k in range(first, first + len(sample))] for first in (0, 1))
    if may_be_index and counts and not kind:
        return "aside" if not heading else "index" if len(sample) > 2 else "numbers"
    return kind or "numbers"

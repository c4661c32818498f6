"""An instance together with how its file was understood, which the user is always shown."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Reading:
    instance: Any  # an `Instance` or `Cities`
    facts: Sequence[str] = ()  # what was taken for what, and what was left out
    doubts: Sequence[str] = ()  # where another reading was possible, and how to get it
    roles: Sequence[str] = ()  # of a table's columns

    @property
    def name(self) -> str:
        return self.instance.name


def quoted(text: str) -> str:
    """A heading or a name in quotation marks. A column without a heading goes by its number."""
    return text if re.fullmatch(r"column \d+", text) else repr(text[:40])


def listed(things: Iterable[object]) -> str:
    shown = [quoted(thing) if isinstance(thing, str) else str(thing) for thing in things]
    return ", ".join(shown[:6]) + (f" and {len(shown) - 6:,} more" if shown[6:] else "")


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def with_limits(names: Sequence[str], capacities: Iterable[float]) -> str:
    """The sentence on the resources."""
    each = [f"{quoted(name)} with capacity {limit:,.15g}" for name, limit in zip(names[:6], capacities, strict=False)]
    more = f"; and {len(names) - 6} more" if names[6:] else ""
    return f"The resource{'s are' if names[1:] else ' is'} {'; '.join(each)}{more}."

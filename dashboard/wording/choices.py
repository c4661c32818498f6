"""The choices about a file, which the readers name as Python does (`profit=2`), as flags and as the page's controls."""

import re
from collections.abc import Sequence

from engine.files.choices import reworded

MOST_SENTENCES = 10
CONTROLS = {
    "layout": "Layout",
    "profit": "Profit column",
    "weights": "Weight columns",
    "capacities": "Capacities",
    "names": "Name column",
    "quantity": "Copies column",
    "coordinates": "Coordinate columns",
    "decimal": "Decimal mark",
    "skip": "Rows to leave out",
    "keep": "Rows to keep",
}


def as_flags(message: object) -> str:
    def flag(keyword: str, values: list[str]) -> str:
        value = ",".join(values)
        value = value if re.fullmatch(r"(?:\w[\w.,-]*)?", value) else f'"{value}"'
        return f"--{'capacity' if keyword == 'capacities' else keyword} {value}".strip()

    return reworded(message, flag)


def as_controls(message: object) -> str:
    return reworded(message, lambda keyword, values: f"“{setting(keyword, values)}”")


def in_sentences(facts: Sequence[str]) -> str:
    """The first of a reading's facts or doubts, as one text for the page."""
    return as_controls(" ".join(filter(None, facts[:MOST_SENTENCES]))) + " …" * bool(facts[MOST_SENTENCES:])


def setting(keyword: str, values: list[str]) -> str:
    """A control with its value, such as 'Profit column: 2'."""
    return f"{CONTROLS[keyword]}: {', '.join(values)}" if values else CONTROLS[keyword]

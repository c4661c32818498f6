"""A variant is a named algorithm: a row of rules and values. Each problem has its own table of them."""

from collections.abc import Mapping
from typing import Any

ONE_PER_COMPONENT = "n"  # as a number of ants: as many as there are items or cities


class Variant:
    """`values`, on top of those of its `family`, say where it departs from the defaults."""

    def __init__(self, summary: str, source: str, *family: Mapping[str, Any], **values: Any) -> None:
        self.summary, self.source, self.values = summary, source, dict(*family, **values)

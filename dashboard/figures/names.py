"""What the figures need to know of any problem's components."""

from collections.abc import Sequence
from typing import Any

from engine.problems.kinds import kind_of


def component_names(instance: Any) -> Sequence[str]:
    """The items' or cities' names. A problem of the user's own has only numbers."""
    word = kind_of(instance).words.component
    return getattr(instance, f"{word}_names", None) or [f"{word} {k}" for k in range(instance.n)]

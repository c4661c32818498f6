"""The one error that bad input raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """The input cannot be used. The message names the cause, as plain text.

    Example:
        >>> try:
        ...     Instance([5, -1], [2, 3], 4)
        ... except InputError as error:
        ...     print(error)
        The profit of item 1 is negative.
    """


class RuleError(InputError):
    """A user's own function raised an exception, or returned what it may not."""


def unknown(kind: str, given: object, known: Iterable[str]) -> InputError:
    """The error for a name that is none of the known ones."""
    names = list(known)
    close = get_close_matches(str(given), names, n=1)
    hint = f"Did you mean {close[0]!r}?" if close else f"Choose from {', '.join(names)}."
    return InputError(f"Unknown {kind} {str(given)[:60]!r}. {hint}")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Say which part of a file an error is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None

"""The one error that bad input raises, and the offers that a message can carry."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any


class Offer:
    """Keywords that would settle a doubt, such as `Offer(profit=2)`. A value of `...` is for the user to fill in."""

    def __init__(self, **choices: Any) -> None:
        self.choices = choices

    @property
    def is_complete(self) -> bool:
        """Whether the offer can be taken as it stands."""
        return all(value is not ... for value in self.choices.values())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Offer) and self.choices == other.choices

    def __repr__(self) -> str:
        return ", ".join(f"{keyword}={_as_python(value)}" for keyword, value in self.choices.items())


def _as_python(value: object) -> str:
    if value is ...:
        return "..."
    if isinstance(value, list):
        return f"[{', '.join(map(_as_python, value))}]"
    if isinstance(value, str):
        return f'"{value}"'
    return f"{value:.12g}"


class Message(str):
    """Text with offers in it. As a string it words them as Python does; the command and the page use `worded`."""

    parts: tuple[str | Offer, ...]

    def __new__(cls, *parts: object) -> "Message":
        flat: list[str | Offer] = []
        for part in parts:
            if isinstance(part, InputError):
                flat += part.message.parts
            elif isinstance(part, Message):
                flat += part.parts
            else:
                flat.append(part if isinstance(part, Offer) else str(part))
        message = super().__new__(cls, _joined(flat, repr))
        message.parts = tuple(flat)
        return message

    @property
    def offers(self) -> list[Offer]:
        return [part for part in self.parts if isinstance(part, Offer)]

    def worded(self, word: Callable[[Offer], str]) -> str:
        """The text, with each offer as `word` puts it."""
        return _joined(self.parts, word)


def _joined(parts: Iterable[str | Offer], word: Callable[[Offer], str]) -> str:
    text = ""
    for part in parts:
        if isinstance(part, Offer):
            text += word(part)
        elif text.endswith("=..."):
            text += part.removeprefix(".")  # the dots end the sentence too
        else:
            text += part
    return text


class InputError(ValueError):
    """The input cannot be used. The message names the cause, as plain text.

    Example:
        >>> try:
        ...     Instance([5, -1], [2, 3], 4)
        ... except InputError as error:
        ...     print(error)
        The profit of item 1 is negative.
    """

    def __init__(self, *parts: object) -> None:
        self.message = Message(*parts)
        super().__init__(str(self.message))

    @property
    def offers(self) -> list[Offer]:
        """The keywords that the message suggests, each in an offer's `choices`."""
        return self.message.offers


class LimitError(InputError):
    """The input is larger than antlab takes."""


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
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(f"{place}: ", error) from None

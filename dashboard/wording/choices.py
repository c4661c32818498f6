"""The offers in a message about a file, worded as the command's flags and as the page's controls."""

import re
from collections.abc import Sequence

from engine.errors import Message, Offer
from engine.files.question import Question

MOST_SENTENCES = 10
CONTROLS = {
    "holds": "The file holds",
    "cells": "Cells to read",
    "profit": "Profit column",
    "weights": "Weight columns",
    "capacities": "Capacities",
    "names": "Name column",
    "quantity": "Copies column",
    "coordinates": "Coordinate columns",
    "ends": "From and to",
    "distance": "Distance column",
    "closed": "Mark of a closed road",
    "ways": "Ways of a road",
    "skip": "Rows to leave out",
    "keep": "Rows to keep",
    "decimal": "Decimal mark",
    "layout": "Layout",
}


def as_typed(value: object) -> str:
    """A choice as it is typed after a flag or into a control."""
    if value is None or value is ...:
        return ""
    if isinstance(value, list | tuple):
        return ",".join(map(as_typed, value))
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def as_flags(message: object) -> str:
    """An error, a fact or a doubt, for the command."""
    return Message(message).worded(_flags)


def _flags(offer: Offer) -> str:
    words = []
    for keyword, value in offer.choices.items():
        words.append("--capacity" if keyword == "capacities" else f"--{keyword}")
        if text := as_typed(value):
            words.append(text if re.fullmatch(r"\w[\w.,:-]*", text) else f'"{text}"')
    return " ".join(words)


def as_controls(message: object) -> str:
    """An error, a fact or a doubt, for the page, which has buttons for the answers to a question."""
    if isinstance(message, Question):
        message = message.seen
    return Message(message).worded(lambda offer: f"“{setting(offer)}”")


def setting(offer: Offer) -> str:
    """The controls with their values, such as 'Profit column: 2'."""
    values = {CONTROLS[keyword]: as_typed(value).replace(",", ", ").strip() for keyword, value in offer.choices.items()}
    return "; ".join(f"{control}: {value}" if value else control for control, value in values.items())


def in_sentences(facts: Sequence[str]) -> str:
    """The first of a reading's facts or doubts, as one text for the page."""
    sentences = [as_controls(fact) for fact in facts[:MOST_SENTENCES] if fact]
    if len(facts) > MOST_SENTENCES:
        sentences.append("…")
    return " ".join(sentences)

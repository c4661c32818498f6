"""The one question about a file that no layout reads for certain: what does it hold?"""

from collections.abc import Sequence
from itertools import groupby, pairwise

from engine.display import counted
from engine.errors import InputError, Message, Offer
from engine.files.kinds import answers
from engine.files.sheets.amounts import is_amount
from engine.files.sheets.rows import Row
from engine.files.source import Source
from engine.files.understanding import listed

_MANY = 80  # numbers in a row; past this, the sample may lack the row's end
_RUNS_TOLD = 4


class Question(InputError):
    """The file does not show what it holds. The message blames nothing: it says what was seen, and asks."""

    seen = Message()  # the message without the question, for a page that asks in its own way


def ask(seen: Message) -> Question:
    phrases = [answer.phrase for answer in answers().values()]
    offers: list[object] = []
    for name in answers():
        offers += [", ", Offer(holds=name)]
    offers[-2] = " or "
    question = Question(seen, f" Is this {_either(phrases)}? Answer with ", *offers[1:], ".")
    question.seen = seen
    return question


def _either(phrases: Sequence[str]) -> str:
    """'a list of items, of places, or a table': words that repeat are left out."""
    said = [phrases[0]]
    for before, phrase in pairwise(phrases):
        start = before.partition(" of ")[0]
        said.append(phrase.removeprefix(f"{start} "))
    return f"{', '.join(said[:-1])}, or {said[-1]}"


def shape(source: Source) -> str:
    """The rows in words: 'It has 1 row of text, then 5 rows of 2 numbers and text.'"""
    rows = source.sample
    if not rows:
        return "It has no rows of cells."
    runs = [f"{counted(len(list(run)), 'row')} of {kind}" for kind, run in groupby(rows, _row_in_words)]
    is_all = len(runs) <= _RUNS_TOLD and rows[-1].number > source.text.rstrip().count("\n")
    said = f"It {'has' if is_all else 'starts with'} {', then '.join(runs[:_RUNS_TOLD])}."
    words = list(filter(None, rows[0].cells))
    if len(words) > 1 and source.separator != " " and not rows[0].amounts():
        said += f" Row {rows[0].number} holds {listed(words)}."
    return said


def _row_in_words(row: Row) -> str:
    numbers = 0
    has_text = False
    for cell in filter(None, row.cells):
        words = cell.split()
        if all(map(is_amount, words)):
            numbers += len(words)
        elif is_amount(cell):
            numbers += 1
        else:
            has_text = True
    if not numbers:
        return "text"
    if numbers > _MANY:
        return "many numbers"
    return counted(numbers, "number") + (" with text" if has_text else "")

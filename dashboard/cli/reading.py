"""The flags that say how to read a file, and the lines that tell how it was read."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import click

from dashboard.cli.rules import own_problem
from dashboard.wording.choices import as_flags
from engine import InputError, Instance, library
from engine.files import vectors
from engine.files.choices import Choices, typed
from engine.files.understanding import Reading, counted
from engine.problems.kinds import kind_of

_FLAGS = {
    "capacities": ("--capacity", "C,...", "The capacities, one for each resource, in place of the file's."),
    "layout": ("--layout", "NAME", "The file's layout, in place of the detected one."),
    "profit": ("--profit", "COLUMN", "The column of the profits, by its heading or its number from 1."),
    "weights": ("--weights", "COLUMN,...", "The columns that are resources."),
    "names": ("--names", "COLUMN", "The column of the items' or the cities' names, or none."),
    "quantity": ("--quantity", "COLUMN", "The column that counts the copies of each item, or none."),
    "coordinates": ("--coordinates", "X,Y", "The two columns of x and y, or of latitude and longitude."),
    "decimal": ("--decimal", "[.|,]", "The decimal mark."),
    "skip": ("--skip", "ROW,...", "Rows to leave out, by their number in the file or their name."),
    "keep": ("--keep", "ROW,...", "Rows that are items although they look like totals or capacities."),
}


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """A flag for each choice about a file. The command gets them together, as `choices`."""

    @functools.wraps(command)
    def with_choices(**given: Any) -> Any:
        texts = {keyword: given.pop(keyword) for keyword in _FLAGS}
        try:
            choices = Choices(**{keyword: typed(keyword, text) for keyword, text in texts.items() if text is not None})
        except InputError as error:
            raise InputError(as_flags(error)) from None
        return command(choices=choices, **given)

    for keyword, (flag, metavar, meaning) in reversed(_FLAGS.items()):
        click.option(flag, keyword, metavar=metavar, help=meaning)(with_choices)
    return with_choices


def read(source: str | Sequence[str], choices: Choices, index: int | None) -> list[Reading]:
    """What INSTANCE means: a problem from --rules, a name, a file, or the files of one problem's lists."""
    if isinstance(source, str) and (problem := own_problem(source)):
        return [Reading(problem)]
    try:
        return library.readings(source, choices, index)
    except InputError as error:
        raise InputError(as_flags(error)) from None


def read_and_tell(sources: Sequence[str], choices: Choices, index: int | None) -> list[Any]:
    """Every problem of several sources. The first of each file is described, and so is any that leaves a doubt."""
    instances = []
    for source in [sources] if vectors.are_lists(sources) else sources:
        readings = read(source, choices, index)
        for k, reading in enumerate(readings):
            if reading.doubts or (reading.facts and not k):
                click.echo("\n".join(in_lines(reading)), err=True)
        instances += [reading.instance for reading in readings]
    return instances


def in_lines(reading: Reading) -> list[str]:
    instance = reading.instance
    resources = f" x {counted(instance.m, 'resource')}" if isinstance(instance, Instance) else ""
    doubts = dict.fromkeys([*reading.doubts, *getattr(instance, "notes", ())])
    return [
        f"{instance.name}: {instance.n:,} {kind_of(instance).words.components}{resources}",
        *(f"  {as_flags(fact)}" for fact in reading.facts),
        *(f"  Check: {as_flags(doubt)}" for doubt in doubts),
    ]

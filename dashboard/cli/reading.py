"""The flags that say how to read a file, and the lines that tell how it was read."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import click

from dashboard.cli.rules import own_problem
from dashboard.wording.choices import as_flags
from engine import InputError, library
from engine.files.choices import FileChoices, typed
from engine.files.kinds import answers, files_of
from engine.files.reading import belong_together
from engine.files.understanding import Reading
from engine.problems.kinds import kind_of

_FLAGS = {
    "holds": ("--holds", f"[{'|'.join(answers())}]", "What the file holds, where antlab cannot tell."),
    "cells": ("--cells", "RANGE", "The only cells to read, such as B2:F6 or Sheet2!B2:F6."),
    "capacities": ("--capacity", "C,...", "The capacities, one for each resource, in place of the file's."),
    "layout": ("--layout", "NAME", "The file's layout, in place of the detected one."),
    "profit": ("--profit", "COLUMN", "The column of the profits, by its heading, its letter or its number from 1."),
    "weights": ("--weights", "COLUMN,...", "The columns that are resources."),
    "names": ("--names", "COLUMN", "The column of the items' or the cities' names, or none."),
    "quantity": ("--quantity", "COLUMN", "The column that counts the copies of each item, or none."),
    "coordinates": ("--coordinates", "X,Y", "The columns of x and y and perhaps z, or of latitude and longitude."),
    "ends": ("--ends", "FROM,TO", "The two columns of a list of roads that say where each leads."),
    "distance": ("--distance", "COLUMN", "The column of the roads' distances."),
    "closed": ("--closed", "VALUE", "A further value that stands for a closed road, such as 0."),
    "ways": ("--ways", "[one|both]", "Whether a road that is given once leads one way or both."),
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
            choices = FileChoices(
                **{keyword: typed(keyword, text) for keyword, text in texts.items() if text is not None}
            )
        except InputError as error:
            raise InputError(as_flags(error)) from None
        return command(choices=choices, **given)

    for keyword, (flag, metavar, meaning) in reversed(_FLAGS.items()):
        click.option(flag, keyword, metavar=metavar, help=meaning)(with_choices)
    return with_choices


def read(source: str | Sequence[str], choices: FileChoices, index: int | None) -> list[Reading]:
    """What INSTANCE means: a problem from --rules, a name, a file, or the files of one problem's lists."""
    if isinstance(source, str) and (problem := own_problem(source)):
        return [Reading(problem)]
    try:
        return library.readings(source, choices, index)
    except InputError as error:
        raise InputError(as_flags(error)) from None


def read_and_tell(sources: Sequence[str], choices: FileChoices, index: int | None) -> list[Any]:
    """Every problem of several sources. The first of each file is described, and so is any that leaves a doubt."""
    instances = []
    for source in [sources] if belong_together(sources) else sources:
        readings = read(source, choices, index)
        for k, reading in enumerate(readings):
            if reading.doubts or (reading.facts and not k):
                click.echo("\n".join(in_lines(reading)), err=True)
        instances += [reading.instance for reading in readings]
    return instances


def in_lines(reading: Reading) -> list[str]:
    instance = reading.instance
    files = files_of(instance)
    counts = kind_of(instance).sizes(instance)
    size = files.size(instance) if files else [f"{count:,} {word}" for word, count in counts.items()]
    doubts = dict.fromkeys([*reading.doubts, *getattr(instance, "notes", ())])
    return [
        f"{instance.name}: {' x '.join(size)}",
        *(f"  {as_flags(fact)}" for fact in reading.facts),
        *(f"  Check: {as_flags(doubt)}" for doubt in doubts),
    ]

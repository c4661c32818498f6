"""From a path, a file object, a DataFrame or bytes to instances."""

import os
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from engine.errors import InputError
from engine.files import vectors
from engine.files.choices import Choices, Column
from engine.files.detection import check_ends, detect
from engine.files.foreign import refuse_foreign
from engine.files.layouts import Found
from engine.files.saved_run import is_saved_run
from engine.files.source import Source
from engine.files.tables import Table, workbook
from engine.files.tables.headless import read_table
from engine.files.text import decode
from engine.files.understanding import Reading, counted, with_limits
from engine.limits import MAX_FILE_BYTES
from engine.problems.knapsack.instance import Instance
from engine.problems.tour.cities import Cities
from engine.published import benchmarks, tsplib

if TYPE_CHECKING:
    from pandas import DataFrame

FileName = str | os.PathLike[str]


@dataclass(frozen=True)
class Contents:
    """What a file holds. Only the file decides between `Instance` and `Cities`, so an instance is typed as Any."""

    name: str
    choices: Choices
    layout: str
    problems: Sequence[Found]
    code_page: str = ""  # if the file is not Unicode, the guess by which its names were read

    def instance(self, index: int) -> Any:
        return self.reading(index).instance

    def reading(self, index: int) -> Reading:
        problem = self.problems[index]
        if isinstance(problem, Table):
            reading = read_table(problem, self.choices)
        elif self.choices.about_columns:
            raise InputError(f'The layout {self.layout!r} has no columns to choose. For a grid, choose layout="table".')
        else:
            reading = problem if isinstance(problem, Reading) else Reading(problem)
            reading = replace(reading, instance=with_capacities(reading.instance, self.choices.capacities))
        instance, facts, doubts = reading.instance, list(reading.facts), list(reading.doubts)
        own = instance.name or (f"{self.name}.{index:02}" if len(self.problems) > 1 else self.name)
        if isinstance(instance, Cities):
            instance = tsplib.recognised(instance.replace(name=own))
            size, facts, doubts = (
                f"{instance.n:,} cities",
                [*facts, instance.positions_note],
                [*doubts, *instance.notes],
            )
        else:
            # A stated optimum above all the profits together is some other number.
            possible = (instance.best_known or 0) <= instance.profits.sum() * (1 + 1e-9)
            instance = benchmarks.recognised(
                instance.replace(name=own, best_known=instance.best_known if possible else None)
            )
            size, facts = (
                counted(instance.n, "item"),
                facts or [with_limits(instance.resource_names, instance.capacities)],
            )
            doubts += _idle_capacities(instance) if isinstance(problem, Table) else []
        if self.code_page:
            facts.append(f"Names were read as {self.code_page}. If they look wrong, save the file as UTF-8.")
        return Reading(instance, [f"Read {size} in the layout {self.layout!r}.", *facts], doubts, reading.roles)


def read_instances(
    source: "FileName | Sequence[FileName] | IO[bytes] | IO[str] | DataFrame",
    *,
    capacities: ArrayLike | None = None,
    layout: str | None = None,
    profit: Column | None = None,
    weights: Column | Sequence[Column] = (),
    names: Column | None = None,
    quantity: Column | None = None,
    coordinates: Sequence[Column] = (),
    decimal: str | None = None,
    skip: str | int | Sequence[str | int] = (),
    keep: str | int | Sequence[str | int] = (),
    verbose: bool = False,
) -> list[Any]:
    """Read every problem in a file. docs/files.md describes the layouts.

    A column is given by its heading or by its number, counted from 1. What is left out, antlab decides. Where
    another reading was possible, a warning says which was taken and how to get the other.

    Args:
        source: A path, an open file or a pandas DataFrame. Or several paths, each with one list of a problem.
        capacities: One for each resource, to supply or replace the file's.
        layout: The layout's name, in place of the detected one.
        profit: The column of the profits.
        weights: The columns that are resources.
        names: The column of the items' or the cities' names, or "none".
        quantity: The column that counts the copies of each item, or "none".
        coordinates: The two columns of x and y, or of latitude and longitude.
        decimal: The decimal mark, "." or ",".
        skip: Rows to leave out, by their number in the file or by their name.
        keep: Rows that are items although they look like totals or capacities.
        verbose: Whether to print how the file was understood.

    Returns:
        An `Instance` for each knapsack problem, or `Cities` for a travelling salesman problem.

    Raises:
        InputError: If the file cannot be read, or a choice is needed. The message names the cause and the keyword.

    Example:
        >>> from io import StringIO
        >>> (kit,) = read_instances(StringIO("item,fun,kg\\ntent,10,5\\nrope,7,4"), profit="fun", capacities=8)
        >>> kit.profits.tolist()
        [10.0, 7.0]
    """
    given: dict[str, Any] = {"weights": weights, "skip": skip, "keep": keep}  # each may be one value or several
    choices = Choices(
        layout, capacities, profit, names=names, quantity=quantity, coordinates=coordinates, decimal=decimal, **given
    )
    contents = open_source(source, choices)
    readings = [contents.reading(index) for index in range(len(contents.problems))]
    for reading in readings if verbose else ():
        print(f"{reading.name}:", *reading.facts, sep="\n  ")
    for doubt in dict.fromkeys(doubt for reading in readings for doubt in reading.doubts):
        warnings.warn(f"{contents.name}: {doubt}", stacklevel=2)
    return [reading.instance for reading in readings]


def open_source(source: Any, choices: Choices) -> Contents:
    """`examine` for any source of `read_instances`. A file with one list brings its companions in its folder."""
    if hasattr(source, "columns") and hasattr(source, "index"):
        return Contents("table", choices, *detect(Source.of_sheets(workbook.read_frame(source), choices)))
    several = isinstance(source, list | tuple)
    files = dict(map(_load, source if several else [source]))
    if not files:
        raise InputError("No file was given.")
    if len(files) == 1 and isinstance(path := source[0] if several else source, str | os.PathLike):
        files = dict(map(_load, vectors.companions(Path(path), *files.values()))) or files
    name, data = vectors.joined(files) if len(files) > 1 else files.popitem()
    return examine(data, name, choices)


def _load(source: Any) -> tuple[str, bytes]:
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                return _load(file)
        data = source.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {source}: {getattr(error, 'strerror', None) or error}.") from None
    return str(getattr(source, "name", "")), data.encode(errors="replace") if isinstance(data, str) else data


def read_bytes(data: bytes, name: str, *, max_bytes: int = MAX_FILE_BYTES, **choices: Any) -> list[Any]:
    """The instances in a file's content. `name` names them, and never decides the layout."""
    contents = examine(data, name, Choices(**choices), max_bytes)
    return [contents.instance(index) for index in range(len(contents.problems))]


def examine(data: bytes, name: str, choices: Choices | None = None, max_bytes: int = MAX_FILE_BYTES) -> Contents:
    """Find a file's layout and its problems. `max_bytes` also bounds what a workbook unpacks to."""
    choices = choices or Choices()
    if len(data) > max_bytes:
        raise InputError(f"The file is past the limit of {max_bytes // 10**6} MB.")
    if is_saved_run(data):
        raise InputError("This is a saved run, not an instance. It opens with `antlab replay`, or on the Live page.")
    stem = re.sub(r"(?<=.)\.[A-Za-z]\w{0,4}$", "", re.split(r"[/\\]", name)[-1]) or "instance"
    if data.startswith(workbook.MARKS):
        sheets = workbook.read_sheets(
            data, max_bytes, lambda ends, rows: check_ends(Source.of_sheets(ends, choices), rows)
        )
        return Contents(stem, choices, *detect(Source.of_sheets(sheets, choices)))
    text, code_page = decode(data)
    if choices.layout is None:
        refuse_foreign(text)
    return Contents(stem, choices, *detect(Source(text, choices)), code_page)


def with_capacities(instance: Instance | Cities, capacities: ArrayLike | None) -> Any:
    """Under other capacities it is another problem, of which no best profit is known."""
    if capacities is None:
        return instance
    if isinstance(instance, Cities):
        raise InputError("These are cities, and a tour has no capacities.")
    other = instance.replace(capacities=capacities, name=instance.name and f"{instance.name} (other capacities)")
    return instance if other == instance else other


def _idle_capacities(instance: Instance) -> list[str]:
    """A capacity in another unit than its column usually leaves nothing to decide."""
    everything = (instance.weights.sum(axis=1) <= instance.capacities).all()
    if not everything and (instance.capacities >= instance.weights.T).all(axis=1).any():
        return []
    seen = "All the items fit together" if everything else "No item fits"
    return [f"{seen}. If the capacity is in another unit than the weights, give capacities=..."]

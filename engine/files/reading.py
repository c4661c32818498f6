"""From a path, a file object, a DataFrame or bytes to instances."""

import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from engine.errors import InputError
from engine.files.choices import Column, FileChoices
from engine.files.contents import Contents, Document
from engine.files.kinds import FILE_KINDS, files_of
from engine.files.layout import Parts
from engine.files.sheets import workbook
from engine.files.source import Source
from engine.files.understanding import Reading
from engine.limits import MAX_FILE_BYTES

if TYPE_CHECKING:
    from pandas import DataFrame

FileName = str | os.PathLike[str]


def read_instances(
    source: "FileName | Sequence[FileName] | IO[bytes] | IO[str] | DataFrame",
    *,
    holds: str | None = None,
    cells: str | None = None,
    capacities: ArrayLike | None = None,
    layout: str | None = None,
    profit: Column | None = None,
    weights: Column | Sequence[Column] = (),
    names: Column | None = None,
    quantity: Column | None = None,
    coordinates: Sequence[Column] = (),
    ends: Sequence[Column] = (),
    distance: Column | None = None,
    closed: str | float | None = None,
    ways: str | None = None,
    decimal: str | None = None,
    skip: str | int | Sequence[str | int] = (),
    keep: str | int | Sequence[str | int] = (),
    verbose: bool = False,
) -> list[Any]:
    """Read every problem in a file. docs/files.md describes the layouts.

    A column is given by its heading, its letter, or its number counted from 1. What is left out, antlab decides.
    Where another reading was possible, a warning says which was taken and how to get the other.

    Args:
        source: A path, an open file or a pandas DataFrame. Or several paths, each with one list of a problem.
        holds: What the file holds: "items", "places", "roads" or "distances".
        cells: The only cells to read, such as "B2:F6" or "Sheet2!B2:F6", or a sheet's title.
        capacities: One for each resource, to supply or replace the file's.
        layout: The layout's name, in place of the detected one.
        profit: The column of the profits.
        weights: The columns that are resources.
        names: The column of the items' or the cities' names, or "none".
        quantity: The column that counts the copies of each item, or "none".
        coordinates: The columns of x and y and perhaps z, or of latitude and longitude.
        ends: The two columns of a list of roads that say from where and to where each leads.
        distance: The column of the roads' distances.
        closed: A further value that stands for a closed road, such as 0.
        ways: Whether a road that is given once leads "one" way or "both".
        decimal: The decimal mark, "." or ",".
        skip: Rows to leave out, by their number in the file or by their name.
        keep: Rows that are items although they look like totals or capacities.
        verbose: Whether to print how the file was understood.

    Returns:
        An `Instance` for each knapsack problem, or `Cities` for a travelling salesman problem.

    Raises:
        InputError: If the file cannot be read, or a choice is needed. The message names the keyword, and
            the error's `offers` hold it as data.

    Example:
        >>> from io import StringIO
        >>> (kit,) = read_instances(StringIO("item,fun,kg\\ntent,10,5\\nrope,7,4"), profit="fun", capacities=8)
        >>> kit.profits.tolist()
        [10.0, 7.0]
    """
    one_or_several: dict[str, Any] = {"weights": weights, "skip": skip, "keep": keep}
    choices = FileChoices(
        holds=holds,
        cells=cells,
        capacities=capacities,
        layout=layout,
        profit=profit,
        names=names,
        quantity=quantity,
        coordinates=coordinates,
        ends=ends,
        distance=distance,
        closed=closed,
        ways=ways,
        decimal=decimal,
        **one_or_several,
    )
    contents = open_source(source, choices)
    readings = [contents.reading(index) for index in range(len(contents.problems))]
    for reading in readings if verbose else ():
        print(f"{reading.name}:", *reading.facts, sep="\n  ")
    for doubt in dict.fromkeys(doubt for reading in readings for doubt in reading.doubts):
        warnings.warn(f"{contents.name}: {doubt}", stacklevel=2)
    return [reading.instance for reading in readings]


def open_source(source: Any, choices: FileChoices) -> Contents:
    """`examine` for any source of `read_instances`. A file with one list brings its companions in its folder."""
    if hasattr(source, "columns") and hasattr(source, "index"):
        return Document("table", Source.of_sheets(workbook.read_frame(source), choices)).contents(choices)
    several = isinstance(source, list | tuple)
    files = dict(map(_load, source if several else [source]))
    if not files:
        raise InputError("No file was given.")
    path = source[0] if several else source
    if len(files) == 1 and isinstance(path, str | os.PathLike):
        companions = [file for parts in _parts() for file in parts.companions(Path(path), *files.values())]
        files = dict(map(_load, companions)) or files
    name, data = joined(files) if len(files) > 1 else files.popitem()
    return examine(data, name, choices)


def under_choices(instance: Any, choices: FileChoices) -> Any:
    """An instance that comes from no file, as it would be read under these choices, such as other capacities."""
    kind = files_of(instance)
    applying = {keyword for answer in kind.answers for keyword in answer.keywords} if kind else set()
    for keyword in sorted(choices.given - applying - {"layout"}):
        raise InputError(f"{instance.name} has no {keyword} to choose.")
    return kind.finish(Reading(instance), choices).instance if kind and choices.given & applying else instance


def _parts() -> list[Parts]:
    return [kind.parts for kind in FILE_KINDS if kind.parts]


def belong_together(names: Sequence[str]) -> bool:
    """Whether the names are those of the files of one problem."""
    return any(parts.belong_together(names) for parts in _parts())


def joined(files: Mapping[str, bytes]) -> tuple[str, bytes]:
    """The files of one problem as one file, with its name. If no kind claims them, the first says what it needs."""
    claimed = (parts for parts in _parts() if parts.belong_together(list(files)))
    return next(claimed, _parts()[0]).joined(files)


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
    contents = examine(data, name, FileChoices(**choices), max_bytes)
    return [contents.instance(index) for index in range(len(contents.problems))]


def examine(data: bytes, name: str, choices: FileChoices | None = None, max_bytes: int = MAX_FILE_BYTES) -> Contents:
    """Find a file's layout and its problems. `max_bytes` also bounds what a workbook unpacks to."""
    choices = choices or FileChoices()
    return Document.of(data, name, choices, max_bytes).contents(choices)

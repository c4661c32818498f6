"""From a path, a file object or bytes to instances."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import replace as changed
from pathlib import Path
from typing import IO, Any

from numpy.typing import ArrayLike

from engine.errors import InputError
from engine.files.choices import Choices
from engine.files.detection import detect
from engine.files.layouts import Found
from engine.files.saved_run import is_saved_run
from engine.files.source import Reading, Source
from engine.files.tables import Table
from engine.files.tables.workbook import read_sheets
from engine.files.text import decode
from engine.limits import MAX_FILE_BYTES
from engine.problems.knapsack.instance import Instance
from engine.problems.tour.cities import Cities
from engine.published import benchmarks, tsplib


@dataclass(frozen=True)
class Contents:
    """What a file holds. Only the file decides between `Instance` and `Cities`, so an instance is typed as Any."""

    name: str
    layout: str
    problems: Sequence[Found]
    code_page: str = ""  # if the file is not Unicode, the guess by which its names were read

    def instance(self, index: int, capacities: ArrayLike | None = None, roles: Sequence[str] | None = None) -> Any:
        problem = self.problems[index]
        if isinstance(problem, Table):
            instance = problem.instance(capacities, roles)
        else:
            instance = with_capacities(problem.instance if isinstance(problem, Reading) else problem, capacities)
        own = instance.name or (f"{self.name}.{index:02}" if len(self.problems) > 1 else self.name)
        if isinstance(instance, Cities):
            return tsplib.recognised(instance.replace(name=own))
        # A stated optimum above all the profits together is some other number.
        possible = (instance.best_known or 0) <= instance.profits.sum() * (1 + 1e-9)
        return benchmarks.recognised(instance.replace(name=own, best_known=instance.best_known if possible else None))


def read_instances(
    source: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    capacities: ArrayLike | None = None,
    layout: str | None = None,
) -> list[Any]:
    """Read every problem in a file. docs/files.md describes the layouts.

    Args:
        source: A path or an open file.
        capacities: One for each resource, to supply or replace the file's.
        layout: The layout's name, in place of the detected one.

    Returns:
        An `Instance` for each knapsack problem, or `Cities` for a travelling salesman problem.

    Raises:
        InputError: If the file cannot be read. The message names the cause.

    Example:
        >>> from io import StringIO
        >>> read_instances(StringIO("x,y\\n0,0\\n3,4"))[0].n
        2
    """
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                return read_instances(file, capacities=capacities, layout=layout)
        data = source.read(MAX_FILE_BYTES + 1)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {source}: {getattr(error, 'strerror', None) or error}.") from None
    data = data.encode(errors="replace") if isinstance(data, str) else data
    return read_bytes(data, str(getattr(source, "name", "")), capacities=capacities, layout=layout)


def read_bytes(
    data: bytes,
    name: str,
    *,
    capacities: ArrayLike | None = None,
    layout: str | None = None,
    max_bytes: int = MAX_FILE_BYTES,
) -> list[Any]:
    """`read_instances` for a file's content. `name` names the instances, and never decides the layout."""
    contents = examine(data, name, layout, max_bytes, Choices(capacities=capacities))
    return [contents.instance(index, capacities) for index in range(len(contents.problems))]


def examine(
    data: bytes, name: str, layout: str | None = None, max_bytes: int = MAX_FILE_BYTES, choices: Choices | None = None
) -> Contents:
    """Find a file's layout and its problems. `max_bytes` also bounds what a workbook unpacks to."""
    choices = changed(choices or Choices(), layout=layout)
    if len(data) > max_bytes:
        raise InputError(f"The file is past the limit of {max_bytes // 10**6} MB.")
    stem = re.sub(r"(?<=.)\.[A-Za-z]\w{0,4}$", "", re.split(r"[/\\]", name)[-1]) or "instance"
    if data.startswith(b"PK\x03\x04"):
        return Contents(stem, *detect(Source.of_sheets(read_sheets(data, max_bytes), choices)))
    text, code_page = decode(data)
    if layout is None and is_saved_run(data):
        raise InputError("This is JSON, not an instance. A saved run opens with `antlab replay`, or on the Live page.")
    return Contents(stem, *detect(Source(text, choices)), code_page)


def with_capacities(instance: Instance | Cities, capacities: ArrayLike | None) -> Any:
    """Under other capacities it is another problem, of which no best profit is known."""
    if capacities is None:
        return instance
    if isinstance(instance, Cities):
        raise InputError("These are cities, and a tour has no capacities.")
    other = instance.replace(capacities=capacities, name=instance.name and f"{instance.name} (other capacities)")
    return instance if other == instance else other

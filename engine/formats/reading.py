"""From a path, a file object or bytes to instances."""

import os
from pathlib import Path, PurePath
from typing import IO

from numpy.typing import ArrayLike

from engine.errors import InputError, unknown
from engine.formats import orlib
from engine.formats.stream import Stream
from engine.instance import Instance, replace
from engine.limits import MAX_FILE_BYTES
from engine.published.benchmarks import recognised

LAYOUTS = {
    "orlib": "OR-Library: a count, then n m optimum, profits, weights, capacities",
    "mknap2": "OR-Library's mknap2: named blocks in SAC-94 order",
}


def read_instances(
    source: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    capacities: ArrayLike | None = None,
    layout: str | None = None,
) -> list[Instance]:
    """Read every problem in a file, given as a path or as an open file."""
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                return read_instances(file, capacities=capacities, layout=layout)
        except OSError as error:
            raise InputError(f"Cannot read {source}: {error.strerror}.") from None
    data = source.read(MAX_FILE_BYTES + 1)
    data = data.encode() if isinstance(data, str) else data
    return read_bytes(data, str(getattr(source, "name", "")), capacities=capacities, layout=layout)


def read_bytes(
    data: bytes, name: str, *, capacities: ArrayLike | None = None, layout: str | None = None
) -> list[Instance]:
    """`read_instances` for a file's content."""
    if layout is not None and layout not in LAYOUTS:
        raise unknown("layout", layout, LAYOUTS)
    text = data.decode("utf-8-sig", "replace").replace("\r\n", "\n")
    if layout == "mknap2" or (layout is None and orlib.BLOCK_TITLE.search(text)):
        found = orlib.read_blocks(text)
    else:
        found = orlib.read_counted(Stream(text))
    if capacities is not None:
        found = [replace(one, capacities=capacities, best_known=None) for one in found]
    stem = PurePath(name).stem
    return [recognised(replace(one, name=one.name or f"{stem}.{k:02}")) for k, one in enumerate(found)]


def with_capacities(instance: Instance, capacities: ArrayLike | None) -> Instance:
    """Under other capacities it is another problem, of which no best profit is known."""
    if capacities is None:
        return instance
    changed = replace(instance, capacities=capacities, best_known=None, bound=None)
    return instance if changed == instance else changed

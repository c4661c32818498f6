"""From a path, a file object or bytes to instances."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from numpy.typing import ArrayLike

from engine.errors import InputError, unknown
from engine.files import bare, minizinc, orlib, pairs, tables
from engine.files.saved_run import is_saved_run
from engine.files.tables import Table
from engine.files.text import HEAD, decode
from engine.limits import MAX_FILE_BYTES
from engine.problems.knapsack.instance import Instance, replace
from engine.published.benchmarks import recognised

LAYOUTS = {
    "table": "Table with a row or a column for each item",
    "table-point": "Table in which 1.234 has decimals",
    "table-comma": "Table in which 1,234 has decimals",
    "orlib": "OR-Library: a count, then n m optimum p W b",
    "single": "One problem: n m optimum p W b",
    "sac94": "SAC-94: m n p b W optimum",
    "mknap2": "OR-Library's mknap2: named SAC-94 blocks",
    "pairs": "Pairs: n b, then p w for each item",
    "numbered": "Numbered rows: n, id p w for each item, b",
    "pisinger": "Pisinger's blocks: name, n, c, z, rows i,p,w,x",
    "minizinc": "MiniZinc data: N M z c b a",
}
_DECIMAL_MARKS = {"table": "", "table-point": ".", "table-comma": ","}
_MARKED = {
    "mknap2": (orlib.BLOCK_TITLE, orlib.read_blocks),
    "pisinger": (pairs.PISINGER_TITLE, pairs.read_pisinger),
    "minizinc": (minizinc.SIZE, minizinc.read_minizinc),
}


@dataclass(frozen=True)
class Contents:
    """What a file holds. A table stays a table, so that its roles and capacities can still be corrected."""

    name: str
    layout: str
    problems: Sequence[Instance | Table]
    code_page: str = ""  # if the file is not Unicode, the guess by which its names were read

    def instance(self, index: int, capacities: ArrayLike | None = None, roles: Sequence[str] | None = None) -> Instance:
        problem = self.problems[index]
        if isinstance(problem, Table):
            instance = problem.instance(capacities, roles)
        else:
            instance = with_capacities(problem, capacities)
        own = instance.name or (f"{self.name}.{index:02}" if len(self.problems) > 1 else self.name)
        # A stated optimum above all the profits together is some other number.
        possible = (instance.best_known or 0) <= instance.profits.sum() * (1 + 1e-9)
        return recognised(replace(instance, name=own, best_known=instance.best_known if possible else None))


def read_instances(
    source: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    capacities: ArrayLike | None = None,
    layout: str | None = None,
) -> list[Instance]:
    """Read every problem in a file, given as a path or as an open file.

    `capacities` supplies or replaces the file's. `layout` overrides the detection; docs/files.md lists them.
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
) -> list[Instance]:
    """`read_instances` for a file's content. `name` names the instances, and never decides the layout."""
    contents = examine(data, name, layout, max_bytes)
    return [contents.instance(index, capacities) for index in range(len(contents.problems))]


def examine(data: bytes, name: str, layout: str | None = None, max_bytes: int = MAX_FILE_BYTES) -> Contents:
    """Find a file's layout and its problems. `max_bytes` also bounds what a workbook unpacks to."""
    if layout is not None and layout not in LAYOUTS:
        raise unknown("layout", layout, LAYOUTS)
    if len(data) > max_bytes:
        raise InputError(f"The file is past the limit of {max_bytes // 10**6} MB.")
    if layout is None and is_saved_run(data):
        raise InputError("This is JSON, not an instance. A saved run opens with `antlab replay`, or on the Live page.")
    stem = re.sub(r"(?<=.)\.[A-Za-z]\w{0,4}$", "", re.split(r"[/\\]", name)[-1]) or "instance"
    if not data.startswith(b"PK\x03\x04"):
        text, code_page = decode(data)
        return Contents(stem, *_read_text(text, layout), code_page)
    if (layout := layout or "table") not in _DECIMAL_MARKS:
        raise InputError(f"A workbook is read as a table, not in the layout {layout!r}.")
    return Contents(stem, layout, tables.read_workbook(data, _DECIMAL_MARKS[layout], max_bytes))


def with_capacities(instance: Instance, capacities: ArrayLike | None) -> Instance:
    """Under other capacities it is another problem, of which no best profit is known."""
    if capacities is None:
        return instance
    name = instance.name and f"{instance.name} (other capacities)"
    changed = replace(instance, capacities=capacities, name=name, best_known=None, bound=None)
    return instance if changed == instance else changed


def _read_text(text: str, layout: str | None) -> tuple[str, Sequence[Instance | Table]]:
    layout = layout or _marked(text)
    if layout in _MARKED:
        return layout, _MARKED[layout][1](text)
    if layout in bare.READERS:
        return layout, bare.read_as(text, layout)
    if layout is None and (body := bare.find_body(text)) and not tables.has_headings(text):
        try:
            return bare.detect(body)
        except InputError as error:
            if len(body.head) < 2 or len(set(map(len, body.head))) > 1 or "limit" in str(error):
                raise
            if "\t" not in text[:HEAD]:  # else cells copied from a spreadsheet
                raise InputError(f"{error} If it is a table without headings, choose the layout 'table'.") from None
    layout = layout or "table"
    return layout, [tables.read_delimited(text, _DECIMAL_MARKS[layout])]


def _marked(text: str) -> str | None:
    """The layout whose marker the text holds, unless that is only part of a name in a table."""
    layout = next((name for name, (marker, _) in _MARKED.items() if marker.search(text, 0, HEAD)), None)
    return "table" if layout and not text.startswith(("%", "/*")) and tables.has_headings(text) else layout

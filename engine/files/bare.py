"""Which layout a file of bare numbers is in, when no word in it says so."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from engine.errors import InputError
from engine.files import orlib, pairs
from engine.files.stream import Stream, is_number
from engine.files.text import HEAD
from engine.problems.knapsack.instance import Instance
from engine.problems.knapsack.relaxation import relax

READERS: dict[str, Callable[[Stream], list[Instance]]] = {
    "orlib": orlib.read_counted,
    "single": orlib.read_single,
    "sac94": orlib.read_sac94,
    "pairs": pairs.read_pairs,
    "numbered": pairs.read_numbered,
}
_COMMENT = re.compile(r"(?:#|//|%).*")
_SEPARATOR = re.compile(r"[,;]")


@dataclass(frozen=True)
class Body:
    """A file without its title and comments."""

    text: str
    line: int  # where it starts in the file
    head: list[list[str]]  # the words of its first lines

    def read(self, layout: str) -> list[Instance]:
        return READERS[layout](Stream(self.text, self.line))


def find_body(text: str) -> Body | None:
    """The text from its first line of nothing but numbers, if one comes early."""
    if any(mark in text[:HEAD] for mark in "#/%"):
        text = _COMMENT.sub("", text)
    lines = text[:HEAD].split("\n")
    for k, line in enumerate(lines[:50]):
        if line.strip() and all(map(is_number, line.split()[:100])):
            head = [words for words in map(str.split, lines[k : k + 50]) if words]
            return Body(text[sum(map(len, lines[:k])) + k :], k + 1, head)
    return None


def read_as(text: str, layout: str) -> list[Instance]:
    """Read in a chosen layout. Where no space parts two numbers, commas or semicolons may."""
    if not re.search(r"\d[ \t]+\d", text[:HEAD]):
        text = _SEPARATOR.sub(" ", text)
    return (find_body(text) or Body(text, 1, [])).read(layout)


def detect(body: Body) -> tuple[str, list[Instance]]:
    """The one layout that uses every number and makes sense of them."""
    readings, errors = {}, {}
    for layout in READERS:
        try:
            readings[layout] = body.read(layout)
        except InputError as error:
            errors[layout] = error
    likely = _by_lines(body.head)
    survivors = [layout for layout in readings if _credible(layout, readings[layout][0], body, likely)]
    if len(survivors) == 1:
        return survivors[0], readings[survivors[0]]
    if not survivors and likely in errors:
        hint = "".join(f" The count of numbers would suit the layout {layout!r}." for layout in readings)
        raise InputError(f"{errors[likely]} (Read in the layout {likely!r}.){hint}")
    ways = [f"{layout!r} ({_size(readings[layout][0])})" for layout in survivors or readings]
    raise InputError(f"The numbers can be read in the layout {' or '.join(ways)}. Choose the layout.")


def _by_lines(head: list[list[str]]) -> str:
    """The layout that the lengths of the first lines suggest."""
    match [len(line) for line in head[:3]]:
        case [1, 3, 3] if head[1][0] in ("0", "1") and head[2][0] in ("1", "2"):
            return "numbered"
        case [1, 1, *_] | [2, 2, *_] | [2]:
            return "pairs"
        case [1, *_] | [4, *_]:
            return "orlib"
        case [2, *_]:
            return "sac94"
    return "single"


def _credible(layout: str, instance: Instance, body: Body, likely: str) -> bool:
    """A file that was cut off, or is in another order, can have the right count of numbers by chance."""
    lengths = [len(line) for line in body.head]
    if layout == "pairs":
        return lengths[0] > 3 or max(lengths[: instance.n + 1]) <= 2
    if layout in ("single", "sac94"):
        if lengths[:2] == [1, 3]:
            return False
        last_line = body.text[-200:].rstrip().rpartition("\n")[2]
        own_line = lengths[0] == 3 if layout == "single" else likely == layout and is_number(last_line)
        return own_line or _near_bound(instance)
    return True


def _near_bound(instance: Instance) -> bool:
    """Whether the stated optimum is absent, or 80 to 100% of the LP bound as true ones nearly always are."""
    return instance.best_known is None or 0.8 <= instance.best_known / (relax(instance).bound + 1e-6) <= 1


def _size(instance: Instance) -> str:
    return f"{instance.n} items, {instance.m} constraints"

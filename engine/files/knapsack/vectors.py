"""A problem in several files, one for each list: kit_p.txt, kit_w.txt and kit_c.txt, as in Burkardt's sets."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from engine.errors import InputError
from engine.files.sheets.words import meaning
from engine.files.source import Source
from engine.files.text import HEAD, decode
from engine.files.understanding import listed
from engine.limits import MAX_FILE_BYTES

_NAME = re.compile(r"(?:(.*)[-_. ])?([^\W\d_]+)(\.\w{1,5})?")
_LISTS = {"profit": "profits", "maybe profit": "profits", "weight": "weights", "capacity": "capacity"}


def _part(name: str) -> tuple[str, str]:
    """The problem that a file's name speaks of, and which list: ('kit', 'weights') for kit_w.txt."""
    found = _NAME.fullmatch(re.sub(r"(?<=.)\.(?:txt|csv|dat|in)$", "", Path(name).name, flags=re.IGNORECASE))
    if not found:
        return "", ""
    return found[1] or "", "capacity" if found[2].lower() == "c" else _LISTS.get(meaning(found[2]), "")


def are_lists(names: Sequence[str]) -> bool:
    """Whether the names are those of one problem's lists."""
    problems, parts = zip(*map(_part, names), strict=True)
    return len(set(problems)) == 1 and all(parts) and {"profits", "weights"} <= set(parts)


def companions(path: Path, data: bytes) -> list[Path]:
    """The files of the problem that this file is one list of, or none."""
    problem, part = _part(path.name)
    lines = data[:HEAD].replace(b"\0", b"").strip().splitlines()
    if not part or (len(lines) > 1 and any(re.search(rb"\d[ \t;]+\d|,.*,", line) for line in lines)):
        return []
    found = [
        file for file in sorted(path.parent.iterdir()) if file.suffix == path.suffix and _part(file.name)[0] == problem
    ]
    found = [file for file in found if _part(file.name)[1]]
    return found if {"profits", "weights"} <= {_part(file.name)[1] for file in found} else []


def joined(files: Mapping[str, bytes]) -> tuple[str, bytes]:
    """The files as one file of named lists, after the problem's name."""
    parts = {_part(name)[1]: name for name in files}
    if "" in parts or len(parts) < len(files):
        raise InputError(
            f"Of several files, each must be one list of the same problem, but these are "
            f"{listed(Path(name).name for name in files)}. "
            "End their names in _p for the profits, _w for the weights and _c for the capacity."
        )
    if sum(map(len, files.values())) > MAX_FILE_BYTES:
        raise InputError(f"The files are past the limit of {MAX_FILE_BYTES // 10**6} MB.")
    lines = []
    for part, name in parts.items():
        text = re.sub(r"^[^0-9]*[^\W\d]:?", "", decode(files[name])[0]).strip()  # without a heading
        if "\n" in text and re.fullmatch(r"(?:\d+(?:,\d{1,2})?[ \t]*\n+)+", text + "\n"):
            text = text.replace(",", ".")
        lines.append(f"{part} = [{text.replace(';', ' ')}]")
    return f"{_part(next(iter(files)))[0] or 'instance'}.txt", "\n".join(lines).encode()


def remarks(source: Source) -> list[str]:
    """For a file that no layout reads: a single list may be one of several."""
    if len(source.numbers.head) != 1 and set(source.numbers.widths) != {1}:
        return []
    return ["If it is one list of a problem, give it together with the others: kit_p.txt, kit_w.txt, kit_c.txt."]

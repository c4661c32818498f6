"""Telling a saved run from an instance. `engine.runs.saved` reads it."""

import re

from engine.files.text import HEAD

_MARKS_AND_PADDING = b"\xef\xbb\xbf\xff\xfe\0"  # of UTF-8, UTF-16 and UTF-32, in which an editor may have saved it


def is_saved_run(data: bytes) -> bool:
    """Whether the file names itself a saved run near either end. So a cut-off run is still reported as a run."""
    ends = (data[:HEAD] + data[-HEAD:]).translate(None, _MARKS_AND_PADDING)
    return bool(re.match(rb'\s*\{\s*"', ends) and re.search(rb'"format"\s*:\s*"antlab|"colonies"\s*:', ends))

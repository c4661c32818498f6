"""Printing where the encoding lacks some characters, as a pipe or a file on Windows lacks α.

The encoding itself stays, since whoever reads the output expects it. Our own signs are spelled out, and any other
character that is missing is written as its code, such as \\u6c34, so that two names never look the same.
"""

import codecs
import io
import sys

_SPELLED = dict(zip("αβγηλξρτΣ", ["alpha", "beta", "gamma", "eta", "lambda", "xi", "rho", "tau", "sum"], strict=True))
_SPELLED |= {"–": "-", "−": "-", "×": "x", "·": "*", "±": "+/-", "≤": "<=", "≥": ">=", "→": "->", "…": "..."}
_HANDLER = "antlab-spell-out"


def print_in_any_encoding() -> None:
    """From now on, no text makes standard output or standard error raise."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def printable(text: str) -> str:
    """The text as standard output will show it, for a table that must know its width."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]  # several in a row are a word, not one of our signs
    return _SPELLED.get(missing) or missing.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error(_HANDLER, _spell_out)

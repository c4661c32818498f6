"""The files behind a visitor's download buttons, each under a token that stays the same from redraw to redraw.

`st.download_button` loses clicks: it gives its file a new id at each redraw and forgets the old one, which the
browser may still be showing. It also deletes a file that is made, but not yet fetched, after two redraws
of anyone's page.
"""

import secrets
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Download:
    """`make` is called at each click, on a thread that may not call Streamlit."""

    make: Callable[[], bytes | str]
    file_name: str
    token: str = field(default_factory=lambda: secrets.token_hex(18))


_by_token: "weakref.WeakValueDictionary[str, Download]" = weakref.WeakValueDictionary()


def find_download(token: str) -> Download | None:
    return _by_token.get(token)


class Downloads:
    """One visitor's files. Only that visitor's page learns their tokens."""

    def __init__(self) -> None:
        self._by_label: dict[str, Download] = {}

    def offer(self, label: str, make: Callable[[], bytes | str], file_name: str) -> str:
        """Put a file behind the button with that label, and return the button's token."""
        download = self._by_label.setdefault(label, Download(make, file_name))
        download.make = make
        download.file_name = file_name
        _by_token[download.token] = download
        return download.token

    def close(self) -> None:
        while self._by_label:
            _by_token.pop(self._by_label.popitem()[1].token, None)

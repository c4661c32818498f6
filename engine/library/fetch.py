"""Download OR-Library's files to the library folder."""

import os
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import urlopen

from engine.errors import InputError
from engine.files import read_bytes
from engine.library import library_folder
from engine.published.benchmarks import benchmark_name, benchmarks

OR_LIBRARY = "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/"
_LARGEST = 5_000_000  # bytes; the largest file has 2 MB
_PATIENCE = 30  # a file may take this many time-outs in all, so that a trickle ends too

OnProgress = Callable[[str, int, int | None], None]  # the file, its bytes so far, and its size if known


def library_files() -> list[str]:
    return sorted({benchmark.file for benchmark in benchmarks().values()})


def fetch(address: str | None = None, *, timeout: float = 20, on_progress: OnProgress | None = None) -> list[str]:
    """Download the files that are missing or wrong, and return their names. A failure keeps those that are done.

    `address` is a web folder; by default ANTLAB_ORLIB_URL, or else OR-Library's own.
    """
    address = address or os.environ.get("ANTLAB_ORLIB_URL") or OR_LIBRARY
    if not address.lower().startswith(("http://", "https://")):
        raise InputError(f"The address must start with http:// or https://, but it is {address[:80]!r}.")
    fetched = []
    for file in library_files():
        path = library_folder() / file
        with suppress(OSError):
            if _is_genuine(path.read_bytes(), file):
                continue
        data = _download(address, file, timeout, on_progress)
        if not _is_genuine(data, file):
            raise InputError(f"What {address} sent as {file} is not OR-Library's file, so it was not saved.")
        _save(data, path)
        fetched.append(file)
    return fetched


def _is_genuine(data: bytes, file: str) -> bool:
    """Whether the data holds exactly that file's problems, judged by their numbers."""
    try:
        found = [benchmark_name(instance) for instance in read_bytes(data, file)]
    except InputError:
        return False
    return found == [name for name, benchmark in benchmarks().items() if benchmark.file == file]


def _download(address: str, file: str, timeout: float, on_progress: OnProgress | None) -> bytes:
    data = bytearray()
    deadline = time.monotonic() + _PATIENCE * timeout
    try:
        with urlopen(f"{address.rstrip('/')}/{file}", timeout=timeout) as response:
            size = response.length
            while len(data) <= _LARGEST and (chunk := response.read1(1 << 16)):
                data += chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
                if on_progress:
                    on_progress(file, len(data), size)
    except HTTPError as error:
        error.close()
        raise InputError(f"{address} answered {error.code} ({error.reason}) when asked for {file}.") from None
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        fault = "timed out" if isinstance(cause, TimeoutError) else getattr(cause, "strerror", None) or cause
        raise InputError(
            f"Cannot download {file} from {address}: {fault}. Is this machine offline? The samples need no download."
        ) from None
    if size and len(data) < min(size, _LARGEST):
        raise InputError(f"The download of {file} broke off after {len(data):,} of {size:,} bytes. Try again.")
    return bytes(data)


def _save(data: bytes, path: Path) -> None:
    """Write beside the file and rename, so that it is never there in part."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            draft = Path(scratch) / path.name
            draft.write_bytes(data)
            draft.replace(path)
    except OSError as error:
        raise InputError(
            f"Cannot write to the library folder {path.parent}: {error.strerror}. Set ANTLAB_LIBRARY to another."
        ) from None

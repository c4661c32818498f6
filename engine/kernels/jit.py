"""How kernels are compiled, and where the compiled code is kept between starts."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from platformdirs import user_cache_path

# No parallel=True: under numba's workqueue layer, calls from several threads abort the process.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_INLINED: dict[str, Any] = {"no_cpython_wrapper": True, "forceinline": True, "_nrt": False}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a long loop that Python calls. It lets go of the GIL, so that the page stays alive."""
    return _cached(function, nogil=True)


def short_kernel(function: Callable[..., Any]) -> Any:
    """Compile a short loop that Python calls. It keeps the GIL, which takes longer to win back than it runs."""
    return _cached(function, nogil=False)


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call, into their own code and without reference counts."""
    return numba.njit(function, **_OPTIONS, **_INLINED)


def _cached(function: Callable[..., Any], nogil: bool) -> Any:
    config: Any = numba.config
    folder, usual = _cache_folder(), config.CACHE_DIR
    config.CACHE_DIR = folder
    try:
        return numba.njit(function, cache=bool(folder), nogil=nogil, **_OPTIONS)
    finally:
        config.CACHE_DIR = usual


@cache
def _cache_folder() -> str:
    """A folder named after all the kernels' source, since numba misses edits to a callee in another file.

    Where it cannot be written the result is empty, and kernels are compiled at each start.
    """
    source = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("antlab"))
    folder = root / f"kernels-{hashlib.sha256(source).hexdigest()[:12]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return ""
    return str(folder)

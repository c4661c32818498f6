"""Ant Colony Optimization, for teaching and exploring. docs/api.md describes every name here.

>>> import antlab
>>> antlab.solve(antlab.load_instance("picnic"), seed=1, cycles=50).best_profit
26.0
"""

from importlib.util import find_spec as _find_spec
from pathlib import Path as _Path


def _check_not_hidden(package: str) -> None:
    """Python looks in the user's own folder first, so a file there can hide one of antlab's packages."""
    found = _find_spec(package)
    if found and found.origin and not _Path(found.origin).parent.samefile(_Path(__file__).with_name(package)):
        raise ImportError(f"{found.origin} hides antlab's own package {package!r}. Give yours another name.")


_check_not_hidden("engine")
_check_not_hidden("sample_instances")

from engine import *  # noqa: E402, F403
from engine import __all__ as _of_the_engine  # noqa: E402
from engine.studies.finished import summary  # noqa: E402

__all__ = ["summary"]
__all__ += _of_the_engine

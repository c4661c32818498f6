"""Instances by name: our own samples, and OR-Library's and TSPLIB's problems in the library folder."""

import json
import os
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike
from platformdirs import user_data_path

from engine.errors import InputError, unknown
from engine.files import read_bytes, read_instances
from engine.files.reading import with_capacities
from engine.problems.knapsack.instance import Instance
from engine.problems.tour.cities import Cities
from engine.published import tsplib
from engine.published.benchmarks import benchmark_name, benchmarks

__all__ = [
    "benchmark_name",
    "benchmark_names",
    "by_name",
    "library_folder",
    "load",
    "sample_blurb",
    "sample_names",
]


def library_folder() -> Path:
    """Where OR-Library's files are kept. It may not exist yet."""
    chosen = os.environ.get("ANTLAB_LIBRARY")
    return Path(chosen).expanduser() if chosen else user_data_path("antlab", appauthor=False)


def sample_names(problem: str | None = "knapsack") -> list[str]:
    """The samples of one problem, "knapsack" or "tour", or with None of both. Each problem's default comes first."""
    return [name for name, entry in _catalogue().items() if problem in (None, entry.get("problem", "knapsack"))]


def sample_blurb(name: str) -> str:
    """One line on what a sample is good for."""
    return _catalogue()[name]["blurb"]


def benchmark_names() -> list[str]:
    """The benchmarks whose file is in the library folder."""
    folder = library_folder()
    present = {file for file in {b.file for b in benchmarks().values()} if os.access(folder / file, os.R_OK)}
    return [name for name, benchmark in benchmarks().items() if benchmark.file in present]


def by_name(name: str) -> Any:
    """A sample that comes with antlab, or a benchmark from the library folder.

    Args:
        name: Such as "picnic", "towns-50", "5.100.00" or "eil51". It is never a path, so a visitor may supply it.

    Returns:
        An `Instance` for a knapsack problem, or `Cities` for a travelling salesman problem.

    Raises:
        InputError: If the name is unknown, or the benchmark's file is not in the library folder.

    Example:
        >>> from engine import load_instance
        >>> load_instance("picnic").best_known
        26.0
    """
    key = str(name).strip().lower()
    if key in _catalogue():
        return _sample(key)
    if key in tsplib.names():
        return _from_tsplib(tsplib.names()[key])
    if key not in benchmarks():
        raise _unknown("instance", name)
    file = benchmarks()[key].file
    path = library_folder() / file
    try:
        status = path.stat()
    except OSError:
        raise InputError(
            f"{key} is in OR-Library's {file}, which is not in the library folder. Run `antlab fetch`, "
            "or set ANTLAB_LIBRARY to a folder that holds the file."
        ) from None
    found = _benchmarks_in(path, (status.st_mtime_ns, status.st_size))
    if key not in found:
        raise InputError(f"The library's {file} has other numbers than {key}. `antlab fetch` replaces it.")
    return found[key]


def load(
    path_or_name: str | os.PathLike[str],
    *,
    index: int | None = None,
    capacities: ArrayLike | None = None,
    layout: str | None = None,
) -> Any:
    """What a command's INSTANCE means: a file if there is one, else a name. `index` counts from 0."""
    given = os.fspath(path_or_name)
    named = given.strip().lower() in _catalogue().keys() | benchmarks().keys() | tsplib.names().keys()
    if named and not Path(given).is_file():
        found = [with_capacities(by_name(given), capacities)]
    elif os.access(given, os.F_OK) or Path(given).name != given:
        found = read_instances(given, capacities=capacities, layout=layout)
    else:
        raise _unknown("file or instance", given)
    if not 0 <= (index or 0) < len(found):
        holds = f"{len(found)} problems, numbered 0 to {len(found) - 1}" if found[1:] else "only problem 0"
        raise InputError(f"There is no problem {index} in {given}: it holds {holds}.")
    return found[index or 0]


def _from_tsplib(name: str) -> Cities:
    folder = library_folder()
    for path in (folder / f"{stem}.{suffix}" for stem in (name, name.lower()) for suffix in ("tsp", "atsp")):
        if os.access(path, os.R_OK):
            found = read_instances(path)[0]
            if not (isinstance(found, Cities) and found.proven and found.name == name):
                raise InputError(f"The library's {path.name} has other numbers than TSPLIB's {name}.")
            return found
    raise InputError(
        f"{name} is one of TSPLIB's problems, which do not come with antlab. Put its .tsp or .atsp file in the library "
        "folder, or set ANTLAB_LIBRARY to a folder that holds it."
    )


def _unknown(kind: str, name: str) -> InputError:
    alike = [known for known in benchmarks() if known[:4] == str(name)[:4].lower()]
    return unknown(kind, name, sample_names(None) + (alike[:30] or ["5.100.00", "weing7", "mknap1.02"]))


@cache
def _catalogue() -> dict[str, dict[str, Any]]:
    return json.loads((files("sample_instances") / "catalogue.json").read_text("utf-8"))


@cache
def _sample(name: str) -> Any:
    entry = _catalogue()[name]
    (instance,) = read_bytes((files("sample_instances") / entry["file"]).read_bytes(), name)
    return instance.replace(name=name, best_known=entry["best_known"], proven=entry["proven"], bound=entry["bound"])


@lru_cache(maxsize=11)
def _benchmarks_in(path: Path, version: tuple[int, int]) -> dict[str | None, Instance]:
    """`version` keys the cache, so that a replaced file is read again."""
    return {benchmark_name(instance): instance for instance in read_instances(path)}

"""Instances by name: our own samples, and OR-Library's and TSPLIB's problems in the library folder."""

import json
import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from engine.colony.instance import ProblemInstance
from engine.errors import InputError, unknown
from engine.files import read_bytes, read_instances
from engine.files.choices import FileChoices
from engine.files.reading import open_source, under_choices
from engine.files.understanding import Reading
from engine.problems.kinds import DEFAULT_KIND
from engine.published import tsplib
from engine.published.benchmarks import benchmark_name, benchmarks

__all__ = [
    "benchmark_name",
    "benchmark_names",
    "by_name",
    "library_folder",
    "load",
    "readings",
    "sample_blurb",
    "sample_names",
]


def library_folder() -> Path:
    """Where OR-Library's files are kept. It may not exist yet."""
    chosen = os.environ.get("ANTLAB_LIBRARY")
    return Path(chosen).expanduser() if chosen else user_data_path("antlab", appauthor=False)


def sample_names(problem: str | None = DEFAULT_KIND.name) -> list[str]:
    """The samples of the kind of problem of that name, or with None of all. Each problem's default comes first."""
    return [name for name, entry in _catalogue().items() if problem in (None, entry.get("problem", DEFAULT_KIND.name))]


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


def load(path_or_name: str | os.PathLike[str], *, index: int | None = None, **choices: Any) -> Any:
    """One problem of a file, or the instance of a name. `index` counts from 0."""
    return readings(os.fspath(path_or_name), FileChoices(**choices), index or 0)[0].instance


def readings(given: str | Sequence[str], choices: FileChoices, index: int | None = None) -> list[Reading]:
    """What a command's INSTANCE means: a file if there is one, else a name. Without `index`, all its problems."""
    is_name = isinstance(given, str) and not os.path.isfile(given)  # noqa: PTH113  (Path.is_file raises on a long name)
    if is_name and str(given).strip().lower() in _catalogue().keys() | benchmarks().keys() | tsplib.names().keys():
        if replace(choices, capacities=None, layout=None) != FileChoices():
            raise InputError(f"{given} is no file, so it has no rows or columns to choose.")
        _check_index(index, 1, given)
        return [Reading(under_choices(by_name(str(given)), choices))]
    if isinstance(given, str) and not os.access(given, os.F_OK) and Path(given).name == given:
        raise _unknown("file or instance", given)
    contents = open_source(given, choices)
    _check_index(index, len(contents.problems), given)
    return [contents.reading(k) for k in (range(len(contents.problems)) if index is None else [index])]


def _check_index(index: int | None, count: int, given: object) -> None:
    if not 0 <= (index or 0) < count:
        holds = f"{count} problems, numbered 0 to {count - 1}" if count > 1 else "only problem 0"
        raise InputError(f"There is no problem {index} in {given}: it holds {holds}.")


def _from_tsplib(name: str) -> ProblemInstance:
    folder = library_folder()
    for path in (folder / f"{stem}.{suffix}" for stem in (name, name.lower()) for suffix in ("tsp", "atsp")):
        if os.access(path, os.R_OK):
            found = read_instances(path)[0]
            if tsplib.name_and_optimum(found) != (name, found.best_known):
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
def _benchmarks_in(path: Path, version: tuple[int, int]) -> dict[str | None, ProblemInstance]:
    """`version` keys the cache, so that a replaced file is read again."""
    return {benchmark_name(instance): instance for instance in read_instances(path)}

"""Telling a library's code, which is the same everywhere, from a user's, which may be edited and must be sent."""

import csv
import os
import sys
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from types import FunctionType, ModuleType

_OURS = ("antlab", "engine", "dashboard")
_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}  # the second is Debian's name, and Colab's


def is_library(module: ModuleType | None) -> bool:
    """Whether the module came with Python, with antlab or from an installer, and so is not the user's to edit."""
    name = getattr(module, "__name__", "__main__")
    if name == "__main__":
        return False
    package = name.partition(".")[0]
    if package in _OURS:
        return True
    place = _place_of(module) or _place_of(sys.modules.get(package))
    if not place:  # built into the interpreter, or made in memory
        return package in sys.stdlib_module_names
    return _holds_a_library(place, package)


def is_library_code(thing: FunctionType | type) -> bool:
    """Whether a function or a class is a library's, through and through."""
    if not is_library(sys.modules.get(thing.__module__)):
        return False
    # `functools.wraps` lends a library's name to a user's function, but its globals still tell where it was written.
    written_in_a_module = isinstance(thing, FunctionType) and "__spec__" in thing.__globals__
    return not written_in_a_module or is_library(module_of_globals(thing))


def module_of_globals(function: object) -> ModuleType | None:
    """The module in which a function was written, whatever a decorator has renamed it to."""
    return sys.modules.get(getattr(function, "__globals__", {}).get("__name__", ""))


def _place_of(module: ModuleType | None) -> str:
    """The module's file, or the folder of a package that has none."""
    names = getattr(module, "__dict__", {})
    return names.get("__file__") or next(iter(names.get("__path__") or ()), "")


@cache
def _holds_a_library(place: str, package: str) -> bool:
    path = Path(place)
    if _LIBRARY_FOLDERS.intersection(path.parts):
        return True
    if place.endswith(tuple(EXTENSION_SUFFIXES)):  # compiled code can only be imported, whoever wrote it
        return True
    # The name alone would not do, since a user's own file may be called statistics.py or code.py.
    if package in sys.stdlib_module_names and path.is_relative_to(Path(os.__file__).parent):
        return True
    return any(path.relative_to(folder).as_posix() in _installed_files(folder) for folder in path.parents)


@cache
def _installed_files(folder: Path) -> frozenset[str]:
    """What installers say they have put into a folder of any name, as `pip install --target` does."""
    files: set[str] = set()
    try:
        for record in folder.glob("*.dist-info/RECORD"):
            lines = record.read_text(encoding="utf-8", errors="replace").splitlines()
            files.update(row[0] for row in csv.reader(lines) if row)
    except OSError:  # such as a folder that may not be listed
        return frozenset()
    return frozenset(files)

"""Lessons are TOML files: those in this folder, and a teacher's own in `teachers_folder()`."""

import operator
import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_data_path

from dashboard.setups.setup import LETTERS, Setup, recipe
from engine import InputError, library
from engine.errors import unknown
from engine.measures.table import columns_of
from engine.problems.kinds import kind_of

_TEXTS = ("title", "summary", "question", "answer", "notice", "try_next")
_OF_THE_SETUP = ("in_step_by", "pace")
_KEYS = (*_TEXTS, *_OF_THE_SETUP, "choices", "instance", "colony", "claims")
_TERM = r"(?:([A-D])\.(\w+)(?:@([1-9]\d*))?|(\d+(?:\.\d+)?))"
_SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Term:
    """A measure of one colony at one cycle, by default its last."""

    letter: str
    measure: str
    column: int
    cycle: int | None


@dataclass(frozen=True)
class Claim:
    """Such as `A.best_profit > B.best_profit` or `A.similarity@50 < 0.6`."""

    left: Term | float
    sign: str
    right: Term | float

    def values(self, histories: Mapping[str, np.ndarray]) -> tuple[float, float]:
        def value(term: Term | float) -> float:
            if not isinstance(term, Term):
                return term
            return float(histories[term.letter][: term.cycle][-1, term.column])

        return value(self.left), value(self.right)

    def holds(self, histories: Mapping[str, np.ndarray]) -> bool:
        return _SIGNS[self.sign](*self.values(histories))


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    summary: str
    question: str
    answer: str
    notice: str
    try_next: str
    choices: tuple[str, ...]
    claims: tuple[Claim, ...]
    setup: Setup


def teachers_folder() -> Path:
    return Path(os.environ.get("ANTLAB_LESSONS") or user_data_path("antlab", appauthor=False) / "lessons").expanduser()


def lessons() -> tuple[dict[str, Lesson], list[str]]:
    """The lessons by name, and a message for each file that could not be read."""
    found, faults = {}, []
    for folder in (Path(__file__).parent, teachers_folder()):
        for path in sorted(folder.glob("*.toml")):
            name = re.sub(r"^\d+-", "", path.stem)  # a leading number only sets the order
            try:
                found[name] = read_lesson(name, path.read_text("utf-8-sig"))
            except UnicodeDecodeError:
                faults.append(f"{path.name}: save it as UTF-8.")
            except OSError as error:
                faults.append(f"{path.name}: {error.strerror}.")
            except InputError as error:
                faults.append(f"{path.name}: {error}")
    return found, faults


def read_lesson(name: str, text: str) -> Lesson:
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"This is not valid TOML: {error}.") from None
    for key in data.keys() - set(_KEYS):
        raise unknown("key", key, _KEYS)
    for key in (*_TEXTS, "instance"):
        if not isinstance(data.get(key), str):
            raise InputError(f"{key} must be given, as text in quotes.")
    choices, colonies = _listed(data, "choices", str), _listed(data, "colony", dict)
    if data["answer"] not in choices:
        raise InputError("answer must be one of the choices.")
    if not 1 <= len(colonies) <= len(LETTERS):
        raise InputError(f"A lesson needs one to {len(LETTERS)} [[colony]] tables.")
    instance = library.by_name(data["instance"])
    recipes = {letter: recipe(instance, values) for letter, values in zip(LETTERS, colonies, strict=False)}
    setup = Setup(instance, recipes, **{key: str(data[key]) for key in _OF_THE_SETUP if key in data})
    claims = tuple(_claim(claim, setup) for claim in _listed(data, "claims", str))
    texts = {key: " ".join(data[key].split()) if key != "answer" else data[key] for key in _TEXTS}
    return Lesson(name, **texts, choices=tuple(choices), claims=claims, setup=setup)


def _listed(data: Mapping[str, Any], key: str, kind: type) -> list[Any]:
    entries = data.get(key, [])
    if not isinstance(entries, list) or not all(isinstance(entry, kind) for entry in entries):
        raise InputError(f"{key} must be {'a list of texts in quotes' if kind is str else f'given as [[{key}]]'}.")
    return entries


def _claim(text: str, setup: Setup) -> Claim:
    match = re.fullmatch(rf"\s*{_TERM}\s*([<>]=?)\s*{_TERM}\s*", text)
    if not match:
        raise InputError(f"The claim {text!r} should look like 'A.best_profit > B.best_profit'.")

    def term(letter: str, measure: str, cycle: str | None, constant: str | None) -> Term | float:
        if constant:
            return float(constant)
        if letter not in setup.colonies:
            raise unknown("colony", letter, setup.colonies)
        if measure not in (columns := columns_of(kind_of(setup.instance).words)):
            raise unknown("measure", measure, columns)
        return Term(letter, measure, columns.index(measure), int(cycle) if cycle else None)

    return Claim(term(*match.groups()[:4]), match[5], term(*match.groups()[5:]))

"""The one list of the kinds of problem. No other shared code imports a problem's folder."""

import os
from dataclasses import replace
from typing import Any

from engine.colony.instance import ProblemInstance
from engine.colony.kind import ProblemKind
from engine.colony.parameters import Parameter
from engine.errors import InputError
from engine.problems.knapsack.kind import KNAPSACK
from engine.problems.own.choices.kind import CHOICES
from engine.problems.own.kind import OWN
from engine.problems.tour.kind import TOUR

KINDS: dict[str, ProblemKind] = {}  # by name
DEFAULT_KIND: ProblemKind = KNAPSACK  # what the page opens with, and what a file holds that names no kind

# Of all kinds together, for flags, labels and the reference. Where there is an instance, ask its kind.
PARAMETERS: dict[str, Parameter] = {}


def register(kind: ProblemKind) -> None:
    """Make a kind known, so that its instances can be solved, saved and studied."""
    if kind.name in KINDS:
        raise ValueError(f"There is a kind of problem named {kind.name!r} already.")
    KINDS[kind.name] = kind
    _add_parameters(kind)


def unregister(kind: ProblemKind) -> None:
    """Undo `register`, as a test must."""
    del KINDS[kind.name]
    PARAMETERS.clear()
    for other in KINDS.values():
        _add_parameters(other)


def _add_parameters(kind: ProblemKind) -> None:
    for name, parameter in kind.parameters.items():
        known = PARAMETERS.get(name, parameter)
        PARAMETERS[name] = replace(known, choices=parameter.choices | known.choices)


register(KNAPSACK)
register(TOUR)
register(OWN)
register(CHOICES)


def kind_of(instance: object) -> ProblemKind:
    """The kind of an instance. Raises InputError, with a hint, for anything else."""
    for kind in KINDS.values():
        if isinstance(instance, kind.instance_type):
            return kind
    hint = "A problem of your own is a subclass of antlab.Problem or antlab.Choices."
    if isinstance(instance, str | os.PathLike):
        hint = "load_instance() takes a name, and read_instances() a file."
    elif isinstance(instance, list):
        hint = "read_instances() gives a list, so take its first with [0]."
    raise InputError(f"A run needs an Instance, Cities or a Problem, not a {type(instance).__name__}. {hint}")


def as_instance(given: Any) -> Any:
    """What a user gave to be solved, with a problem of their own wrapped as an instance. All else stays as it is."""
    for kind in KINDS.values():
        wrapped = kind.wrap(given)
        if wrapped is not None:
            return wrapped
    return given


def default_variant(instance: object) -> str:
    return kind_of(instance).default_variant


def variant_names() -> list[str]:
    """The variants of all kinds, each once."""
    return list(dict.fromkeys(name for kind in KINDS.values() for name in kind.variants))


def generate(generator: str, **recipe: Any) -> ProblemInstance:
    """A random instance from the generator of that name, whichever kind has it."""
    generators = {name: function for kind in KINDS.values() for name, function in kind.generators.items()}
    return generators[generator](**recipe)

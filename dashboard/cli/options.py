"""Flags that several commands share."""

from collections.abc import Callable
from typing import Any

import click

from engine import InputError
from engine.colony.own_parameters import RESERVED
from engine.own_code.rules import OWN_DECISIONS
from engine.problems.kinds import PARAMETERS, variant_names

VARIANT_HELP = f"One of {', '.join(variant_names())}. The default is edge-ak on a knapsack, and otherwise mmas."


def _set_own(context: click.Context, _: click.Parameter, assignments: tuple[str, ...]) -> None:
    """Hand each value to the command as if it had a flag of its own."""
    taken = RESERVED | {parameter.name for parameter in context.command.params}
    for text in assignments:
        name, equals, value = text.partition("=")
        name = name.strip().replace("-", "_")
        if not equals or not name.isidentifier():
            raise InputError(f"--set takes a parameter of your rule and its value, such as p_random=0.2, not {text!r}.")
        if name in taken:
            raise InputError(f"--set is for the parameters of your own rules, and {name} is one of antlab's names.")
        context.params[name] = value.strip()


def parameter_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """A flag for every parameter and part. Left out, it is None: the variant's published value."""
    for name, parameter in reversed(PARAMETERS.items()):
        choices = [*parameter.choices, *(["YOURS"] if name in OWN_DECISIONS else [])]
        metavar = f"[{'|'.join(choices)}]" if parameter.choices else "N" if parameter.whole else "X"
        option = click.option(f"--{name.replace('_', '-')}", name, metavar=metavar, help=parameter.meaning)
        command = option(command)
    meaning = "A value for a parameter of your own rule, as in p_random=0.2. Repeat it for several."
    own = click.option("--set", metavar="NAME=X", multiple=True, expose_value=False, callback=_set_own, help=meaning)
    command = own(command)
    meaning = "Run as many whole cycles as build at most so many solutions."
    return click.option("--evaluations", metavar="N", help=meaning)(command)

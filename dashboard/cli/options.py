"""Flags that several commands share."""

from collections.abc import Callable
from typing import Any

import click

from engine.own_code.rules import OWN_DECISIONS
from engine.problems.kinds import PARAMETERS, variant_names

VARIANT_HELP = f"One of {', '.join(variant_names())}. The default is edge-ak on a knapsack, and otherwise mmas."


def parameter_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """A flag for every parameter and part. Left out, it is None: the variant's published value."""
    for name, parameter in reversed(PARAMETERS.items()):
        choices = [*parameter.choices, *(["YOURS"] if name in OWN_DECISIONS else [])]
        metavar = f"[{'|'.join(choices)}]" if parameter.choices else "N" if parameter.whole else "X"
        option = click.option(f"--{name.replace('_', '-')}", name, metavar=metavar, help=parameter.meaning)
        command = option(command)
    meaning = "Run as many whole cycles as build at most so many solutions."
    return click.option("--evaluations", metavar="N", help=meaning)(command)

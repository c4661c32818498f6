"""Flags that several commands share."""

from collections.abc import Callable
from typing import Any

import click

from engine.problems.kinds import PARAMETERS


def parameter_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """A flag for every parameter and part. Left out, it is None: the variant's published value."""
    for name, parameter in reversed(PARAMETERS.items()):
        metavar = f"[{'|'.join(parameter.choices)}]" if parameter.choices else "N" if parameter.whole else "X"
        option = click.option(f"--{name.replace('_', '-')}", name, metavar=metavar, help=parameter.meaning)
        command = option(command)
    return command

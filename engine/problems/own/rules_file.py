"""The file that `--rules` names. It is the only place, beside the calling program, that code ever comes from."""

import inspect
import os
import re
import runpy
import sys
import tokenize
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.colony.rules.rule import OwnRuleName
from engine.errors import InputError, RuleError
from engine.own_code.code import OwnCode, where_and_why
from engine.own_code.fixed import as_numbers, fixed_heuristic
from engine.own_code.offered import RulesFile
from engine.own_code.rules import OWN_DECISIONS, own_measures, own_rule
from engine.problems.own import instance as in_steps
from engine.problems.own.choices import instance as choices

_MODULE = "antlab_rules"  # the file's __name__, so that its `if __name__ == "__main__"` stays out of it

# The classes from which a user's problem derives, each with the function that checks it.
_BASES: dict[type, Callable[[Any, str], ProblemInstance]] = {
    in_steps.Problem: in_steps.instance_of,
    choices.Choices: choices.instance_of,
}


def read_rules(path: str | os.PathLike[str]) -> RulesFile:
    """Run the file, and collect what it offers. Raises InputError, with the user's own line, if that fails."""
    file = Path(path).absolute()
    try:
        with tokenize.open(file) as source:
            lines = source.readlines()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except (SyntaxError, UnicodeError):
        raise InputError(f"Cannot read {path}: save it as UTF-8.") from None
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))  # so that it can import its neighbours, as a script can
    try:
        names = runpy.run_path(str(file), run_name=_MODULE)
    except (Exception, SystemExit) as error:
        raise RuleError(f"Your rules failed{where_and_why(error, str(file), lines)}") from None

    public = {name: thing for name, thing in names.items() if not name.startswith("_")}
    problems = _problems(public)
    found = RulesFile(
        _rules(public),
        own_measures(names.get("measures", {})),
        {instance.name: instance for instance in problems.values()},
        file,
        {instance.name: python for python, instance in problems.items()},
    )
    if not (found.rules or found.measures or found.problems):
        raise InputError(
            f"{file.name} offers nothing. It needs a function whose name begins or ends with "
            f"{', '.join(OWN_DECISIONS)}, a dict named measures, or a subclass of Problem or Choices."
        )
    return found


def _rules(names: dict[str, Any]) -> dict[str, dict[str, OwnRuleName]]:
    rules: dict[str, dict[str, OwnRuleName]] = {}
    for name, thing in names.items():
        for decision in OWN_DECISIONS:
            if not re.search(rf"^{decision}(_|\d|$)|_{decision}$", name):
                continue
            if callable(thing) and not isinstance(thing, type):
                rules.setdefault(decision, {})[f"own:{name}"] = own_rule(decision, thing, name)
            elif decision == "heuristic" and isinstance(thing, np.ndarray) and (eta := as_numbers(thing)) is not None:
                rules.setdefault(decision, {})[f"own:{name}"] = fixed_heuristic(eta, name)
    return rules


def _problems(names: dict[str, Any]) -> dict[str, ProblemInstance]:
    """By the Python that gives each."""
    made = {name: thing for name, thing in names.items() if isinstance(thing, tuple(_BASES))}
    for name, thing in names.items():
        if _is_ready_problem(thing) and not any(type(problem) is thing for problem in made.values()):
            made[f"{name}()"] = OwnCode("problem", name, thing)()
    return {python: _instance_of(problem, python.removesuffix("()")) for python, problem in made.items()}


def _instance_of(problem: Any, name: str) -> ProblemInstance:
    base = next(base for base in _BASES if isinstance(problem, base))
    return _BASES[base](problem, name)


def _is_ready_problem(thing: Any) -> bool:
    """A subclass of Problem or Choices that needs no arguments, and is not just a base for others."""
    if not isinstance(thing, type) or not issubclass(thing, tuple(_BASES)) or thing in _BASES:
        return False
    parameters = inspect.signature(thing).parameters.values()
    optional = all(p.default is not p.empty or p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD) for p in parameters)
    return optional and (not thing.__subclasses__() or hasattr(thing, "n"))

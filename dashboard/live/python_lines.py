"""A race as the lines of Python that repeat it."""

from typing import Any

from dashboard.problems import depict
from dashboard.session.race import Race
from dashboard.setups.link import library_name
from dashboard.setups.setup import own_rules
from engine.colony.rules.rule import OwnRuleName
from engine.problems.configuration import unlike_the_paper
from engine.problems.kinds import kind_of

INSTANCE_FILE = "instance.csv"


def python_lines(race: Race) -> str:
    """They repeat the run so far, or make the whole run if it has not begun."""
    instance = race.instance
    words = kind_of(instance).words
    code = _opening(race)
    now = race.snapshot()
    for letter, recipe in now.recipes.items():
        cycles = len(now.results[letter]._rows) if letter in now.results else 0
        values = {"seed": recipe.seed} | unlike_the_paper(recipe.variant, instance, recipe.settings)
        if 0 < cycles < recipe.settings.cycles:
            values["cycles"] = cycles
        if recipe.changes:
            values["changes"] = recipe.changes
        result = letter.lower() if len(race.colonies) > 1 else "result"
        arguments = "".join(f", {name}={_in_python(given)}" for name, given in values.items())
        arguments += ", measures=own.measures" if _has_measures(race) else ""
        code += [f"{result} = solve(instance, {recipe.variant!r}{arguments})"]
        code += [f"print({result}.{words.best_value}, {result}.{words.best_picks})"]
    return "\n".join(code)


def _opening(race: Race) -> list[str]:
    """The imports, and the line that makes the instance."""
    instance = race.instance
    own_problem = depict(instance).is_code
    if own_problem:
        names = "solve"
        made = _from_the_file(race.rules_file.made_by.get(instance.name, f"{instance.name}()"))
    elif name := library_name(instance):
        names = "load_instance, solve"
        made = f"load_instance({name!r})"
    else:
        names = "read_instances, solve"
        made = f"read_instances({INSTANCE_FILE!r})[0]"
    imports = [f"from antlab import {names}"]
    if own_problem or _has_measures(race) or any(own_rules(recipe.settings) for recipe in race.colonies.values()):
        module = race.rules_file.path.stem if race.rules_file.path else "my_rules"
        plain = f"import {module} as own"
        imports += [plain if module.isidentifier() else f"own = __import__({module!r})"]
    return [*imports, "", f"instance = {made}"]


def _has_measures(race: Race) -> bool:
    return bool(race.measures and race.rules_file.measures)


def _in_python(value: Any) -> str:
    return _from_the_file(value.removeprefix("own:")) if isinstance(value, OwnRuleName) else repr(value)


def _from_the_file(python: str) -> str:
    """A name may come from somebody's saved run, so anything but a plain name stays text."""
    return f"own.{python}" if python.removesuffix("()").isidentifier() else f"getattr(own, {python!r})"

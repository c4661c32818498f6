"""`--rules FILE`, and `antlab new-rules`, which writes such a file to start from."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import click

from dashboard.problems import depict
from engine import InputError
from engine.colony.instance import ProblemInstance
from engine.own_code.offered import RulesFile, offer, offered
from engine.own_code.rules import OWN_DECISIONS
from engine.problems.own.rules_file import read_rules


def _offer(context: click.Context, _: click.Parameter, path: str | None) -> None:
    if path is not None:
        offer(read_rules(path))
        context.call_on_close(lambda: offer(RulesFile()))


rules_option = click.option(
    "--rules",
    metavar="FILE",
    expose_value=False,
    callback=_offer,
    help="A Python file with your own rules, measures and problems. `antlab new-rules` writes one.",
)


def own_problem(name: str) -> ProblemInstance | None:
    return offered().problems.get(name)


def with_own_rules(given: Mapping[str, Any], instances: list[Any], varied: Collection[str] = ()) -> dict[str, Any]:
    """The flags, with the file's measures and with each rule that is named exactly as its decision."""
    values = {**given, "measures": offered().measures}
    for decision in OWN_DECISIONS:
        rule = offered().rule(decision, decision)
        flag = f"--{decision.replace('_', '-')}"
        others = " or ".join(name.removeprefix("own:") for name in offered().rules.get(decision, {}))
        # An own problem brings its heuristic with it, so the file's is meant for ours.
        brought = decision == "heuristic" and any(depict(instance).is_code for instance in instances)
        if values.get(decision) is None and decision not in varied and others:
            # An array of that name may only be a table that the file's other code reads.
            is_array = rule and getattr(rule.rule, "table", None) is not None
            if rule and not brought and not is_array:
                values[decision] = rule
                click.echo(f"Your function {decision} takes the place of the variant's rule.", err=True)
            else:
                click.echo(f"Not used, unless you name it with {flag}: {others}.", err=True)
    return values


@click.command("new-rules")
@click.argument("file", default="my_rules.py", type=click.Path(dir_okay=False, path_type=Path))
def new_rules(file: Path) -> None:
    """Write FILE, by default my_rules.py, with examples of your own rules to change."""
    text = Path(__file__).with_name("starter_rules.txt").read_text("utf-8")
    try:
        with file.open("x", encoding="utf-8") as new:
            new.write(text)
    except FileExistsError:
        raise InputError(f"{file} is there already, and was left as it is. Name another file.") from None
    except OSError as error:
        raise InputError(f"Cannot write {file}: {error.strerror}.") from None
    click.echo(f"Wrote {file}. Try it with: antlab --rules {file}")

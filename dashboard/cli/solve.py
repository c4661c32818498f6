"""`antlab solve` and `antlab replay`."""

import json
import os
from pathlib import Path
from typing import Any

import click

from dashboard.cli.options import VARIANT_HELP, parameter_options
from dashboard.cli.reading import in_lines, read, reading_options
from dashboard.cli.rules import rules_option, with_own_rules
from dashboard.problems import depict
from dashboard.wording.choices import as_flags
from dashboard.wording.gaps import gap_in_words
from dashboard.wording.text import number
from engine import InputError, Result
from engine import solve as run
from engine.files.choices import FileChoices
from engine.files.understanding import Reading
from engine.limits import MAX_FILE_BYTES
from engine.problems.configuration import configure
from engine.problems.kinds import default_variant, kind_of
from engine.runs import saved

_json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")


@click.command()
@click.argument("sources", metavar="INSTANCE", nargs=-1, required=True)
@click.option("--index", type=int, help="Which problem of a file that holds several, from 0.")
@reading_options
@click.option("--variant", help=VARIANT_HELP)
@click.option("--seed", metavar="N", help="The same seed gives the same run. Left out, one is drawn and printed.")
@click.option("--time-limit", metavar="SECONDS", help="End after this long. Without --cycles, use all of it.")
@click.option("--target", metavar="VALUE", help="End on reaching this profit or length.")
@click.option("--save", type=click.Path(dir_okay=False, writable=True, path_type=Path), help="Save the run as JSON.")
@_json_option
@rules_option
@parameter_options
def solve(
    sources: tuple[str, ...],
    index: int | None,
    choices: FileChoices,
    variant: str | None,
    save: Path | None,
    as_json: bool,
    **given: Any,
) -> None:
    """Solve INSTANCE: a file, a sample, a benchmark such as 5.100.00, or a problem from --rules.

    A problem may also come in a file for each list, such as kit_p.txt kit_w.txt kit_c.txt.
    """
    (reading,) = read(sources if sources[1:] else sources[0], choices, index or 0)
    instance = reading.instance
    variant = default_variant(instance) if variant is None else variant
    given = with_own_rules(given, [instance])
    if save and not os.access(save.parent, os.W_OK):
        raise InputError(f"Cannot save to {save}: its folder does not exist or cannot be written.")
    result = run(instance, variant, **given)
    _print(reading, [(variant, result)], as_json)
    if save:
        values = {name: value for name, value in given.items() if name not in ("seed", "time_limit", "target")}
        if given["time_limit"] is not None:
            values["cycles"] = len(result.history)
        recipe = saved.Recipe(variant, configure(variant, instance, values), result.seed)
        _write(save, saved.dumps(saved.SavedRun(instance, [(recipe, result)])))


@click.command()
@click.argument("file", metavar="RUN.json", type=click.File("rb"))
@_json_option
@rules_option
def replay(file: Any, as_json: bool) -> None:
    """Run a saved run again, with its mid-run changes."""
    stored = saved.loads(file.read(MAX_FILE_BYTES + 1))
    results = []
    for recipe, result in stored.colonies:
        again = saved.replay(stored.instance, recipe, len(result.history))
        results.append((recipe.variant, again))
        if note := saved.disagreement(result, again):
            click.echo(note, err=True)
    _print(Reading(stored.instance), results, as_json)


def _write(path: Path, text: str) -> None:
    """By way of a second file, so that a full disk does not cost the run that was there."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        partial.write_text(text, "utf-8", "backslashreplace")
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InputError(f"Cannot save to {path}: {error.strerror}.") from None


def _print(reading: Reading, results: list[tuple[str, Result]], as_json: bool) -> None:
    instance = reading.instance
    words = kind_of(instance).words
    if as_json:
        colonies: list[dict[str, Any]] = [
            {
                "variant": variant,
                "seed": result.seed,
                "cycles": len(result.history),
                **result._best_as_json,
                "best_cycle": result.best_cycle,
            }
            for variant, result in results
        ]
        values = [result.best_value for _, result in results]
        best = colonies[values.index(min(values) if instance.minimize else max(values))]
        about = {"instance": instance.name, "best_known": instance.best_known}
        if reading.facts:
            about |= {"reading": list(map(as_flags, reading.facts)), "doubts": list(map(as_flags, reading.doubts))}
        click.echo(json.dumps(about | best | ({"colonies": colonies} if colonies[1:] else {})))
        return
    click.echo("\n".join(in_lines(reading)))
    depiction = depict(instance)
    for variant, result in results:
        picks = depiction.listed(result.best_picks)
        click.echo(f"{variant}, seed {result.seed}, {len(result.history):,} cycles in {result.seconds:.3g} s")
        if not depiction.is_solution(result.best_value):
            click.echo(f"  no {words.solution} was found: every ant came to a dead end")
            continue
        click.echo(f"  best {words.value} {number(result.best_value)} in cycle {result.best_cycle:,}")
        if gap := gap_in_words(result.best_value, instance):
            click.echo(f"  {gap}")
        click.echo(f"  {words.components}: {', '.join(picks) or 'none fits'}")

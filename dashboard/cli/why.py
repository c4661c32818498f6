"""`antlab why`."""

from pathlib import Path
from typing import Any

import click

from dashboard.cli.batches import print_rows, run_with_progress, worker_options
from dashboard.cli.options import parameter_options
from dashboard.cli.reading import read_and_tell, reading_options
from dashboard.cli.rules import rules_option, with_own_rules
from engine import InputError
from engine.files.choices import FileChoices


@click.command()
@click.argument("source", metavar="INSTANCE")
@click.argument("first")
@click.argument("second")
@click.option("--index", type=int, help="Which problem of the file, from 0.")
@reading_options
@click.option("--runs", metavar="R", default="20", show_default=True, help="How many seeds each setting is run with.")
@click.option("--seed", metavar="N", default="1", show_default=True, help="The first of those seeds.")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="Keep the runs in this study file. The same command resumes from it.",
)
@click.option("--time-limit", metavar="SECONDS", help="End each run after this much processor time.")
@rules_option
@worker_options
@parameter_options
def why(
    source: str,
    first: str,
    second: str,
    index: int | None,
    choices: FileChoices,
    runs: int,
    seed: int,
    out: Path | None,
    workers: int | None,
    scheduler: str | None,
    **shared: Any,
) -> None:
    """Say why one of two settings beats the other, by giving the loser one of the winner's differences at a time.

    FIRST and SECOND are each a variant, with any values of its own after commas: dmmas, or mmas,alpha=2,rho=0.1.
    Flags such as --evaluations hold for both.
    """
    from dashboard.wording import lead_table
    from engine.studies.execute import choose_workers
    from engine.studies.two_settings import find_out, plan_of_two

    instances = read_and_tell([source], choices, index)
    if len(instances) > 1:
        raise InputError(f"{source} holds {len(instances):,} problems. Choose one with --index.")
    settings = [_setting(first), _setting(second)]
    # A rule of the file that one setting names is what is being compared, so the other setting does not get it.
    shared = with_own_rules(shared, instances, varied={*settings[0], *settings[1]})
    plan = plan_of_two(instances[0], settings[0], settings[1], shared, runs, seed)
    chosen = choose_workers(workers, scheduler)
    found = find_out(plan, out, lambda store: run_with_progress(store, chosen, tell_of_file=False))
    print_rows(lead_table.title(found), lead_table.table_rows(found))
    click.echo(f"\n{lead_table.KEY}\n")
    click.echo("\n".join([found.answer, *found.remarks]))


def _setting(text: str) -> dict[str, str]:
    """From "mmas,alpha=2", or from "alpha=2" for the default variant."""
    setting = {}
    for place, part in enumerate(text.split(",")):
        name, equals, value = part.partition("=")
        if equals:
            setting[name.strip().replace("-", "_")] = value.strip()
        elif place == 0:
            setting["variant"] = name.strip()
        else:
            raise InputError(f"A setting is a variant and its values, such as mmas,alpha=2, and not {text!r}.")
    return setting

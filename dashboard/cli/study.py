"""`antlab study`."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dashboard.cli.batches import print_rows, run_with_progress, worker_options
from dashboard.cli.options import VARIANT_HELP, parameter_options
from dashboard.cli.reading import read_and_tell, reading_options
from dashboard.cli.rules import rules_option, with_own_rules
from engine import InputError
from engine.files.choices import FileChoices

if TYPE_CHECKING:
    from engine.studies.store import Store

_FILE = click.Path(dir_okay=False, writable=True, path_type=Path)


@click.command()
@click.argument("sources", metavar="INSTANCE...", nargs=-1, required=True)
@click.option("--index", type=int, help="Only this problem of each file, from 0. The default is all of them.")
@reading_options
@click.option("--variant", "variants", multiple=True, help=f"{VARIANT_HELP} Repeat it to compare.")
@click.option("--vary", metavar="NAME=X,...", multiple=True, help="Try each of these values, as in alpha=0,1,2.")
@click.option(
    "--switch-off", is_flag=True, help="Also run without each part in turn, for 1 s a run unless you give a budget."
)
@click.option("--runs", metavar="R", required=True, help="How many seeds each setting is run with.")
@click.option("--seed", metavar="N", default="1", show_default=True, help="The first of those seeds.")
@click.option("--out", type=_FILE, required=True, help="The study's file. The same command resumes from it.")
@click.option("--csv", "tidy", type=_FILE, help="Also write a CSV with a row for each run.")
@click.option("--ioh", type=_FILE, help="Also write the CSV that IOHanalyzer reads.")
@click.option("--time-limit", metavar="SECONDS", help="End each run after this much processor time.")
@rules_option
@worker_options
@parameter_options
def study(
    sources: tuple[str, ...],
    index: int | None,
    choices: FileChoices,
    variants: tuple[str, ...],
    vary: tuple[str, ...],
    switch_off: bool,
    runs: int,
    seed: int,
    out: Path,
    tidy: Path | None,
    ioh: Path | None,
    workers: int | None,
    scheduler: str | None,
    **fixed: Any,
) -> None:
    """Run instances x variants x parameter values over many seeds, and print the papers' table."""
    from engine.studies.execute import choose_workers
    from engine.studies.exports import ioh_rows, tidy_rows
    from engine.studies.parts import parts_grid
    from engine.studies.plan import grid, make_plan
    from engine.studies.store import Store

    instances = read_and_tell(sources, choices, index)
    axes = _axes(vary)
    combine = parts_grid if switch_off else grid
    plan = make_plan(combine(instances, variants or [None], axes, with_own_rules(fixed, instances, axes)), runs, seed)
    chosen = choose_workers(workers, scheduler)
    _check_targets([path for path in (out, tidy, ioh) if path], sources)
    with Store(out, plan) as store:
        try:
            run_with_progress(store, chosen)
        except KeyboardInterrupt:
            click.echo(f"{store.count():,} runs are saved. The same command resumes.", err=True)
            raise
        for path, rows in ((tidy, tidy_rows), (ioh, ioh_rows)):
            if path:
                _export(path, rows(store))
        (_print_parts if switch_off else _print)(store)


def _axes(vary: Iterable[str]) -> dict[str, list[str]]:
    axes: dict[str, list[str]] = {}
    for text in vary:
        name, equals, values = text.partition("=")
        if not equals:
            raise InputError(f"--vary takes a parameter and its values, such as alpha=0,1,2, not {text!r}.")
        axes.setdefault(name.strip().replace("-", "_"), []).extend(value.strip() for value in values.split(","))
    return axes


def _check_targets(paths: list[Path], sources: Iterable[str]) -> None:
    """Before the runs, so that a slip costs no time and no file."""
    taken = {Path(source).resolve() for source in sources if os.access(source, os.F_OK)}
    for path in paths:
        if path.resolve() in taken:
            raise InputError(f"{path} is named twice, so one use would overwrite the other.")
        if not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
            raise InputError(f"Cannot write {path}: its folder does not exist or cannot be written.")
        if path.exists() and not path.is_file():
            raise InputError(f"Cannot write {path}: it is not a plain file.")
        taken.add(path.resolve())


def _export(path: Path, rows: Iterable[list[Any]]) -> None:
    """By way of a second file, so that a full disk leaves no half of a table."""
    from engine.studies.exports import write_csv

    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with partial.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            write_csv(rows, file)
        partial.replace(path)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. The runs are safe in the study's file.") from None
    finally:
        partial.unlink(missing_ok=True)


def _print(store: "Store") -> None:
    from dashboard.wording.study_table import KEY, table_rows, title
    from engine.studies.statistics import summarise

    for instance in store.plan.instances:
        summaries = summarise(store, instance)
        print_rows(title(summaries), table_rows(summaries))
    if len(store.plan.cases) > len(store.plan.instances):
        click.echo(f"\n{KEY}")


def _print_parts(store: "Store") -> None:
    from dashboard.wording.parts_table import KEY, table_rows, title
    from engine.studies.parts import effects

    for whole, found in effects(store).items():
        print_rows(title(whole, found), table_rows(found))
    click.echo(f"\n{KEY}")

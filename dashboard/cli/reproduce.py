"""`antlab reproduce`."""

import math
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dashboard.cli.batches import print_table, run_with_progress, worker_options

if TYPE_CHECKING:
    from engine.studies.reproduction.comparison import Comparison

_COLUMNS = ("published", "ours", "difference", "error", "in errors", "in %")
_KEY = (
    "'error' is the standard error of the difference: a difference within 2 errors may well be chance.\n"
    "A best has one only if our runs are as many as the paper's."
)


@click.command()
@click.argument("table", required=False)
@click.option("--runs", metavar="R", help="Runs on each instance. The default is the paper's.")
@click.option("--only", metavar="ROW", multiple=True, help="Only these rows of the table, such as '5.100.0*'.")
@click.option("--cycles", metavar="N", help="Cycles of each run, in place of the table's.")
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Keep the runs here, to resume or reopen.")
@worker_options
def reproduce(
    table: str | None,
    runs: int | None,
    only: tuple[str, ...],
    cycles: int | None,
    out: Path | None,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Rerun a TABLE of the papers and print ours beside it. Without one, list them."""
    from engine.studies.execute import choose_workers
    from engine.studies.reproduction.comparison import compare
    from engine.studies.reproduction.experiments import EXPERIMENTS, design
    from engine.studies.store import Store

    if table is None:
        rows = ((name, experiment.about) for name, experiment in EXPERIMENTS.items())
        print_table("The papers' tables. Rerun one with: antlab reproduce TABLE", ("TABLE", "Experiment"), rows, (0, 1))
        return
    (plan, entries) = design(table, runs, only, cycles)
    chosen = choose_workers(workers, scheduler)
    experiment = EXPERIMENTS[table]
    with tempfile.TemporaryDirectory(prefix="antlab-") as folder, Store(out or Path(folder, "runs.db"), plan) as store:
        run_with_progress(store, chosen)
        compared = [row for entry, pools in entries for row in compare(store, entry, pools)]
    number = f", table {table.split('-')[-1]}" if "-" in table else ""
    click.echo(f"{experiment.source}{number}: {experiment.about}.")
    if experiment.note:
        click.echo(experiment.note)
    click.echo(f"{plan.size:,} runs in all" + (f", of {cycles} cycles each by your choice." if cycles else "."))
    _print(compared, plan.cases[0].settings.kind.words.value, independent=not experiment.generated)


def _print(compared: "list[Comparison]", value: str, independent: bool) -> None:
    from engine.published.results import STATISTICS
    from engine.studies.reproduction.comparison import overall

    names = {statistic: name.format(value=value) for statistic, name in STATISTICS.items()}
    columns: dict[tuple[str, str], list[Comparison]] = {}
    for row in compared:
        columns.setdefault((row.statistic, row.setting), []).append(row)
    for (statistic, setting), rows in columns.items():
        print_table(f"{setting}: {names[statistic]}", ("row", *_COLUMNS), ([r.subject, *_cells(r)] for r in rows))
    means = [overall(rows, independent) for rows in columns.values()]
    lines = ([row.setting, names[row.statistic], row.subject, *_cells(row)] for row in means)
    print_table("Summary", ("setting", "figure", "rows", *_COLUMNS), lines, (0, 1, 2))
    click.echo(f"\n{_KEY}")


def _cells(row: "Comparison") -> list[str]:
    digits = 2 if row.published < 10 else 1
    return [
        f"{row.published:,.{digits}f}",
        f"{row.ours:,.{digits}f}",
        f"{row.difference:+z,.{digits}f}",
        "–" if math.isnan(row.error) else f"{row.error:,.{digits}f}",
        f"{row.difference / row.error:+z.1f}" if row.error > 1e-6 else "–",
        f"{100 * row.difference / row.published:+z.3f}",
    ]

"""What `antlab study` and `antlab reproduce` share: where the runs go, a progress bar, and tables."""

import logging
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

from dashboard.cli.console import printable

if TYPE_CHECKING:
    from engine.studies.execute import Workers
    from engine.studies.store import Store


def worker_options(command: Callable[..., Any]) -> Callable[..., Any]:
    workers = click.option("--workers", metavar="N", help="Processes on this machine. The default is one a core.")
    scheduler = click.option("--scheduler", metavar="ADDRESS", help="Send the runs to this Dask scheduler instead.")
    return workers(scheduler(command))


def run_with_progress(store: "Store", workers: "Workers", tell_of_file: bool = True) -> None:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    from engine.studies.execute import execute

    logging.getLogger("distributed.client").disabled = True  # a lost scheduler gets our message, not its traceback
    done = store.count()
    total = store.plan.size
    if store.added and tell_of_file:
        click.echo(f"This plan extends the study in {store.name} by {store.added:,} runs.", err=True)
    if done and tell_of_file:
        click.echo(f"{done:,} of {total:,} runs are in {store.name} already.", err=True)
    if done == total:
        return
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(elapsed_when_finished=True))
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=4) as progress:
        bar = progress.add_task("Runs", total=total, completed=done)

        def on_saved(count: int) -> None:
            about = f"Runs, {workers.size} at a time" if workers.size else "Waiting for a worker"
            progress.update(bar, advance=count, description=about)

        execute(store, workers, on_saved)


def print_rows(title: str, rows: Sequence[dict[str, str]]) -> None:
    """A table of settings and their verdicts, whose rows hold their cells by heading."""
    left = [k for k, name in enumerate(rows[0]) if name in ("setting", "verdict")]
    print_table(title, list(rows[0]), (list(row.values()) for row in rows), left)


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> None:
    """Columns are numbers, set to the right, but for those in `left`. Nothing is read as markup, or cut short."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for k, name in enumerate(header):
        table.add_column(printable(name), justify="left" if k in left else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    console = Console(markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 1000
    console.print(f"\n{title}", style="bold")
    console.print(table)

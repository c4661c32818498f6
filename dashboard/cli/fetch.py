"""antlab fetch"""

import click
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TaskID


@click.command()
@click.option("--address", "--url", metavar="URL", help="A web folder that holds the files.  [default: OR-Library's]")
@click.option(
    "--timeout",
    type=click.FloatRange(0.01, 3600),
    default=20,
    show_default=True,
    help="Seconds to wait for an answer.",
)
def fetch(address: str | None, timeout: float) -> None:
    """Download OR-Library's benchmark files, so that 5.100.00 or weing7 can be used by name.

    ANTLAB_LIBRARY sets the folder, and ANTLAB_ORLIB_URL the default address.
    """
    from engine.library import benchmark_names, library_folder
    from engine.library import fetch as downloads

    bars: dict[str, TaskID] = {}
    with Progress("{task.description}", BarColumn(), DownloadColumn(), console=Console(stderr=True)) as progress:

        def show(file: str, done: int, size: int | None) -> None:
            if file not in bars:
                bars[file] = progress.add_task(file, total=size)
            progress.update(bars[file], completed=done)

        fetched = downloads.fetch(address, timeout=timeout, on_progress=show)
    news = f"Downloaded {len(fetched)} of {len(downloads.library_files())} files." if fetched else "Up to date."
    click.echo(f"{news} {len(benchmark_names())} problems are in {library_folder()}.")

"""`antlab export`."""

from pathlib import Path
from typing import Any

import click

from dashboard.cli.rules import rules_option
from engine import InputError
from engine.limits import MAX_FILE_BYTES
from engine.runs import saved


@click.command()
@click.argument("file", metavar="RUN.json", type=click.File("rb"))
@click.option("--out", type=click.Path(path_type=Path), help="The file to write. By default race.html.")
@rules_option
def export(file: Any, out: Path | None) -> None:
    """Write a saved run as one HTML file that plays it, with no server and no network."""
    _export_run(file, out or Path("race.html"))


def _export_run(file: Any, out: Path) -> None:
    from dashboard.export.animation import animation_of_saved_run

    if out.is_dir():
        raise InputError(f"{out} is a folder. Name a file, such as {out / 'race.html'}.")
    if not out.parent.is_dir():
        raise InputError(f"Cannot write {out}: its folder does not exist.")
    if out.exists() and Path(file.name).exists() and out.samefile(file.name):
        raise InputError(f"{out} is the saved run itself. Name another file, such as race.html.")
    run = saved.loads(file.read(MAX_FILE_BYTES + 1))
    animation_of_saved_run(run).write_html(out)
    click.echo(f"Wrote {out} ({out.stat().st_size / 1e6:.1f} MB). Open it in a browser.")

"""`antlab export`."""

from pathlib import Path
from typing import Any

import click

from dashboard.cli.batches import run_with_progress
from dashboard.cli.rules import rules_option
from engine import InputError
from engine.limits import MAX_FILE_BYTES
from engine.runs import saved


@click.command()
@click.argument("file", metavar="[RUN.json]", type=click.File("rb"), required=False)
@click.option("--lessons", is_flag=True, help="Write all lessons, the bridge and a trade-off map as a static site.")
@click.option(
    "--out", type=click.Path(path_type=Path), help="The file or folder to write. By default race.html, or site."
)
@rules_option
def export(file: Any, lessons: bool, out: Path | None) -> None:
    """Write a saved run, or all the lessons, as HTML that plays with no server and no network."""
    if bool(file) == lessons:
        raise InputError("Give either a saved run, as in `antlab export run.json`, or --lessons.")
    if lessons:
        _export_lessons(out or Path("site"))
    else:
        _export_run(file, out or Path("race.html"))


def _export_lessons(out: Path) -> None:
    from dashboard.export.site import Site
    from dashboard.lessons import lessons
    from engine.studies.pool import Pool

    found, faults = lessons()
    if faults:
        raise InputError(f"Nothing was written, since a lesson could not be read. {' '.join(faults)}")
    site = Site(
        list(found.values()),
        run_study=lambda store: run_with_progress(store, Pool(None), tell_of_file=False),
        tell=lambda title: click.echo(title, err=True),
    )
    files = site.write(out)
    megabytes = sum(file.stat().st_size for file in files) / 1e6
    click.echo(f"Wrote {len(found)} lessons ({megabytes:.0f} MB). Open {files[-1]}, or copy {out} to any web host.")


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

"""The `antlab` command."""

from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from dashboard.cli.console import print_in_any_encoding
from dashboard.cli.export import export
from dashboard.cli.fetch import fetch
from dashboard.cli.reproduce import reproduce
from dashboard.cli.rules import new_rules
from dashboard.cli.solve import replay, solve
from dashboard.cli.study import study
from dashboard.cli.why import why
from dashboard.server.start import USUAL_PORT, serve
from dashboard.session.rules_watch import latest_reading, watching
from engine import InputError


class _Refusal(click.ClickException):
    exit_code = 2


class _Antlab(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        print_in_any_encoding()
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _Refusal(str(error)) from None


@click.group(
    cls=_Antlab,
    commands=[solve, replay, export, study, why, reproduce, fetch, new_rules],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.option(
    "--port", type=click.IntRange(1, 65535), metavar="N", help=f"By default the first free from {USUAL_PORT}."
)
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 opens the dashboard to a class.")
@click.option("--class", "in_class", is_flag=True, help="Class mode on 127.0.0.1 too, as behind a proxy.")
@click.option("--prefix", default="", metavar="PATH", help="Serve under this path, as a proxy passes it on.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option(
    "--rules",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Offer this Python file's rules, measures and problems on the page. `antlab new-rules` writes one.",
)
@click.version_option(package_name="antlab")
@click.pass_context
def main(
    context: click.Context,
    port: int | None,
    host: str,
    in_class: bool,
    prefix: str,
    no_browser: bool,
    rules: Path | None,
) -> None:
    """Watch ant colonies pack knapsacks and find short tours. With no command, open the dashboard."""
    if command := context.invoked_subcommand:
        if rules:
            raise InputError(f"Before a command, --rules has no effect. Write it after: antlab {command} ... --rules.")
        return
    with watching(rules) if rules else nullcontext():
        if (reading := latest_reading()) and reading.error:
            click.echo(f"{reading.error}\nCorrect the file and save it, and the page takes it up.", err=True)
        serve(host, port, prefix, in_class, browser=not no_browser)

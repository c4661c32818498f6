"""python -m benchmarks.parts [VARIANT]...: what each part of our strongest variants is worth, at equal time.

Knapsacks are every sixth instance of the 250- and 500-item classes, with one run each. Tours get three runs each.
"""

from pathlib import Path

import click

from antlab import read_instances, study, summary
from benchmarks.classes import CLASS_SIZE, member
from benchmarks.tours import HARD

CLASSES = [f"{resources}.{items}" for items in (250, 500) for resources in (5, 10, 30)]
VARIANTS = ("core-ants", "core-mmas", "dmmas-ls", "mmas-ls")


@click.command(help=__doc__)
@click.argument("variants", nargs=-1, type=click.Choice(VARIANTS))
@click.option("--seconds", default=2.0, help="CPU time for each run.")
@click.option("--tsplib", type=click.Path(exists=True, path_type=Path), help="TSPLIB's folder, which mmas-ls needs.")
@click.option("--workers", type=int)
def main(variants: tuple[str, ...], seconds: float, tsplib: Path | None, workers: int | None) -> None:
    for variant in variants or VARIANTS:
        if variant != "mmas-ls":
            instances, runs = [member(name, index) for name in CLASSES for index in range(0, CLASS_SIZE, 6)], 1
        elif tsplib:
            instances, runs = [read_instances(tsplib / f"{name}.tsp")[0] for name in HARD], 3
        else:
            print("mmas-ls was not measured: it needs --tsplib.")
            continue
        done = study(instances, variant, runs=runs, switch_off=True, time_limit=seconds, workers=workers)
        print(summary(done, by_part=True).to_string(index=False, float_format="{:.4f}".format), flush=True)


if __name__ == "__main__":
    main()

"""Remake the samples and their catalogue: python -m sample_instances"""

import json
from pathlib import Path

import click

from engine import Instance, solve
from engine.files.writing import to_csv, to_orlib
from engine.problems.knapsack.exact_solver import ExactResult, measure
from engine.problems.knapsack.instance import replace
from sample_instances.recipes import SAMPLES


@click.command()
@click.option("--seconds", default=45.0, show_default=True, help="HiGHS's time for each sample.")
@click.option("--cycles", default=3000, show_default=True, help="Cycles of core-mmas where HiGHS proves nothing.")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), default=Path(__file__).parent)
def remake(seconds: float, cycles: int, out: Path) -> None:
    """Write each sample, and a catalogue with its best knapsack and its bound."""
    out.mkdir(parents=True, exist_ok=True)
    entries = []
    for name, (instance, blurb) in SAMPLES.items():
        best, finder = _best(instance, seconds, cycles)
        named = instance.item_names[0] != "item 0"
        file = f"{name}.csv" if named else f"{name}.txt"
        (out / file).write_bytes(to_csv(instance) if named else to_orlib(replace(instance, best_known=best.profit)))
        known = {"best_known": best.profit, "proven": best.proven, "bound": best.bound, "found_by": finder}
        entry = {"file": file, "blurb": blurb, **known, "best_items": best.items}
        entries.append(f"{json.dumps(name)}: {json.dumps(entry)}")
        click.echo(f"{name}: {best.profit:g} by {finder}, " + ("proven" if best.proven else f"bound {best.bound:g}"))
    (out / "catalogue.json").write_text("{\n" + ",\n".join(entries) + "\n}\n", "utf-8")


def _best(instance: Instance, seconds: float, cycles: int) -> tuple[ExactResult, str]:
    highs = measure(instance, seconds)
    if not highs.proven:
        ants = solve(instance, "core-mmas", seed=1, cycles=cycles)
        if ants.best_profit > highs.profit:
            return ExactResult(float(ants.best_profit), tuple(map(int, ants.best_items)), highs.bound), "core-mmas"
    return highs, "HiGHS"


if __name__ == "__main__":
    remake()

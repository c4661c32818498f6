"""Remake the samples and their catalogue: python -m sample_instances [NAME...]"""

import json
from pathlib import Path
from typing import Any

import click

from engine import Instance, solve
from engine.files.knapsack.writing import to_orlib
from engine.files.writing import to_csv
from engine.problems.knapsack.exact_solver import ExactResult, measure
from engine.problems.tour import exact_solver
from engine.problems.tour.cities import Cities
from sample_instances.recipes import SAMPLES, TOUR_SAMPLES


@click.command()
@click.argument("names", nargs=-1)
@click.option("--seconds", default=45.0, show_default=True, help="HiGHS's time for each sample.")
@click.option("--cycles", default=20_000, show_default=True, help="Cycles of core-ants where HiGHS proves nothing.")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), default=Path(__file__).parent)
def remake(names: tuple[str, ...], seconds: float, cycles: int, out: Path) -> None:
    """Write the samples NAMES, or all, and a catalogue with each one's best solution and its bound."""
    samples = SAMPLES | TOUR_SAMPLES
    if unknown := set(names) - samples.keys():
        raise click.UsageError(f"There is no sample {min(unknown)!r}.")
    out.mkdir(parents=True, exist_ok=True)
    catalogue = out / "catalogue.json"
    entries = json.loads(catalogue.read_text("utf-8")) if catalogue.exists() else {}
    for name in names or samples:
        instance, blurb = samples[name]
        suffix, data, known = (
            _tour(instance, seconds) if isinstance(instance, Cities) else _knapsack(instance, seconds, cycles)
        )
        (out / f"{name}.{suffix}").write_bytes(data)
        entries[name] = {"file": f"{name}.{suffix}", "blurb": blurb, **known}
        proof = "proven" if known["proven"] else f"bound {known['bound']:g}"
        click.echo(f"{name}: {known['best_known']:g} by {known['found_by']}, {proof}")
    lines = [f"{json.dumps(name)}: {json.dumps(entries[name])}" for name in samples if name in entries]
    catalogue.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def _tour(cities: Cities, seconds: float) -> tuple[str, bytes, dict[str, Any]]:
    best = exact_solver.measure(cities, seconds)
    known = {"best_known": best.length, "proven": best.proven, "bound": best.bound, "found_by": "HiGHS"}
    return "csv", to_csv(cities), {"problem": "tour", **known, "best_tour": best.tour}


def _knapsack(instance: Instance, seconds: float, cycles: int) -> tuple[str, bytes, dict[str, Any]]:
    best, finder = _best(instance, seconds, cycles)
    known = {"best_known": best.profit, "proven": best.proven, "bound": best.bound, "found_by": finder}
    if instance.item_names[0] != "item 0":
        return "csv", to_csv(instance), known | {"best_items": best.items}
    return "txt", to_orlib(instance.replace(best_known=best.profit)), known | {"best_items": best.items}


def _best(instance: Instance, seconds: float, cycles: int) -> tuple[ExactResult, str]:
    highs = measure(instance, seconds)
    if not highs.proven:
        ants = solve(instance, "core-ants", seed=1, cycles=cycles)
        if ants.best_profit > highs.profit:
            return ExactResult(float(ants.best_profit), tuple(map(int, ants.best_items)), highs.bound), "core-ants"
    return highs, "HiGHS"


if __name__ == "__main__":
    remake()

"""Remake the samples and their catalogue: python -m sample_instances"""

import json
from pathlib import Path

import click

from engine.formats.writing import to_orlib
from engine.instance import replace
from engine.yardstick import measure
from sample_instances.recipes import SAMPLES


@click.command()
@click.option("--seconds", default=60.0, show_default=True, help="HiGHS's time for each sample.")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), default=Path(__file__).parent)
def remake(seconds: float, out: Path) -> None:
    """Write each sample, and a catalogue with its best knapsack and bound."""
    out.mkdir(parents=True, exist_ok=True)
    entries = []
    for name, (instance, blurb) in SAMPLES.items():
        best = measure(instance, seconds if name != "cb-5x100" else 60)
        file = f"{name}.txt"
        (out / file).write_bytes(to_orlib(replace(instance, best_known=best.profit)))
        entry = {
            "file": file,
            "blurb": blurb,
            "best_known": best.profit,
            "proven": best.proven,
            "bound": best.bound,
            "best_items": best.items,
        }
        if instance.n < 20:
            entry |= {"item_names": instance.item_names, "resource_names": instance.resource_names}
        entries.append(f"{json.dumps(name)}: {json.dumps(entry)}")
        click.echo(f"{name}: {best.profit:g}, " + ("proven" if best.proven else f"bound {best.bound:g}"))
    (out / "catalogue.json").write_text("{\n" + ",\n".join(entries) + "\n}\n", "utf-8")


if __name__ == "__main__":
    remake()

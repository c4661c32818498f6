"""OR-Library's problems, known by their numbers, with the best profits published for them.

The problems are by Chu and Beasley (mknapcb1 to 9), Petersen (mknap1), and Senju and Toyoda, Weingartner and
Ness, Shih, and Fréville and Plateau (mknap2). The table holds a hash of each and none of its numbers.
"""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from engine.colony.instance import ProblemInstance, SameInstance


@dataclass(frozen=True)
class Benchmark:
    name: str
    file: str
    fingerprint: str
    best_known: float
    proven: bool
    source: str  # whom the best known profit is credited to


@cache
def benchmarks() -> dict[str, Benchmark]:
    """Every benchmark by name, in the order of its file."""
    _, *rows = csv.reader((files(__package__) / "benchmarks.csv").read_text("utf-8").splitlines())
    return {
        name: Benchmark(name, file, fingerprint, float(best), proven == "true", source)
        for name, file, fingerprint, best, proven, source in rows
    }


@cache
def _names() -> dict[str, str]:
    return {benchmark.fingerprint: name for name, benchmark in benchmarks().items()}


def benchmark_name(instance: ProblemInstance) -> str | None:
    """The benchmark that has exactly these numbers, whatever the instance is called."""
    return _names().get(instance.fingerprint)


def recognised(instance: SameInstance) -> SameInstance:
    """The instance, with a benchmark's name and best known profit if it is one."""
    name = benchmark_name(instance)
    if name is None:
        return instance
    benchmark = benchmarks()[name]
    return instance.replace(name=name, best_known=benchmark.best_known, proven=benchmark.proven)

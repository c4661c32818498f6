"""What one visitor may ask of this server: all of it on their own machine, a share of it in a class."""

import os
from dataclasses import dataclass

from dashboard.problems import depict
from engine import InputError, limits
from engine.colony.instance import ProblemInstance
from engine.colony.settings import Settings

CLASS_VARIABLE = "ANTLAB_CLASS"


@dataclass(frozen=True)
class Caps:
    in_class: bool = False
    visitors: int = 1_000
    closed_tabs: int = 10  # how many of them may be away, with their work kept
    away_seconds: int = 24 * 3600  # and for how long
    studies: int = 50  # that one visitor keeps, as files
    upload_megabytes: int = limits.MAX_FILE_BYTES // 10**6
    own_instances: int = 300
    items: int = limits.MAX_ITEMS
    pair_items: int = limits.MAX_PAIR_ITEMS
    cities: int = limits.MAX_CITIES
    choices: int = 50_000  # things x options. Each is a dot in the picture
    resources: int = limits.MAX_RESOURCES
    ants: int = limits.MAX_ANTS
    cycles: int = 1_000_000
    solutions: int = 10**10  # ants x cycles, which sizes the set behind the re-sampling ratio
    checkpoint_bytes: int = 32 * 2**20  # for each colony
    frames_per_second: int = 25

    def check_instance(self, instance: ProblemInstance) -> None:
        for size, cap, word in depict(instance).capped_sizes():
            self._check(size, getattr(self, cap), word)

    def check(self, instance: ProblemInstance, settings: Settings) -> None:
        self.check_instance(instance)
        if settings.rules.trails.dimensions == 2:
            self._check(instance.n, self.pair_items, f"{settings.kind.words.components} for trails on pairs or paths")
        self._check(settings.ants, self.ants, "ants")
        self._check(settings.cycles, self.cycles, "cycles")
        self._check(settings.ants * settings.cycles, self.solutions, "solutions (ants x cycles)")

    def _check(self, count: int, cap: int, what: str) -> None:
        if count > cap:
            where = "This class server allows each visitor" if self.in_class else "The page allows"
            raise InputError(f"{where} {cap:,} {what}, and this asks for {count:,}.")


_CLASS = Caps(
    in_class=True, visitors=80, upload_megabytes=5, own_instances=100, items=1_000, pair_items=500, cities=500,
    resources=50, ants=500, cycles=10_000, solutions=500_000, checkpoint_bytes=4 * 2**20, frames_per_second=7,
    choices=5_000, closed_tabs=80, away_seconds=30 * 60, studies=10,
)  # fmt: skip


def caps() -> Caps:
    return _CLASS if os.environ.get(CLASS_VARIABLE) == "1" else Caps()


def grace_seconds() -> float:
    """How long a visitor's work outlives their connection."""
    return float(os.environ.get("ANTLAB_GRACE_SECONDS", caps().away_seconds))

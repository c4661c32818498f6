"""Plans that the page starts with one click: the papers' figures, and the live view over many seeds."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dashboard.setups.setup import Setup
from engine import InputError, library
from engine.colony.parameters import MAX_SEED
from engine.studies.parts import with_each_part_off
from engine.studies.plan import Case, Plan, make_case, make_plan, told_apart

REPEATS = 20
_FIVE = ("5.100.00", "cb-5x100")
_TEN = ("10.100.00", "cb-10x100")


@dataclass(frozen=True)
class Preset:
    question: str
    instance: tuple[str, str]  # the benchmark, and the sample that stands in for it
    settings: Sequence[tuple[str, Mapping[str, Any]]]  # a variant and its values
    runs: int
    view: str
    solutions: int | None = None  # a budget that sets the cycles, so that more ants get fewer
    seconds: float | None = None  # with this budget for each run, each part is switched off in turn


def _alaya(*variants: str) -> list[tuple[str, Mapping[str, Any]]]:
    values = [{"alpha": alpha, "rho": rho} for alpha, rho in ((1, 0.01), (2, 0.02), (0, 0))]
    return list(itertools.product(variants, values))


_KE_SWEEPS: dict[str, Sequence[float]] = {
    "ants": (10, 20, 100),
    "alpha": (0.5, 2, 4),
    "beta": (1, 5, 10, 40),
    "rho": (0.02, 0.1, 0.2, 0.3),
    "gamma": (2, 4, 16),
    "growth": (1.5, 2.5, 3),
    "p_best": (0.6, 0.7, 0.8),
}

# fmt: off
PRESETS = {
    "Alaya, figure 2": Preset("Does more trust in the trails find better knapsacks, or only sooner?",
        _FIVE, _alaya("edge-ak", "vertex-ak"), 10, "Best"),
    "Alaya, figure 3": Preset("How do α and ρ set the time that the ants take to agree?",
        _FIVE, _alaya("edge-ak", "path-ak"), 10, "Similarity"),
    "Ke, figures 1, 2": Preset("Does a rising τmin keep the ants from rebuilding the same knapsacks?",
        _TEN, [("dmmas", {}), ("mmas", {"p_best": 0.005}), ("mmas", {"p_best": 0.05})], 50, "All curves"),
    "Ke, figure 3": Preset("Which of the seven parameters of dmmas matter? Each changes on its own.",
        _TEN, [("dmmas", {}), *(("dmmas", {name: x}) for name, values in _KE_SWEEPS.items() for x in values)],
        50, "Box plots", solutions=10_000),
    "Each part off": Preset("Which parts of core-ants are worth the time that they take?",
        ("cb-30x500", "cb-30x500"), [("core-ants", {})], 12, "Parts", seconds=0.5),
}
# fmt: on


def preset_plan(preset: Preset) -> tuple[Plan, str]:
    """The plan, and a line on what it asks."""
    benchmark, sample = preset.instance
    try:
        instance = library.by_name(benchmark)
        note = preset.question
    except InputError:
        instance = library.by_name(sample)
        note = f"{preset.question} The sample {sample} stands in for {benchmark}, which is not in the library."
    cases = []
    for variant, values in preset.settings:
        ants = make_case(instance, variant, values).settings.ants
        budget = {"cycles": preset.solutions and preset.solutions // ants, "time_limit": preset.seconds}
        cases.append(make_case(instance, variant, values, budget))
    return make_plan(with_each_part_off(cases) if preset.seconds else cases, preset.runs), note


def repeat_plan(setup: Setup) -> Plan:
    """Each colony with its letter and mid-run changes. The seeds begin at the first colony's, to repeat its run."""
    cases = [
        Case(setup.instance, colony.variant, colony.settings, dict(colony.changes), name=letter)
        for letter, colony in setup.colonies.items()
    ]
    seed = next(iter(setup.colonies.values())).seed
    return make_plan(told_apart(cases), REPEATS, min(seed, MAX_SEED - REPEATS + 1))

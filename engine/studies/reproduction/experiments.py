"""The papers' experiments, each as the cases of a study."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import Any

from engine.errors import InputError, unknown
from engine.library import by_name
from engine.problems.kinds import generate
from engine.problems.papers import ALAYA_2004, ALAYA_2007, KE_2010, METAPHOR, SCHIFF_2013
from engine.published.results import Entry, tables
from engine.studies.plan import MAX_CASES, RUNS, Case, Plan, make_case, make_plan

Pools = list[list[Case]]  # a published figure is the mean, over the pools, of a statistic of each pool's runs


@dataclass(frozen=True)
class PaperTable:
    """How to rerun the experiment behind one published table."""

    source: str
    about: str
    note: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)  # for all its runs
    tries: Sequence[Mapping[str, Any]] = ({},)  # the paper reports the best over these
    generated: bool = False  # each run is on a new instance from Schiff's recipe
    evaluations: Mapping[str, int] = field(default_factory=dict)  # by variant, where a run is so many solutions long
    # By a setting of the table, another way to read the paper on it. Both are set beside the same published figures.
    other_readings: Mapping[str, str] = field(default_factory=dict)


_TIMED = "The paper ran for {} s on a Pentium 4. A run here has {} cycles, so that no machine's speed matters."
_KE_CYCLES = 500
_BOTH_WAYS = {"path-ak": "path-ak trails=path-both-ways"}
_ON_BOTH_WAYS = "The paper gives path-ak's trails a direction. We run it so, and with each step laid both ways."
_RHOS = [{"rho": rho} for rho in (0.3, 0.7)]
_POWERS = [{"alpha": alpha, "beta": beta} for alpha, beta in ((0, 1), (1, 0), (1, 1), (1, 5), (5, 1))]


def _timed(about: str, seconds: str) -> PaperTable:
    return PaperTable(KE_2010, about, _TIMED.format(seconds, _KE_CYCLES), {"cycles": _KE_CYCLES})


def _schiff(about: str, **values: int) -> PaperTable:
    note = "His instances were random. Each run here is on a new one from his recipe, the same for all variants."
    return PaperTable(SCHIFF_2013, f"aka1, aka2 and aka3 by {about}", note, values, generated=True)


# fmt: off
EXPERIMENTS = {
    "alaya-2004-1": PaperTable(ALAYA_2004, "edge-ak, leguizamon and fidanova on 5.100"),
    "alaya-2004-2": PaperTable(ALAYA_2004, "edge-ak and leguizamon on 10.100"),
    "alaya-2004-3": PaperTable(ALAYA_2004, "edge-ak on 5.500"),
    "alaya-2007-1": PaperTable(ALAYA_2007, "vertex-ak, path-ak and edge-ak on 15 classes: profit",
        "The table is headed 'mean', but one of its figures is the mean of the optima, so it holds bests of 10.\n"
        + _ON_BOTH_WAYS, other_readings=_BOTH_WAYS),
    "alaya-2007-2": PaperTable(ALAYA_2007, "the same runs: cycles to best", _ON_BOTH_WAYS,
        other_readings=_BOTH_WAYS),
    "alaya-2007-3": PaperTable(ALAYA_2007, "edge-ak against the LP bound on 5.100 and 10.100"),
    "ke-2010-1": PaperTable(KE_2010, "mmas and dmmas on 5.100, 10.100 and 5.500"),
    "ke-2010-2": PaperTable(KE_2010, "dmmas, edge-ak and leguizamon on the same"),
    "ke-2010-3": _timed("local search, with trails and without, on 5.500", "100"),
    "ke-2010-4": _timed("dmmas-ls on the nine classes of 500 items", "100 to 400"),
    "ke-2010-5": _timed("dmmas-ls on 10.500", "200"),
    "ke-2010-6": _timed("dmmas-ls on 30.500", "400"),
    "metaphor-1": PaperTable(METAPHOR, "ant-system on 19 small problems",
        "Each figure is the best over five pairs of α and β and two values of ρ.",
        tries=[powers | rho for powers, rho in itertools.product(_POWERS, _RHOS)]),
    "metaphor-2": PaperTable(METAPHOR, "ant-system by α and β",
        "The paper does not say which of its two values of ρ gave a figure. Ours is the best over both.",
        tries=_RHOS),
    "schiff-2013-1": _schiff("cycles", ants=120),
    "schiff-2013-2": _schiff("ants, in 500 cycles", cycles=500),
    "schiff-2013-3": _schiff("evaporation", cycles=500, ants=100),
    "schiff-2013-4": _schiff("ants, in 200 cycles", cycles=200),
    "schiff-2013-5": _schiff("ants, in 300 cycles"),
    "schiff-2013-6": _schiff("capacity"),
    "schiff-2013-7": _schiff("items"),
    "acotsp": PaperTable("Stützle's program ACOTSP", "the textbook's five variants on three tours of TSPLIB",
        "'published' is our measurement of that program. A run builds 10,000 tours, or 50,000 with mmas. "
        "Lower is better.",
        evaluations=dict.fromkeys(("ant-system", "elitist", "rank-based", "acs"), 10_000) | {"mmas": 50_000}),
}
# fmt: on


def design(
    name: str, runs: int | None = None, only: Sequence[str] = (), cycles: int | None = None
) -> tuple[Plan, list[tuple[Entry, Pools]]]:
    """The study that reruns a table, and the cases behind each of its entries. `only` holds patterns of subjects."""
    if name not in EXPERIMENTS:
        raise unknown("table", name, EXPERIMENTS)
    experiment = EXPERIMENTS[name]
    entries = _with_other_readings(experiment, tables()[name])
    for pattern in only:
        if not any(fnmatchcase(entry.subject, pattern) for entry in entries):
            raise unknown("row", pattern, dict.fromkeys(entry.subject for entry in entries))
    runs = max(entry.runs or 1 for entry in entries) if runs is None else RUNS.check("runs", runs)
    entries = [entry for entry in entries if any(fnmatchcase(entry.subject, pattern) for pattern in only or ["*"])]
    if experiment.generated and runs * len(entries) > MAX_CASES:
        raise InputError(f"{name} can have at most {MAX_CASES // len(entries):,} runs.")
    overrides = {} if cycles is None else {"cycles": cycles}
    backed = [(entry, _pools(experiment, entry, runs, overrides)) for entry in entries]
    cases = (case for _, pools in backed for pool in pools for case in pool)
    return make_plan(cases, 1 if experiment.generated else runs), backed


def _with_other_readings(experiment: PaperTable, entries: list[Entry]) -> list[Entry]:
    readings = experiment.other_readings
    return entries + [replace(entry, setting=readings[entry.setting]) for entry in entries if entry.setting in readings]


def _pools(experiment: PaperTable, entry: Entry, runs: int, overrides: Mapping[str, Any]) -> Pools:
    variant, *assignments = entry.setting.split()
    fixed = {**experiment.values, **overrides}
    varied = dict(text.split("=") for text in assignments)
    if variant in experiment.evaluations and "cycles" not in fixed:
        fixed["evaluations"] = experiment.evaluations[variant]
    if not experiment.generated:
        return [
            [make_case(by_name(name), variant, {**varied, **tried}, fixed) for tried in experiment.tries]
            for name in _members(entry.subject)
        ]
    swept, value = entry.subject.split("=")
    recipe = {"items": 300, "capacity": 3000}
    if swept in recipe:
        recipe[swept] = int(value)
    else:
        varied[swept] = value
    return [
        [make_case(_generated("schiff", **recipe, seed=seed), variant, varied, fixed) for seed in range(1, runs + 1)]
    ]


_generated = lru_cache(maxsize=1024)(generate)


def _members(subject: str) -> list[str]:
    """The ten benchmarks of a class such as "5.100.00-09", or just the one."""
    first, dash, last = subject.partition("-")
    return [f"{first[:-2]}{k:02}" for k in range(int(first[-2:]), int(last) + 1)] if dash else [subject]

"""The papers' table for one instance, with a test of which differences are more than luck."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.display import counted, listed, percent
from engine.errors import InputError
from engine.problems.optima import with_optimum
from engine.studies.curves import best_after
from engine.studies.plan import Case, symbol
from engine.studies.significance import LEVEL, ROUNDING, Pairings, can_be_clear, fewest_runs, holm, pairings, rank_sum_p
from engine.studies.store import Store

# Two runs that agree in all of these took the same course.
_COURSE = ("gains", "cycles_run", "best_items", "mean_similarity", "resampling", "mean_distance")


class Unsolved(InputError):
    """Some runs found no solution, so an analysis of their mean gaps has nothing true to say."""

    def __init__(self, solution: str) -> None:
        super().__init__(
            f"Some runs found no {solution}, so they have no gap to compare. The table of runs counts them. "
            "More cycles or a local search may let every run find one."
        )


@dataclass(frozen=True)
class NamedInstance:
    """Stands in for an instance that no study holds, and of which nothing but its name is known."""

    name: str
    minimize: bool
    best_known: None = None
    proven: bool = False


@dataclass(frozen=True)
class Summary:
    """One case over its finished runs."""

    case: Case
    values: np.ndarray  # each run's best profit or length; inf for a run that found no tour
    cycles_to_best: float
    seconds: float = math.nan  # of the mean run; NaN if an old file does not say
    gap: float = math.nan  # of the mean, in per cent of `reference_value`
    p_value: float = math.nan  # against the case with the best mean, corrected
    pairings: Pairings | None = None  # of its runs with those of that case
    verdict: str = ""
    courses: dict[int, int] = field(default_factory=dict, repr=False)  # by seed, a hash of the run's course
    twins: tuple[Case, ...] = ()  # the other cases that gave the very same runs
    times: np.ndarray = field(default_factory=lambda: np.zeros(0), repr=False)  # the seconds of each run, if known

    def value(self, name: str) -> Any:
        return self.case.settings.values.get(name)

    @property
    def failures(self) -> int:
        """How many runs found no solution. With one of them, the mean and the gap are inf."""
        return int(np.isinf(self.values).sum())

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def sign(self) -> int:
        """What to multiply a value by, so that higher is better."""
        return -1 if self.case.instance.minimize else 1

    @property
    def best(self) -> float:
        return float(self.sign * (self.sign * self.values).max())

    @property
    def worst(self) -> float:
        return float(self.sign * (self.sign * self.values).min())

    @property
    def median(self) -> float:
        return float(np.median(self.values))

    @property
    def sd(self) -> float:
        return float(self.values.std(ddof=1)) if len(self.values) > 1 and not self.failures else math.nan

    @property
    def effect(self) -> float:
        """Vargha and Delaney's A: the chance that a run beats one of the leader's, with ties counted half."""
        return self.pairings.wins + self.pairings.ties / 2 if self.pairings else math.nan

    @property
    def clearly_worse(self) -> bool:
        """Than the leader."""
        return self.p_value < LEVEL and self.effect <= 0.5


def summarise(store: Store, instance: ProblemInstance) -> list[Summary]:
    """The instance's cases that have a finished run, in the plan's order."""
    return judged(untested(store, instance))


def untested(store: Store, instance: ProblemInstance, evaluations: int | None = None) -> list[Summary]:
    """Such summaries, as yet without gaps and verdicts. With `evaluations`, as they stood after so many solutions."""
    found = []
    for case in store.plan.on(instance):
        measured = []
        courses = {}
        for seed, *stored in store.runs(case, "seed", "best_profit", "best_cycle", "seconds", *_COURSE):
            measured.append(stored[:3])
            courses[seed] = hash(tuple(stored[3:]))
        if not measured:
            continue
        values, best_cycles, seconds = np.array(measured, float).T
        timed = seconds[~np.isnan(seconds)]
        mean_seconds = timed.mean() if len(timed) else math.nan
        row = Summary(case, values, _mean_of_found(best_cycles, values), mean_seconds, courses=courses, times=timed)
        found.append(row if evaluations is None else _as_it_stood(store, row, evaluations))
    return found


def _mean_of_found(cycles: np.ndarray, values: np.ndarray) -> float:
    found = np.isfinite(values)
    return float(cycles[found].mean()) if found.any() else math.nan


def require_solutions(rows: Iterable[Summary]) -> None:
    """Raise Unsolved unless every run found a solution."""
    for row in rows:
        if row.failures:
            raise Unsolved(row.case.settings.kind.words.solution)


def _as_it_stood(store: Store, row: Summary, evaluations: int) -> Summary:
    """A study keeps each run's time only for the whole run, so the time is then unknown."""
    ants = row.case.settings.ants
    if evaluations < ants:
        raise InputError(f"{evaluations:,} evaluations are too few for one cycle of {row.case.label}: {ants:,} ants.")
    if evaluations >= ants * store.cycles(row.case):
        return row
    then = best_after(store, row.case, evaluations)
    return replace(
        row,
        values=then.values,
        cycles_to_best=_mean_of_found(then.cycles, then.values),
        seconds=math.nan,
        times=np.zeros(0),
    )


def judged(found: Sequence[Summary]) -> list[Summary]:
    """With their gaps, and tested against each other."""
    if not found:
        return []
    reference = reference_value(found)
    rows = compared([replace(row, gap=float(gaps(row.values, reference).mean())) for row in found])
    return [_with_failures(row) for row in rows]


def _with_failures(row: Summary) -> Summary:
    if not row.failures:
        return row
    none = f"no {row.case.settings.kind.words.solution} in {row.failures:,} of {counted(len(row.values), 'run')}"
    return replace(row, verdict="; ".join(filter(None, (none, row.verdict))))


def gaps(values: np.ndarray, reference: float) -> np.ndarray:
    """How far each value falls short of the best one known, in per cent of it. A gap is never negative."""
    if reference == math.inf:
        return np.full(np.shape(values), math.inf)
    shares = abs(values - reference) / (abs(reference) or 1)
    return 100 * np.where(shares > ROUNDING, shares, 0.0)


def with_known_optimum(instance: ProblemInstance) -> Any:
    return instance if isinstance(instance, NamedInstance) else with_optimum(instance)


def reference_value(rows: Sequence[Summary]) -> float:
    """What gaps are measured from: the optimum, or the best of the literature and this study."""
    sign = rows[0].sign
    found = sign * max(sign * row.best for row in rows)
    known = with_known_optimum(rows[0].case.instance).best_known
    if known is None or sign * (found - known) > ROUNDING * abs(known):
        return found
    return known


def reference_name(rows: Sequence[Summary]) -> str:
    """What `reference_value` is, in words that can follow "the"."""
    instance = with_known_optimum(rows[0].case.instance)
    if reference_value(rows) != instance.best_known:
        return "best of this study"
    return "optimum" if instance.proven else "best known"


def leader_and_others(rows: Sequence[Summary]) -> tuple[Summary, list[Summary]]:
    """The leader has the best mean. Where runs found no solution, the smallest share of those comes first."""

    def merit(row: Summary) -> tuple[float, float]:
        found = row.values[np.isfinite(row.values)]
        return len(found) / len(row.values), row.sign * found.mean() if len(found) else 0.0

    leader = max(rows, key=merit)
    return leader, [row for row in rows if row is not leader]


def winner(rows: Sequence[Summary]) -> Summary | None:
    """The row than which the test finds every other clearly worse, if there is one."""
    leader, others = leader_and_others(rows)
    return leader if others and all(row.clearly_worse for row in others) else None


def all_alike(rows: Sequence[Summary]) -> bool:
    """Whether every run of every row ended on the same value."""
    return all(np.allclose(row.values, rows[0].values[0], rtol=ROUNDING, atol=0) for row in rows)


def runs_needed(settings: int) -> int:
    """How many runs each of so many settings needs before any difference between them can be clear."""
    return fewest_runs(math.comb(settings, 2))


def compared(rows: list[Summary]) -> list[Summary]:
    """Test each row against the one with the best mean, by Wilcoxon's rank-sum test.

    The leader is chosen after seeing the data, so the correction counts every pair, not just those tested.
    """
    if len(rows) < 2:
        return rows
    rows = _with_twins(rows)
    if all_alike(rows):
        tested = [replace(row, verdict=f"no clear difference with {counted(len(row.values), 'run')}") for row in rows]
        return [_with_idle_parameters(row, tested[0], len(rows)) for row in tested]

    leader, others = leader_and_others(rows)
    p_values = np.array([rank_sum_p(row.values, leader.values) for row in others])
    by_case = {}
    for row, p_value in zip(others, holm(p_values, math.comb(len(rows), 2)).tolist(), strict=True):
        row = replace(row, p_value=p_value, pairings=pairings(row.sign * row.values, row.sign * leader.values))
        by_case[row.case] = replace(row, verdict=_verdict(row, len(leader.values), len(rows)))
    by_case[leader.case] = replace(leader, verdict=_leaders_verdict(leader, list(by_case.values())))
    return [_with_idle_parameters(by_case[row.case], leader, len(rows)) for row in rows]


def _leaders_verdict(leader: Summary, others: list[Summary]) -> str:
    if winner([leader, *others]):
        return "winner: clearly better than every other"
    if leader.failures:
        return "no other fails less often, but no clear winner"
    if any(math.isclose(row.mean, leader.mean, rel_tol=ROUNDING) for row in others):
        return "joint best mean, but no clear winner"
    return "best mean, but no clear winner"


def _verdict(row: Summary, leaders_runs: int, settings: int) -> str:
    assert row.pairings
    wins, ties, losses = row.pairings
    and_ties = f" and ties {percent(ties)}" if ties else ""
    if row.clearly_worse:
        return f"clearly worse: loses {percent(losses)} of pairings{and_ties}"
    if row.p_value < LEVEL:
        return f"{'fails more often' if row.failures else 'worse mean'}, yet wins {percent(wins)} of pairings{and_ties}"
    own_runs = len(row.values)
    runs = counted(own_runs, "run")
    advice = f"; it takes at least {runs_needed(settings)}"
    if own_runs != leaders_runs:
        runs += f" against {leaders_runs:,}"
        advice = f"; give each at least {runs_needed(settings)}"
    if can_be_clear(own_runs, leaders_runs, math.comb(settings, 2)):
        advice = ""
    if losses == 1 and own_runs > 1:
        return f"loses every pairing, but {runs} are too few to be sure{advice}"
    return f"no clear difference with {runs}{advice}"


def _with_twins(rows: list[Summary]) -> list[Summary]:
    """Find the cases whose runs took the same course, on every seed that both have finished."""
    ours = [row for row in rows if row.courses]  # runs from elsewhere have no course
    shared_seeds = set.intersection(*(set(row.courses) for row in ours)) if ours else None
    if not shared_seeds:
        return rows
    seed = min(shared_seeds)
    groups: dict[int, list[list[Summary]]] = defaultdict(list)  # by the course on that seed, which tells most apart
    for row in ours:
        candidates = groups[row.courses[seed]]
        if group := next((group for group in candidates if _same_runs(group[0], row)), None):
            group.append(row)
        else:
            candidates.append([row])
    twins = {
        row.case: tuple(other.case for other in group if other is not row)
        for candidates in groups.values()
        for group in candidates
        for row in group
    }
    return [replace(row, twins=twins.get(row.case, ())) for row in rows]


def _same_runs(first: Summary, second: Summary) -> bool:
    return all(second.courses.get(seed, course) == course for seed, course in first.courses.items())


def idle_parameters(row: Summary) -> list[str]:
    """The varied parameters in which the row differs from a twin of its own variant, and which thus had no effect."""
    twins = [twin for twin in row.twins if twin.variant == row.case.variant]
    varied = dict.fromkeys(name for case in (row.case, *twins) for name in case.varied)
    return [name for name in varied if any(twin.settings.values.get(name) != row.value(name) for twin in twins)]


def _with_idle_parameters(row: Summary, leader: Summary, settings: int) -> Summary:
    """Add to the verdict what had no effect, since "no clear difference" would suggest that more runs could help."""
    if not row.twins:
        replaced = [symbol(name) for name in row.case.varied if name in row.case.settings.replaced()]
        if replaced:
            return replace(row, verdict=f"{row.verdict}; {listed(replaced)} had no effect on your own update")
        return row
    twin = leader.case if leader.case in row.twins else row.twins[0]
    note = f"the same runs as {twin.label}"
    if idle := idle_parameters(row):
        note = f"{listed(map(symbol, idle))} had no effect: {note}"
    if twin is leader.case or len(row.twins) == settings - 1:
        return replace(row, verdict=note)
    return replace(row, verdict=f"{row.verdict}; {note}")


def along(rows: Sequence[Summary], *names: str) -> list[Summary]:
    """The rows that show what these parameters do: those among which each of them changes and nothing else does."""
    others = list({name for row in rows for name in row.case.varied} - set(names))
    groups = defaultdict(list)
    for row in rows:
        groups[row.case.variant, row.case.turns, *map(row.value, others)].append(row)
    varying = (group for group in groups.values() if all(len({row.value(n) for row in group}) > 1 for n in names))
    return [row for group in varying for row in group]

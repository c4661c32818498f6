"""Switch each part of a variant off, one at a time, and see what the part was worth. This is called an ablation."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.colony.settings import Settings
from engine.display import counted, listed
from engine.errors import InputError
from engine.studies.plan import Case, grid
from engine.studies.significance import LEVEL, fewest_pairs, holm, signed_rank_p, signed_ranks
from engine.studies.statistics import gaps as gaps_of
from engine.studies.statistics import reference_name, reference_value, require_solutions, untested
from engine.studies.store import Store

USUAL_SECONDS = 1.0  # for each run, unless the study is given another budget


class Part(NamedTuple):
    label: str  # "trails"
    parameter: str  # "alpha"
    off: Any  # the value that switches it off


def parts_of(settings: Settings) -> list[Part]:
    """The trails, the heuristic, and each decision that has a rule for doing nothing, as far as they are in use."""
    parts = [Part("trails", "alpha", 0.0), Part("heuristic", "beta", 0.0)]
    for decision in settings.kind.decisions:
        idle = [name for name, rule in decision.choices.items() if rule.does_nothing]
        if idle and decision.name != "stop":  # when a run ends is a matter of its budget
            own = "own " if getattr(settings.rules, decision.name).own else ""
            parts.append(Part(own + decision.label.lower(), decision.name, idle[0]))
    return [part for part in parts if settings.values[part.parameter] != part.off]


def without(case: Case, part: Part) -> Case:
    settings = case.settings.replace(**{part.parameter: part.off})
    varied = tuple(dict.fromkeys((*case.varied, part.parameter)))
    return replace(case, settings=settings, varied=varied)


def family(whole: Case) -> dict[Part | None, Case]:
    """The case itself under None, then a copy without each of its parts."""
    return {None: whole} | {part: without(whole, part) for part in parts_of(whole.settings)}


def at_equal_time(fixed: Mapping[str, Any], vary: Any = ()) -> dict[str, Any]:
    """The values that all runs share, with the usual time limit unless a budget is given.

    A part costs time, so only equal time shows whether it is worth its price.
    """
    given = any(fixed.get(name) is not None for name in ("time_limit", "cycles", "evaluations"))
    given |= isinstance(vary, Mapping) and "cycles" in vary
    return {**fixed} if given else {**fixed, "time_limit": USUAL_SECONDS}


def with_each_part_off(cases: Iterable[Case]) -> list[Case]:
    """Each case as it is, followed by a copy for each of its parts, without that part."""
    with_copies: list[Case] = []
    for case in cases:
        if case.changes:
            raise InputError(f"{case.label} changes in mid-run, which could switch a part on again.")
        if not parts_of(case.settings):
            raise InputError(f"{case.label} has no part to switch off: it uses neither trails nor a heuristic.")
        with_copies += family(case).values()
    return with_copies


def parts_grid(
    instances: Iterable[ProblemInstance],
    variants: Iterable[str | None],
    vary: Mapping[str, Any],
    fixed: Mapping[str, Any],
) -> list[Case]:
    """As `grid`, with each part switched off as well."""
    return with_each_part_off(grid(instances, variants, vary, at_equal_time(fixed, vary)))


@dataclass(frozen=True)
class Effect:
    """What happens without one part, over all the study's instances."""

    part: Part | None  # None for the whole variant
    gaps: np.ndarray  # of each run, in per cent of its instance's best known value
    p_value: float = np.nan  # against the whole variant, corrected for the number of parts
    worse: bool = False  # whether its runs tend to end behind the whole variant's
    loss: float = np.nan  # how much larger its mean gap is than the whole variant's
    margin: float = np.nan  # half the width of that loss's 95% confidence interval
    runs_needed: int = 0  # before any part of this variant can be clear
    gap_from: str = ""  # what the gaps are measured from, such as "optimum"

    @property
    def gap(self) -> float:
        return float(self.gaps.mean())

    @property
    def name(self) -> str:
        return f"without the {self.part.label}" if self.part else "whole"

    @property
    def verdict(self) -> str:
        if not self.part:
            return ""
        if self.loss == 0 and self.margin == 0:
            return "no effect: each seed ended on the same value without it"
        if self.p_value >= LEVEL:
            at_least = f"; it takes at least {self.runs_needed}" if len(self.gaps) < self.runs_needed else ""
            return f"no clear difference with {counted(len(self.gaps), 'run')}{at_least}"
        if self.worse != (self.loss > 0):
            return f"mostly {'worse' if self.worse else 'better'} without it, but not on average"
        return "pays: clearly worse without it" if self.worse else "harms: clearly better without it"


def whole_cases(cases: Iterable[Case]) -> list[Case]:
    """Those that are among the cases both whole and without each of their parts, and are no such copy themselves."""
    present = dict.fromkeys(cases)
    if not any(case.settings.beta == 0 or case.settings.alpha == 0 for case in present):  # as in most studies
        return []
    copies = {case: [without(case, part) for part in parts_of(case.settings)] for case in present}
    complete = [case for case, own in copies.items() if own and all(copy in present for copy in own)]
    lesser = {copy for case in complete for copy in copies[case]}
    return [case for case in complete if case not in lesser]


def effects(store: Store, evaluations: int | None = None) -> dict[Case, list[Effect]]:
    """For each whole setting, by its first case: the setting itself, then the setting without each part.

    While a study runs, only the seeds that all of these have finished count, so that the means are comparable.
    """
    pooled: dict[Case, dict[Part | None, list[float]]] = defaultdict(lambda: defaultdict(list))
    firsts: dict[tuple[str, str], Case] = {}
    references: dict[Case, set[str]] = defaultdict(set)
    for instance in store.plan.instances:
        wholes = whole_cases(store.plan.on(instance))
        rows = {row.case: row for row in untested(store, instance, evaluations)} if wholes else {}
        require_solutions(rows.values())
        for whole in wholes:
            first = firsts.setdefault((whole.settings.kind.name, whole.label), whole)
            members = family(whole)
            if not all(case in rows for case in members.values()):
                continue
            if seeds := set.intersection(*(set(rows[case].courses) for case in members.values())):
                reference = reference_value(list(rows.values()))
                references[first].add(reference_name(list(rows.values())))
                for part, case in members.items():
                    paired = [seed in seeds for seed in rows[case].courses]
                    pooled[first][part].extend(gaps_of(rows[case].values[paired], reference))
    return {case: paired_effects(gaps, listed(sorted(references[case]), "or")) for case, gaps in pooled.items()}


def paired_effects(gaps: Mapping[Part | None, Sequence[float]], gap_from: str = "") -> list[Effect]:
    """By Wilcoxon's signed-rank test, in which a pair is two runs on one instance with one seed."""
    from scipy.stats import sem, t

    whole = Effect(None, np.array(gaps[None]), gap_from=gap_from)
    parts = [part for part in gaps if part]
    found = []
    for part in parts:
        without_it = np.array(gaps[part])
        losses = without_it - whole.gaps
        losses[np.isclose(without_it, whole.gaps, rtol=1e-9, atol=0)] = 0
        effect = Effect(
            part,
            without_it,
            p_value=signed_rank_p(losses),
            worse=bool(signed_ranks(losses).sum() > 0),
            loss=losses.mean(),
            margin=t.ppf(0.975, len(losses) - 1) * sem(losses) if len(losses) > 1 else np.nan,
            runs_needed=fewest_pairs(len(parts)),
            gap_from=gap_from,
        )
        found.append(effect)
    corrected = holm(np.array([effect.p_value for effect in found]), len(found))
    return [whole, *(replace(effect, p_value=p) for effect, p in zip(found, corrected.tolist(), strict=True))]

"""Settings that must give the same run for a seed, so that a study runs only one of them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

from engine.studies.plan import Case

# These numbers act only through the trails, which ants with α = 0 ignore.
_OF_THE_TRAILS = frozenset({"rho", "tau_min", "tau_max", "tau_start", "p_best", "growth", "deposit_scale", "xi"})


def twins(cases: Iterable[Case]) -> list[list[Case]]:
    """The cases in groups whose runs are equal. Most groups hold one."""
    groups: defaultdict[Hashable, list[Case]] = defaultdict(list)
    for case in cases:
        groups[_what_matters(case)].append(case)
    return list(groups.values())


def _what_matters(case: Case) -> Hashable:
    settings = case.settings
    own_code_may_read_trails = bool(settings.measures) or any(rule.own for rule in vars(settings.rules).values())
    if settings.alpha != 0 or own_code_may_read_trails or case.changes or case.time_limit is not None:
        return case
    return case.instance, tuple(value for name, value in settings.values.items() if name not in _OF_THE_TRAILS)

"""A study's table in words and digits, the same on the page and in the terminal."""

import math
from collections.abc import Sequence

from dashboard.wording.text import number
from engine.studies.statistics import Summary, leader_and_others, reference_profit

KEY = (
    "Each setting is tested against the one with the best mean. p is from Wilcoxon's rank-sum test, with Holm's "
    "correction for all pairs of settings. A is the chance that one of its runs beats one of the leader's."
)


def title(summaries: Sequence[Summary]) -> str:
    instance, reference = summaries[0].case.instance, reference_profit(summaries)
    return f"{instance.name}: gaps are to {number(reference)}, the {reference_name(summaries)}"


def headline(summaries: Sequence[Summary]) -> str:
    """The table's verdicts in one sentence, for two settings or more."""
    leader, others = leader_and_others(summaries)
    if len(others) == 1:
        return f"Best mean: {leader.case.label}. The other: {others[0].verdict.replace(':', ',')}."
    worse = sum(row.clearly_worse for row in others)
    return f"Best mean: {leader.case.label}. Clearly worse: {worse or 'none'} of the other {len(others)}."


def reference_name(summaries: Sequence[Summary]) -> str:
    instance = summaries[0].case.instance
    if reference_profit(summaries) != instance.best_known:
        return "best of this study"
    return "optimum" if instance.proven else "best known"


def table_rows(summaries: Sequence[Summary]) -> list[dict[str, str]]:
    digits = 1 if reference_profit(summaries) >= 1000 else 2
    rows = []
    for row in summaries:
        cells = {
            "setting": row.case.label,
            "runs": f"{len(row.profits):,}",
            "best": number(row.profits.max()),
            "mean": _digits(row.mean, digits),
            "sd": _digits(row.sd, digits),
            "gap %": _digits(row.gap, 3),
            "cycles to best": _digits(row.cycles_to_best, 0),
        }
        if len(summaries) > 1:
            p_value = "<0.001" if row.p_value < 0.001 else _digits(row.p_value, 3)
            cells |= {"p": p_value, "A": _digits(row.effect, 2), "verdict": row.verdict}
        rows.append(cells)
    return rows


def _digits(value: float, digits: int) -> str:
    return "–" if math.isnan(value) else f"{value:z,.{digits}f}"

"""A study's table in words and digits, the same on the page and in the terminal."""

import math
from collections.abc import Sequence

from dashboard.wording.gaps import unit_of_gaps
from dashboard.wording.text import number, short
from engine.display import counted, listed
from engine.studies.plan import symbol
from engine.studies.statistics import (
    Summary,
    all_alike,
    idle_parameters,
    reference_name,
    reference_value,
    runs_needed,
    winner,
)

KEY = (
    "Each setting is tested against the one with the best mean, which wins only if all others are clearly worse. "
    "p is from Wilcoxon's rank-sum test, with Holm's correction for all pairs of settings. A pairing sets one "
    "run of the setting against one run of the setting with the best mean. A is the share of pairings won, with ties "
    "counted half."
)


def title(summaries: Sequence[Summary]) -> str:
    instance = summaries[0].case.instance
    reference = reference_value(summaries)
    if reference == math.inf:
        return f"{instance.name}: no run found a {summaries[0].case.settings.kind.words.solution}"
    lower = f". A lower {summaries[0].case.settings.kind.words.value} is better" if instance.minimize else ""
    origin = f"{reference_name(summaries)}, {number(reference)}{unit_of_gaps(reference)}"
    return f"{instance.name}: gaps are measured from the {origin}{lower}"


def caption(summaries: Sequence[Summary]) -> str:
    """What a figure that leaves the page must say of its data, such as "cb-5x100, 20 runs of each setting"."""
    fewest, most = (pick(len(row.values) for row in summaries) for pick in (min, max))
    runs = counted(most, "run")
    if fewest < most:
        runs = f"{fewest:,} to {runs}"
    if len(summaries) > 1:
        runs += " of each setting"
    return ", ".join(filter(None, (short(summaries[0].case.instance.name), runs)))


def headline(summaries: Sequence[Summary]) -> str:
    """The table's verdicts in brief, for two settings or more. It names a setting only if the test does."""
    idle_in_each = [idle_parameters(row) for row in summaries]
    idle = [symbol(name) for name in idle_in_each[0] if all(name in names for names in idle_in_each)]
    no_effect = f"{listed(idle)} had no effect" if idle else "No winner"
    if len(summaries[0].twins) == len(summaries) - 1:
        return f"{no_effect}: every setting gave the same runs."
    return f"{_standing(summaries)} {no_effect}." if idle else _standing(summaries)


def _standing(summaries: Sequence[Summary]) -> str:
    count = len(summaries)
    if all(row.failures == len(row.values) for row in summaries):
        return f"No winner: no run found a {summaries[0].case.settings.kind.words.solution}."
    if all_alike(summaries):
        return f"No winner: every run ended on {number(summaries[0].values[0])}."
    if best := winner(summaries):
        others = "The other setting is" if count == 2 else f"The other {count - 1} settings are"
        return f"Winner: {best.case.label}. {others} clearly worse."
    if worse := sum(row.clearly_worse for row in summaries):
        return f"No single winner, but {worse} of the {count} settings {'is' if worse == 1 else 'are'} clearly worse."
    no_winner = f"No clear winner among the {count} settings."
    if max(len(row.values) for row in summaries) < (needed := runs_needed(count)):
        return f"{no_winner} It takes at least {needed} runs of each to find one."
    if min(len(row.values) for row in summaries) < needed:
        return f"{no_winner} Some have few runs, so give each at least {needed}."
    return no_winner


def table_rows(summaries: Sequence[Summary]) -> list[dict[str, str]]:
    digits = 1 if reference_value(summaries) >= 1000 else 2
    rows = []
    for row in summaries:
        cells = {
            "setting": row.case.label,
            "runs": f"{len(row.values):,}",
            "best": number(row.best),
            "median": number(row.median),
            "worst": number(row.worst),
            "mean": _digits(row.mean, digits),
            "sd": _digits(row.sd, digits),
            "gap %": _digits(row.gap, 3),
            "cycles to best": _digits(row.cycles_to_best, 0),
            "seconds": "–" if math.isnan(row.seconds) else f"{row.seconds:,.{2 if row.seconds >= 0.1 else 4}f}",
        }
        if len(summaries) > 1:
            p_value = "<0.001" if row.p_value < 0.001 else _digits(row.p_value, 3)
            cells |= {"p": p_value, "A": _digits(row.effect, 2), "verdict": row.verdict}
        elif row.failures:
            cells["verdict"] = row.verdict
        rows.append(cells)
    return rows


def _digits(value: float, digits: int) -> str:
    return "–" if not math.isfinite(value) else f"{value:z,.{digits}f}"

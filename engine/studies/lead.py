"""Why one setting leads another: how much of the lead each of its differences buys, and a sentence that says so."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.display import counted, listed, percent, summary_html
from engine.studies.differences import Difference, same_budget, solutions, trials
from engine.studies.plan import Case
from engine.studies.significance import LEVEL, fewest_runs, holm, pairings, rank_sum_p
from engine.studies.statistics import gaps, reference_name, reference_value, untested
from engine.studies.store import Store

if TYPE_CHECKING:
    import pandas as pd

_MOST = 0.5  # of the lead: a difference that buys more can be called its main cause


@dataclass(frozen=True)
class Gain:
    """How the loser fares with one of the winner's differences, or with all of them."""

    difference: Difference | None  # None for the winner itself
    gap: float  # the mean, in per cent
    points: float  # by how much that is smaller than the loser's gap
    p_value: float  # against the loser
    mostly_better: bool  # whether it wins more pairings with the loser than it loses

    @property
    def helps(self) -> bool:
        return self.p_value < LEVEL and self.mostly_better and self.points > 0

    @property
    def harms(self) -> bool:
        return self.p_value < LEVEL and not self.mostly_better and self.points < 0


@dataclass(frozen=True, repr=False)
class Explanation:
    """What `why()` found. Printed, it is its `answer`; a notebook shows its `table` too."""

    winner: Case
    loser: Case
    runs: int  # of each case
    losers_gap: float
    lead: Gain
    gains: list[Gain]  # the largest first
    gap_from: str
    gap_from_value: float

    @property
    def runs_needed(self) -> int:
        return fewest_runs(len(self.gains))

    def share(self, gain: Gain) -> float:
        """Of the lead. It is NaN unless there is a clear lead to share out."""
        return gain.points / self.lead.points if self.lead.helps else math.nan

    @property
    def unexplained(self) -> float:
        """The share of the lead that is left when each difference that clearly helps has been credited with its own."""
        if not self.lead.helps:
            return math.nan
        return max(0.0, 1 - sum(self.share(gain) for gain in self.gains if gain.helps))

    @property
    def answer(self) -> str:
        """One sentence on why the winner leads, which names a cause only where the test finds one."""
        winner = called(self.winner)
        loser = called(self.loser)
        seeds = counted(self.runs, "seed")
        if self.runs < self.runs_needed:
            return f"With {seeds} it is too early to say why: it takes at least {self.runs_needed}."
        if self.lead.harms:
            return f"{winner} has no lead to explain: over {seeds}, {loser} is clearly the better one."
        if not self.lead.helps:
            return f"Over {seeds}, {winner} has no clear lead over {loser}, so there is nothing to explain."
        return f"{self._cause(winner, loser, seeds)}."

    def _cause(self, winner: str, loser: str, seeds: str) -> str:
        helping = [gain for gain in self.gains if gain.helps]
        if not helping:
            return (
                f"{winner} leads {loser}, but no single difference clearly explains it: "
                f"they act together, or are each too small to show over {seeds}"
            )
        first, *others = helping
        cause = _in_words(first)
        if len(self.gains) == 1:
            return f"{winner} leads {loser} by {cause}, which is all that differs between them"
        if self.share(first) <= _MOST:
            return (
                f"No single difference explains most of {winner}'s lead over {loser}: "
                f"{cause} buys the most, {percent(self.share(first))}"
            )
        if rivals := [gain for gain in others if 2 * gain.points > first.points]:
            bought = (f"{_in_words(gain)} alone buys {self._amount(gain)}" for gain in (first, *rivals[:2]))
            return f"{winner} leads {loser} for more than one reason: {listed(bought)}"
        return f"{winner} leads {loser} mainly by {cause}: given only that, {loser} makes up {self._amount(first)}"

    def _amount(self, gain: Gain) -> str:
        share = self.share(gain)
        return "the whole lead" if share >= 1 else f"{percent(share)} of the lead"

    @property
    def remarks(self) -> list[str]:
        """Sentences that qualify the answer: what no single difference explains, and any unequal work."""
        found = []
        if self.lead.helps and len(self.gains) > 1 and self.runs >= self.runs_needed:
            if self.unexplained:
                found.append(f"Of the lead, {percent(self.unexplained)} is explained by no single difference.")
            else:
                found.append("None of the lead is left unexplained.")
        if work := unequal_work(self.winner, self.loser):
            found.append(f"The work is not equal: {work}.")
        return found

    def rows(self) -> list[dict[str, Any]]:
        """The loser, the loser with each difference, the winner, and what is left. What is not known is NaN."""
        loser = called(self.loser)
        rows = [self._row(loser, gap=self.losers_gap)]
        for gain in (*self.gains, self.lead):
            setting = f"{loser} + {gain.difference.label}" if gain.difference else called(self.winner)
            rows.append(self._row(setting, gain.gap, self.share(gain), gain.p_value, self._verdict(gain)))
        if len(self.gains) == 1:  # the loser with that difference is the winner
            del rows[1]
        elif self.lead.helps:
            rows.append(self._row("no single difference", share=self.unexplained))
        return rows

    def _row(
        self, setting: str, gap: float = math.nan, share: float = math.nan, p_value: float = math.nan, verdict: str = ""
    ) -> dict[str, Any]:
        return {"setting": setting, "gap": gap, "share": 100 * share, "p_value": p_value, "verdict": verdict}

    def _verdict(self, gain: Gain) -> str:
        if gain.helps:
            return f"clearly better than {called(self.loser)}"
        if gain.harms:
            return f"clearly worse than {called(self.loser)}"
        return f"no clear difference with {counted(self.runs, 'run')}"

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each setting: its mean `gap`, its `share` of the lead in per cent, `p_value` and `verdict`."""
        import pandas as pd

        return pd.DataFrame(self.rows()).assign(gap_from=self.gap_from)

    def __repr__(self) -> str:
        return self.answer

    def _repr_html_(self) -> str:
        table = self.table.round({"gap": 3, "share": 0})
        table["p_value"] = table.p_value.map("{:.2g}".format, na_action="ignore")
        cells = table.astype(object).where(table.notna(), "–").to_numpy().tolist()
        about = " ".join([*self.remarks, "Gaps and shares of the lead are in per cent."])
        return summary_html(self.answer, about, list(table), cells)


def explain(store: Store) -> Explanation | None:
    """Read a study whose cases come from `why_cases`. None until each of them has a finished run.

    While the study runs, each case counts with as many runs as all have, so that the means are comparable.
    """
    winner, loser = store.plan.cases[:2]
    rows = {row.case: row for row in untested(store, winner.instance)}
    if len(rows) < len(store.plan.cases):
        return None
    runs = min(len(row.values) for row in rows.values())
    reference = reference_value(list(rows.values()))
    losers = rows[loser].values[:runs]
    losers_gap = float(gaps(losers, reference).mean())

    def gain_of(difference: Difference | None, case: Case) -> Gain:
        values = rows[case].values[:runs]
        gap = float(gaps(values, reference).mean())
        shares = pairings(rows[case].sign * values, rows[case].sign * losers)
        return Gain(difference, gap, losers_gap - gap, rank_sum_p(values, losers), shares.wins > shares.losses)

    gains = [gain_of(difference, case) for difference, case in trials(winner, loser).items()]
    corrected = holm(np.array([gain.p_value for gain in gains]), len(gains))
    gains = [replace(gain, p_value=p_value) for gain, p_value in zip(gains, corrected.tolist(), strict=True)]
    gains.sort(key=lambda gain: -gain.points)
    gap_from = reference_name(list(rows.values()))
    return Explanation(winner, loser, runs, losers_gap, gain_of(None, winner), gains, gap_from, reference)


def called(case: Case) -> str:
    """A case in a sentence: its letter in a race, or else its label."""
    return case.name or case.label


def unequal_work(first: Case, second: Case) -> str:
    """A clause on how the work of the two differs, or nothing if it is equal."""
    clauses = []
    if not same_budget(first, second):
        clauses.append(
            f"{called(first)} may build {solutions(first):,} solutions and {called(second)} {solutions(second):,}"
        )
    searching = [case for case in (first, second) if not case.settings.rules.local_search.does_nothing]
    if len(searching) == 1 and first.time_limit is None:
        clauses.append(f"only {called(searching[0])} uses local search")
    return ", and ".join(clauses)


def _in_words(gain: Gain) -> str:
    assert gain.difference
    return gain.difference.in_words

"""Why one setting leads another: how much of the lead each of its differences buys, and a sentence that says so."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from engine.display import counted, listed, percent, summary_html
from engine.studies.curves import best_after
from engine.studies.differences import Difference, same_budget, solutions, trials
from engine.studies.plan import Case
from engine.studies.significance import LEVEL, fewest_runs, holm, pairings, rank_sum_p
from engine.studies.statistics import gaps, reference_name, reference_value, require_solutions, untested
from engine.studies.store import Store

if TYPE_CHECKING:
    import pandas as pd

_MOST = 0.5  # of the lead: a difference that buys more can be called its main cause
_LOOKS = 50  # at evenly spaced budgets, for the gap over a whole run


class Runs(NamedTuple):
    """One case's runs. Both arrays hold a gap for each, in per cent."""

    at_the_end: np.ndarray
    over_the_run: np.ndarray  # the mean over the loser's budget, which is small if a run gets good early; or NaN


@dataclass(frozen=True)
class Gain:
    """How the loser fares with one of the winner's differences, or with all of them."""

    difference: Difference | None  # None for the winner itself
    runs: Runs
    points: float  # by how much its mean gap is smaller than the loser's
    points_over_the_run: float  # the same, for the gap over the run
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
    losers_runs: Runs
    lead: Gain
    gains: list[Gain]  # the main cause first, if there is one, and then the largest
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
        mainly = f"{winner} leads {loser} mainly by {cause}: given only that, {loser} makes up {self._amount(first)}"
        rivals = [gain for gain in others if 2 * gain.points > first.points]
        if not rivals:
            return mainly
        if _is_as_good_and_sooner(first, rivals):
            slower = listed(map(_in_words, rivals))
            return f"{mainly}; {slower} would also buy much of it, but more slowly"
        bought = (f"{_in_words(gain)} alone buys {self._amount(gain)}" for gain in (first, *rivals[:2]))
        return f"{winner} leads {loser} for more than one reason: {listed(bought)}"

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
        rows = [self._row(loser, self.losers_runs)]
        for gain in (*self.gains, self.lead):
            setting = f"{loser} + {gain.difference.label}" if gain.difference else called(self.winner)
            rows.append(self._row(setting, gain.runs, self.share(gain), gain.p_value, self._verdict(gain)))
        if len(self.gains) == 1:  # the loser with that difference is the winner
            del rows[1]
        elif self.lead.helps:
            rows.append(self._row("no single difference", share=self.unexplained))
        return rows

    def _row(
        self,
        setting: str,
        runs: Runs | None = None,
        share: float = math.nan,
        p_value: float = math.nan,
        verdict: str = "",
    ) -> dict[str, Any]:
        return {
            "setting": setting,
            "gap": runs.at_the_end.mean() if runs else math.nan,
            "gap_over_run": runs.over_the_run.mean() if runs else math.nan,
            "share": 100 * share,
            "p_value": p_value,
            "verdict": verdict,
        }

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
        table = self.table.round({"gap": 3, "gap_over_run": 3, "share": 0})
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
    require_solutions(rows.values())
    runs = min(len(row.values) for row in rows.values())
    reference = reference_value(list(rows.values()))

    def runs_of(case: Case) -> Runs:
        return Runs(gaps(rows[case].values[:runs], reference), _gaps_over_the_run(store, case, reference)[:runs])

    losers_runs = runs_of(loser)
    tried = trials(winner, loser)
    gains = [_gain(difference, runs_of(case), losers_runs) for difference, case in tried.items()]
    corrected = holm(np.array([gain.p_value for gain in gains]), len(gains))
    gains = [replace(gain, p_value=p_value) for gain, p_value in zip(gains, corrected.tolist(), strict=True)]
    lead = _gain(None, runs_of(winner), losers_runs)
    gap_from = reference_name(list(rows.values()))
    return Explanation(winner, loser, runs, losers_runs, lead, _main_cause_first(gains, lead), gap_from, reference)


def _gaps_over_the_run(store: Store, case: Case, reference: float) -> np.ndarray:
    """Each run's gap, averaged over the loser's budget of solutions. Where time is the budget, that says nothing."""
    winner, loser = store.plan.cases[:2]
    if loser.time_limit is not None:
        return np.full(len(store.plan.seeds), math.nan)
    first_cycle = max(winner.settings.ants, loser.settings.ants)
    budgets = np.linspace(first_cycle, max(solutions(loser), first_cycle), _LOOKS).astype(int)
    means = gaps(best_after(store, case, budgets).values, reference).mean(axis=1)
    return np.where(np.isinf(means), math.nan, means)  # nor does it of a run that had no solution at first


def _gain(difference: Difference | None, runs: Runs, losers_runs: Runs) -> Gain:
    own = runs.at_the_end
    losers = losers_runs.at_the_end
    shares = pairings(-own, -losers)
    return Gain(
        difference,
        runs,
        points=losers.mean() - own.mean(),
        points_over_the_run=losers_runs.over_the_run.mean() - runs.over_the_run.mean(),
        p_value=rank_sum_p(own, losers),
        mostly_better=shares.wins > shares.losses,
    )


def _main_cause_first(gains: list[Gain], lead: Gain) -> list[Gain]:
    """Sort by size. If several differences end level, as on the optimum, the soonest comes first."""
    by_size = sorted(gains, key=lambda gain: -gain.points)
    helping = [gain for gain in by_size if gain.helps]
    for gain in helping:
        rivals = [other for other in helping if other is not gain and 2 * other.points > gain.points]
        if gain.points > _MOST * lead.points and _is_as_good_and_sooner(gain, rivals):
            return [gain, *(other for other in by_size if other is not gain)]
    return by_size


def _is_as_good_and_sooner(gain: Gain, rivals: list[Gain]) -> bool:
    """Whether no rival ends clearly better, and over the run each is clearly worse and buys at most half as much."""
    return all(
        _clearly_smaller(gain.runs.over_the_run, rival.runs.over_the_run)
        and 2 * rival.points_over_the_run <= gain.points_over_the_run
        and not _clearly_smaller(rival.runs.at_the_end, gain.runs.at_the_end)
        for rival in rivals
    )


def _clearly_smaller(first: np.ndarray, second: np.ndarray) -> bool:
    return bool(first.mean() < second.mean()) and rank_sum_p(first, second) < LEVEL


def called(case: Case) -> str:
    """A case in a sentence: its letter in a race, or else its label."""
    return case.name or case.label


def unequal_work(first: Case, second: Case) -> str:
    """A clause on how the work of the two differs, or nothing if it is equal."""
    clauses = []
    if not same_budget(first, second):
        clauses.append(
            f"{called(first)} may build {solutions(first):,} solutions against {called(second)}'s {solutions(second):,}"
        )
    searching = [case for case in (first, second) if not case.settings.rules.local_search.does_nothing]
    if len(searching) == 1 and first.time_limit is None:
        clauses.append(f"only {called(searching[0])} uses local search")
    return ", and ".join(clauses)


def _in_words(gain: Gain) -> str:
    assert gain.difference
    return gain.difference.in_words

"""Who lays pheromone, and how much."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from engine.colony.parameters import Parameter
from engine.colony.rules.rule import Decision, Rule, in_lines
from engine.colony.state import BEST_SO_FAR, CycleSoFar, Deposits
from engine.limits import MAX_ANTS


class Amount(Protocol):
    def __call__(self, now: CycleSoFar, value: float, /) -> float:
        """Δ, what one solution of that value lays on each of its trails."""


class AmountRule(Rule[Amount]):
    """A problem may add its own, since it knows the scale of its values."""


AMOUNT = Decision("amount", "How much", "What a solution of a given value lays.", "quality", rule_type=AmountRule)
DEPOSIT_SCALE = Parameter(
    "deposit_scale", "Q, scale of a deposit", "Every deposit is multiplied by this.", 1.0, 1e-9, 10**9,
    stops=(0.01, 0.1, 0.5, 1, 2, 10, 100, 1000, 10_000),
)  # fmt: skip


@AMOUNT.rule(
    "quality",
    "in proportion to its quality",
    r"\Delta = Q \cdot \text{quality}",
    phrase="deposit by quality",
    parameters=(DEPOSIT_SCALE,),
)
def by_quality(now: CycleSoFar, value: float) -> float:
    return now.settings.deposit_scale * now.problem.quality(value)


class ChooseDepositors(Protocol):
    def __call__(self, now: CycleSoFar, /) -> dict[int, float]:
        """Who deposits, as the numbers of ants or BEST_SO_FAR, and for each how many times Δ it lays."""


@dataclass(frozen=True, eq=False, kw_only=True)
class DepositorRule(Rule[ChooseDepositors]):
    deposits: bool = True  # false if nobody ever does
    total: str = ""  # in LaTeX, how many times Δ all depositors lay together, unless that is 1


DEPOSITOR = Decision(
    "depositor", "Who deposits", "Which solutions lay pheromone.", "cycle-best", rule_type=DepositorRule
)
_LAYS = r"\tau \leftarrow \tau + \Delta \quad \text{on its trails}"
_ALL_LAY = r"\tau \leftarrow \tau + \sum_{\text{ants } k} \Delta_k"
_EACH_ON_ITS_OWN = r"\quad \text{each on its own trails}"
ELITISTS = Parameter(
    "elitists", "Elitists", "The best so far lays as much as this many ants.", 30, 0, 10**6, whole=True
)
RANKS = Parameter("ranks", "Ranks", "How many solutions deposit, the best so far included.", 6, 1, MAX_ANTS, whole=True)


@DEPOSITOR.rule("cycle-best", "the cycle's best ant", _LAYS, phrase="best ant lays pheromone")
def cycle_best(now: CycleSoFar) -> dict[int, float]:
    return {now.ants.best_ant: 1}


@DEPOSITOR.rule("best-so-far", "the best solution so far", _LAYS, phrase="only the best so far is rewarded")
def best_so_far(now: CycleSoFar) -> dict[int, float]:
    return {BEST_SO_FAR: 1}


@DEPOSITOR.rule(
    "schedule",
    "the cycle's best, then more and more the best so far",
    _LAYS,
    phrase="rewards the best so far ever more",
)
def schedule(now: CycleSoFar) -> dict[int, float]:
    age = now.cycle - now.memory.began
    if age >= 25:
        return best_so_far(now)
    every = 3 if age < 10 else 2
    return best_so_far(now) if age % every == 0 else cycle_best(now)


@DEPOSITOR.rule("all", "every ant", _ALL_LAY + _EACH_ON_ITS_OWN, phrase="all ants lay pheromone", total=r"\text{ants}")
def every_ant(now: CycleSoFar) -> dict[int, float]:
    return dict.fromkeys(range(now.settings.ants), 1)


@DEPOSITOR.rule(
    "all-and-best",
    "every ant, and the best so far as much as a colony",
    _ALL_LAY + r" + \text{ants} \cdot \Delta_{\text{best}}" + _EACH_ON_ITS_OWN,
    phrase="the best lays as much as all ants",
    total=r"2 \cdot \text{ants}",
)
def every_ant_and_the_best(now: CycleSoFar) -> dict[int, float]:
    return every_ant(now) | {BEST_SO_FAR: now.settings.ants}


@DEPOSITOR.rule(
    "elitist",
    "every ant, and the best so far as much as several",
    _ALL_LAY + r" + \text{elitists} \cdot \Delta_{\text{best}}" + _EACH_ON_ITS_OWN,
    total=r"(\text{ants} + \text{elitists})",
    phrase="all lay pheromone, the best most",
    parameters=(ELITISTS,),
)
def elitist(now: CycleSoFar) -> dict[int, float]:
    weights = every_ant(now)
    if now.settings.elitists:
        weights[BEST_SO_FAR] = now.settings.elitists
    return weights


@DEPOSITOR.rule(
    "ranked",
    "the best so far and the cycle's best few, the better the more",
    in_lines(
        r"\tau \leftarrow \tau + \sum_{r < w} (w - r)\,\Delta_r + w\,\Delta_{\text{best}}" + _EACH_ON_ITS_OWN,
        r"r \text{ is an ant's place in the cycle, and } w = \text{ranks}",
    ),
    total=r"\left(w + \sum_{r < w} (w - r)\right)",
    phrase="the best few ants lay pheromone",
    parameters=(RANKS,),
)
def ranked(now: CycleSoFar) -> dict[int, float]:
    w = now.settings.ranks
    values = now.ants.values
    ranking = np.argsort(values if now.problem.minimize else -values, kind="stable").tolist()
    return {ant: w - rank for rank, ant in enumerate(ranking[: w - 1], 1)} | {BEST_SO_FAR: w}


@DEPOSITOR.rule(
    "mostly-cycle-best",
    "the cycle's best ant, and in every 25th cycle the best so far",
    _LAYS,
    phrase="mostly the best ant lays pheromone",
)
def mostly_cycle_best(now: CycleSoFar) -> dict[int, float]:
    age = now.cycle - now.memory.began
    return best_so_far(now) if age % 25 == 0 else cycle_best(now)


@DEPOSITOR.rule(
    "best-by-rho",
    "the best so far, scaled by ρ",
    r"\tau \leftarrow \tau + \rho\,\Delta \quad \text{on its trails}",
    total=r"\rho",
    phrase="rewards the best so far, times ρ",
)
def best_by_rho(now: CycleSoFar) -> dict[int, float]:
    return {BEST_SO_FAR: now.settings.rho}


@DEPOSITOR.rule("none", "nobody", phrase="no deposit", deposits=False)
def nobody(now: CycleSoFar) -> dict[int, float]:
    return {}


def choose_deposits(now: CycleSoFar) -> Deposits:
    """The solutions that deposit in this cycle, and what each lays."""
    weights = now.settings.rules.depositor.function(now)
    if len(weights) == 1:  # as in most variants, so it is worth a short cut
        return _one_deposit(now, weights)
    ants = now.ants
    chosen = np.fromiter(weights, np.int64)
    solutions = ants.solutions.take(chosen, axis=0)
    picks = ants.picks.take(chosen, axis=0)
    values = ants.values.take(chosen).tolist()
    if BEST_SO_FAR in weights:
        place = list(weights).index(BEST_SO_FAR)
        solutions[place] = now.best.row
        picks[place] = now.best.picks
        values[place] = now.best.value
    amount = now.settings.rules.amount.function
    amounts = np.array([weight * amount(now, value) for weight, value in zip(weights.values(), values, strict=True)])
    return Deposits(weights, solutions, picks, amounts, rewarded=ants.solutions[ants.best_ant])


def _one_deposit(now: CycleSoFar, weights: dict[int, float]) -> Deposits:
    [(who, weight)] = weights.items()
    if who == BEST_SO_FAR:
        row, picks, value, _ = now.best
    else:
        row = now.ants.solutions[who]
        picks = now.ants.picks[who]
        value = now.ants.values.item(who)
    amount = weight * now.settings.rules.amount.function(now, value)
    return Deposits(weights, row[None], picks[None], np.array([amount]), row)

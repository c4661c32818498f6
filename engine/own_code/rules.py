"""A user's plain function as a rule like any other. What it gets is a copy or read-only; what it gives is checked."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from numbers import Integral
from types import SimpleNamespace
from typing import Any

import numpy as np

from engine.colony.ant import Ant
from engine.colony.crowd import StepCandidates
from engine.colony.instance import ProblemInstance
from engine.colony.problem import PartialSolution, PreparedProblem
from engine.colony.rules.choice import ChoiceRule, CrowdChoice
from engine.colony.rules.heuristic import HeuristicRule
from engine.colony.rules.local_search import LocalSearchRule
from engine.colony.rules.rule import OwnRuleName, Rule
from engine.colony.rules.update import UpdateRule
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST, NO_BOUNDS, Bounds, Built, Cycle, CycleSoFar, Deposits
from engine.errors import InputError
from engine.kernels.random_numbers import OWN_CHOICE, OWN_SEARCH
from engine.measures.report import Report
from engine.measures.table import COLUMNS, MEASURES, Measure, places_of
from engine.own_code.code import OwnCode, described, name_of
from engine.own_code.keywords import keywords_of, other_keywords_of

_STRONGEST = 1e300  # an infinite η, such as 1 / 0 for a weightless item, counts as this
_PLAIN_NUMBERS = (np.dtype(float), np.dtype(int), np.dtype(bool))
_AFTER_THE_UPDATE = ("resampling", "tau_min", "tau_max")  # measures that an update cannot know yet
_USAGES = {
    "heuristic": "heuristic(instance, ant) returns a number for each of the n components, candidate or not.",
    "choose": "choose(scores, rng) returns the index of one score.",
    "local_search": "local_search(instance, solution, rng) returns a solution in the form in which it came.",
    "update": "update(trails, report) returns the next trails, in the shape in which they came.",
    "measure": "A measure gets the cycle's report, and returns one number.",
}


class _AntSoFar(SimpleNamespace):
    """What a heuristic sees of an ant."""

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"The ant has no {name}. It has {', '.join(vars(self))}.")


class _Heuristic(OwnCode):
    def as_rule(self, instance: ProblemInstance, settings: Settings, solution: PartialSolution) -> np.ndarray:
        candidates = solution.candidates
        ant = _AntSoFar(picks=solution.picks.tolist(), candidates=candidates.copy())
        for name in solution.more_for_own_rules:
            setattr(ant, name, getattr(solution, name))
        with np.errstate(divide="ignore", invalid="ignore"):  # what is no candidate may well divide by zero
            eta = self(settings.kind.unwrap(instance), ant, **settings.keywords["heuristic"])
        return checked_log_eta(self, eta, candidates, settings.kind.words.component)

    def for_crowd(self, problem: PreparedProblem, settings: Settings, offer: StepCandidates) -> np.ndarray:
        instance = settings.kind.unwrap(problem.instance)
        ants = [
            _AntSoFar(picks=offer.crowd.picks[ant].copy(), candidates=candidates)
            for ant, candidates in zip(offer.ants.tolist(), offer.candidates.copy(), strict=True)
        ]
        for name, values in offer.crowd.more_for_own_rules(offer.ants).items():
            for ant, value in zip(ants, values, strict=True):
                setattr(ant, name, value)
        keywords = settings.keywords["heuristic"]
        answers = (self(instance, ant, **keywords) for ant in ants)
        return checked_log_etas(self, answers, offer, settings.kind.words.component)


def checked_log_eta(code: OwnCode, returned: Any, candidates: np.ndarray, component: str) -> np.ndarray:
    """log₂ of the η that a user's function returned. Only the candidates' numbers are checked and used."""
    eta = np.where(candidates, code.numbers(returned, candidates.shape), 0.0)
    if not eta.min() >= 0:
        wrong = int(np.flatnonzero(~(eta >= 0))[0])
        why = ", and 0 / 0 gives NaN" if math.isnan(eta[wrong]) else ""
        raise code.mistake(f"gave {component} {wrong} the score {_fault(eta[wrong])}. A score must be 0 or more{why}")
    top = min(eta.max(), _STRONGEST) or 1.0
    return np.log2(np.minimum(np.maximum(eta, max(top * FAINTEST, 1e-300)), top))


def checked_log_etas(code: OwnCode, answers: Iterator[Any], offer: StepCandidates, component: str) -> np.ndarray:
    """`checked_log_eta` for all the ants of an offer, as a flat array. `answers` asks for one at a time."""
    table = np.empty(offer.candidates.shape)
    shape = table.shape[1:]
    with np.errstate(divide="ignore", invalid="ignore"):
        for row, answer in enumerate(answers):
            is_plain = type(answer) is np.ndarray and answer.shape == shape and answer.dtype in _PLAIN_NUMBERS
            table[row] = answer if is_plain else code.numbers(answer, shape)
    eta = offer.flat(table)
    lowest = eta.min()
    highest = eta.max()
    if highest <= _STRONGEST and lowest >= max(highest * FAINTEST, 1e-300):  # as usual, none is extreme
        return np.log2(eta)
    if not lowest >= 0:
        for answer, candidates in zip(table, offer.candidates, strict=True):
            checked_log_eta(code, answer, candidates, component)  # raises for the first that is wrong
    top = np.minimum(offer.highest(eta), _STRONGEST)
    top[top == 0] = 1.0
    faintest = np.maximum(top * FAINTEST, 1e-300)
    return np.log2(np.minimum(np.maximum(eta, offer.spread(faintest)), offer.spread(top)))


def _fault(value: float) -> str:
    if math.isnan(value):
        return "NaN"
    why = "negative" if value < 0 else "infinite"
    return f"{value:g}, which is {why}"


def _generator(problem: PreparedProblem, last: Cycle, ant: int, purpose: int) -> np.random.Generator:
    return np.random.default_rng([purpose, last.number + 1, ant, problem.seed])


class _Choice(OwnCode):
    def as_rule(self, scores: np.ndarray, ant: Ant) -> np.ndarray:
        """Ask the user's function for a pick, and give that pick the whole wheel."""
        candidates = ant.solution.candidates
        everywhere = np.zeros(len(candidates))
        everywhere[candidates] = scores
        ant.rng = ant.rng or _generator(ant.problem, ant.last, ant.number, OWN_CHOICE)
        pick = self._pick(ant.settings, everywhere, candidates, ant.rng)
        return np.where(np.flatnonzero(candidates) == pick, 1.0, 0.0)

    def for_crowd(self, problem: PreparedProblem, settings: Settings, last: Cycle) -> CrowdChoice:
        generators = [_generator(problem, last, ant, OWN_CHOICE) for ant in range(settings.ants)]

        def choose(offer: StepCandidates, scores: np.ndarray) -> np.ndarray:
            ants = zip(offer.ants.tolist(), offer.table(scores), offer.candidates, strict=True)
            return np.array([self._pick(settings, row, candidates, generators[ant]) for ant, row, candidates in ants])

        return choose

    def _pick(self, settings: Settings, scores: np.ndarray, candidates: np.ndarray, rng: np.random.Generator) -> int:
        pick = self(scores, rng, **settings.keywords["choose"])
        if not isinstance(pick, Integral) or isinstance(pick, bool):
            raise self.mistake(f"returned {described(pick)}, but must return one whole number: the index to pick")
        if not 0 <= int(pick) < len(candidates) or not candidates[int(pick)]:
            raise self.mistake(f"picked {pick}, which is no candidate. Only an index with a score above 0 is safe")
        return int(pick)


class _LocalSearch(OwnCode):
    def as_rule(self, problem: PreparedProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
        solutions = built.solutions
        instance = settings.kind.unwrap(problem.instance)
        for ant, solution in enumerate(solutions):
            problem.check_halt()
            if problem.has_failed(built.picks[ant]):
                continue
            copy = solution.astype(bool if solution.dtype == bool else int)
            rng = _generator(problem, last, ant, OWN_SEARCH)
            row = self.numbers(self(instance, copy, rng, **settings.keywords["local_search"]), solution.shape)
            flaw = problem.flaw(row, built.picks[ant])
            if flaw:
                raise self.mistake(f"returned {flaw}")
            solutions[ant] = row
        return solutions


class _Update(OwnCode):
    def as_rule(self, now: CycleSoFar, trails: np.ndarray) -> tuple[np.ndarray, Bounds, Deposits]:
        known = [measure for measure in MEASURES if measure.name not in _AFTER_THE_UPDATE]
        state = Cycle(now.cycle, now.memory._replace(trails=trails), now.ants, now.best_of_run)
        report = Report(state, 0, places_of(known, now.settings.kind.words), [measure.function for measure in known])
        new = self.numbers(self(trails.copy(), report, **now.settings.keywords["update"]), trails.shape)
        if not (new.min() >= 0 and new.max() < math.inf):
            place = np.argwhere(~(np.isfinite(new) & (new >= 0)))[0].tolist()
            raise self.mistake(f"set the trail {place} to {_fault(new[tuple(place)])}. A trail must be zero or more")
        ants = now.ants  # only the function knows who deposited, so distances are measured from the cycle's best
        nobody = Deposits({}, ants.solutions[:0], ants.picks[:0], np.empty(0), ants.solutions[ants.best_ant])
        return new, NO_BOUNDS, nobody


class _Measure(OwnCode):
    def take(self, report: Report) -> float:
        value = float(self.numbers(self(report), ())) if self.function else math.nan  # a run can go on without it
        if math.isinf(value):
            raise self.mistake("returned an infinite number. NaN leaves a gap in the curve")
        return value


# For each decision that takes a user's function: the class that calls and checks it, and the class of the rule.
_ADAPTERS: dict[str, tuple[type[_Heuristic | _Choice | _LocalSearch | _Update], type[Rule]]] = {
    "heuristic": (_Heuristic, HeuristicRule),
    "choose": (_Choice, ChoiceRule),
    "local_search": (_LocalSearch, LocalSearchRule),
    "update": (_Update, UpdateRule),
}
OWN_DECISIONS = tuple(_ADAPTERS)


def own_rule(
    decision: str,
    function: Callable[..., Any] | None,
    name: str = "",
    fingerprint: str = "",
    keywords: Mapping[str, float | None] | None = None,
) -> OwnRuleName:
    """The function as a value of that decision.

    With None it is a stored rule that cannot run, and `fingerprint` and `keywords` tell what its function was like.
    """
    name = name or name_of(function, decision)
    adapter, rule_type = _ADAPTERS[decision]
    code = adapter(f"{decision} rule", name, function, fingerprint, _USAGES[decision])
    phrase = "own choice" if decision == "choose" else f"own {decision.replace('_', ' ')}"
    rule = rule_type(
        f"own:{name}",
        f"your own function, {name}",
        code.as_rule,
        own=True,
        phrase=phrase,
        keywords=dict(keywords or {}) if function is None else keywords_of(function),
        other_keywords={} if function is None else other_keywords_of(function),
    )
    if isinstance(code, _Heuristic | _Choice):
        for_crowd: dict[str, Any] = {"for_crowd": code.for_crowd}
        rule = replace(rule, **for_crowd)
    return OwnRuleName(rule, code.fingerprint, can_run=function is not None)


def own_measures(measures: Any) -> tuple[Measure, ...]:
    """From `{"name": function}`. Measures that are already made pass through."""
    if isinstance(measures, tuple) and all(isinstance(measure, Measure) for measure in measures):
        return measures
    if not isinstance(measures, Mapping):
        raise InputError(
            'measures must map names to functions, such as {"spread": lambda report: report.values.std()}.'
        )
    for name, function in measures.items():
        name_of(function, f"measure {name!r}")
    return tuple(own_measure(name, function) for name, function in measures.items())


def own_measure(name: Any, function: Callable[..., Any] | None, fingerprint: str = "") -> Measure:
    if not isinstance(name, str) or not 0 < len(name) <= 60 or name in COLUMNS:
        raise InputError(f"A measure needs a name of up to 60 letters that the history lacks, not {repr(name)[:70]}.")
    if name == "distance":
        raise InputError("Give the measure 'distance' another name: a study has a column mean_distance already.")
    code = _Measure("measure", name, function, fingerprint, _USAGES["measure"])
    label = name.replace("{", "{{").replace("}", "}}")
    return Measure(name, label, "Your own measure.", code.take, curve=True, fingerprint=code.fingerprint)

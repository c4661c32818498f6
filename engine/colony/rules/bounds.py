"""τmin and τmax, the bounds that keep trails from dying out or taking over."""

from dataclasses import dataclass
from typing import Protocol

from engine.colony.parameters import Parameter
from engine.colony.rules.rule import Decision, Rule, in_lines
from engine.colony.settings import Settings
from engine.colony.state import NO_BOUNDS, Bounds, CycleSoFar, Deposits
from engine.limits import MAX_ITEMS

LEAST_RHO = 1e-6  # for formulas that divide by ρ


class FindBounds(Protocol):
    def __call__(self, now: CycleSoFar, deposits: Deposits, /) -> Bounds:
        """The bounds to which this cycle's update cuts the trails."""


@dataclass(frozen=True, eq=False, kw_only=True)
class BoundsRule(Rule[FindBounds]):
    follows_the_best: bool = False  # whether τmax is worked out from the best solution
    set_by_hand: bool = False  # whether τmin and τmax are the numbers in the settings
    cuts: bool = True  # false if there are no bounds


BOUNDS = Decision(
    "bounds", "τ bounds", "What keeps the trails from dying out or taking over.", "fixed", rule_type=BoundsRule
)

# fmt: off
TAU_MIN = Parameter(
    "tau_min", "τmin, weakest trail", "No trail falls below this, so every pick keeps a chance.",
    0.01, 0, 10**9, live=True, stops=(0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.5, 1, 2, 4, 6, 10))
TAU_MAX = Parameter(
    "tau_max", "τmax, strongest trail", "Trails start here and never rise above it, so no pick takes over.",
    6.0, 1e-9, 10**9, live=True, stops=(0.01, 0.03, 0.1, 0.3, 0.5, 1, 2, 4, 6, 10, 20, 50, 100))
P_BEST = Parameter(
    "p_best", "P_best, chance to repeat", "How likely settled ants are to rebuild the best: higher lowers τmin.",
    0.05, 1e-9, 1, live=True, stops=(0.001, 0.005, 0.01, 0.05, 0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99))
GAMMA = Parameter(
    "gamma", "γ, least distance", "An average distance under this counts as too little exploring.",
    8.0, 0, MAX_ITEMS, live=True, stops=(0, 1, 2, 4, 6, 8, 12, 16, 24, 32))
GROWTH = Parameter(
    "growth", "λ, growth of τmin", "τmin is multiplied by this whenever the distance is under γ.",
    2.0, 1, 100, live=True, stops=(1, 1.1, 1.25, 1.5, 2, 2.5, 3, 4))
# fmt: on

CUT = r"\tau \leftarrow \min(\max(\tau, \tau_{min}), \tau_{max})"


def tau_max_formula(settings: Settings) -> str:
    """What `settled_trail` works out."""
    total = settings.rules.depositor.total
    return rf"\tau_{{max}} = \dfrac{{{total}\,\Delta(\text{{best}})}}{{\rho}}"


def _stutzle_hoos_formula(settings: Settings, *more: str) -> str:
    tau_min = r"\tau_{min} = \tau_{max}\,\dfrac{1-q}{(n/2-1)\,q},\quad q = P_{best}^{1/n}"
    return in_lines(tau_max_formula(settings), tau_min, *more, CUT)


def _dynamic_formula(settings: Settings) -> str:
    lift = r"\text{until the next gain, if distance} < \gamma:\quad \tau_{min} \leftarrow \lambda\,\tau_{min}"
    return _stutzle_hoos_formula(settings, lift)


def _crossed_bounds(settings: Settings) -> str:
    if settings.tau_min > settings.tau_max:
        return f"τmin (tau_min, {settings.tau_min:g}) is above τmax (tau_max, {settings.tau_max:g})."
    return ""


@BOUNDS.rule(
    "fixed",
    "τmin and τmax as you set them",
    CUT,
    phrase="fixed trail bounds",
    parameters=(TAU_MIN, TAU_MAX),
    set_by_hand=True,
    conflict=_crossed_bounds,
)
def fixed(now: CycleSoFar, deposits: Deposits) -> Bounds:
    return Bounds(now.settings.tau_min, now.settings.tau_max)


def needs_a_deposit(settings: Settings) -> str:
    if not settings.rules.depositor.deposits:
        return f"The {settings.bounds} bounds are worked out from the deposit, so somebody must deposit."
    if settings.rules.start.uneven:
        return f"The {settings.bounds} bounds start every trail at τmax, so the trails cannot start at random."
    return ""


@BOUNDS.rule(
    "stutzle-hoos",
    "Stützle and Hoos's rule, from the best solution",
    _stutzle_hoos_formula,
    phrase="trails kept between moving bounds",
    parameters=(P_BEST,),
    conflict=needs_a_deposit,
    follows_the_best=True,
)
def stutzle_hoos(now: CycleSoFar, deposits: Deposits) -> Bounds:
    return _following_the_best(now, deposits, lift=1.0)


def _following_the_best(now: CycleSoFar, deposits: Deposits, lift: float) -> Bounds:
    """Stützle and Hoos's bounds, with τmin multiplied by `lift`."""
    n = len(now.memory.core.items)
    high = settled_trail(now, deposits)
    q = now.settings.p_best ** (1 / n)
    share = (1 - q) / ((n / 2 - 1) * q) if n > 2 else 1.0
    return Bounds(min(share * lift, 1.0) * high, high, lift)


@BOUNDS.rule(
    "dynamic",
    "Stützle and Hoos's rule, with τmin raised when the ants bunch up",
    _dynamic_formula,
    phrase="moving τmin",
    parameters=(P_BEST, GAMMA, GROWTH),
    conflict=needs_a_deposit,
    follows_the_best=True,
)
def dynamic(now: CycleSoFar, deposits: Deposits) -> Bounds:
    low, high, lift = now.memory.bounds
    if now.best is not now.memory.best:  # a gain
        lift = 1.0
    elif now.ants.avg_distance < now.settings.gamma and low < high:
        lift = min(lift * now.settings.growth, 1e300)
    return _following_the_best(now, deposits, lift)


@BOUNDS.rule("none", "no bounds", phrase="no trail bounds", cuts=False)
def unbounded(now: CycleSoFar, deposits: Deposits) -> Bounds:
    return NO_BOUNDS


def settled_trail(now: CycleSoFar, deposits: Deposits) -> float:
    """τmax: where a trail settles if every depositor holds the best solution for ever."""
    fed = sum(deposits.weights.values()) * now.settings.rules.amount.function(now, now.best.value)
    return (fed or 1) / max(now.settings.rho, LEAST_RHO)

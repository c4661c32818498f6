"""A kind of problem, such as the knapsack: all that shared code may ask about it. problems/kinds.py lists the kinds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar

from engine.colony.instance import ProblemInstance
from engine.colony.parameters import ALPHA, ANTS, BETA, CYCLES, RHO, Parameter
from engine.colony.rules.rule import Decision
from engine.colony.variants import Variant

if TYPE_CHECKING:
    from engine.colony.problem import PreparedProblem

InstanceType = TypeVar("InstanceType", bound=ProblemInstance)


class Words(NamedTuple):
    """What a problem calls its things."""

    value: str  # "profit"
    solution: str  # "knapsack"
    component: str  # "item"
    components: str  # "items"
    symbols: str  # a sentence that explains the letters in its formulas
    compared: str = "picks"  # what similarity and distance count: "items", or "edges" on a tour
    picks: str = "picks"  # what a result calls the list of a solution's components: "items", or "tour"
    defined_by: str = "numbers"  # what makes one instance differ from another: "numbers", or "code"

    @property
    def best_value(self) -> str:
        """The name of the best value in results and files, such as "best_profit"."""
        return f"best_{self.value}"

    @property
    def best_picks(self) -> str:
        """The name of the best solution in results and files, such as "best_items"."""
        return f"best_{self.picks}"


class ExactAnswer(Protocol):
    """The best solution that an exact solver has found so far, and what it has proved."""

    @property
    def value(self) -> float: ...

    @property
    def bound(self) -> float: ...

    @property
    def proven(self) -> bool: ...

    def applied(self, instance: Any, /) -> ProblemInstance:
        """The instance that was solved, with what this answer adds to its `best_known` and `bound`."""


@dataclass(frozen=True)
class ExactSolver(Generic[InstanceType]):
    # The optimum, or None if it takes more than a few tenths of a second. It must count its work and not time it.
    quick_optimum: Callable[[InstanceType], float | None]
    # Better and better answers, for so many seconds. It runs in another process, so it must be a module's function.
    improvements: Callable[[InstanceType, float], Iterator[ExactAnswer]]


@dataclass(frozen=True, eq=False, kw_only=True)
class ProblemKind(Generic[InstanceType]):
    """The fields from `exact_solver` on may be left out."""

    name: str  # saved runs and studies hold it
    module: str  # the `__name__` of the module that defines this kind, where a worker process will look for it
    words: Words
    instance_type: type[InstanceType]
    problem: Callable[[InstanceType, int], "PreparedProblem"]  # makes an instance ready for the run of a seed
    decisions: Sequence[Decision]  # in the order in which a cycle takes them
    variants: Mapping[str, Variant]  # the first is the default
    to_dict: Callable[[InstanceType], dict[str, Any]]  # in JSON's types, as saved runs and studies hold it
    from_dict: Callable[[Any], InstanceType]

    exact_solver: ExactSolver[InstanceType] | None = None
    lp_bound: Callable[[InstanceType], float] | None = None  # the optimum of the LP relaxation
    generators: Mapping[str, Callable[..., InstanceType]] = field(default_factory=dict)  # each takes `seed`
    more_sizes: Callable[[InstanceType], Mapping[str, int]] = lambda instance: {}  # beside n, as {"resources": 5}
    pick_range: Callable[[InstanceType], int] = lambda instance: instance.n  # every pick is a number below this
    heuristic_shape: Callable[[InstanceType], tuple[int, ...]] = lambda instance: (instance.n,)  # of a user's array
    unrestricted: Mapping[str, Any] = field(default_factory=dict)  # the values with which no allowed pick is held back

    # These serve a problem that a user writes, whose instance wraps the user's own object.
    wrap: Callable[[object], InstanceType | None] = lambda given: None  # None unless `given` is such an object
    unwrap: Callable[[InstanceType], object] = lambda instance: instance  # what the user's own rules get
    lacks_code: Callable[[InstanceType], bool] = lambda instance: False  # true if only a stored file tells of it
    settled_by: Callable[[InstanceType], Mapping[str, str]] = lambda instance: {}  # rules that the instance dictates

    @property
    def default_variant(self) -> str:
        return next(iter(self.variants))

    def sizes(self, instance: InstanceType) -> dict[str, int]:
        """How large an instance is, such as {"items": 100, "resources": 5}."""
        more = dict(self.more_sizes(instance))
        return more if self.words.components in more else {self.words.components: instance.n, **more}

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """The colony's numbers, then each decision followed by the numbers of its rules."""
        listed = [ALPHA, BETA, RHO, ANTS, CYCLES]
        for decision in self.decisions:
            listed.append(decision)
            for rule in decision.choices.values():
                listed.extend(rule.parameters)
        return {parameter.name: parameter for parameter in listed}

    def needs(self, name: str) -> str:
        """The rules that use a number, such as "bounds is fixed". Empty if it always has an effect."""
        conditions = []
        for decision in self.decisions:
            users = [key for key, rule in decision.choices.items() if self.parameters[name] in rule.parameters]
            if users:
                conditions.append(f"{decision.name} is {' or '.join(users)}")
        return " or ".join(conditions)

    def __reduce__(self) -> tuple[Any, ...]:
        return _defined_in, (self.module, self.name)


def _defined_in(module: str, name: str) -> ProblemKind:
    things = vars(import_module(module)).values()
    return next(thing for thing in things if isinstance(thing, ProblemKind) and thing.name == name)

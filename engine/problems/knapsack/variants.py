"""The table of variants. Each is a choice of parts, with its paper's values and its citation."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from engine.colony.parameters import PARAMETERS, Settings
from engine.errors import InputError, unknown
from engine.limits import MAX_ANTS, MAX_PAIR_ITEMS
from engine.problems.knapsack.instance import Instance

DEFAULT_VARIANT = "edge-ak"
ONE_PER_ITEM = "n"

ALAYA_2004 = "Alaya, Solnon and Ghédira, Ant algorithm for the multidimensional knapsack problem, BIOMA 2004"
ALAYA_2007 = (
    "Alaya, Solnon and Ghédira, Optimisation par colonies de fourmis pour le problème du sac à dos "
    "multidimensionnel, 2007"
)
KE_2010 = (
    "Ke, Feng, Ren and Wei, An ant colony optimization approach for the multidimensional knapsack problem, "
    "Journal of Heuristics 16, 2010"
)
SCHIFF_2013 = "Schiff, Ant colony optimization algorithm for the 0-1 knapsack problem, 2013"
METAPHOR = "The ant colony metaphor for multiple knapsack problem"
_APPROXIMATE = f"An approximation, from section 5.3 of {ALAYA_2007}"


@dataclass(frozen=True)
class Variant:
    summary: str
    source: str
    values: Mapping[str, Any]  # where it departs from the defaults of Settings


def _variant(summary: str, source: str, *family: Mapping[str, Any], **values: Any) -> Variant:
    return Variant(summary, source, dict(*family, **values))


# fmt: off
_KE = {
    "trails": "items", "heuristic": "shadow-price", "first_item": "rule", "depositor": "schedule",
    "amount": "shortfall", "bounds": "dynamic", "p_best": 0.9, "ants": 50, "cycles": 200, "beta": 20, "rho": 0.05}
_SCHIFF = {
    "trails": "items", "first_item": "rule", "amount": "relative-gap", "bounds": "none",
    "ants": 80, "cycles": 300, "beta": 1, "rho": 0.05}
_ANT_SYSTEM = {
    "trails": "items", "depositor": "all", "amount": "share", "bounds": "none", "ants": ONE_PER_ITEM, "rho": 0.3}

VARIANTS = {
    "edge-ak": _variant("Learns which items go well together.", ALAYA_2004),
    "vertex-ak": _variant("Learns which items are good.", ALAYA_2007, trails="items"),
    "path-ak": _variant("Learns which item to pick after which.", ALAYA_2007, trails="path"),
    "greedy": _variant("Learns nothing: the heuristic alone.", ALAYA_2007,
        trails="items", depositor="none", bounds="none", alpha=0, rho=0),
    "mmas": _variant("MAX-MIN bounds by Stützle and Hoos's rule.", KE_2010, _KE, bounds="stutzle-hoos", p_best=0.05),
    "dmmas": _variant("Raises τmin whenever the ants bunch up.", KE_2010, _KE),
    "dmmas-ls": _variant("dmmas, with local search on every ant.", KE_2010, _KE, local_search="once"),
    "core-mmas": _variant("Searches only the items in doubt, with restarts.", "antlab's own, built on dmmas-ls", _KE,
        core="reduced-cost", local_search="walk", reset="stalled", patience=10, ants=32, cycles=600,
        alpha=3, beta=40, rho=0.3),
    "ant-system": _variant("The classic: every ant deposits, with no bounds.", METAPHOR, _ANT_SYSTEM,
        first_item="carried", start="random", stop="agreement", cycles=20),
    "aka1": _variant("Schiff's colony with the dynamic heuristic.", SCHIFF_2013, _SCHIFF),
    "aka2": _variant("Schiff's colony with his squared heuristic.", SCHIFF_2013, _SCHIFF, heuristic="squared"),
    "aka3": _variant("Schiff's colony with the static heuristic.", SCHIFF_2013, _SCHIFF, heuristic="static"),
    "leguizamon": _variant("Leguizamón and Michalewicz's ant system, approximately.", _APPROXIMATE, _ANT_SYSTEM,
        cycles=100),
    "fidanova": _variant("Fidanova's ant system on paths, approximately.", _APPROXIMATE, _ANT_SYSTEM,
        trails="path", heuristic="per-sum", depositor="all-and-best", ants=100, cycles=200),
}
# fmt: on


def published(variant: str, instance: Instance) -> Settings:
    """The variant as its paper runs it."""
    if not isinstance(variant, str) or variant not in VARIANTS:
        raise unknown("variant", variant, VARIANTS)
    values = dict(VARIANTS[variant].values)
    if values.get("ants") == ONE_PER_ITEM:
        values["ants"] = min(instance.n, MAX_ANTS)
    return Settings(**values)


def configure(variant: str, instance: Instance, given: Mapping[str, Any]) -> Settings:
    """The variant with the given values in place of its paper's. None keeps the paper's.

    Giving τmin or τmax, and no `bounds`, makes the bounds fixed.
    """
    given = {name: value for name, value in given.items() if value is not None}
    if given.keys() & {"tau_min", "tau_max"}:
        given.setdefault("bounds", "fixed")
    settings = changed(published(variant, instance), given)
    check_fits(settings, instance)
    return settings


def changed(settings: Settings, given: Mapping[str, Any]) -> Settings:
    """A copy with other values, each of which must have an effect."""
    for name in given:
        if name not in PARAMETERS:
            raise unknown("parameter", name, PARAMETERS)
    settings = replace(settings, **given)
    for name in given:
        if not PARAMETERS[name].applies(settings):
            raise InputError(f"{name} has no effect unless {PARAMETERS[name].needs}.")
    return settings


def check_fits(settings: Settings, instance: Instance) -> None:
    if settings.trails != "items" and instance.n > MAX_PAIR_ITEMS:
        raise InputError(
            f"{instance.n:,} items are past the limit of {MAX_PAIR_ITEMS:,} items for trails on pairs or paths. "
            "Choose a variant with trails on items, such as vertex-ak or dmmas."
        )


def departures(variant: str, instance: Instance, settings: Settings) -> dict[str, Any]:
    """The inverse of `configure`: the values in use that are not the paper's."""
    paper = published(variant, instance)
    return {name: value for name, value in settings.in_use().items() if value != getattr(paper, name)}

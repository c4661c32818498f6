"""The knapsack's variants. Each is a choice of rules, with its paper's values and its citation."""

from engine.colony.variants import BASELINES, CLASSICS, ONE_PER_COMPONENT, STRONGEST, Variant, textbook
from engine.problems.papers import ALAYA_2004, ALAYA_2007, KE_2010, METAPHOR, SCHIFF_2013

_APPROXIMATE = f"An approximation, from section 5.3 of {ALAYA_2007}"

_WHERE_TRAILS_LIE = "Three places for the trails"
_MAX_MIN = "The MAX-MIN family"
_OTHER_PAPERS = "From other papers"

# fmt: off
_KE = {
    "trails": "items", "heuristic": "shadow-price", "first_item": "rule", "depositor": "schedule",
    "amount": "shortfall", "bounds": "dynamic", "p_best": 0.9, "ants": 50, "cycles": 200, "beta": 20, "rho": 0.05}
_SCHIFF = {
    "trails": "items", "first_item": "rule", "amount": "relative-gap", "bounds": "none",
    "ants": 80, "cycles": 300, "beta": 1, "rho": 0.05}
_ANT_SYSTEM = {
    "trails": "items", "depositor": "all", "amount": "share", "bounds": "none", "ants": ONE_PER_COMPONENT, "rho": 0.3}
_USUAL = {"trails": "items", "cycles": 300}

VARIANTS = {
    "edge-ak": Variant(
        "Edge-AK", _WHERE_TRAILS_LIE, "Learns which items go well together.", ALAYA_2004),
    "vertex-ak": Variant(
        "Vertex-AK", _WHERE_TRAILS_LIE, "Learns which items are good.", ALAYA_2007, trails="items"),
    "path-ak": Variant(
        "Path-AK", _WHERE_TRAILS_LIE, "Learns which item to pick after which.", ALAYA_2007, trails="path"),
    "greedy": Variant(
        "Randomised greedy", BASELINES, "Learns nothing: only the heuristic guides the ants.", ALAYA_2007,
        trails="items", depositor="none", bounds="none", alpha=0, rho=0),
    "mmas": Variant(
        "MAX-MIN Ant System", _MAX_MIN,
        "Leans hard on its heuristic (β = 20), and keeps its trails between bounds.", KE_2010,
        _KE, bounds="stutzle-hoos", p_best=0.05),
    "dmmas": Variant(
        "Dynamic MAX-MIN (DMMAS)", _MAX_MIN,
        "Leans hard on its heuristic (β = 20), and lifts weak trails when the ants bunch up.", KE_2010,
        _KE),
    "dmmas-ls": Variant(
        "DMMAS with local search", _MAX_MIN, "DMMAS, and local search improves every ant's knapsack.", KE_2010,
        _KE, local_search="once"),
    "core-mmas": Variant(
        "Core MAX-MIN", STRONGEST,
        "Searches only the items in doubt, with a long local search and restarts.", "antlab's own, built on dmmas-ls",
        _KE, core="reduced-cost", local_search="walk", reset="stalled", patience=10, ants=32, cycles=600,
        alpha=3, beta=40, rho=0.3),
    "core-ants": Variant(
        "Core Ants", STRONGEST,
        "Its trails help to choose the items in doubt, and local search works on those.",
        "antlab's own, built on core-mmas",
        trails="items", heuristic="shadow-price", first_item="rule", depositor="schedule", amount="quality",
        bounds="none", core="trails", local_search="short-walk", reset="stalled", patience=100, ants=8, cycles=1500,
        alpha=1.5, beta=40, rho=0.1),
    "ant-system": Variant(
        "Ant System", CLASSICS, "The first ant algorithm: every ant deposits, and the trails have no bounds.", METAPHOR,
        _ANT_SYSTEM, first_item="carried", start="random", stop="agreement", cycles=20),
    "aka1": Variant(
        "Schiff's AKA1", _OTHER_PAPERS,
        "The cycle's best ant deposits, and items are judged by the room that is left.", SCHIFF_2013,
        _SCHIFF),
    "aka2": Variant(
        "Schiff's AKA2", _OTHER_PAPERS,
        "The cycle's best ant deposits, and items are judged by profit per weight, squared.", SCHIFF_2013,
        _SCHIFF, heuristic="squared"),
    "aka3": Variant(
        "Schiff's AKA3", _OTHER_PAPERS,
        "The cycle's best ant deposits, and items are judged by profit per weight.", SCHIFF_2013,
        _SCHIFF, heuristic="static"),
    "leguizamon": Variant(
        "Leguizamón and Michalewicz", _OTHER_PAPERS,
        "Every ant deposits on its items. Our approximation of their ant system.", _APPROXIMATE,
        _ANT_SYSTEM, cycles=100),
    "fidanova": Variant(
        "Fidanova's ant system", _OTHER_PAPERS,
        "Every ant deposits along its path, and the best so far much more. Our approximation.", _APPROXIMATE,
        _ANT_SYSTEM, trails="path", heuristic="per-sum", depositor="all-and-best", ants=100, cycles=200),
    "elitist": textbook("elitist", _USUAL),
    "rank-based": textbook("rank-based", _USUAL),
    "acs": textbook("acs", _USUAL, cycles=900),
    "random": textbook("random", _USUAL),
}
# fmt: on

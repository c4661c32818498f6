"""The variants on tours: the textbook family, and MAX-MIN with local search."""

from engine.colony.variants import ONE_PER_COMPONENT, STRONGEST, TEXTBOOK, Variant, textbook

_USUAL = {"beta": 2, "ants": ONE_PER_COMPONENT, "elitists": ONE_PER_COMPONENT, "cycles": 1000}
_UNLEARNT = {"start": "even"}  # trails that never change may as well stand at 1
_ACOTSP_START = f"{TEXTBOOK}, with the starting trails of Stützle's program ACOTSP"
_MMAS = textbook("mmas", _USUAL, source=f"{TEXTBOOK}, with the τmin of Stützle's program ACOTSP")

# fmt: off
VARIANTS = {
    "mmas": _MMAS,
    "ant-system": textbook("ant-system", _USUAL, source=_ACOTSP_START),
    "elitist": textbook("elitist", _USUAL, source=_ACOTSP_START),
    "rank-based": textbook("rank-based", _USUAL, source=_ACOTSP_START),
    "acs": textbook("acs", _USUAL),
    "mmas-ls": Variant(
        "MAX-MIN with local search", STRONGEST,
        "MAX-MIN with restarts, and local search shortens every ant's tour.",
        "Stützle and Hoos, MAX-MIN Ant System, 2000, with our own local search and values",
        _MMAS.values, local_search="3-opt-chains", ants=10, neighbours=20, rho=0.5, p_best=0.005,
        depositor="schedule", reset="stalled", patience=100),
    "greedy": textbook("greedy", _USUAL | _UNLEARNT),
    "random": textbook("random", _USUAL | _UNLEARNT),
}
# fmt: on

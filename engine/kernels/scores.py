"""The part of a score that stays fixed through a cycle, scaled so that float32 holds it for any α and β."""

import numpy as np

from engine.kernels.jit import short_kernel


@short_kernel
def log_scores(
    log_eta: np.ndarray,  # float64 [core]
    beta: float,
    trails: np.ndarray,  # float64 [n], or empty where they do not lie on items
    items: np.ndarray,  # int64 [core]: the core's places among the n
    alpha: float,
    faintest: float,  # no trail counts as less than this share of the strongest
    exact: np.ndarray,  # scratch, float64 [core]
    out: np.ndarray,  # float32 [at least core]
) -> None:
    """out = log₂(τ^α · η^β), less its highest."""
    strongest, top = 1e-270, -np.inf
    for trail in trails:
        strongest = max(strongest, trail)
    for j in range(len(log_eta)):
        exact[j] = beta * log_eta[j]
        if alpha and len(trails):
            exact[j] += alpha * np.log2(max(trails[items[j]], faintest * strongest))
        top = max(top, exact[j])
    for j in range(len(log_eta)):
        out[j] = exact[j] - top


@short_kernel
def scale_links(trails: np.ndarray, strongest: float, faintest: float, links: np.ndarray) -> None:
    """links = trails / strongest, and at least `faintest`."""
    scale = 1 / strongest
    for a in range(len(trails)):
        for b in range(len(trails)):
            links[a, b] = max(trails[a, b] * scale, faintest)

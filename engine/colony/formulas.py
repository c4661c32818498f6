"""The formulas of a combination of parts, in LaTeX."""

from engine.colony.parameters import PARAMETERS, Settings

_SHARE = r"\sum_i r_{ij} / b_i"
_GREEDY_SHARE = r"\eta_j = \dfrac{p_j^{d_1}}{\left(%s_i r_{ij}\right)^{d_2}}"
_RULE = (
    r"\tau_{max} = \dfrac{\Delta(\text{best})}{\rho},\quad \tau_{min} = \tau_{max}\,\dfrac{1-q}{(n/2-1)\,q},"
    r"\quad q = P_{best}^{1/n}"
)

_FORMULAS = {
    "trails": {
        "items": r"F_j = \tau(j)",
        "path": r"F_j = \tau(\text{last pick},\, j)",
        "pairs": r"F_j = \sum_{k \in \text{knapsack}} \tau(k, j)",
    },
    "heuristic": {
        "dynamic": r"\eta_j = \dfrac{p_j}{\sum_i r_{ij} / d_i}",
        "static": rf"\eta_j = \dfrac{{p_j}}{{{_SHARE}}}",
        "squared": rf"\eta_j = \left(\dfrac{{p_j}}{{{_SHARE}}}\right)^2",
        "schiff": rf"\eta_j = \dfrac{{p_j}}{{\left({_SHARE}\right)^2}}",
        "shadow-price": r"\eta_j = \dfrac{p_j}{\sum_i w_i\, r_{ij}}",
        "profit": r"\eta_j = p_j^{d_1}",
        "per-largest": _GREEDY_SHARE % r"\max",
        "per-sum": _GREEDY_SHARE % r"\sum",
    },
    "amount": {
        "gap": r"\Delta = \dfrac{1}{1 + \text{best} - \text{profit}}",
        "relative-gap": r"\Delta = \dfrac{1}{1 + (\text{best} - \text{profit}) / \text{best}}",
        "shortfall": r"\Delta = \dfrac{1}{\sum_j p_j - \text{profit}}",
        "share": r"\Delta = \dfrac{\text{profit}}{\sum_j p_j}",
    },
    "bounds": {
        "fixed": r"\tau \leftarrow \min(\max(\tau, \tau_{min}), \tau_{max})",
        "stutzle-hoos": _RULE,
        "dynamic": rf"\begin{{gathered}}{_RULE}\\ \text{{no gain and distance}} < \gamma:\quad "
        r"\tau_{min} \leftarrow \lambda\,\tau_{min}\end{gathered}",
    },
    "local_search": {
        "walk": r"\text{the new swap of least overfill} + \text{missing profit} - \text{reduced costs held}"
    },
    "core": {"reduced-cost": r"\text{in doubt where } p_j - \sum_i w_i\, r_{ij} \approx 0"},
}
_SCALED_SHORTFALL = r"\Delta = \rho\,\tau_{max}\,\dfrac{\sum_j p_j - \text{best}}{\sum_j p_j - \text{profit}}"

SYMBOLS = (
    "p is an item's profit, r its weight in resource i, b the capacity, d the room left, "
    "and w the shadow price from the LP relaxation."
)


def formulas(settings: Settings) -> list[tuple[str, str]]:
    """A cycle's steps in order, each as its words and its formula, which may be empty."""

    def part(name: str) -> tuple[str, str]:
        parameter, value = PARAMETERS[name], getattr(settings, name)
        formula = _FORMULAS.get(name, {}).get(value, "")
        if name == "amount" and value == "shortfall" and settings.bounds == "fixed":
            formula = _SCALED_SHORTFALL
        return f"{parameter.label}: {parameter.choices[value]}", formula

    steps = [part("core")] if settings.core != "none" else []
    steps += [
        part("first_item"),
        (
            "Each next item: by roulette among those that fit",
            r"P(j) = \dfrac{F_j^{\alpha}\,\eta_j^{\beta}}{\sum_k F_k^{\alpha}\,\eta_k^{\beta}}",
        ),
        part("trails"),
        part("heuristic"),
    ]
    if settings.local_search != "none":
        steps.append(part("local_search"))
    steps.append(("Evaporation: every trail", r"\tau \leftarrow (1 - \rho)\,\tau"))
    laid = "" if settings.depositor == "none" else r"\tau \leftarrow \tau + \Delta,\quad " + part("amount")[1]
    steps += [(part("depositor")[0], laid), part("bounds")]
    return steps + ([part("reset")] if settings.reset != "never" else [])

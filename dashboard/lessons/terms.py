"""The field's words, each in a sentence. A lesson offers those that its texts use, so a teacher's lesson does too."""

import re

# For each term, what gives it away in a text, and its explanation with the term in bold.
_TERMS = {
    r"cycle": "In a **cycle**, every ant builds one solution, and then the trails are updated.",
    r"knapsack": "A **knapsack** is a choice of items that stays within every limit.",
    r"profit": "An item's **profit** is its worth, and a knapsack's profit is the sum over its items.",
    r"tours?\b": "A **tour** visits every city once and comes home. Shorter is better.",
    r"instance": "An **instance** is one case of a problem, with all its numbers.",
    r"pheromone": "**Pheromone** is a scent that ants lay and follow. In the computer it is just a number.",
    r"trail|τ": "A **trail**, or **τ** (tau), is the pheromone on one item, pair or path. It attracts ants.",
    r"heuristic|η": "The **heuristic**, η, is a rule of thumb that says how good a pick looks before any learning.",
    r"wheel": "An ant picks by spinning a **wheel**, on which a stronger trail or heuristic means a wider slice.",
    r"α": "**α** (alpha) says how far the ants trust the trails. At 0 they ignore them.",
    r"β": "**β** (beta) says how far the ants trust the heuristic. At 0 they ignore it.",
    r"greed": "A **greedy** ant takes whatever looks best right now.",
    r"evaporat": "**Evaporation** takes a share of all pheromone away, again and again, so that the colony forgets.",
    r"ρ": "**ρ** (rho) is the share of each trail that evaporates in one cycle.",
    r"deposit": "To **deposit** is to add pheromone to the trails of a solution.",
    r"τmin|τmax": "**τmin** and τmax are bounds: the weakest and the strongest that a trail may be.",
    r"γ": "**γ** (gamma) is the average distance under which a colony counts as exploring too little.",
    r"similarity": "**Similarity** is the share of their solutions that two ants have in common, from 0 to 1.",
    r"re-sampling": "**Re-sampling** is the share of all solutions so far that repeat an earlier one.",
    r"average distance": "**Average distance** says how much an ant differs from the solution last rewarded.",
    r"heatmap": "A **heatmap** shows all trails at once. The brighter a spot, the stronger its trail.",
    r"intensif|intense": "To **intensify** is to search close to the best solutions found.",
    r"diversif|diverse": "To **diversify** is to try solutions unlike those already seen.",
    r"explor": "In **exploration** the ants try many different solutions, so similarity is low and few are repeats.",
    r"converg": "In **convergence** the ants come to agree, so similarity rises.",
    r"stagna": "In **stagnation** the ants rebuild the same few solutions, so re-sampling climbs and gains cease.",
    r"local search": "**Local search** improves a finished solution by small changes.",
    r"restart": "A **restart** puts the trails back to their start, so that a stuck colony searches afresh.",
    r"LP\b": "The **LP relaxation** is the easier problem in which any fraction of an item may be packed.",
    r"shadow price": "A limit's **shadow price** is the profit that one more unit of room would bring in the LP.",
    r"core\b": "The **core** holds the items whose place is in doubt. All others are settled beforehand.",
    r"seed": "The **seed** is a number that fixes all of a run's random choices. The same seed gives the same run.",
}


def explanations(text: str) -> list[str]:
    """Markdown sentences for the terms in this text, and for the terms in those sentences."""
    used = [sentence for sign, sentence in _TERMS.items() if re.search(rf"\b(?:{sign})", text, re.IGNORECASE)]
    more = [sentence for sentence in used if sentence not in text]
    return explanations(" ".join([text, *more])) if more else used

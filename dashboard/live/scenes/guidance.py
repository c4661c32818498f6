"""What guides a colony's ants, in words that are true of its own rules and values."""

from dashboard.problems.depiction import Depiction, Key, percent
from engine.colony.settings import Settings


def lays_pheromone(settings: Settings) -> bool:
    return settings.rules.update.own or settings.rules.depositor.deposits


def has_trails(settings: Settings) -> bool:
    """False where nobody lays them and nobody heeds them."""
    return lays_pheromone(settings) or settings.alpha != 0


def trail_keys(depiction: Depiction, settings: Settings) -> list[Key]:
    """The key to the trails in the picture."""
    if not has_trails(settings):
        return []
    source = f"{depiction.good} {depiction.words.solution}s add to it"
    if settings.rules.update.own:
        source = "your own update sets it"
    elif not lays_pheromone(settings):
        source = "nobody adds to it"
    keys = [(depiction.trail_swatch, f"trail of pheromone: {effect_of_pheromone(settings)}, and {source}")]
    trails = settings.rules.trails
    if depiction.has_glows and not trails.on_components:
        keys.append(("line", "trail on a pair" if trails.on_pairs else "trail from pick to pick"))
    return keys


def effect_of_pheromone(settings: Settings) -> str:
    if not settings.alpha:
        return "ants ignore it, since α is 0"
    return "it raises a pick's score" if settings.rules.choose.own else "it attracts ants"


def how_ants_choose(settings: Settings) -> str:
    """One sentence, for all the ants of a cycle."""
    if settings.rules.choose.own:
        return f"Its picks are made by {settings.rules.choose.meaning}."
    guides = [name for name, trust in (("strong trail", settings.alpha), ("good heuristic", settings.beta)) if trust]
    if settings.in_use().get("q0"):
        return f"In {percent(settings.q0)} of its picks it takes the highest score, and otherwise it goes by chance."
    if not guides:
        return "Every candidate has the same chance."
    return f"A {' and a '.join(guides)} {'make' if guides[1:] else 'makes'} a pick likelier."


def odds_explained(depiction: Depiction, settings: Settings) -> list[tuple[str, str]]:
    """Each column of an ant's table, with its meaning. A power follows ^ and ends at a space or a comma."""
    alpha = settings.alpha
    beta = settings.beta
    score = f"trail^α × heuristic^β, with α = {alpha:g} and β = {beta:g}"
    if settings.rules.choose.own:
        odds = ("score", f"{score}. Only your function knows the odds.")
    elif q0 := settings.in_use().get("q0"):
        odds = ("chance", f"{percent(q0)} goes to the highest score, and the rest by score: {score}.")
    else:
        odds = ("chance", f"grows with {score}." if alpha or beta else "the same for all, since α and β are 0.")
    where = "on the way there"
    if settings.rules.trails.on_components:
        where = f"on the {depiction.words.component}"
    elif settings.rules.trails.on_pairs:
        where = "on its pairs with this ant's picks so far"
    terms = [
        ("trail", f"the pheromone {where}." if alpha else "ignored, since α is 0."),
        ("heuristic", f"a rule of thumb: {settings.rules.heuristic.meaning}." if beta else "ignored, since β is 0."),
    ]
    return [*terms, odds]

"""Local search improves the ants' solutions before the trails are updated. Each problem adds its own rules."""

from engine.colony.rules.rule import Decision

# A rule gives the improved solutions, from (problem, settings, last cycle, solutions). It may work in place.
LOCAL_SEARCH = Decision("local_search", "Local search", "How each solution is improved before the update.", "none")
LOCAL_SEARCH.rule("none", "no local search", phrase="no local search", does_nothing=True)(
    lambda problem, settings, last, solutions: solutions
)

"""Was the outcome of a race luck? One sentence, from a study that repeats the race on new seeds."""

from collections.abc import Mapping, Sequence

from engine.display import counted, listed
from engine.studies.lead import called, unequal_work
from engine.studies.plan import Case
from engine.studies.statistics import Summary, all_alike, leader_and_others, runs_needed


def answer(colonies: Mapping[str, Case], winners: Sequence[str], rows: Sequence[Summary]) -> str:
    """Hold the race's winners against the study's verdicts.

    Args:
        colonies: each colony's case, by its letter. Colonies that differ only in their seed have equal cases.
        winners: the letters of those that won the race. More than one is a tie.
        rows: the study's table, with a row for each distinct case.
    """
    if len(set(colonies.values())) == 1:
        return same_colonies(list(colonies), winners)
    runs = min(len(row.values) for row in rows)
    seeds = counted(runs, "new seed")
    if runs < (needed := runs_needed(len(rows))):
        return f"With {seeds} it is too early to say: it takes at least {needed}."
    if all(row.failures == len(row.values) for row in rows):
        return f"It was luck: over {seeds}, no run finds a {rows[0].case.settings.kind.words.solution}."
    if all_alike(rows):
        opening = "The tie was no luck" if len(winners) == len(colonies) else "It was luck"
        return f"{opening}: over {seeds}, every run of every colony ends on the same value."

    row_of = {letter: next(row for row in rows if row.case == case) for letter, case in colonies.items()}
    leader, _ = leader_and_others(rows)
    behind = [letter for letter in colonies if row_of[letter].clearly_worse]
    # The study tests each colony against the one with the best mean, so only that one can be called better.
    best = next(letter for letter in (*winners, *colonies) if row_of[letter] is leader)
    level = [letter for letter in colonies if letter not in behind and letter != best]
    if beaten := [letter for letter in winners if letter in behind]:
        opening = "It was luck" if len(winners) == 1 else "The tie was luck"
        return f"{opening}: over {seeds}, {best} is clearly better than {listed(beaten)}."

    unsettled = [letter for letter in level if letter not in winners]
    if best not in winners:
        return f"It may have been luck: over {seeds}, {best} does at least as well as {listed(winners)} on average."
    if len(winners) > 1:
        no_better = f"not clearly better than {listed(level, 'or')}"
        standing = f"clearly better than {listed(behind)}, but {no_better}" if behind else no_better
        return f"More seeds do not break the tie: over {seeds}, {best} is {standing}."
    if not behind:
        return f"It may have been luck: over {seeds}, {best} is not clearly better than {listed(unsettled, 'or')}."
    better = f"over {seeds}, {best} is clearly better than {listed(behind)}"
    if unsettled:
        return f"It may have been partly luck: {better}, but not clearly better than {listed(unsettled, 'or')}."
    return f"It was not luck: {better}."


def same_colonies(letters: Sequence[str], winners: Sequence[str]) -> str:
    """The answer where the colonies differ in nothing but their seeds, which needs no study."""
    alike = f"{listed(letters)} have the same rules and values"
    if len(winners) == len(letters):
        return f"{alike}, so only luck could set them apart."
    return f"It was luck: {alike}, and differ only in their seeds."


def remarks(colonies: Mapping[str, Case], winners: Sequence[str]) -> list[str]:
    """A sentence on unequal work, which more seeds do not even out."""
    first = colonies[winners[0]]
    others = (case for case in colonies.values() if called(case) != called(first))
    clauses = dict.fromkeys(filter(None, (unequal_work(first, other) for other in others)))
    return [f"The work is not equal: {'; '.join(clauses)}."] if clauses else []

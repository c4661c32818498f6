"""What menus and race cards call the variants and the rules."""

import pytest

from engine.colony.rules.deposit import DEPOSITOR
from engine.colony.variants import BASELINES, by_group
from engine.own_code.rules import own_rule
from engine.problems.kinds import KNAPSACK, OWN, TOUR

every_kind = pytest.mark.parametrize("kind", [KNAPSACK, TOUR, OWN], ids=lambda kind: kind.name)


@every_kind
def test_each_variant_has_a_title_of_its_own_and_one_place_in_the_menu(kind):
    titles = [variant.title for variant in kind.variants.values()]
    assert len(set(titles)) == len(titles)
    assert max(map(len, titles)) <= 26
    groups = by_group(kind.variants)
    listed = [name for names in groups.values() for name in names]
    assert sorted(listed) == sorted(kind.variants)
    assert listed[0] == next(iter(kind.variants))
    assert list(groups)[-1] == BASELINES


@every_kind
def test_each_rule_has_a_short_phrase_that_no_other_rule_has(kind):
    phrases = [rule.phrase for decision in kind.decisions for rule in decision.choices.values()]
    assert len(set(phrases)) == len(phrases)
    assert [phrase for phrase in phrases if len(phrase.split()) < 2 or len(phrase) > 34] == []


def test_a_rule_without_a_phrase_is_called_by_its_decision_and_name():
    decision = DEPOSITOR.copy()
    decision.rule("worst-ant", "the cycle's worst ant")(lambda now: {})
    assert decision.choices["worst-ant"].phrase == "depositor worst-ant"
    assert own_rule("local_search", lambda instance, solution, rng: solution).rule.phrase == "own local search"

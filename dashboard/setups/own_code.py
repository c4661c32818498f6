"""The user's own rules and problems in a set-up. They are known by name, and the name means what the file says now."""

from dashboard.problems import depict
from dashboard.setups.setup import Setup, own_rules
from engine.colony.rules.rule import OwnRuleName
from engine.own_code.offered import offered
from engine.own_code.rules import own_rule


def as_now_written(setup: Setup) -> Setup:
    """With its own rules and problem as the rules file has them now. What that lacks keeps its name but cannot run."""
    file = offered()
    depiction = depict(setup.instance)
    if depiction.is_code:
        setup = setup.with_instance(depiction.as_now_written(file))
    for letter, colony in setup.colonies.items():
        rules = {
            decision: file.rule(decision, rule) or _without_code(decision, rule)
            for decision, rule in own_rules(colony.settings).items()
        }
        if rules:
            setup = setup.with_colony(letter, colony.throughout(rules))
    return setup


def _without_code(decision: str, name: OwnRuleName) -> OwnRuleName:
    return own_rule(decision, None, name.removeprefix("own:"), name.fingerprint, name.rule.keywords)

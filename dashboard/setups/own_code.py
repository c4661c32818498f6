"""The user's own rules and problems in a set-up. They are known by name, and the name means what the file says now."""

from dataclasses import replace

from dashboard.setups.setup import Setup, own_rules
from engine.own_code.offered import offered
from engine.own_code.rules import own_rule
from engine.problems.own.instance import OwnInstance, from_dict, to_dict


def as_now_written(setup: Setup) -> Setup:
    """With its own rules and problem as the rules file has them now. What that lacks keeps its name but cannot run."""
    file = offered()
    if isinstance(old := setup.instance, OwnInstance):
        setup = setup.on(file.problems.get(old.name) or from_dict(to_dict(old)))
    for letter, colony in setup.colonies.items():
        rules = {
            decision: file.rule(decision, rule) or own_rule(decision, None, rule.removeprefix("own:"), rule.fingerprint)
            for decision, rule in own_rules(colony.settings).items()
        }
        if rules:
            setup = setup.with_colony(letter, replace(colony, settings=colony.settings.replace(**rules)))
    return setup

"""A set-up as the parameters of a link: `?instance=cb-5x100&variant=edge-ak&seed=1&b.variant=dmmas&b.rho=0.1`.

A mid-run change is written `b.rho_from_200=0.5`. The user's own rules and problems appear only by name, as in
`heuristic=own:dense`, and mean something only to a server whose rules file has that name.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dashboard.problems import depict, depiction_type
from dashboard.setups.setup import FIRST_INSTANCE, LETTERS, Setup, first_setup, recipe
from engine import InputError, library
from engine.colony.instance import ProblemInstance
from engine.own_code.offered import offered
from engine.problems.configuration import unlike_the_paper
from engine.problems.kinds import KINDS
from engine.runs.changes import checked
from engine.runs.saved import Recipe

_FROM = "_from_"
_OF_THE_PAGE = ("evaluations", "in_step_by", "pace")
_NOT_OF_A_COLONY = ("instance", "lesson", *_OF_THE_PAGE)
_ADDED_BY_OTHERS = ("utm_", "fbclid", "gclid")  # by mail programs and course sites


def library_name(instance: ProblemInstance) -> str | None:
    """The name by which anyone on this server gets these same numbers."""
    try:
        return instance.name if library.by_name(instance.name) == instance else None
    except InputError:
        return None


def to_link(setup: Setup) -> dict[str, str]:
    link = {"instance": _name_in_link(setup.instance)}
    for letter, colony in setup.colonies.items():
        prefix = "" if letter == LETTERS[0] else f"{letter.lower()}."
        values = {"variant": colony.variant, "seed": colony.seed}
        values |= unlike_the_paper(colony.variant, setup.instance, colony.settings)
        if setup.evaluations:
            values.pop("cycles", None)
        for cycle, news in colony.changes.items():
            values |= {f"{name}{_FROM}{cycle}": value for name, value in news.items()}
        for name, value in values.items():
            link[prefix + name] = str(value).removesuffix(".0")
    usual = {"evaluations": None, "in_step_by": _usual_unit(setup.evaluations), "pace": Setup.pace}
    return link | {name: str(getattr(setup, name)) for name in _OF_THE_PAGE if getattr(setup, name) != usual[name]}


def _name_in_link(instance: ProblemInstance) -> str:
    depiction = depict(instance)
    if depiction.is_code:
        return f"own:{instance.name}"
    return library_name(instance) or depiction.name_in_links(depiction.kind)


def _stand_in(name: str) -> Any:
    """The instance to open, if the name is that of one which only another visitor has. Otherwise None."""
    for kind in KINDS.values():
        if depiction_type(kind).name_in_links(kind) == name:
            return depiction_type(kind).stand_in(kind)
    return None


def _instance_named(name: str) -> Any:
    if not name.startswith("own:"):
        return library.by_name(name)
    if name[4:] not in offered().problems:
        raise InputError(f"The problem {name[4:64]!r} is somebody's own. Give --rules the file that has it.")
    return offered().problems[name[4:]]


def _usual_unit(evaluations: object) -> str:
    return "solutions" if evaluations else "cycles"


def from_link(link: Mapping[str, str]) -> tuple[Setup, str]:
    """The set-up, and a message where it is not all that the link asked for."""
    named = link.get("instance", FIRST_INSTANCE)
    try:
        stand_in = _stand_in(named)
        instance = _instance_named(named) if stand_in is None else stand_in
        values: dict[str, dict[str, str]] = {LETTERS[0]: {}} if "evaluations" in link else {}
        for key, value in link.items():
            if key not in _NOT_OF_A_COLONY and not key.startswith(_ADDED_BY_OTHERS):
                letter, name = (key[0].upper(), key[2:]) if key[1:2] == "." else (LETTERS[0], key)
                values.setdefault(letter, {})[name] = value
        page: dict[str, Any] = {name: link[name] for name in _OF_THE_PAGE if name in link}
        page.setdefault("in_step_by", _usual_unit(page.get("evaluations")))
        # The evaluations are the whole race's, unless a colony has a limit of its own. Then each gets its cycles.
        apart = any(given.keys() & {"cycles", "evaluations"} for given in values.values())
        shared = {"evaluations": page.pop("evaluations")} if apart and "evaluations" in page else {}
        listed = sorted((values or {LETTERS[0]: {}}).items())
        setup = Setup(instance, {letter: _colony(instance, shared | given) for letter, given in listed}, **page)
    except InputError as error:
        return first_setup(), f"This link could not be used, so these are the defaults. {error}"
    missing = "This link was made on an instance of somebody's own, which a link cannot hold. Open its file to use it."
    return setup, "" if stand_in is None else missing


def _colony(instance: ProblemInstance, given: Mapping[str, str]) -> Recipe:
    colony = recipe(instance, {key: value for key, value in given.items() if _FROM not in key})
    changes: dict[Any, dict[str, str]] = {}
    for key, value in given.items():
        if _FROM in key:
            name, _, cycle = key.partition(_FROM)
            changes.setdefault(cycle, {})[name] = value
    return replace(colony, changes=checked(colony.settings, changes))

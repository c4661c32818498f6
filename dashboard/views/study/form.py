"""The sidebar's form for a plan of one's own. It follows the study on show, and the instance of the live page."""

import math
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from dashboard.problems import depiction_type
from dashboard.session.study_runner import StudyRunner, check_size
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.streamlit_glue.receipts import put, resend
from dashboard.wording.text import short
from engine import InputError, library
from engine.colony.instance import ProblemInstance
from engine.colony.kind import ProblemKind
from engine.colony.own_parameters import own_parameters
from engine.colony.parameters import CYCLES, MAX_SEED, Parameter
from engine.own_code.offered import offered
from engine.problems.configuration import unlike_the_paper
from engine.problems.kinds import KINDS, kind_of
from engine.studies.parts import USUAL_SECONDS, family, whole_cases, with_each_part_off
from engine.studies.plan import RUNS, Plan, grid, make_plan, shown

Attempt = Callable[..., None]  # calls an action, and shows its InputError on the page
_MOST_VARIED = 4
_SECONDS = 0.01, 86_400.0  # the least and the most for a run
_MOST_COUNTED = 200  # settings x instances whose parts are counted at each redraw
_BUDGETS = {"cycles": "Cycles", "evaluations": "Evaluations", "time_limit": "Seconds"}


def show(visitor: Visitor, runner: StudyRunner, attempt: Attempt) -> None:
    own = _own_instances(visitor, runner)
    _follow(visitor, runner, own)
    problems = [name for name in KINDS if _choices(name, own)]
    titles = {name: depiction_type(kind).title(kind) for name, kind in KINDS.items()}
    problem = _choose(st.segmented_control, "Problem", problems, "problem", problems[0], titles, required=True)
    names = _choices(problem, own)
    first = own.get(names[0]) or library.by_name(names[0])
    kind = kind_of(first)
    about = "Those that you have loaded or made are offered too."
    choices = _choose(st.multiselect, "Instances", names, f"{problem}.instances", names[:1], help=about)
    known = list(kind.variants)
    about = "Each starts from its paper's values."
    variants = _choose(st.multiselect, "Variants", known, f"{problem}.variants", known[:1], help=about)
    vary = _varied(kind, kind.variants[(variants or known)[0]].values, kind.settled_by(first))
    switch_off = _switch_off()
    with st.container(horizontal=True):
        runs = st.number_input("Runs", 1, int(RUNS.high), help=RUNS.meaning, width=110, **_kept("runs", 10))
        seed = st.number_input("First seed", 0, MAX_SEED, width=110, **_kept("seed", 1))
    budget = _budget()
    cases = math.prod(map(len, (choices, variants, *vary.values())))

    def planned() -> Plan:
        check_size(cases * runs, cases)
        instances = [own.get(name) or library.by_name(name) for name in choices]
        listed = grid(instances, variants, vary, budget)
        return make_plan(with_each_part_off(listed) if switch_off else listed, runs, seed)

    def start() -> None:
        runner.start(planned(), "Your plan", view="Parts" if switch_off else "")
        st.session_state["study.followed"] = runner.serial
        st.rerun()  # the sidebar above has already described the study that was on show

    size = cases * runs
    if switch_off and cases <= _MOST_COUNTED:
        with suppress(InputError):  # pressing the button shows it
            size = planned().size
    parts_are_uncounted = switch_off and size == cases * runs
    count = f"{size:,} runs and their parts" if parts_are_uncounted else f"{size:,} runs"
    hint = "The study on the page is kept under Earlier studies. A plan that only adds to it takes over its runs."
    if st.button(f"Start {count}", type="primary", width="stretch", help=hint, key="study.start"):
        attempt(start)


def _kept(name: str, first: Any) -> dict[str, Any]:
    """The keywords of a control that keeps its value while it is not drawn."""
    st.session_state.setdefault(f"study.{name}", first)
    resend(f"study.{name}")
    return {"key": f"study.{name}", "persist_state": "session"}


def _choose(
    control: Any, label: str, options: list[str], name: str, first: Any, labels: Any = None, **more: Any
) -> Any:
    """A control whose options may dwindle, as when a rule is taken out of the file of rules."""
    kept = _kept(name, first)
    chosen = st.session_state[kept["key"]]
    if isinstance(chosen, list) and not set(chosen) <= set(options):
        put(kept["key"], [one for one in chosen if one in options])
    elif not isinstance(chosen, list) and chosen not in options:
        put(kept["key"], first)
    return control(label, options, format_func=labels.get if labels else str, **kept, **more)


def _own_instances(visitor: Visitor, runner: StudyRunner) -> dict[str, Any]:
    """All that the library lacks, by labels that differ, though the names may not."""
    own: dict[str, Any] = {}
    studied = runner.plan.instances if runner.plan else []
    found = (*offered().problems.values(), *reversed(visitor.instances), visitor.setup.instance, *studied)
    for instance in dict.fromkeys(found):
        if not _is_listed(instance):
            label = f"{short(instance.name)} (yours)"
            own[f"{label} {instance.fingerprint[:6]}" if label in own else label] = instance
    return own


def _library_names(problem: str) -> list[str]:
    return depiction_type(KINDS[problem]).library_names(KINDS[problem])


def _is_listed(instance: ProblemInstance) -> bool:
    return library_name(instance) in _library_names(kind_of(instance).name)


def _choices(problem: str, own: Mapping[str, Any]) -> list[str]:
    return [label for label, instance in own.items() if kind_of(instance).name == problem] + _library_names(problem)


def _varied(kind: ProblemKind, usual: Mapping[str, Any], fixed: Collection[str]) -> dict[str, list[str]]:
    """The values to try, by parameter. `usual` are the first variant's, and the instances dictate those in `fixed`."""
    parameters = _parameters(kind)
    labels = {
        name: parameter.label
        for name, parameter in parameters.items()
        if len(_rules(parameter)) != 1 and name not in fixed
    }
    names = _choose(
        st.multiselect, "Vary", list(labels), f"{kind.name}.varied", [], labels, max_selections=_MOST_VARIED,
        placeholder="Nothing", help="Every combination of the values is run. A single value fixes a parameter.",
    )  # fmt: skip
    return {name: _values(kind, parameters[name], usual.get(name)) for name in names}


def _parameters(kind: ProblemKind) -> dict[str, Parameter]:
    """The kind's, then those of the functions of `--rules`."""
    parameters = dict(kind.parameters)
    for rules in offered().rules.values():
        for name in rules.values():
            parameters = parameters | own_parameters([name.rule], parameters)
    return parameters


def _rules(parameter: Parameter) -> list[str]:
    """Ours, then those of `--rules`. A number has none."""
    return [*parameter.choices, *offered().rules.get(parameter.name, {})]


def _values(kind: ProblemKind, parameter: Parameter, usual: Any) -> list[str]:
    name = f"{kind.name}.vary.{parameter.name}"
    if rules := _rules(parameter):
        first = [usual or parameter.default, *offered().rules.get(parameter.name, {})]
        return _choose(st.multiselect, parameter.label, rules, name, first, help=parameter.meaning)
    usual = usual if isinstance(usual, int | float) else parameter.default or 0
    around = (min(max(value, parameter.low), parameter.high) for value in (usual / 2, usual, usual * 2 or 1))
    listed = ", ".join(dict.fromkeys(shown(round(value) if parameter.whole else value) for value in around))
    text = st.text_input(parameter.label, max_chars=200, help=parameter.meaning, **_kept(name, listed))
    return text.replace(",", " ").split()


def _switch_off() -> bool:
    def at_equal_time() -> None:
        state = st.session_state
        if state["study.switch_off"] and state.get(f"study.{state['study.budget']}") is None:
            put("study.budget", "time_limit")

    about = "Also run each setting without its trails, without its heuristic, and so on, one part at a time."
    return st.checkbox("Switch each part off", help=about, on_change=at_equal_time, **_kept("switch_off", False))


def _budget() -> dict[str, Any]:
    about = (
        "An evaluation is one solution built. Equal evaluations are fair to colonies of different sizes, and equal "
        "seconds of processor time also to those that work longer on each solution."
    )
    unit = _choose(
        st.segmented_control, "Each run lasts so many", list(_BUDGETS), "budget", "cycles", _BUDGETS, required=True,
        help=about,
    )  # fmt: skip
    if unit == "time_limit":
        kept = _kept(unit, USUAL_SECONDS)
        return {unit: st.number_input("Seconds", *_SECONDS, step=0.5, label_visibility="collapsed", **kept)}
    most = caps().cycles if unit == "cycles" else caps().solutions
    count = st.number_input(
        _BUDGETS[unit], 1, most, placeholder="As in each variant's paper", label_visibility="collapsed",
        **_kept(unit, None), value=None,
    )  # fmt: skip
    return {unit: count}


def _follow(visitor: Visitor, runner: StudyRunner, own: Mapping[str, Any]) -> None:
    """Fill in the form when the live page has moved to another instance, or another study has come on show."""
    state = st.session_state
    values = {}
    if state.get("study.live") != (live := visitor.setup.instance).fingerprint:
        state["study.live"] = live.fingerprint
        values = _instance_values([live], own)
    if runner.plan and state.get("study.followed") != runner.serial:
        state["study.followed"] = runner.serial
        values = _instance_values(runner.plan.instances, own) | _plan_values(runner.plan)
    for name, value in values.items():
        put(f"study.{name}", value)


def _instance_values(instances: list[Any], own: Mapping[str, Any]) -> dict[str, Any]:
    labels = {instance: label for label, instance in own.items()}
    problem = kind_of(instances[0]).name
    return {"problem": problem, f"{problem}.instances": [labels.get(one, one.name) for one in instances]}


def _plan_values(plan: Plan) -> dict[str, Any]:
    """The values are left out unless the form, which runs every combination of them, would make this very plan."""
    wholes = whole_cases(plan.cases)
    switch_off = bool(wholes) and {case for whole in wholes for case in family(whole).values()} == set(plan.cases)
    kind = plan.cases[0].settings.kind
    cases = wholes if switch_off else plan.cases
    varied = {name for case in cases for name in case.varied}
    variants = list(dict.fromkeys(case.variant for case in cases))
    altered = [unlike_the_paper(case.variant, case.instance, case.settings) for case in cases]
    cycles = {c.settings.cycles for c in cases}
    solutions = {c.settings.cycles * c.settings.ants for c in cases}
    budget: dict[str, Any] = {}
    if cases[0].open_ended:
        budget = {"time_limit": min(max(cases[0].time_limit or 0, _SECONDS[0]), _SECONDS[1])}
    elif any(CYCLES.name in values for values in altered) and max(cycles) <= caps().cycles:
        if len(cycles) == 1:
            budget = {"cycles": max(cycles)}
        elif all(case.settings.cycles == max(solutions) // case.settings.ants for case in cases):
            budget = {"evaluations": max(solutions)}
    parameters = _parameters(kind)
    names = [name for name in parameters if name in varied or any(name in values for values in altered)]
    names = [name for name in names if not (budget and name == CYCLES.name)]
    vary = {name: list(dict.fromkeys(case.settings.values.get(name) for case in cases)) for name in names}
    same = False
    with suppress(InputError):
        same = len(vary) <= _MOST_VARIED and set(grid(plan.instances, variants, vary, budget)) == set(cases)
    values = {"runs": len(plan.seeds), "seed": plan.seeds[0], "budget": next(iter(budget), "cycles")}
    values |= {"cycles": None, "evaluations": None, "switch_off": switch_off} | budget
    values |= {f"{kind.name}.variants": variants, f"{kind.name}.varied": names if same else []}
    for name, listed in vary.items() if same else ():
        texts = list(map(shown, listed))
        values[f"{kind.name}.vary.{name}"] = texts if parameters[name].choices else ", ".join(texts)
    return values

"""The trade-off map on the Study page: starting one, showing it, and going from it back to the ants."""

from dashboard.session.study_runner import StudyRunner
from dashboard.session.visitor import Visitor
from dashboard.setups.caps import caps
from dashboard.setups.link import library_name
from dashboard.setups.sweeps import sweep_plan
from engine.studies.plan import Plan, make_plan
from engine.studies.sweep import sweeps

VIEW = "Trade-off"


def start(visitor: Visitor) -> None:
    """Sweep the instance and the selected colony of the live page. Raises InputError if a cap forbids it."""
    colony = visitor.setup.colonies[visitor.selected]
    plan = sweep_plan(visitor.setup.instance, colony.variant, visitor.on_controls(visitor.selected))
    start_plan(visitor.keep("study", StudyRunner), plan)


def start_plan(runner: StudyRunner, plan: Plan) -> None:
    """Show a sweep as a map. If the visitor has given it more seeds before, it comes back with those."""
    held = [study.plan for study in (runner.present, *runner.earlier) if study and study.plan.cases == plan.cases]
    seeds = max(len(one.seeds) for one in (plan, *held) if one.seeds[0] == plan.seeds[0])
    first = plan.cases[0]
    shared = caps().in_class and library_name(first.instance) is not None
    runner.start(make_plan(plan.cases, seeds, plan.seeds[0]), f"The map of {first.variant}", view=VIEW, shared=shared)


def fits(plan: Plan) -> bool:
    return bool(sweeps(plan.cases))

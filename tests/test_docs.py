"""The docs' examples run, their tables match the code, and their links lead somewhere."""

import re
import shlex
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import antlab
from dashboard.cli import main
from dashboard.lessons import read_lesson
from dashboard.setups.link import from_link
from engine import Instance
from engine.problems.configuration import published
from engine.problems.kinds import PARAMETERS
from engine.problems.knapsack.kind import KNAPSACK
from engine.problems.knapsack.variants import VARIANTS
from engine.problems.tour.kind import TOUR
from engine.runs.saved import replay

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / page).read_text("utf-8")


def examples(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)
    assert found
    return found


def anchors(page):
    """The names under which GitHub links to a page's headings."""
    headings = re.findall(r"^#+ (.*)$", text(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def parameter_row(name, parameter):
    kinds = [kind for kind in (KNAPSACK, TOUR) if name in kind.parameters]
    groups = {}  # the rules, by the problems that have them
    for rule in parameter.choices:
        having = [kind.name for kind in kinds if rule in kind.parameters[name].choices]
        groups.setdefault(
            "" if len(having) == len(kinds) else f"on {having[0] if having else 'own problem'}s ", []
        ).append(f"`{rule}`")
    values = "; ".join(where + ", ".join(rules) for where, rules in sorted(groups.items()))
    needs = [f"on {kinds[0].name}s"] * (len(kinds) == 1)
    needs += [f"if {kinds[0].needs(name)}"] * (bool(kinds[0].needs(name)) and name != "neighbours")
    meaning = parameter.meaning + (f" Only {', '.join(needs)}." if needs else "")
    values = values or f"{parameter.low:,} to {parameter.high:,}"
    return f"| `{name}` | {values} | {'yes' if parameter.live else ''} | {meaning} |"


def test_the_readmes_python_examples_run():
    for example in examples("README.md", "python"):
        names = {}
        exec(example, names)
        assert names["result"].best_value > 0


@pytest.mark.slow
@pytest.mark.parametrize("page", ["api", "own-rules", "notebooks"])
def test_a_pages_commands_and_programs_run_from_top_to_bottom(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))  # --rules adds the file's folder
    names = {"__name__": "__main__"}
    for language, example in re.findall(r"```(python|sh)\n(.*?)```", text(f"docs/{page}.md"), re.DOTALL):
        if language == "python":
            exec(example, names)
        for line in example.splitlines() if language == "sh" else ():
            assert CliRunner().invoke(main, shlex.split(line)[1:]).exit_code == 0, line
    assert names["antlab"] is antlab


def test_a_new_heuristic_with_its_test_and_a_new_problem_take_under_25_lines_each():
    whole = [example for example in examples("docs/own-rules.md", "python") if "import antlab" in example]
    assert [len(example.splitlines()) < 25 for example in whole] == [True, True]


def test_the_reference_has_every_public_name_and_every_column():
    result = antlab.solve(antlab.load_instance("picnic"), cycles=1)
    assert not [name for name in (*antlab.__all__, *result.history) if f"`{name}`" not in text("docs/api.md")]


def test_the_example_link_opens():
    query = re.search(r"`\?(instance=.*)`", text("docs/api.md"))[1]
    setup, message = from_link(dict(pair.split("=") for pair in query.split("&")))
    assert (list(setup.colonies), message) == (["A", "B"], "")


def test_the_example_lesson_loads_and_its_claim_holds():
    lesson = read_lesson("many-ants", examples("docs/teaching.md", "toml")[0])
    instance, colonies = lesson.setup.instance, lesson.setup.colonies
    histories = {k: replay(instance, c, c.settings.cycles).history.to_numpy() for k, c in colonies.items()}
    assert lesson.claims[0].holds(histories)


def test_the_parameter_reference_is_the_table_of_parameters():
    assert "\n".join(parameter_row(*entry) for entry in PARAMETERS.items()) in text("docs/api.md")


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_table_of_variants_has_the_values_in_the_code(variant):
    s = published(variant, Instance([1] * 77, [1] * 77, 3))
    about_knapsacks = text("docs/algorithms.md").partition("\n## Tours\n")[0]
    (row,) = re.findall(rf"^\| `{variant}` \|.*", about_knapsacks, re.MULTILINE)
    assert f"| {s.trails} | {s.heuristic} | {s.first_item} | {s.depositor} |" in row
    assert f"| {'n' if s.ants == 77 else s.ants}, {s.cycles}, {s.alpha:g}, {s.beta:g}, {s.rho:g} |" in row


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
        file = page.parent / target if target else page
        assert file.exists(), target
        assert not heading or heading in anchors(file), f"{target}#{heading}"


def test_the_readme_lists_every_page_of_the_manual_once():
    contents = text("README.md").partition("\n## Manual\n")[2]
    listed = re.findall(r"\]\(docs/(.*?)\)", contents)
    assert sorted(listed) == [page.name for page in PAGES[1:]]

import re
from pathlib import Path

import pytest

from dashboard.wording.choices import CONTROLS
from docs.layouts import up_to_date
from engine import Instance
from engine.files.choices import FileChoices
from engine.files.kinds import layouts
from engine.files.reading import examine
from engine.library import by_name, sample_names

DOC = (Path(__file__).parents[3] / "docs" / "files.md").read_text("utf-8")
EXAMPLES = re.findall(r"```text (\S+)\n(.*?)```", DOC, re.DOTALL)


@pytest.mark.parametrize(
    ("layout", "text"), [pair for pair in EXAMPLES if layouts()[pair[0]].holds in ((), ("items",))]
)
def test_an_example_reads_as_the_page_says(layout, text):
    contents = examine(text.encode(), "example", FileChoices(layout if "-" in layout else None))
    two = "6" in text
    expected = Instance([10, 7, 4.5], [[5, 4, 3], [1, 6, 2]][: 1 + two], [8, 7][: 1 + two])
    assert (contents.layout, contents.instance(0)) == (layout, expected)


def test_the_list_of_layouts_is_the_one_in_the_code():
    assert up_to_date(DOC) == DOC, "run `python -m docs.layouts`"


@pytest.mark.parametrize(("keyword", "control"), CONTROLS.items())
def test_every_choice_is_listed_with_its_control(keyword, control):
    assert re.search(rf"`{keyword}=.*` \| {control} \|", DOC)


@pytest.mark.parametrize("name", sample_names("tour"))
def test_the_table_of_cities_is_current(name):
    sample = by_name(name)
    assert sample.proven and f"| `{name}` | {sample.n} | {sample.best_known:,.0f} |" in DOC


@pytest.mark.parametrize("name", sample_names())
def test_the_table_of_samples_is_current(name):
    sample = by_name(name)
    optimum = "proven" if sample.proven else f"at most {sample.bound:,.0f}"
    assert f"| `{name}` | {sample.n} | {sample.m} | {sample.best_known:,.0f} | {optimum} |" in DOC

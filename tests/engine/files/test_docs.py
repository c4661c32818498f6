import re
from pathlib import Path

import pytest

from engine import Instance
from engine.files import LAYOUTS
from engine.files.layouts import BY_NAME
from engine.files.reading import examine
from engine.library import by_name, sample_names

DOC = (Path(__file__).parents[3] / "docs" / "files.md").read_text("utf-8")
EXAMPLES = re.findall(r"```text (\S+)\n(.*?)```", DOC, re.DOTALL)


@pytest.mark.parametrize(("layout", "text"), EXAMPLES)
def test_an_example_reads_as_the_page_says(layout, text):
    contents = examine(text.encode(), "example")
    two = "6" in text
    expected = Instance([10, 7, 4.5], [[5, 4, 3], [1, 6, 2]][: 1 + two], [8, 7][: 1 + two])
    assert (contents.layout, contents.instance(0)) == (layout, expected)


def test_every_layout_has_an_example():
    assert {layout for layout, _ in EXAMPLES} == {
        layout.split("-")[0] for layout in LAYOUTS if BY_NAME[layout].problem == "knapsack"
    }


@pytest.mark.parametrize("name", sample_names())
def test_the_table_of_samples_is_current(name):
    sample = by_name(name)
    standing = "proven" if sample.proven else f"at most {sample.bound:,.0f}"
    assert f"| `{name}` | {sample.n} | {sample.m} | {sample.best_known:,.0f} | {standing} |" in DOC

"""How an instance and a result introduce themselves in a notebook."""

import pytest

import antlab

NAME = "<i>$x$"


@pytest.mark.parametrize(
    ("instance", "facts"),
    [
        (antlab.load_instance("cb-5x100").replace(name=NAME), ["100 items, 5 resources", "and 90 more", "capacity"]),
        (antlab.Instance([3], [1], 2, item_names=[NAME]), ["1 resource<", "<td>3</td>"]),
        (antlab.Cities([(0, 0), (3, 4), (3, 0)], city_names=[NAME, "b", "c"]), ["3 cities", "<td>5</td>"]),
        (antlab.load_instance("villages").replace(name=NAME), ["The optimum is", "for the first six"]),
    ],
)
def test_an_instance_shows_its_size_and_numbers_and_its_names_stay_text(instance, facts):
    shown = instance._repr_html_()
    assert all(fact in shown for fact in [*facts, "&lt;i&gt;$x$"]) and "<i>" not in shown


def test_a_result_says_what_it_found_in_its_problems_words():
    square = antlab.Cities([(0, 0), (3, 4), (3, 0), (0, 4)], name=NAME)
    shown = antlab.solve(square, "acs", seed=1, cycles=9)._repr_html_()
    facts = ("acs on &lt;i&gt;$x$, seed 1", "best tour has a length of 14,", "9 cycles, or 90 solutions", "mean_length")
    assert all(fact in shown for fact in facts)

"""How an instance and a result introduce themselves in a notebook."""

import pytest

import antlab
from engine.display import number, percent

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


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (6400.32389118, "6,400.32"),
        (24381.0, "24,381"),
        (100, "100"),
        (8706.1, "8,706.1"),
        (99.999999, "100"),
        (3.14159265, "3.1416"),
        (0.00123456, "0.0012346"),
        (1e12, "1,000,000,000,000"),
        (-0.0, "0"),
    ],
)
def test_a_number_has_the_digits_that_people_read(value, text):
    assert number(value) == text


def test_a_share_is_never_rounded_to_all_or_nothing():
    assert [percent(share) for share in (0, 0.001, 0.5, 0.999, 1)] == ["0%", "under 1%", "50%", "over 99%", "100%"]


def test_a_length_that_is_no_whole_number_is_shown_to_two_decimals():
    triangle = antlab.Cities(distances=[[0, 1000.123456, 2000], [1000.123456, 0, 2500], [2000, 2500, 0]])
    assert "a length of 5,500.12," in antlab.solve(triangle, cycles=1)._repr_html_()

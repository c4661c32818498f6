from urllib.parse import parse_qsl

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.setups.link import from_link, to_link
from dashboard.setups.setup import Setup, first_setup, recipe
from engine import Instance
from engine.problems.kinds import PARAMETERS
from engine.problems.knapsack.variants import VARIANTS

RELEASED = (
    "instance=expedition&variant=vertex-ak&seed=7&alpha=1.5&tau_min=0.003"
    "&c.variant=dmmas&c.seed=8&c.ants=12&c.bounds=fixed&in_step_by=solutions&pace=5"
)


def test_a_released_link_keeps_its_meaning():
    setup, message = from_link(dict(parse_qsl(RELEASED + "&utm_source=mail")))
    a, c = setup.colonies["A"], setup.colonies["C"]
    assert (message, setup.instance.name, setup.in_step_by, setup.pace) == ("", "expedition", "solutions", "5")
    assert (a.variant, a.seed, a.settings.alpha, a.settings.tau_min) == ("vertex-ak", 7, 1.5, 0.003)
    assert (c.variant, c.seed, c.settings.ants, c.settings.bounds, c.settings.beta) == ("dmmas", 8, 12, "fixed", 20)
    assert to_link(setup) == dict(parse_qsl(RELEASED))


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_variant_survives_a_link(variant):
    instance = first_setup().instance
    setup = Setup(instance, {"B": recipe(instance, {"variant": variant, "rho": 1 / 3, "seed": 2**53 - 1})})
    assert from_link(to_link(setup)) == (setup, "")


def test_an_instance_of_ones_own_is_never_mistaken_for_a_sample_of_its_name():
    instance = Instance([1], [1], 1, name="picnic")
    setup, message = from_link(to_link(Setup(instance, {"A": recipe(instance, {"alpha": 3})})))
    assert "cannot hold" in message and setup.colonies["A"].settings.alpha == 3


@pytest.mark.parametrize(
    "query",
    [
        "alpha=x",
        "tau_min=9",
        "instance=/etc/passwd",
        "e.variant=dmmas",
        "pace=7",
        "cycles=2000000",
        "seed=1e99",
        "=1",
        "alpha_from_0=1",
        "alpha_from_x=1",
        "ants_from_5=3",
        "tau_min_from_5=9",
        "_from_=1",
        "gamma_from_5=1",
    ],
)
def test_a_mangled_link_gives_a_message_and_the_defaults(query):
    setup, message = from_link(dict(parse_qsl(query)))
    assert setup == first_setup() and "could not be used" in message


KEYS = st.sampled_from(
    [*PARAMETERS, "instance", "variant", "seed", "pace", "b.seed", "a.", ".", "rho_from_9"]
) | st.text(max_size=4)


@given(
    st.dictionaries(KEYS, st.sampled_from(["1", "0", "-1", "nan", "inf", "9" * 5000, "none"]) | st.text(), max_size=3)
)
def test_no_link_raises(link):
    assert from_link(link)[0].colonies


@pytest.mark.parametrize(
    ("more", "cycles", "shared"),
    [({}, [33, 20], 1000), ({"b.evaluations": "500"}, [33, 10], None), ({"cycles": "5"}, [5, 20], None)],
)
def test_evaluations_hold_for_every_colony_without_a_limit_of_its_own(more, cycles, shared):
    setup, message = from_link({"evaluations": "1000", "b.variant": "dmmas"} | more)
    assert [colony.settings.cycles for colony in setup.colonies.values()] == cycles and not message
    assert (setup.evaluations, setup.in_step_by) == (shared, "solutions")
    assert from_link(to_link(setup)) == (setup, "")


def test_evaluations_outlast_other_ants_variants_and_instances():
    setup = from_link({"evaluations": "1000", "in_step_by": "cycles"})[0]
    setup = setup.with_colony("A", setup.colonies["A"].throughout({"ants": 100})).with_variant("B", {"variant": "acs"})
    assert setup.solutions == {"A": 1000, "B": 1000} and from_link(to_link(setup)) == (setup, "")
    assert setup.on(from_link({"instance": "towns-30"})[0].instance).solutions == {"A": 30_000, "B": 30_000}
    assert "too few for one cycle of 30 ants" in from_link({"evaluations": "29"})[1]
    assert "evaluations must be a whole number" in from_link({"evaluations": "many"})[1]

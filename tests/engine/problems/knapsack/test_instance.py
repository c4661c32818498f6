import copy
import itertools
import json
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Instance
from engine.problems.knapsack.instance import from_dict, to_dict, whole_numbers
from engine.problems.knapsack.relaxation import relax

NAMED = {"item_names": ["tent", "stove"], "resource_names": ["mass"]}


@pytest.mark.parametrize(
    ("value", "fault"),
    [
        (-1, "negative"),
        (np.nan, "NaN"),
        (np.inf, "infinite"),
        (None, "empty"),
        ("x", "not a number"),
        (2**53, "too large"),
    ],
)
def test_a_bad_number_is_named_by_item_and_column(value, fault):
    with pytest.raises(InputError, match=f"profit of item 'stove' .*{fault}"):
        Instance([1, value], [1, 1], 1, **NAMED)
    with pytest.raises(InputError, match=f"weight of item 'stove' in resource 'mass' .*{fault}"):
        Instance([1, 1], [1, value], 1, **NAMED)
    with pytest.raises(InputError, match=f"capacity of resource 'mass' .*{fault}"):
        Instance([1, 1], [1, 1], value, **NAMED)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([], [], [1]), "at least one item"),
        (([1, 2], [[1, 2], [3]], [1, 1]), "differ in length"),
        (([1, 2, 3], [[1, 2], [3, 4], [5, 6]], [1, 1]), "must be 2 rows of 3"),
        (([[1]], [1], 1), "2 dimensions"),
        (([2**52, 2**52], [1, 1], 1), "item 1 makes the total too large"),
        (([10**400], [1], 1), "item 0 is infinite"),
    ],
)
def test_a_bad_shape_or_total_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Instance(*arguments)


def test_an_instance_keeps_its_own_unchangeable_numbers():
    profits = np.array([1.0, 2.0])
    instance = Instance(profits, [1, 1], 1)
    profits[0] = 9
    assert instance.profits[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        instance.weights[0, 0] = 9


@pytest.mark.parametrize("copied", [lambda x: x, copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_nothing_in_an_instance_or_its_copies_can_be_changed(copied):
    original = Instance([1, 2], [1, 1], 1, best_known=2, **NAMED)
    whole_numbers(original)
    instance = copied(original)
    assert to_dict(instance) == to_dict(original)
    for name in [*to_dict(instance), "n", "m", "fingerprint", "capacity"]:
        with pytest.raises(AttributeError, match=r"instance\.replace\("):
            setattr(instance, name, 5)
        with pytest.raises(AttributeError, match="immutable"):
            delattr(instance, name)
    with pytest.raises(AttributeError, match=r"instance\.replace\(capacities=\.\.\.\)"):
        instance.capacities = [5]
    holders = (instance, whole_numbers(instance), relax(instance))
    arrays = [value for holder in holders for value in vars(holder).values() if isinstance(value, np.ndarray)]
    assert len(arrays) == 9
    for array in arrays:
        with pytest.raises(ValueError, match="read-only"):
            array *= 2
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True


def test_a_subclass_may_add_attributes_while_it_is_built():
    class Priced(Instance):
        def __init__(self, price):
            super().__init__([1], [1], 1)
            self.price = price

    assert Priced(3).price == 3
    with pytest.raises(AttributeError):
        Priced(3).price = 4


def test_a_changed_copy_keeps_only_what_still_holds():
    def known(instance):
        return instance.best_known, instance.proven, instance.bound

    instance = Instance([1, 2], [1, 1], 1, name="kit", best_known=2, proven=True, bound=2, **NAMED)
    roomy = instance.replace(capacities=2)
    assert (roomy.name, roomy.item_names, roomy.capacities[0]) == ("kit", ("tent", "stove"), 2)
    assert known(roomy) == known(instance.replace(profits=[5, 2])) == (None, False, None)
    assert known(instance.replace(name="other")) == known(instance.replace(capacities=1)) == (2, True, 2)
    assert known(instance.replace(capacities=2, best_known=3)) == (3, False, None)
    assert known(instance.replace(best_known=1)) == (1, False, 2)
    assert Instance([1], [1], 1).replace(profits=[1, 2], weights=[1, 2]).item_names == ("item 0", "item 1")
    with pytest.raises(InputError, match="negative"):
        instance.replace(capacities=-1)


def test_only_the_numbers_decide_equality():
    instance = Instance([0.1, 0], [1, 2], 3, **NAMED)
    assert instance == Instance(np.float32([0.1, -0.0]), [[1, 2]], [3], name="copy")
    assert instance != instance.replace(capacities=4)


def test_an_instance_survives_json():
    instance = Instance([0.1, 2], [1, 2], 3, name="kit", best_known=2.1, proven=True, bound=2.1, **NAMED)
    assert to_dict(from_dict(json.loads(json.dumps(to_dict(instance))))) == to_dict(instance)
    with pytest.raises(InputError):
        from_dict({"profits": [1]})


decimals = st.builds(
    lambda k, places: Fraction(k, 10**places), st.integers(0, 9) | st.integers(0, 10**10), st.integers(0, 4)
)


@given(st.lists(decimals, min_size=1, max_size=5), st.sampled_from([0, 1, -1]), st.data())
def test_whole_numbers_fit_exactly_when_the_decimals_do(weights, nudge, data):
    capacity = max(0, sum(data.draw(st.sets(st.sampled_from(weights)))) + Fraction(nudge, 10**4))
    whole = whole_numbers(Instance([1] * len(weights), list(map(float, weights)), float(capacity)))
    for chosen in itertools.product([0, 1], repeat=len(weights)):
        assert (whole.weights[0] @ chosen <= whole.capacities[0]) == (np.dot(weights, chosen) <= capacity)


def test_the_relaxation_of_one_resource_is_dantzigs():
    relaxation = relax(Instance([60, 100, 120], [10, 20, 30], 50))
    assert (relaxation.bound, *relaxation.prices) == pytest.approx((240, 4))
    assert relaxation.shares == pytest.approx([1, 1, 2 / 3])
    assert relaxation.reduced_costs == pytest.approx([20, 20, 0])

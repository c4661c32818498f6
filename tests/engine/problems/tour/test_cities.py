import json
import pickle

import numpy as np
import pytest

from engine import InputError
from engine.problems.tour.cities import Cities, from_dict, to_dict
from engine.problems.tour.generate import random_cities

CORNER = [(0, 0), (3, 0), (3, 4)]
KINDS = [
    Cities(CORNER, name="a", city_names="xyz", best_known=12, proven=True, bound=12),
    Cities([(59.9, 10.7), (41.9, 12.5)], metric="great-circle"),
    Cities(CORNER, distances=[[9999, 1, 2], [3, np.inf, 4], [5, 6, 0]]),
]


def test_a_tour_includes_the_way_home():
    assert Cities(CORNER).length([2, 0, 1]) == 12
    assert (KINDS[2].length([0, 1, 2]), KINDS[2].length([2, 1, 0]), KINDS[2].symmetric) == (10, 11, False)
    with pytest.raises(InputError, match="each of the cities 0 to 2 once"):
        Cities(CORNER).length([0, 1, 1])


def test_a_quarter_of_the_equator():
    assert Cities([(0, 0), (0, 90)], metric="great-circle").distances[0, 1] == pytest.approx(10007.56, abs=0.01)


@pytest.mark.parametrize("cities", KINDS)
def test_cities_survive_json_and_pickling_and_stay_immutable(cities):
    for copy in (from_dict(json.loads(json.dumps(to_dict(cities)))), pickle.loads(pickle.dumps(cities))):
        assert (copy, to_dict(copy)) == (cities, to_dict(cities))
        assert not (copy.distances.flags.writeable or copy.points.flags.writeable)
        with pytest.raises(AttributeError, match="replace"):
            copy.name = "b"


def test_points_are_stored_in_place_of_their_distances():
    cities = random_cities(500)
    assert cities.distances.nbytes > 50 * len(pickle.dumps(cities)) and "distances" not in to_dict(cities)


def test_other_distances_drop_the_optimum():
    assert KINDS[0].replace(name="b").proven and not KINDS[0].replace(best_known=13).proven
    moved = KINDS[0].replace(points=[(0, 0), (3, 0), (3, 5)])
    assert (moved.best_known, moved.proven, moved.bound, moved.city_names) == (None, False, None, ("x", "y", "z"))


@pytest.mark.parametrize("n", [2, 20, 250])
def test_a_matrix_of_a_flat_map_is_drawn_true_to_scale(n):
    cities = Cities(distances=random_cities(n).distances)
    assert Cities(cities.positions).distances == pytest.approx(cities.distances, abs=1e-4)
    assert "multidimensional scaling" in cities.positions_note


def test_the_unit_square_under_rounding_gets_a_warning():
    square = np.random.default_rng(1).random((9, 2))
    assert "rounds" in Cities(square, metric="EUC_2D").notes[0] and not Cities(square).notes


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "points or distances"),
        ({"points": [(0, 0)]}, "at least two"),
        ({"points": np.zeros((3001, 2))}, "limit of 3,000 cities"),
        ({"points": np.ones((3, 3))}, r"Cities\(distances=matrix\)"),
        ({"points": [(0, 0), (1, None)]}, "The y of city 1 is missing"),
        ({"points": [(0, 0), ("a", 1)]}, "The x of city 1 is 'a'"),
        ({"points": [(0, 0), (91, 1)], "metric": "great-circle"}, "latitude of city 1 is not between"),
        ({"distances": [[0, -1], [1, 0]], "city_names": "ab"}, "from city 'a' to city 'b' is negative"),
        ({"distances": [[0, 1], [-np.inf, 0]]}, "negative"),
        ({"distances": [[0, 1], [1]]}, "square"),
    ],
)
def test_bad_cities_get_their_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        Cities(**arguments)


def test_one_seed_gives_one_set_of_cities_and_clusters_are_close():
    assert random_cities(200, 5, seed=1) == random_cities(200, 5, seed=1) != random_cities(200, 5, seed=2)
    even, gathered = (np.sort(random_cities(200, clusters).distances)[:, 1].mean() for clusters in (0, 5))
    assert gathered < 0.7 * even

"""2-opt and 3-opt against trying every move."""

from itertools import combinations

import numpy as np
import pytest

from engine.kernels.tour_moves import Roads
from engine.kernels.tour_search import improve_tours

NO_TOUR, GO_ON = np.zeros(0, np.int16), np.zeros(1, bool)


def roads_of(distances, neighbours=None):
    n = len(distances)
    order = np.argsort(distances + np.diag(np.full(n, np.inf)), axis=1, kind="stable")[:, : neighbours or n - 1]
    near = np.take_along_axis(distances, order, axis=1)
    return Roads(distances, order.astype(np.uint16), near, bool((distances == distances.T).all()))


def random_case(seed, n, symmetric, highest=1000, ants=6):
    rng = np.random.default_rng(seed)
    distances = rng.integers(0, highest, (n, n)) * (1.0 - np.eye(n))
    tours = np.array([rng.permutation(n) for _ in range(ants)], np.int16)
    return (distances + distances.T if symmetric else distances), tours


def lengths(distances, tours):
    tours = np.asarray(tours)
    return distances[tours, np.roll(tours, -1, axis=-1)].sum(axis=-1)


def moves(tour, cuts, turning):
    """Every tour that cutting up to so many edges and joining the pieces gives."""
    yield tour
    for i, j, k in combinations(range(len(tour) + 1), 3):
        head, one, other, tail = tour[:i], tour[i:j], tour[j:k], tour[k:]
        if turning:
            yield head + one[::-1] + other + tail
        if cuts == 3:
            yield head + other + one + tail
        if cuts == 3 and turning:
            yield head + one[::-1] + other[::-1] + tail
            yield head + other[::-1] + one + tail
            yield head + other + one[::-1] + tail


@pytest.mark.parametrize(("cuts", "symmetric"), [(2, True), (3, True), (3, False)])
def test_no_move_that_gains_is_left(cuts, symmetric):
    for seed in range(40):
        distances, tours = random_case(seed, 4 + seed % 9, symmetric)
        for tour in improve_tours(roads_of(distances), tours, cuts, 1, NO_TOUR, GO_ON).tolist():
            assert lengths(distances, list(moves(tour, cuts, symmetric))).min() == lengths(distances, tour)


@pytest.mark.parametrize(("cuts", "depth"), [(2, 1), (3, 1), (3, 10)])
@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("highest", [3, 1000])
def test_a_tour_stays_a_tour_and_changes_only_to_get_shorter(cuts, depth, symmetric, highest):
    changed = 0
    for seed in range(120):
        n = 2 + seed % 30
        distances, tours = random_case(seed, n, symmetric, highest)
        improved = improve_tours(roads_of(distances, min(n - 1, 1 + seed % 7)), tours, cuts, depth, NO_TOUR, GO_ON)
        assert (np.sort(improved) == np.arange(n)).all()
        assert (improved[:, 0] == tours[:, 0]).all()
        shorter = lengths(distances, improved) < lengths(distances, tours)
        assert (shorter | (improved == tours).all(axis=1)).all()
        changed += shorter.sum()
    assert changed > 300


def test_a_stretch_is_not_turned_against_a_one_way_street():
    distances = 10 * (1 - np.eye(5))
    distances[0, 3] = distances[1, 4] = 1  # turning 1 2 3 round would use both,
    tours = np.arange(5, dtype=np.int16)[None]
    assert improve_tours(roads_of(distances), tours, 2, 1, NO_TOUR, GO_ON).tolist() == [[0, 3, 2, 1, 4]]
    distances[3, 2] = 30  # but now it costs more than they save
    assert improve_tours(roads_of(distances), tours, 2, 1, NO_TOUR, GO_ON).tolist() == tours.tolist()


def test_rounding_errors_are_no_gain():
    """On a grid, many moves change nothing but the last bits of a sum."""
    points = np.array([(x, y) for x in range(12) for y in range(12)]) * 0.1
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    _, tours = random_case(1, len(points), True)
    assert lengths(distances, improve_tours(roads_of(distances, 20), tours, 3, 1, NO_TOUR, GO_ON)).max() < 14.4 * 1.05


def test_the_search_starts_only_where_a_tour_departs_from_the_settled_one():
    distances, tours = random_case(1, 30, True)
    same = np.array([tours[0], np.roll(tours[0], 7), tours[0, ::-1]])
    assert (improve_tours(roads_of(distances), same, 3, 1, tours[0], GO_ON) == same).all()
    others = improve_tours(roads_of(distances), tours[1:], 3, 1, tours[0], GO_ON)
    assert (lengths(distances, others) < lengths(distances, tours[1:])).all()


def test_a_halted_search_returns_at_once():
    distances, tours = random_case(1, 30, True)
    assert (improve_tours(roads_of(distances), tours, 3, 1, NO_TOUR, np.ones(1, bool)) == tours).all()


@pytest.mark.parametrize("symmetric", [True, False])
def test_chains_gain_where_no_single_move_does(symmetric):
    distances, tours = random_case(1, 60, symmetric, ants=20)
    stuck = improve_tours(roads_of(distances), tours, 3, 1, NO_TOUR, GO_ON)
    chained = improve_tours(roads_of(distances), stuck, 3, 10, NO_TOUR, GO_ON)
    assert (lengths(distances, chained) < lengths(distances, stuck)).sum() >= 15

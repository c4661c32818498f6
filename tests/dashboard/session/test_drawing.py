import numpy as np
import pytest

from dashboard.session.drawing import Drawing, draw, drawing_of
from dashboard.session.instance_editor import InstanceEditor
from engine.library import by_name
from engine.problems.optima import with_optimum
from engine.problems.tour.cities import Cities
from engine.problems.tour.generate import random_cities
from tests.studies import eventually


@pytest.mark.parametrize("metric", ["euclidean", "EUC_2D", "great-circle", "GEO"])
def test_a_city_added_where_another_is_drawn_has_its_coordinates(metric):
    first = Cities([(52.31, 13.24), (-33.52, 151.12), (40.43, -74.01)], metric=metric, city_names="abc")
    places = Drawing.of(first).places
    twins = Drawing(first, places + [(None, x, y) for _, x, y in places]).cities()
    assert twins.points[:3].tolist() == first.points.tolist() and twins.metric == metric
    np.testing.assert_allclose(twins.points[3:], first.points, atol=1e-6)
    assert twins.city_names == ("a", "b", "c", "city 3", "city 4", "city 5")


def test_an_edit_drops_the_old_optimum_and_undoing_it_brings_that_back():
    editor = InstanceEditor(sample := by_name("towns-100"))
    places = drawing_of(editor).places
    draw(editor, places[1:])
    assert (editor.instance.name, editor.instance.n, editor.instance.best_known) == ("towns-100 (edited)", 99, None)
    draw(editor, places)
    assert (editor.instance.name, editor.instance.best_known) == ("towns-100", sample.best_known)


def test_cities_from_a_table_of_distances_can_be_removed_but_not_added():
    editor = InstanceEditor(Cities(distances=[[0, 1, 2], [3, 0, 4], [5, 6, 0]]))
    draw(editor, drawing_of(editor).places[1:])
    editor.attempt(draw, editor, [*drawing_of(editor).places, (None, 0, 0)])
    assert "come from a table" in str(editor.error) and len(drawing_of(editor).places) == 2
    assert editor.instance.distances.tolist() == [[0, 4], [6, 0]]


def test_a_tour_that_highs_proves_is_remembered():
    cities = random_cities(61, seed=7)  # too many to be solved unasked
    editor = InstanceEditor(cities)
    assert not editor.instance.proven
    editor.start_search(60)
    eventually(lambda: with_optimum(cities).proven)
    editor.collect()
    assert editor.instance.best_known == pytest.approx(cities.length(editor.search.result.tour))

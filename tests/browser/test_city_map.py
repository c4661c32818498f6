"""Cities on the Instances page."""

import numpy as np
from playwright.sync_api import expect

from tests.browser.test_instances import arrive, download, reads, upload


def test_cities_are_drawn_moved_and_removed_by_mouse_and_keyboard_and_then_run(lab):
    arrive(lab).page.get_by_text("Draw", exact=True).click()
    lab.press("Start with an empty map")
    lab.shows("A tour needs at least two")
    board = lab.page.get_by_role("application", name="Map of the cities")
    empty = board.bounding_box()
    for count, (x, y) in enumerate([(100, 100), (400, 100), (400, 300), (100, 300), (250, 50)], 1):
        board.click(position={"x": x, "y": y})
        expect(board.locator("circle")).to_have_count(count)
    board.click(position={"x": 250, "y": 50})
    board.drag_to(board, source_position={"x": 100, "y": 300}, target_position={"x": 200, "y": 300})
    for key in ("Enter", "n", "Delete", "Control+z", "p", "Delete", "n", "Shift+ArrowRight", "Escape", "Enter"):
        board.press(key)
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        board.press(key)
    reads(lab, "Cities", "6")  # only the last edit makes six
    assert board.bounding_box() == empty
    (cities,) = download(lab, "CSV")
    pixel = (cities.points[1, 1] - cities.points[2, 1]) / 200
    drawn = (cities.points - cities.points[1]) / pixel * (1, -1) + (400, 100)
    np.testing.assert_allclose(drawn[:4], [(160, 100), (400, 100), (400, 300), (200, 300)], atol=2)
    np.testing.assert_allclose(drawn[5] - drawn[4], (0, 24), atol=2)
    lab.shows("Optimum, proven")


def test_uploaded_cities_are_shown_with_their_warning_and_their_names_stay_text(lab):
    rows = "1 0 0\n2 0.3 0.1\n3 0.2 0.9\n"
    upload(
        arrive(lab),
        "tiny.tsp",
        f"TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}".encode(),
    )
    lab.shows("rounds distances to whole numbers")
    upload(lab, "roads.csv", b"city,<b>a</b>,b,c\n<b>a</b>,0,3,4\nb,3,0,5\nc,4,5,0\n")
    reads(lab, "Optimum, proven", "12")
    lab.shows("multidimensional scaling")
    expect(lab.page.locator(".antlab-map text").first).to_have_text("<b>a</b>")

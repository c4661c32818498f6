"""A race, as the back row sees it."""

from playwright.sync_api import expect

from engine import load_instance, solve

FOUR = {"b_variant": "vertex-ak", "c_variant": "path-ak", "d_variant": "dmmas", "evaluations": 3000, "pace": 0}
PANELS = ("best", "similarity", "resampling", "distance", "pheromone")
_TEXT_SIZES = """() => [".who", ".card .label", ".card .differences", ".curve-names span", ".xtick text", ".row-title",
    ".chart figcaption", ".st-key-Run p", ".st-key-alpha p"
].map((selector) => parseFloat(getComputedStyle(document.querySelector(selector)).fontSize))"""


def box(lab, panel):
    return lab.view.locator(f"[data-panel={panel}]").bounding_box()


def finished(lab, **link):
    lab.open(**link).press("Run")
    lab.wait("finished")
    return lab


def test_a_race_of_four_names_its_leader_and_grows_with_the_window(lab):
    finished(lab, **FOUR)
    best = max(lab.profits)
    leaders = "".join(letter for letter, profit in zip("ABCD", lab.profits, strict=True) if profit == best)
    expect(lab.view).to_have_attribute("data-leader", leaders)
    expect(lab.view.locator(".card.leads .letter")).to_have_text(list(leaders))
    lab.shows("Fair race: 3,000 knapsacks each")

    boxes = {panel: box(lab, panel) for panel in PANELS}
    assert all(each["y"] + each["height"] <= 768 for each in boxes.values())
    assert boxes["best"]["width"] >= 420
    assert boxes["best"]["height"] >= 220
    assert max(boxes, key=lambda panel: boxes[panel]["width"] * boxes[panel]["height"]) == "best"
    names = lab.view.locator("[data-panel=best] .curve-names span").all_inner_texts()
    assert sorted(names) == ["A Edge-AK", "B Vertex-AK", "C Path-AK", "D DMMAS"]
    matrix = lab.view.locator(".map canvas").first.bounding_box()
    assert abs(matrix["width"] - matrix["height"]) < 1

    small = lab.page.evaluate(_TEXT_SIZES)
    lab.page.set_viewport_size({"width": 1920, "height": 1080})
    lab.page.wait_for_function(f"({_TEXT_SIZES})().every((size, k) => size > 1.3 * {small}[k])")

    lab.page.set_viewport_size({"width": 390, "height": 800})
    lab.page.wait_for_function("document.querySelector('[data-panel=best]').offsetWidth < 390")
    cards = [card.bounding_box() for card in lab.view.locator(".card").all()]
    assert cards[0]["y"] == cards[1]["y"]
    assert cards[3]["y"] < box(lab, "best")["y"] < min(box(lab, panel)["y"] for panel in ("picture", *PANELS[1:]))


def test_on_a_tour_the_axis_follows_the_finishers_and_unequal_work_can_be_made_fair(lab):
    finished(lab, instance="towns-30", variant="ant-system", b_variant="acs", cycles=100, b_cycles=100, pace=0)
    lab.shows("Unequal work: A builds 3,000 tours, B 1,000")
    low, high = lab.view.locator("[data-panel=best] .axes").evaluate("axes => axes.layout.yaxis.range")
    towns = load_instance("towns-30")
    assert low < min(lab.profits) <= max(lab.profits) < high
    assert high - low < 3 * (max(lab.profits) - towns.best_known)

    lab.press("Make it fair")
    lab.shows("Fair race: 3,000 tours each")
    lab.press("Run")
    lab.wait("finished")
    assert lab.profits[1] == round(solve(towns, "acs", seed=1, evaluations=3000).best_length, 2)


def test_twins_tie_and_the_projector_clears_all_but_the_race(lab):
    lab.open(variant="edge-ak", b_variant="edge-ak", pace=120)
    lab.page.get_by_text("Projector", exact=True).click()
    for cleared in ("stSidebar", "stTopNavLink"):
        expect(lab.page.get_by_test_id(cleared).first).to_be_hidden()
    lab.press("Run")
    expect(lab.view).to_have_attribute("data-leader", "AB")
    expect(lab.view.locator(".badge")).to_have_text(["tied", "tied"])
    lab.press("Pause")
    lab.wait("paused")
    lab.page.get_by_text("Projector", exact=True).click()
    expect(lab.page.get_by_test_id("stSidebar")).to_be_visible()


def test_a_lesson_shows_its_own_panels_and_a_close_look_only_the_picture(lab):
    shown = lab.open(lesson="trails").view.locator("[data-panel]:visible")
    expect(shown).to_have_count(2)
    lab.press("All panels")
    expect(shown).to_have_count(6)
    lab.press("Watch one ant")
    expect(shown).to_have_count(1)
    expect(shown).to_have_attribute("data-panel", "picture")

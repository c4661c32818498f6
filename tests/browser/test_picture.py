"""The colony picture, and the ways to watch it."""

import pytest
from playwright.sync_api import expect

from engine import load_instance, solve
from tests.browser.reading import canvas_text, spy_on_canvas_text

# Notes every value that data-picks takes.
_FOLLOW = """() => {
    window.walked = [];
    new MutationObserver(([{ target }]) => {
        const { picks } = target.dataset;
        if (picks !== undefined && walked.at(-1) !== picks) walked.push(picks);
    }).observe(document.body, { subtree: true, attributeFilter: ["data-picks"] });
}"""


def picks_of_run(instance, variant, cycles):
    reports = []
    solve(load_instance(instance), variant, seed=1, cycles=cycles, on_cycle=reports.append)
    return [[",".join(map(str, picks)) for picks in report.picks] for report in reports]


@pytest.mark.parametrize(("instance", "variant"), [("expedition", "edge-ak"), ("villages", "acs")])
def test_the_drawn_ant_makes_exactly_the_picks_of_the_report(lab, instance, variant):
    first, second = picks_of_run(instance, variant, 2)
    lab.open(instance=instance, variant=variant).page.evaluate(_FOLLOW)
    lab.press("Watch one ant")
    picture, picks = lab.page.locator("[data-picks]"), first[0].split(",")
    lab.page.wait_for_function("walked.length > 1")  # it sets out by itself
    for _ in picks:
        lab.page.get_by_role("button", name="Next pick").dispatch_event("click")
    expect(picture).to_have_attribute("data-picks", first[0])
    assert lab.page.evaluate("walked") == [",".join(picks[:count]) for count in range(len(picks) + 1)]
    assert (picture.get_attribute("data-ant"), lab.cycle) == ("0", 1)

    lab.press("Step")
    lab.reach(2)
    lab.type("Ant", 3)
    expect(picture).to_have_attribute("data-ant", "2")
    lab.page.get_by_role("slider", name="The pick on show").press("End")
    expect(picture).to_have_attribute("data-picks", second[2])
    lab.press("Run")
    expect(picture).to_have_count(0)


def test_one_cycle_lights_each_line_and_with_reduced_motion_nothing_glides(visit, server):
    lab = visit(server.url, reduced_motion="reduce").open(instance="expedition", variant="vertex-ak", rho=0.5)
    lab.press("Watch one cycle")
    lit, ants = lab.view.locator(".code [aria-current=true]"), lab.view.locator(".ground canvas").last
    expect(lit).to_have_text("each ant builds a knapsack")
    lab.press("Hold")
    still = ants.evaluate("canvas => canvas.toDataURL()")
    lab.page.wait_for_timeout(300)
    assert ants.evaluate("canvas => canvas.toDataURL()") == still
    for line, reading in (
        ("remember", "τ = 6"),
        ("evaporate", "τ = 6 → 3"),
        ("deposit", "τ = 3 → 4"),
        ("bound", "τ = 4"),
    ):
        lab.press("Next line")
        expect(lit).to_contain_text(line)
        expect(lab.view.locator(".samples b").first).to_have_text(reading)


def test_a_knapsack_packed_by_pointer_and_keyboard_stands_on_the_curve_on_a_phone(visit, server):
    lab = visit(server.url, width=390, height=800)
    spy_on_canvas_text(lab)
    lab.open(instance="picnic", pace=0, cycles=5).press("Be the ant")
    lab.shows("6 items fit.")
    ground = lab.view.locator(".ground")
    ground.click(position={"x": 62, "y": ground.bounding_box()["height"] - 62})  # the least in size and in profit
    lab.shows("profit 4 so far")
    lab.page.get_by_role("button", name="melon").press("Enter")
    lab.shows("profit 10 so far")
    lab.page.keyboard.press("Enter")  # on the first that still fits, the sandwiches
    lab.shows("Your profit is 19.")
    assert lab.page.evaluate(
        "[...document.querySelectorAll('.antlab figure')].every(f => f.getBoundingClientRect().right <= 390)"
    )
    for button, status in (("Run", "finished"), ("Reset", "ready")):
        lab.page.evaluate("written.clear()")
        lab.press(button)
        lab.wait(status)
        assert "you: 19" in canvas_text(lab)


def test_each_colony_has_its_picture_and_any_panel_fills_the_screen(lab):
    lab.open(variant="edge-ak", b_variant="vertex-ak", c_variant="path-ak", d_variant="aka1").press("Run")
    lab.reach(30)
    lab.press("Pause")
    assert (
        len({*lab.view.locator(".ground canvas:first-child").evaluate_all("all => all.map(c => c.toDataURL())")}) == 4
    )
    panels = lab.view.locator("figure:not(.away)").all()
    assert len(panels) == 7
    for panel in panels:
        panel.locator(".enlarge").click()
        box = panel.bounding_box()
        assert box["width"] > 1300 and box["height"] > 550
        lab.page.keyboard.press("Escape")
        assert panel.bounding_box()["width"] < 1000
    lab.press("Search cloud")
    assert lab.view.locator("[data-panel=cloud] canvas").bounding_box()["width"] > 1300

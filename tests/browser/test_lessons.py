"""The double bridge, and the lessons that lead through the ways of watching."""

import re

from playwright.sync_api import expect

from engine.double_bridge import SEED, Bridge, histogram, one_trial, short_shares


def bars(bridge):
    return [f"{percent * 10:,.0f}" for percent in histogram(short_shares(bridge, SEED))]


def test_the_bridge_lesson_waits_for_a_prediction_and_shows_the_models_own_ants(lab):
    lab.page.goto(lab.url + "?lesson=bridge")
    view, values = lab.page.locator(".antlab-bridge"), lab.page.locator(".antlab-bridge .bars b")
    expect(values).to_have_text(["?"] * 5)
    expect(view).to_have_attribute("data-playing", "false")
    lab.press("In all of them")
    expect(view).to_have_attribute("data-playing", "true")
    lab.page.get_by_role("slider", name="Second", exact=True).fill("90")
    trial = one_trial(Bridge(), SEED, 0)
    walking = [f"{ant}:{branch}" for ant, branch in enumerate(trial.branches[:91]) if ant + (20, 40)[branch] > 90]
    expect(view).to_have_attribute("data-ants", ",".join(walking))
    lab.shows(f"the short branch has {trial.marks[90, 0, 0]:.0f} marks and the long one {trial.marks[90, 0, 1]:.0f}")

    lab.press("Skip to the end")
    lab.shows("You predicted “In all of them”. The answer: In most.")
    expect(values).to_have_text(bars(Bridge()))
    lab.nudge("bridge-opens", 1)
    expect(values).to_have_text(bars(Bridge(opens=5)))
    lab.shows("Try next:")


def test_on_a_phone_with_reduced_motion_the_bridge_fits_and_waits_for_the_keyboard(visit, server):
    lab = visit(server.url, width=390, height=800, reduced_motion="reduce")
    lab.page.goto(lab.url + "bridge")
    view = lab.page.locator(".antlab-bridge")
    expect(view).to_have_attribute("data-playing", "false")
    assert view.evaluate("view => view.scrollWidth <= view.clientWidth && view.getBoundingClientRect().right <= 390")
    view.get_by_role("button", name="Play").press("Enter")
    expect(view).to_have_attribute("data-second", re.compile("^[1-9]"))


def test_a_prediction_opens_the_lessons_way_of_watching(lab):
    lab.open(lesson="one-ant").press("Different baskets")
    expect(lab.page.locator("[data-ant]").first).to_be_visible()
    lab.shows("What is the cake's chance")
    lab.shows("The wheel stops on cherries")
    expect(lab.page.locator(".odds td:first-child")).to_have_count(6)
    expect(lab.page.locator(".player .toggle")).to_have_text("Play")  # it waits, and does not give the answer away
    lab.press("Show the answer")
    lab.shows("As you predicted")
    lab.page.get_by_text("Terms", exact=True).first.click()
    lab.shows("(beta) says how far the ants trust")


def test_an_instruction_stays_in_view_while_it_is_followed(lab):
    lab.open(lesson="intensify").press("B first, A in the end")
    lab.pace("Full speed")
    lab.shows("As you predicted")
    lab.rewind(200)
    banner = lab.page.locator(".st-key-lesson")
    expect(banner).not_to_contain_text("As you predicted")
    expect(banner).to_contain_text("Drag Rewind to about cycle 200")
    lab.nudge("alpha", -1)
    lab.press("Step")
    lab.reach(201)
    expect(banner).to_contain_text("Drag Rewind to about cycle 200")
    assert banner.bounding_box()["height"] < 100

    lab.press("Next lesson")
    lab.press("The same ones")
    lab.shows("where does the green go?")
    lab.press("Cancel")  # the map has its own tests
    lab.go("Live")
    lab.press("Back to the map")
    lab.press("Cancel")
    lab.press("Show the answer")
    lab.shows("The answer: Those that forget slowly.")
    lab.press("Start over")
    lab.wait("ready")
    lab.shows("Predict:")

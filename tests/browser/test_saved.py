"""Saved runs and mid-run changes on the live page."""

import json

from playwright.sync_api import expect

from engine import load_instance, solve
from engine.problems.configuration import configure
from engine.runs import saved

SAMPLE, CHANGES = load_instance("cb-5x100"), {40: {"alpha": 0.5}}
VALUES = {"alpha": 3, "cycles": 100}


def test_a_run_from_another_processor_opens_as_stored_and_outlives_its_replay(lab):
    here, there = (solve(SAMPLE, seed=seed, changes=CHANGES, **VALUES) for seed in (1, 2))
    assert here.best_profit != there.best_profit
    recipe = saved.Recipe("edge-ak", configure("edge-ak", SAMPLE, VALUES), 1, CHANGES)
    text = saved.dumps(saved.SavedRun(SAMPLE, [(recipe, there)]))
    lab.open(instance="picnic", pace=0).upload({"name": "run.json", "mimeType": "text/plain", "buffer": text.encode()})
    lab.wait("finished")
    lab.shows("A saved run holds no trails.")
    assert lab.profits == [there.best_profit]

    lab.rewind(50)
    lab.shows("differs from the saved run from cycle 1 on")
    expect(lab.view.locator(".map canvas")).to_be_visible()
    lab.tab("Take it home")
    assert json.loads(lab.download("Save as JSON").read_bytes()) == json.loads(text)
    lab.tab("Watch")
    lab.press("Show the saved run")
    lab.wait("finished")
    assert lab.profits == [there.best_profit]

    lab.press("Reset")
    lab.wait("ready")
    lab.press("Run")
    lab.shows("differs from the saved run")
    expect(lab.view.locator(".profit")).to_have_text(f"{here.best_profit:,.0f}")


def test_a_links_change_moves_the_slider_when_it_acts_and_a_turn_reaches_the_link(lab):
    lab.open(alpha=3, alpha_from_10=0.5, cycles=1000, pace=120)
    lab.shows("α 3, then 0.5 from cycle 10. Reset repeats this.")
    lab.press("Run")
    expect(lab.page.locator(".st-key-alpha")).to_contain_text("0.5")
    lab.nudge("beta", 1)
    expect(lab.view.locator(".label")).to_contain_text("β 5, then 6 from cycle")
    assert "beta_from_" in lab.page.url
    lab.press("Reset to last values")
    lab.wait("ready")
    assert "alpha=0.5&beta=6" in lab.page.url and "_from_" not in lab.page.url

"""Side by side, knobs, rewind, one ant, lessons, and taking it home."""

import io
import json
import re
import shutil

import numpy as np
import pandas as pd
from PIL import Image, ImageColor, ImageSequence
from playwright.sync_api import expect

from dashboard.figures.style import COLOURS
from engine import load_instance, solve
from tests.browser.reading import pictures, spy_on_canvas_text, traces

SAMPLE = load_instance("cb-5x100")


def finish(lab):
    lab.press("Run")
    lab.wait("finished")


def test_colonies_race_side_by_side_in_step_by_solutions(lab):
    lab.open(pace=0, cycles=100).race_against("A copy of this colony")
    expect(lab.view.locator(".card")).to_have_count(2)
    lab.type("Ants", 50)
    expect(lab.view.locator(".label")).to_have_text(["30 ants", "50 ants"])
    lab.tab("Compare")
    lab.press("With α 2")
    expect(lab.view.locator(".label")).to_have_text(["α 1, 30 ants", "α 1, 50 ants", "α 2, 50 ants"])
    lab.shows("Fair race: 3,000 knapsacks each")
    finish(lab)
    colonies = [{}, {"ants": 50}, {"ants": 50, "alpha": 2}]
    assert lab.profits == [solve(SAMPLE, seed=1, evaluations=3000, **values).best_profit for values in colonies]
    assert [trace["x"][-1] for trace in traces(lab, 1)] == [3000, 3000, 3000]
    assert len({trace["line"]["color"] for trace in traces(lab, 1)}) == len(set(pictures(lab)[4:])) == 3


def test_a_knob_acts_in_mid_run_and_the_saved_run_replays_identically(lab, visit, server, tmp_path):
    spy_on_canvas_text(lab)
    lab.open(pace=120).press("Run")
    lab.reach(10)
    lab.nudge("alpha", 1)
    lab.page.wait_for_function("written.has('α 1.25')")
    lab.type("Ants", 9)
    lab.shows("You changed ants")
    lab.pace("Full speed")
    lab.wait("finished")
    profits, curves = lab.profits, traces(lab, 1)

    lab.tab("Take it home")
    file = shutil.copy(lab.download("Save as JSON"), tmp_path / "run.json")
    (colony,) = json.loads(file.read_text())["colonies"]
    assert list(colony["changes"].values()) == [{"alpha": 1.25}] and colony["settings"]["ants"] == 30
    assert (
        solve(SAMPLE, seed=1, changes=colony["changes"]).history.similarity.tolist() == colony["history"]["similarity"]
    )

    other = visit(server.url).open(instance="picnic")
    other.upload(file)
    other.wait("finished")
    assert (other.profits, traces(other, 1)) == (profits, curves)


def test_rewinding_shows_the_old_trails_and_going_on_leaves_a_ghost(lab):
    lab.open(pace=0, cycles=200)
    for cycle in (1, 2, 3):
        lab.press("Step")
        lab.reach(cycle)
    third = pictures(lab)[4]
    finish(lab)
    (old,) = traces(lab, 1)
    assert pictures(lab)[4] != third
    lab.rewind(3)
    expect(lab.view).to_have_attribute("data-cycle", "3")
    assert pictures(lab)[4] == third

    lab.nudge("beta", -1)
    expect(lab.page).to_have_url(re.compile("beta_from_4=4"))
    finish(lab)
    ghost, new = traces(lab, 1)
    assert ghost["y"] == old["y"] and ghost["opacity"] < 1
    assert new["y"] == solve(SAMPLE, seed=1, cycles=200, changes={4: {"beta": 4}}).history.similarity.tolist()


def test_one_ants_picks_are_those_of_the_run(lab):
    picnic, reports = load_instance("picnic"), []
    solve(picnic, "aka3", seed=1, cycles=5, ants=4, on_cycle=reports.append)
    finish(lab.open(instance="picnic", variant="aka3", cycles=5, ants=4, pace=0))
    lab.tab("Numbers")
    lab.type("Cycle", 2)
    expect(lab.view).to_have_attribute("data-cycle", "2")
    lab.type("Ant", 3)
    lab.shows("The darker one is ant 3")
    expect(lab.page.locator(".katex").first).to_contain_text("%")
    expect(lab.page.get_by_role("columnheader", name="η^β")).to_be_attached()
    lab.page.get_by_role("slider", name="Pick").press("End")
    lab.shows("The ant is done.")
    packed = lab.page.get_by_role("row").filter(has_text=re.compile(r"pick \d")).locator("td:first-child")
    expect(packed).to_have_text([picnic.item_names[item] for item in reports[1].picks[2]])
    expect(lab.page.get_by_role("cell", name=re.compile(r"needs \d of weight")).first).to_be_attached()
    lab.shows("Evaporate: × 0.95. Deposit: the cycle's best ant")


def test_a_lesson_sets_up_asks_runs_and_tells(lab):
    lab.open().go("Lessons")
    lab.press("Start lesson 5")
    lab.shows("Who finds the better knapsack?")
    expect(lab.view.locator(".label")).to_have_text(["α 1", "α 0"])
    expect(lab.page.get_by_text("Try next:")).to_have_count(0)
    lab.press("B, without")
    lab.pace("Full speed")
    lab.shows("You predicted “B, without”. The answer: A, with trails.")
    lab.shows("Try next:")
    assert lab.profits[0] > lab.profits[1]
    lab.choose("instance", "picnic")
    lab.shows("Start over")
    lab.shows("Try next:")
    lab.open(lesson="bounds").shows("Why bound the trails?")
    expect(lab.view.locator(".card")).to_have_count(4)
    whole = "label => label.scrollHeight <= label.clientHeight + 4"
    lab.page.wait_for_function(f"[...document.querySelectorAll('.card .label')].every({whole})")


def test_the_link_holds_the_whole_set_up_and_a_mangled_one_gives_the_defaults(lab, visit, server):
    lab.open(pace=0, variant="dmmas", b_variant="aka2", b_alpha=1.7).press("New seed")
    expect(lab.page).not_to_have_url(re.compile("seed=1&"))
    lab.choose("instance", "cb-10x100")
    expect(lab.page).to_have_url(re.compile("cb-10x100"))
    other = visit(server.url)
    other.page.goto(lab.page.url)
    other.wait("ready")
    finish(lab), finish(other)
    assert traces(other, 1) == traces(lab, 1)

    lab.open(variant="dmmas", rho="lots").shows("This link could not be used")
    expect(lab.view.locator(".label")).to_have_text("Edge-AK")


def test_a_run_goes_home_as_an_image_a_table_a_report_a_recording_and_a_gif(lab, visit, tmp_path):
    finish(lab.open(pace=0, cycles=3, b_variant="dmmas", b_cycles=3))
    lab.press("Enlarge Ants and trails")
    expect(lab.view.locator(".key.line").first).to_be_visible()  # the full key, so it has been painted at this size
    saved = Image.open(lab.download("Save as image"))
    on_screen = Image.open(io.BytesIO(lab.page.screenshot()))
    assert saved.size == on_screen.size
    assert share_unlike(saved, on_screen) < 0.02 < share_unlike(saved, Image.new("RGB", saved.size, "white")) / 2
    lab.page.keyboard.press("Escape")

    lab.tab("Take it home")
    lab.shows("solve(instance, 'dmmas', seed=1, cycles=3)")
    table = pd.read_csv(lab.download("History as CSV"))
    expected = solve(SAMPLE, "dmmas", seed=1, cycles=3).history
    pd.testing.assert_frame_equal(table[table.colony == "B"].reset_index()[expected.columns], expected, rtol=1e-12)

    gif = Image.open(lab.download("Run as GIF"))
    first, _, last = [frame.convert("RGB") for frame in ImageSequence.Iterator(gif)]
    assert last.size == (1280, 720) and share_unlike(first, last) > 0.005
    colours = {colour for _, colour in last.getcolors(2**24)}
    assert {(255, 255, 255), *(ImageColor.getrgb(COLOURS[letter]) for letter in "AB")} <= colours

    reader = visit("", offline=True)
    report = shutil.copy(lab.download("Report as HTML"), tmp_path / "report.html")
    reader.page.goto(report.as_uri())
    expect(reader.page.locator(".hm")).to_have_count(2)
    reader.shows(f"{expected.best_profit.max():,.0f} in cycle")
    expect(reader.view).to_have_attribute("data-cycle", "3")
    expect(reader.view.get_by_role("img", name="Picture of colony B")).to_be_visible()
    assert reader.profits == lab.profits
    assert "This is a recording" in lab.download("Recording as HTML").read_text("utf-8")


def share_unlike(first, second):
    """The share of the pixels in which two images clearly differ."""
    first, second = (np.asarray(image.convert("RGB"), int) for image in (first, second))
    return (abs(first - second).max(axis=2) > 40).mean()

"""Exported pages, opened from disk with the network shut."""

import base64

import numpy as np
from playwright.sync_api import expect

import antlab
from dashboard.export.replay import Replay
from dashboard.export.site import Site
from dashboard.lessons import lessons
from dashboard.live.frames import frame
from dashboard.setups.setup import recipe
from engine.studies.execute import execute
from engine.studies.pool import Pool
from tests.browser.exported_site import predict, reach_answer

SCRIPT = "</script><script>window.ran = true</script>"
OWN_LESSON = f"""
title = "{SCRIPT}"
summary = "{SCRIPT}"
question = "Is {SCRIPT} text?"
choices = ["<b>Yes", "No"]
answer = "<b>Yes"
notice = "It stays {SCRIPT}."
try_next = "{SCRIPT}"
"""
_SHADES = """async () => {
    const { frame } = window.shown;
    return Object.values(frame.colonies).map((colony) => colony.heat.shades);
}"""
_EXPOSE_VIEW = """async () => {
    const { View } = await import("antlab/view.js");
    const paint = View.prototype.paint;
    View.prototype.paint = function () { window.shown = this; return paint.call(this); };
}"""


def test_an_exported_race_plays_what_solve_gave(visit, tmp_path):
    points = np.random.default_rng(1).random((12, 2)) * 1000
    cities = antlab.Cities(points.round(), name=SCRIPT, city_names=[SCRIPT, *"bcdefghijkl"])
    reports = []
    values = {"seed": 1, "ants": 10, "cycles": 400}
    results = {
        SCRIPT: antlab.solve(cities, "ant-system", alpha=0, beta=0, **values),
        "trails": antlab.solve(cities, "mmas", on_cycle=reports.append, **values),
    }
    file = tmp_path / "race.html"
    antlab.animate(results).write_html(file)

    lab = visit(file.as_uri(), offline=True)
    lab.page.goto(lab.url)
    lab.reach(1)
    lab.page.evaluate(_EXPOSE_VIEW)
    lab.shows("This is a recording")
    lab.press("Pause")
    lab.wait("paused")
    lab.rewind(390)
    expect(lab.view).to_have_attribute("data-cycle", "390")
    lab.press("Run")
    lab.wait("finished")
    assert results["trails"].best_length < results[SCRIPT].best_length
    expect(lab.view).to_have_attribute("data-leader", "B")
    np.testing.assert_allclose(lab.profits, [result.best_length for result in results.values()], atol=0.51)
    expect(lab.view.locator("[data-panel=best] .scatterlayer .trace")).to_have_count(2)
    curves = lab.view.locator("[data-panel=best] .axes").evaluate("axes => axes.data.map((trace) => trace.y)")
    assert curves == [result.history.best_length.tolist() for result in results.values()]

    lab.rewind(100)
    expect(lab.view).to_have_attribute("data-cycle", "100")
    lab.page.get_by_role("slider", name="Rewind").press("ArrowRight")
    expect(lab.view).to_have_attribute("data-cycle", "102")
    replay = Replay(cities, {"B": recipe(cities, {"variant": "mmas", **values})}, "cycles")
    replay.advance_to(102)
    live = frame(replay.snapshot(), -1, 0)["colonies"]["B"]["heat"]["shades"]
    assert base64.b64decode(lab.page.evaluate(_SHADES)[1]) == base64.b64decode(live)

    lab.press("Watch one ant")
    expect(lab.view).to_have_attribute("data-cycle", "40")
    lab.view.locator(".guide select").select_option("B")
    lab.type("Ant", 2)
    picture = lab.view.locator(".picture").nth(1)
    expect(picture).to_have_attribute("data-ant", "1")
    lab.page.get_by_role("slider", name="The pick on show").fill("13")
    expect(picture).to_have_attribute("data-picks", ",".join(map(str, reports[39].picks[1])))
    lab.press("Watch one cycle")
    expect(lab.view.locator(".code li").first).to_be_visible()

    assert lab.page.title() == f"antlab: {SCRIPT}"
    assert lab.view.locator(".card").first.get_attribute("title").startswith(SCRIPT[:30])
    assert lab.page.evaluate("window.shown.problem.labels[0]").startswith(SCRIPT[:30])
    assert lab.page.evaluate("window.ran") is None


def write_small_site(folder, monkeypatch):
    """Shipped lessons of each kind. A teacher's own stand in for the long race and the large map."""
    colony = '[[colony]]\nvariant = "vertex-ak"\nants = 2\ncycles = 4'
    on_the_map = f'watch = "map"\nmap_opens_at = 1\ninstance = "picnic"\n{colony}'
    untypical = f'claims = ["A.best_profit < 0"]\nwatch = "be-the-ant"\npace = 120\ninstance = "cb-5x100"\n{colony}'
    (folder / "1-balance.toml").write_text(OWN_LESSON + on_the_map, "utf-8")
    (folder / "2-index #1.toml").write_text(OWN_LESSON + untypical, "utf-8")
    monkeypatch.setenv("ANTLAB_LESSONS", str(folder))
    found, faults = lessons()
    assert not faults
    chosen = [found[name] for name in ("bridge", "be-the-ant", "one-ant", "one-cycle", "balance", "index #1")]
    files = Site(chosen, lambda store: execute(store, Pool(1)), tell=lambda title: None).write(folder / "site")
    assert not any(str(folder) in file.read_text("utf-8") for file in files)
    return chosen, files[-1]


def test_the_exported_sites_lessons_lead_to_their_answers(visit, tmp_path, monkeypatch):
    (bridge, by_hand, one_ant, one_cycle, on_the_map, own), index = write_small_site(tmp_path, monkeypatch)
    lab = visit(index.as_uri(), width=390, offline=True)
    page = lab.page

    def finish(lesson, begins):
        answer = reach_answer(lab, lesson)
        assert answer.startswith(begins)
        assert lesson.notice in answer
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert page.evaluate("window.ran") is None

    def begin_next(lesson):
        page.get_by_role("link", name="Next lesson").click()
        predict(lab, lesson, lesson.answer)

    page.goto(lab.url)
    page.get_by_role("link", name=bridge.title).click()
    predict(lab, bridge, bridge.choices[0])
    finish(bridge, f"You predicted “{bridge.choices[0]}”. The answer: {bridge.answer}.")
    page.get_by_label("Short branch opens at second").select_option("200")
    expect(page.locator(".bars b")).to_have_text(["1,000", "0", "0", "0", "0"])

    begin_next(by_hand)
    candidates = page.locator(".candidates button")
    names = []
    for _ in range(2):
        names.append(candidates.first.locator("b").inner_text())
        candidates.first.click()
        expect(candidates.first.locator("b")).not_to_have_text(names[-1])
    instance = by_hand.setup.instance
    profit = sum(instance.profits[instance.item_names.index(name)] for name in names)
    expect(page.locator(".guide .lead")).to_contain_text(f"profit {profit:g} ")
    finish(by_hand, "As you predicted")

    begin_next(one_ant)
    expect(page.locator("[data-picks]")).to_have_attribute("data-ant", "0")
    finish(one_ant, "As you predicted")
    begin_next(one_cycle)
    expect(page.locator(".code li").first).to_be_visible()
    finish(one_cycle, "As you predicted")

    begin_next(on_the_map)
    expect(page.locator("[data-seeds]")).to_have_attribute("data-budget", "2")
    page.get_by_role("slider", name="Budget").press("End")
    expect(page.locator("[data-seeds]")).to_have_attribute("data-budget", "8")
    finish(on_the_map, "As you predicted: <b>Yes.")

    begin_next(own)
    expect(page.locator(".words")).to_contain_text("you need antlab itself", use_inner_text=True)
    finish(own, "You predicted “<b>Yes”. The usual outcome is <b>Yes, but this run is not typical")
    lab.press("Run it yourself")
    assert "lesson=index+%231" in page.get_by_role("link", name="this lesson").get_attribute("href")

    for name, shown in (("The bridge", "[data-second]"), ("The trade-off map", "[data-seeds='10']")):
        page.goto(lab.url)
        page.get_by_role("link", name=name).click()
        expect(page.locator(shown)).to_be_visible()

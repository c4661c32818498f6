"""Exported pages, opened from disk with the network shut."""

import base64

import numpy as np
from playwright.sync_api import expect

import antlab
from dashboard.export.replay import Replay
from dashboard.live.frames import frame
from dashboard.setups.setup import recipe

SCRIPT = "</script><script>window.ran = true</script>"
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

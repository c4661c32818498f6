"""Work outlives a reload, a closed tab and a lost connection, and the page says so where it does not."""

import re

from playwright.sync_api import expect

from engine import read_instances, solve
from engine.runs import saved
from tests.browser.harness import serving
from tests.browser.proxy import Proxy
from tests.browser.test_class import frame_address, status_of
from tests.browser.test_study import at_study, reopen
from tests.studies import eventually, filled, small_plan


def test_a_run_with_a_change_goes_on_after_a_reload_and_ends_where_solve_does(lab, orlib):
    lab.open(pace=60, seed=3, cycles=400).upload(orlib / "mknapcb1.txt")
    expect(lab.page).to_have_url(re.compile("instance=own"))
    lab.press("Run")
    lab.reach(5)
    lab.nudge("alpha", 1)
    expect(lab.page).to_have_url(re.compile("alpha"))
    expect(lab.view.locator(".label")).to_contain_text("α 1, then 1.25 from cycle")  # it acts once the knob rests
    lab.reach(lab.cycle + 5)
    lab.press("Pause")
    lab.wait("paused")
    cycle, profits = lab.cycle, lab.profits

    lab.page.reload()
    lab.wait("paused")
    assert (lab.cycle, lab.profits) == (cycle, profits)
    lab.pace("Full speed")
    lab.press("Run")
    lab.wait("finished")
    ended_on = lab.profits
    lab.tab("Take it home")
    [(recipe, shown)] = saved.loads(lab.download("Save as JSON").read_bytes()).colonies
    [(when, change)] = recipe.changes.items()
    assert 5 < when < cycle and list(change) == ["alpha"]
    instance = read_instances(orlib / "mknapcb1.txt")[0]
    changed, plain = (solve(instance, "edge-ak", seed=3, cycles=400, changes=c) for c in ({when: change}, {}))
    assert ended_on == [changed.best_profit] and (lab.cycle, instance.name) == (400, "5.100.00")
    means = [list(result.history["mean_profit"]) for result in (shown, changed, plain)]
    assert means[0] == means[1] != means[2]


def bring_back(lab, titles, place):
    """The earlier work must be the runs of the lessons with these titles."""
    lab.page.get_by_role("button", name="Earlier work").click()
    listed = lab.page.get_by_test_id("stPopoverBody")
    expect(listed.get_by_text("A run of")).to_contain_text(titles)
    listed.get_by_role("button", name="Bring it back").nth(place).click()
    expect(listed).to_have_count(0)


def test_a_lesson_survives_a_reload_another_link_and_a_closed_tab(lab):
    lab.open(lesson="bounds").press("Step")
    lab.reach(1)
    lab.page.reload()
    lab.wait("paused")
    lab.shows("Why bound the trails?")

    top = lab.page.locator(".st-key-live").bounding_box()["y"]
    lab.open(lesson="one-cycle").press("Step")
    lab.reach(1)
    lab.open(instance="picnic")
    assert lab.page.locator(".st-key-live").bounding_box()["y"] == top
    bring_back(lab, ["One cycle", "Why bound the trails?"], 1)
    lab.wait("paused")
    lab.shows("Why bound the trails?")

    with lab.page.expect_popup() as popup:  # it gets a copy of the tab's storage, as a duplicated tab does
        lab.page.evaluate("void window.open(location.href)")
    expect(popup.value.get_by_text("open in another tab")).to_be_visible()
    expect(popup.value.locator("[data-cycle]")).to_have_attribute("data-status", "ready")
    popup.value.close()
    lab.press("Step")
    lab.reach(2)

    bring_back(lab.new_tab().open(), ["Why bound the trails?", "One cycle"], 0)
    lab.reach(2)


def test_studies_survive_a_preset_and_a_reload_in_mid_run(lab, tmp_path):
    with filled(tmp_path / "mine.db", small_plan(3)):
        reopen(at_study(lab), tmp_path / "mine.db")
    lab.shows("3 of 3 runs, finished")
    lab.page.get_by_role("button", name="Presets").click()
    lab.page.get_by_role("menuitem", name="Ke, figure 3").click()
    lab.shows("Earlier studies (1)")
    lab.page.reload()
    lab.shows(re.compile(r"Ke, figure 3 · .* runs, (starting|about)"))
    lab.page.get_by_role("button", name="Earlier studies").click()
    lab.page.get_by_role("menuitem", name="mine.db").click()
    lab.shows("3 of 3 runs, finished")


def test_the_page_says_when_work_has_expired_and_when_the_server_was_restarted(visit, server):
    with serving("--class", env={"ANTLAB_GRACE_SECONDS": "1"}) as brief, Proxy(brief.port) as proxy:
        lab = visit(f"http://127.0.0.1:{proxy.port}/").open(alpha=2)
        lab.press("Step")
        lab.reach(1)
        race = frame_address(lab).replace(str(proxy.port), str(brief.port))
        with proxy.cut():
            eventually(lambda: status_of(race) == 404)
        lab.shows("expired, because you were away for more than 1 second.")
        lab.wait("ready")
        expect(lab.page).to_have_url(re.compile("alpha=2"))
        with proxy.cut():
            proxy.target_port = server.port  # one that has never seen this tab
        lab.shows("The server was restarted")
        lab.press("Step")
        lab.reach(1)

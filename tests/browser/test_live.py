"""One colony on the live page."""

import sys
import textwrap

import pytest
from playwright.sync_api import expect

from engine import read_instances, solve
from tests.browser.harness import serving
from tests.browser.reading import axis_range, pictures, traces, zoom


def test_a_benchmark_runs_pauses_steps_and_ends_on_the_profit_of_solve(lab, orlib):
    lab.open(pace=60).upload(orlib / "mknapcb1.txt")
    expect(lab.page.locator(".st-key-instance").get_by_role("combobox")).to_have_value("5.100.00")
    lab.type("Seed", 42)
    lab.shows("optimum 24,381")
    lab.shows("Alaya 2004 mean 24,342")
    lab.press("Run")
    lab.reach(20)
    early = pictures(lab)
    lab.reach(lab.cycle + 60)
    assert len(early) == 5 and all(old != new for old, new in zip(early, pictures(lab), strict=True))

    lab.press("Pause")
    lab.wait("paused")
    paused = lab.cycle
    lab.press("Step")
    expect(lab.view).to_have_attribute("data-cycle", str(paused + 1))
    lab.pace("Full speed")
    lab.press("Run")
    lab.wait("finished")
    result = solve(read_instances(orlib / "mknapcb1.txt")[0], "edge-ak", seed=42)
    assert (lab.cycle, lab.profits) == (2000, [result.best_profit])
    similarity = traces(lab, 1)[0]
    assert similarity["y"] == result.history.similarity[[x - 1 for x in similarity["x"]]].tolist()

    lab.press("Reset")
    lab.wait("ready")
    assert lab.cycle == 0
    expect(lab.page.get_by_role("spinbutton", name="Seed")).to_have_value("42")


@pytest.mark.parametrize("colonies", [{}, {"b_variant": "dmmas", "c_variant": "path-ak", "d_variant": "aka1"}])
def test_the_charts_and_buttons_fit_a_projector(lab, colonies):
    lab.open(**colonies).press("Step")
    lab.reach(1)
    for part in lab.page.locator(".antlab :is(canvas, .rewind, .bars):visible, .st-key-Run").all():
        box = part.bounding_box()
        assert box["x"] + box["width"] <= 1366 and box["y"] + box["height"] <= 768
    assert all(plot.bounding_box()["height"] > 100 for plot in lab.view.locator(".plot:visible").all())


def test_zoom_survives_a_run_and_hover_gives_values_when_paused(lab):
    lab.open(pace=60).press("Run")
    lab.reach(30)
    lab.view.evaluate("view => view.mounted = 'once'")
    zoomed = zoom(lab, 1)
    lab.nudge("alpha", 1)
    lab.reach(lab.cycle + 60)
    lab.press("Pause")
    lab.wait("paused")
    assert axis_range(lab, 1) == axis_range(lab, 3) == zoomed != [0, 2000]
    assert lab.view.evaluate("view => view.mounted") == "once"

    lab.press("Zoom out")
    lab.view.locator(".nsewdrag").nth(1).hover(position={"x": 5, "y": 50}, force=True)
    expect(lab.view.locator(".hoverlayer").nth(1)).to_contain_text("similarity: 0.")
    lab.view.locator(".map canvas").hover()
    expect(lab.view.locator(".tip")).to_contain_text("τ = ")


def test_a_variant_loads_its_papers_values_and_its_rule_can_give_way_to_fixed_bounds(lab):
    lab.open().choose("variant", "dmmas")
    expect(lab.page.get_by_role("spinbutton", name="Ants")).to_have_value("50")
    expect(lab.page.locator(".st-key-gamma")).to_be_visible()
    expect(lab.page.locator(".st-key-tau_min")).to_have_count(0)
    expect(lab.view.locator("[data-panel=distance] .curve-names")).to_have_text("γ")
    lab.unfold("Build your own variant")
    lab.choose("bounds", "fixed")
    expect(lab.page.locator(".st-key-tau_min")).to_be_visible()


def test_your_own_variant_shows_its_formulas_or_why_it_is_refused(lab):
    lab.open(variant="dmmas-ls").unfold("Build your own variant")
    lab.choose("heuristic", "squared")
    lab.tab("Formulas")
    lab.shows("the static heuristic, squared")
    lab.shows("Ke, Feng, Ren and Wei")
    expect(lab.page.locator(".katex").first).to_be_visible()
    expect(lab.page.locator(".katex-error")).to_have_count(0)
    lab.choose("trails", "path")
    lab.shows("order of picks")


def test_bad_bounds_and_a_cut_off_file_get_a_message_and_leave_the_run_alone(lab):
    lab.open(pace=120, tau_min=6).press("Run")
    lab.reach(5)
    lab.nudge("tau_min", 1)
    lab.shows("is above τmax")
    lab.upload({"name": "![x](a.png) :red[b].txt", "mimeType": "text/plain", "buffer": b"2\n5 2 0\n1 2 3 4 5\n1 2"})
    lab.shows("was not opened")
    assert "![x](a.png) :red[b].txt" in lab.page.get_by_role("main").inner_text().replace("\u2060", "")
    lab.reach(lab.cycle + 5)
    lab.nudge("tau_max", 1)
    expect(lab.page.get_by_text("is above τmax")).to_have_count(0)


def test_the_page_says_that_kernels_compile_and_shows_an_error_from_the_thread(visit, tmp_path):
    (tmp_path / "faulty.py").write_text(
        textwrap.dedent(f"""
        import pathlib, time
        from dashboard import cli
        from engine.runs.timeline import Timeline

        def advance(self):
            while not pathlib.Path({str(tmp_path / "go")!r}).exists():
                time.sleep(0.05)
            raise MemoryError("no room for the trails")

        Timeline.advance = advance
        cli.main()
        """)
    )
    with serving(command=[sys.executable, str(tmp_path / "faulty.py"), "--no-browser", "--port", "{port}"]) as server:
        lab = visit(server.url).open()
        lab.shows("Compiling the kernels meanwhile")
        lab.press("Run")
        lab.shows("Compiling the kernels: some seconds")
        (tmp_path / "go").touch()
        lab.shows("no room for the trails")


def test_the_keyboard_keeps_its_place_through_run_and_pause(lab):
    run, pause = (lab.page.get_by_role("button", name=name, exact=True) for name in ("Run", "Pause"))
    lab.open(pace=120)
    run.press("Enter")
    lab.reach(5)
    expect(run).to_be_focused()
    lab.page.keyboard.press("Tab")
    lab.page.keyboard.press("Enter")
    lab.wait("paused")
    lab.shows("Paused")
    expect(pause).to_be_focused()

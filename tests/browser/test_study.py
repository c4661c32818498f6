import csv
import re

from playwright.sync_api import expect

from engine import Instance, solve
from engine.library import by_name
from tests.browser import harness
from tests.studies import eventually, filled, gone, small_plan, workers_of


def at_study(lab):
    lab.page.goto(f"{lab.url}study")
    lab.shows("One run is an anecdote")
    return lab


def view(lab, name):
    lab.page.locator(".st-key-study-view").get_by_text(name, exact=True).click()


def reopen(lab, path):
    lab.unfold("Reopen")
    lab.page.locator("input[type=file]").set_input_files(path)


def runs_of(lab):
    lab.unfold("Download")
    return list(csv.DictReader(lab.download("CSV, a row for each run").read_text("utf-8").splitlines()))


def test_a_preset_runs_on_a_sample_and_exports_the_runs_of_solve(lab):
    at_study(lab).press("Ke, figures 1, 2")
    lab.shows("cb-10x100 stands in for 10.100.00")
    lab.shows("150 of 150 runs, finished")
    expect(lab.page.locator(".js-plotly-plot .scatterlayer .trace")).to_have_count(4 * 3 * 2)  # a band and a line
    expect(lab.page.get_by_role("cell", name=re.compile("best mean|^winner"))).to_have_count(1)
    last = runs_of(lab)[-1]
    assert (last["variant"], last["seed"], last["p_best"]) == ("mmas", "50", "0.05")
    assert float(last["best_profit"]) == solve(by_name("cb-10x100"), "mmas", seed=50).best_profit


def test_a_reopened_study_shows_every_view(lab, tmp_path):
    sample, name = by_name("cb-5x100"), "<b>x</b> *y* $z$"
    own = Instance(sample.profits + 1, sample.weights, sample.capacities, name=name)
    with filled(tmp_path / "mine.db", small_plan(4, 7, [own], vary={"beta": [0, 6], "rho": [0.1, 0.2]})):
        reopen(at_study(lab), tmp_path / "mine.db")
    lab.shows(f"{name} · 16 of 16 runs, finished")
    expect(lab.page.locator("[data-seeds]")).to_have_attribute("data-seeds", "4")
    for title, marks in (("Box plots", "path.box"), ("Target", ".scatterlayer .trace")):
        view(lab, title)
        expect(lab.page.locator(f".js-plotly-plot {marks}")).to_have_count(4)
    lab.shows("No clear winner among the 4 settings. It takes at least 5 runs")

    lab.go("Live")
    lab.wait("ready")
    lab.go("Study")
    lab.shows("The share of runs that have reached")
    lab.unfold("Reopen")
    lab.page.locator("input[type=file]").set_input_files(
        {"name": "x.db", "mimeType": "text/plain", "buffer": b"no" * 99}
    )
    lab.shows("x.db is not an antlab study")
    lab.shows("16 of 16 runs, finished")


def test_the_live_view_is_repeated_over_twenty_seeds(lab):
    lab.open(instance="expedition", seed=5, cycles=5, ants=3, b_variant="dmmas", b_cycles=5, b_ants=3)
    lab.tab("Compare")
    lab.press("Repeat over 20 seeds")
    lab.shows("40 of 40 runs, finished")
    assert {int(row["seed"]) for row in runs_of(lab)} == set(range(5, 25))
    expect(lab.page.locator(".st-key-study-plan")).to_contain_text("expedition, with seeds 5 to 24")
    table = list(csv.DictReader(lab.download("Table as CSV").read_text("utf-8").splitlines()))
    assert [row["setting"] for row in table] == ["A: edge-ak", "B: dmmas"]
    profits = [solve(by_name("expedition"), "dmmas", seed=seed, cycles=5, ants=3).best_profit for seed in range(5, 25)]
    assert (float(table[1]["mean"]), float(table[1]["worst"])) == (sum(profits) / 20, min(profits))

    assert lab.download("Chart as PNG").read_bytes().startswith(b"\x89PNG")
    lab.page.get_by_text("Solutions built", exact=True).click()
    expect(lab.page.locator(".js-plotly-plot").get_by_text("Solutions built")).to_have_count(2)
    picture = lab.download("Chart as SVG").read_text("utf-8")
    assert all(text in picture for text in ("<svg", "B: dmmas", "Solutions built", "20 runs of each setting"))

    lab.type("Runs", 21)  # the form holds this very plan, so it only adds to it
    lab.press("Start 42 runs")
    lab.shows("42 of 42 runs, finished")
    expect(lab.page.get_by_text("Earlier studies (")).to_have_count(0)


def test_a_plan_opens_on_the_live_instance_and_on_tours_the_shorter_wins(lab):
    lab.open(instance="towns-30")
    lab.go("Study")
    expect(lab.page.get_by_test_id("stSidebar")).to_contain_text("towns-30")
    lab.choose("study-tour-variants", "random")
    lab.page.keyboard.press("Escape")
    lab.page.get_by_text("Evaluations", exact=True).click()
    lab.type("Evaluations", 600)
    lab.press("Start 20 runs")
    lab.shows("20 of 20 runs, finished")
    lab.shows("Best length (lower is better)")
    lab.shows(re.compile("Winner:.? mmas"))
    last = runs_of(lab)[-1]
    assert float(last["best_length"]) == solve(by_name("towns-30"), "random", seed=10, evaluations=600).best_length
    view(lab, "Target")
    lab.shows(f"a length of {round(by_name('towns-30').best_known * 1.0025, 2):,} or less")


def test_in_a_class_studies_are_private_capped_and_freed(visit, tmp_path):
    env = {"TMPDIR": str(tmp_path), "ANTLAB_GRACE_SECONDS": "1"}
    with harness.serving("--class", env=env) as server:
        ann, bob = at_study(visit(server.url)), at_study(visit(server.url))
        ann.type("Runs", 1000)
        ann.press("Start 1,000 runs")
        ann.shows(re.compile(r"[1-9]\d* of 1,000 runs"))
        workers = workers_of(server.process.pid)

        bob.type("Runs", 5000)
        bob.press("Start 5,000 runs")
        bob.shows("allows a study 1,200 runs")
        bob.unfold("Reopen")
        bob.shows("A study file")
        for absent in ("of 1,000 runs", "Cancel", "Or its path"):
            expect(bob.page.get_by_text(absent)).to_have_count(0)

        ann.press("Cancel")
        ann.shows("of 1,000 runs, stopped")
        assert workers
        assert all(map(gone, workers))
        ann.press("Resume")
        eventually(lambda: workers_of(server.process.pid))
        assert len(list(tmp_path.glob("antlab-study-*"))) == 1
        ann.page.close()
        eventually(lambda: not workers_of(server.process.pid) and not list(tmp_path.glob("antlab-study-*")))


def test_each_part_is_switched_off_at_equal_time(lab):
    at_study(lab).page.get_by_text("Switch each part off", exact=True).click()
    lab.type("Seconds", 0.02)
    lab.press("Start 30 runs")
    lab.shows("30 of 30 runs, finished")
    lab.shows("edge-ak with each part switched off, at equal time")
    expect(lab.page.get_by_role("row", name=re.compile("without the heuristic"))).to_have_count(1)
    expect(lab.page.locator(".js-plotly-plot path.box")).to_have_count(3)
    assert "without the trails,10," in lab.download(re.compile("Table as CSV$")).read_text("utf-8")
    assert "without the trails" in lab.download(re.compile("Chart as SVG$")).read_text("utf-8")
    view(lab, "Box plots")
    lab.shows("edge-ak α=0")

"""Tours on the live page."""

import re
import shutil

import pandas as pd
from playwright.sync_api import expect

from engine import load_instance, read_instances, solve


def test_uploaded_cities_race_two_variants_to_the_lengths_of_solve(lab, visit, server, shared, tmp_path):
    file = shared / "instances" / "tsplib" / "eil51.tsp"
    lab.open(pace=0).upload(file)
    lab.shows("visits all 51 cities")
    lab.choose("variant", "ant-system")
    expect(lab.view.locator(".label")).to_have_text("Ant System")
    lab.race_against("acs")
    expect(lab.view.locator(".label")).to_have_text(["Ant System", "Ant Colony System"])
    expect(lab.page.locator(".st-key-q0")).to_be_visible()
    lab.press("Run")
    lab.wait("finished")
    results = [solve(read_instances(file)[0], variant, seed=1, evaluations=51_000) for variant in ("ant-system", "acs")]
    assert lab.profits == [result.best_length for result in results]
    lab.shows("optimum 426")
    lab.shows("lower is better")

    lab.tab("Take it home")
    lab.shows("print(b.best_length, b.best_tour)")
    table = pd.read_csv(lab.download("History as CSV"))
    assert table[table.colony == "B"].best_length.tolist() == results[1].history.best_length.tolist()
    report = lab.download("Report as HTML").read_text("utf-8")
    assert f"<th>Best length</th><td>{results[0].best_length:.0f} in cycle" in report
    other = visit(server.url).open()
    other.upload(shutil.copy(lab.download("Save as JSON"), tmp_path / "run.json"))
    other.wait("finished")
    other.rewind(20)
    other.shows("The replay agrees with the file.")


def test_a_tour_is_rewound_retuned_explained_and_left_for_a_knapsack(lab):
    lab.open(pace=0).choose("instance", "villages (tour)")
    expect(lab.page).to_have_url(re.compile("villages&variant=mmas"))
    lab.open(instance="towns-30", variant="acs", cycles=40, pace=0).press("Run")
    lab.wait("finished")
    lab.rewind(10)
    expect(lab.view).to_have_attribute("data-cycle", "10")
    lab.nudge("q0", -1)
    expect(lab.page).to_have_url(re.compile("q0_from_11=0.8"))
    lab.press("Run")
    lab.wait("finished")
    towns, reports = load_instance("towns-30"), []
    solve(towns, "acs", seed=1, cycles=40, changes={11: {"q0": 0.8}}, on_cycle=reports.append)

    lab.tab("Numbers")
    lab.shows(f"The ant picks {towns.city_names[reports[-1].picks[0][1]]}")
    expect(lab.page.get_by_role("columnheader", name="Worn by ants")).to_be_attached()
    lab.tab("Formulas")
    lab.shows("the nearer, the better")
    expect(lab.page.locator(".katex-error")).to_have_count(0)
    lab.choose("instance", "picnic")
    lab.shows("p is an item's profit")

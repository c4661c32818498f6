import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from engine import solve
from engine.library import by_name


def link_of(lab, **expected):
    """The live page's link, once it holds those values."""
    lab.wait("ready")
    for name, value in expected.items():
        expect(lab.page).to_have_url(re.compile(f"[?&]{name}={value}(&|$)"))
    return {name: values[0] for name, values in parse_qs(urlsplit(lab.page.url).query).items()}


def test_one_click_maps_the_live_colony_and_the_map_leads_back_to_the_ants(lab):
    lab.open(instance="towns-30", cycles=50, ants=10)
    lab.press("Map the trade-off")
    view = lab.page.locator("[data-seeds]")
    cells = view.locator(".gaps .cell")
    expect(view).to_have_attribute("data-seeds", "10")
    lab.shows("420 of 420 runs, finished")
    expect(view.locator(".side b")).to_have_text(["Too much intensification", "Too little intensification"])
    expect(view.locator(".ring")).to_have_text("A")

    lab.page.get_by_role("slider", name="Budget").fill("7")
    expect(view).to_have_attribute("data-budget", "200")
    cities = by_name("towns-30")
    lengths = [solve(cities, seed=seed, cycles=20, ants=10, alpha=5, rho=0.6).best_length for seed in range(1, 11)]
    gap = 100 * (sum(lengths) / 10 / cities.best_known - 1)
    assert float(cells.last.inner_text()) == float(f"{gap:.2g}")

    cells.last.hover()
    expect(view.locator(".dot").last).to_have_class(re.compile("lit"))
    expect(view.locator(".readout b").first).to_have_text("α 5, ρ 0.6")
    cells.last.click()
    link_of(lab, alpha=5, rho=0.6, cycles=20)

    lab.go("Study")
    expect(view).to_have_attribute("data-budget", "200")
    lab.press("Play")
    expect(view).to_have_attribute("data-budget", "500")
    lab.press("Race three")
    link = link_of(lab, evaluations=500)
    assert float(link["alpha"]) < 1 < float(link["b.alpha"])
    assert "c.rho" in link

    lab.go("Study")
    lab.press("Other parameters")
    values = lab.page.get_by_role("textbox", name="Its values").first
    values.fill("1, many")
    lab.press("Map these")
    lab.shows("alpha must be a number")
    values.fill("1, 2")
    lab.press("Map these")
    lab.shows("120 of 120 runs, finished")
    expect(cells).to_have_count(12)

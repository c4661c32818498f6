"""What a control holds only because the browser lags behind is never taken for the user's choice."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from tests.browser.slow_network import SlowNetwork
from tests.browser.test_study import at_study


def link(lab):
    return dict(parse_qsl(urlsplit(lab.page.url).query))


def test_a_control_whose_script_comes_late_still_gets_its_value(lab):
    late = []
    lab.page.route(re.compile("/ButtonGroup"), lambda request: late.append(request))
    lab.open(instance="picnic").race_against("dmmas")
    lab.shows("Remove B")
    lab.tab("Formulas")
    lab.shows("Evaporat")
    [request] = late
    request.continue_()
    expect(lab.page.locator(".st-key-colony").get_by_role("radio", name="B")).to_be_checked()
    lab.tab("Watch")
    lab.press("Step")
    lab.reach(1)
    lab.shows("Remove B")


def test_a_click_that_overtakes_a_redraw_does_not_bring_old_values_back(lab):
    network = SlowNetwork(lab.page)
    lab.open(instance="picnic", cycles=500)
    ants = lab.page.get_by_role("spinbutton", name="Ants")
    expect(ants).to_have_value("30")
    dmmas = lab.menu_entry("variant", "dmmas")
    with network.redraw_held():
        dmmas.click()
    with network.redraw_held():
        lab.press("Step")
    network.catch_up()
    expect(ants).to_have_value("50")
    lab.reach(1)
    lab.press("Step")
    lab.reach(2)
    assert link(lab) == {"instance": "picnic", "variant": "dmmas", "seed": "1"}

    lab.type("Ants", 30)  # now it is the user's choice
    expect(lab.page).to_have_url(re.compile("ants.*=30"))


def test_nor_does_it_undo_the_plan_that_a_preset_filled_in(lab):
    network = SlowNetwork(lab.page)
    runs = at_study(lab).page.get_by_role("spinbutton", name="Runs")
    expect(runs).to_have_value("10")
    with network.redraw_held():
        lab.press("Ke, figures 1, 2")
    with network.redraw_held():
        lab.type("First seed", 7)
    network.catch_up()
    lab.shows("150 of 150 runs, finished")
    expect(runs).to_have_value("50")
    expect(lab.page.get_by_role("spinbutton", name="First seed")).to_have_value("7")

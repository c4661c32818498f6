"""What a control holds only because the browser lags behind is never taken for the user's choice."""

import re
import time
from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.browser.harness import PATIENCE
from tests.browser.test_study import at_study


class Line:
    """Streamlit's connection, on which the server's messages can be held back."""

    def __init__(self, page):
        self.page, self.held, self.redraws = page, None, 0
        page.route_web_socket(re.compile("stream"), self._connect)

    def _connect(self, browser):
        self.browser = browser
        browser.connect_to_server().on_message(self._from_server)

    def _from_server(self, message):
        read = ForwardMsg.FromString(message)
        self.redraws += read.HasField("script_finished") and read.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
        if self.held is None:
            self.browser.send(message)
        else:
            self.held.append(message)

    @contextmanager
    def redraw(self):
        """Waits afterwards until the server has drawn the page once more."""
        before, deadline = self.redraws, time.monotonic() + PATIENCE / 1000
        yield
        while self.redraws == before:
            assert time.monotonic() < deadline, "the page was not redrawn"
            self.page.wait_for_timeout(20)

    @contextmanager
    def stalled(self):
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        self.held = []
        yield
        while self.held:
            self.browser.send(self.held.pop(0))
        self.held = None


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
    line = Line(lab.page)
    lab.open(instance="picnic", cycles=500)
    ants = lab.page.get_by_role("spinbutton", name="Ants")
    expect(ants).to_have_value("30")
    with line.stalled():
        with line.redraw():
            lab.choose("variant", "dmmas")
        with line.redraw():
            lab.press("Step")
    expect(ants).to_have_value("50")
    lab.reach(1)
    lab.press("Step")
    lab.reach(2)
    assert link(lab) == {"instance": "picnic", "variant": "dmmas", "seed": "1"}

    lab.type("Ants", 30)  # now it is the user's choice
    expect(lab.page).to_have_url(re.compile("ants.*=30"))


def test_nor_does_it_undo_the_plan_that_a_preset_filled_in(lab):
    line = Line(lab.page)
    runs = at_study(lab).page.get_by_role("spinbutton", name="Runs")
    expect(runs).to_have_value("10")
    with line.stalled():
        with line.redraw():
            lab.press("Ke, figures 1, 2")
        with line.redraw():
            lab.type("First seed", 7)
    lab.shows("150 of 150 runs, finished")
    expect(runs).to_have_value("50")
    expect(lab.page.get_by_role("spinbutton", name="First seed")).to_have_value("7")

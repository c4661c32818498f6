"""What surrounds the live view: the buttons, the address, and the room that they take."""

import re

import pytest
from playwright.sync_api import expect


def test_changes_of_the_set_up_are_no_steps_for_the_back_button(lab):
    steps = lab.open().page.evaluate("history.length")
    for alpha in ("1.25", "1.5"):
        lab.nudge("alpha", 1)
        expect(lab.page).to_have_url(re.compile(f"alpha={alpha}$"))
    assert lab.page.evaluate("history.length") == steps
    lab.go("Instances")
    lab.shows("LP bound")
    expect(lab.page).to_have_url(re.compile("/instances"))
    lab.page.go_back()
    lab.wait("ready")
    expect(lab.page.locator(".st-key-alpha")).to_contain_text("1.5")


def test_run_and_step_are_off_at_the_end_until_there_is_something_to_run(lab):
    run, step = (lab.page.get_by_role("button", name=name, exact=True) for name in ("Run", "Step"))
    lab.open(pace=0, cycles=20).press("Run")
    expect(run).to_be_disabled()
    expect(step).to_be_disabled()
    lab.type("Cycles", 30)
    lab.press("Run")
    lab.reach(30)
    expect(run).to_be_disabled()
    lab.rewind(5)
    expect(step).to_be_enabled()


@pytest.mark.parametrize(("width", "height", "top"), [(1366, 768, 110), (390, 800, 195)])
def test_the_view_begins_near_the_top_and_no_control_is_covered(visit, server, width, height, top):
    lab = visit(server.url, width=width, height=height).open()
    assert lab.view.bounding_box()["y"] <= top
    for control in lab.page.locator(".st-key-buttons button:visible, [role=tab]").all():
        assert control.evaluate("""control => {
            const { right, top, height } = control.getBoundingClientRect();
            return control.contains(document.elementFromPoint(right - 3, top + height / 2));
        }"""), control.inner_text()

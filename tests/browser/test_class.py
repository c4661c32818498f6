"""One server for many, on loopback only: isolation, caps, clean-up, and the ways to start and stop it."""

import re
import signal
import subprocess
import sys
import urllib.request
from pathlib import Path
from urllib.error import HTTPError

import pytest
from playwright.sync_api import expect

from tests.browser.harness import serving
from tests.browser.proxy import Proxy

ROOT = Path(__file__).parents[2]
SECRET = {"name": "secret-plan.csv", "mimeType": "text/csv", "buffer": b"profit,weight,capacity\n3,1,2\n4,2,\n"}


@pytest.fixture(scope="module")
def classroom(browser):
    with serving("--class", "--prefix", "/course/ants", stdout=subprocess.PIPE, text=True) as server:
        yield server


def address(server):
    return f"{server.url}course/ants/"


def frame_address(lab):
    with lab.page.expect_request(re.compile("/antlab/frame/")) as request:
        pass
    return request.value.url.split("?")[0]


def status_of(url):
    try:
        return urllib.request.urlopen(url, timeout=30).status
    except HTTPError as error:
        return error.code


def test_it_says_that_it_is_open_to_a_class(classroom):
    banner = "".join(classroom.process.stdout.readline() for _ in range(3))
    assert "open to a class" in banner and address(classroom) in banner


def test_visitors_share_neither_runs_nor_uploads(visit, classroom):
    first, second = visit(address(classroom)).open(pace=120), visit(address(classroom))
    first.press("Run")
    first.reach(3)
    first.upload(SECRET)
    first.shows("You changed the instance")

    second.page.goto(first.page.url)
    second.shows("which a link cannot hold")
    second.wait("ready")
    second.press("Pause"), second.press("Reset")
    second.page.locator(".st-key-instance").get_by_role("combobox").fill("secret")
    expect(second.page.get_by_role("option", name="secret")).to_have_count(0)
    first.reach(first.cycle + 10)
    assert second.cycle == 0

    mine, theirs = frame_address(first), frame_address(second)
    assert mine != theirs and len(mine.rsplit("/", 1)[1]) >= 24
    assert [status_of(url) for url in (mine, mine[:-1], mine.rsplit("/", 2)[0] + "/script/routes.py")] == [
        200,
        404,
        404,
    ]


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ({"ants": 5000}, "This class server allows each visitor 500 ants"),
        ({"instance": str(ROOT / "sample_instances" / "catalogue.json")}, "Unknown instance"),
        ({"lesson": "../lessons/1-one-ant"}, "no lesson named"),
    ],
)
def test_a_visitor_is_capped_and_cannot_name_a_path(visit, classroom, link, message):
    visit(address(classroom)).open(**link).shows(message)


def test_a_page_switch_a_network_drop_and_a_reload_lose_nothing(visit, classroom):
    with Proxy(classroom.port) as proxy:
        lab = visit(f"http://127.0.0.1:{proxy.port}/course/ants/").open(pace=120, alpha=2)
        lab.press("Run")
        lab.reach(10)
        lab.go("Lessons")
        lab.shows("Start lesson 1")
        lab.go("Live")
        lab.reach(11)
        expect(lab.page).to_have_url(re.compile("alpha=2"))
        race, cycle = frame_address(lab), lab.cycle
        with proxy.cut():
            lab.page.wait_for_timeout(3000)
        lab.reach(cycle + 50)
        lab.page.reload()
        lab.reach(cycle + 100)
        lab.press("Pause")
        lab.wait("paused")
        assert frame_address(lab) == race


def test_a_closed_tab_frees_its_race_and_ctrl_c_ends_the_server_in_mid_run(visit):
    with serving("--class", env={"ANTLAB_GRACE_SECONDS": "2"}, stderr=subprocess.PIPE, text=True) as server:
        leaver, stayer = (visit(server.url).open(pace=120) for _ in range(2))
        leaver.press("Run"), stayer.press("Run")
        leaver.reach(5)
        race = frame_address(leaver)
        leaver.page.close()
        for _ in range(300):
            if status_of(race) == 404:
                break
            stayer.page.wait_for_timeout(100)
        assert status_of(race) == 404
        stayer.reach(stayer.cycle + 5)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0 and "Traceback" not in server.process.stderr.read()


def test_streamlit_run_serves_the_same_page(visit):
    command = [sys.executable, "-m", "streamlit", "run", "dashboard/app.py", "--server.port", "{port}"]
    with serving(command=command, cwd=ROOT) as server:
        lab = visit(server.url).open()
        lab.press("Step")
        lab.reach(1)

"""A real server and a real browser, for the tests and the benchmarks."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import urlencode

from playwright.sync_api import expect, sync_playwright

ANTLAB = [sys.executable, "-c", "from dashboard.cli import main; main()"]
PATIENCE = int(os.environ.get("ANTLAB_TEST_PATIENCE", 90)) * 1000  # long, for the first run compiles the kernels
_FEATURES_OFF = [
    # Chromium would load the pages of its own toolbar for every window, which takes a fifth of a short test's time.
    "InitialWebUI",
    "PreloadTopChromeWebUI",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
    "WebUIOmniboxPopup",
    "WebUIReloadButton",
    # This list replaces Playwright's own, so it repeats those of Playwright's that matter on loopback.
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "ThirdPartyStoragePartitioning",
]
LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"  # nothing leaves this machine
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    f"--disable-features={','.join(_FEATURES_OFF)}",
    LOOPBACK_ONLY,
]
# Streamlit's placeholders pulse while a page loads, and without a graphics card each frame takes processor time.
_STILL_PLACEHOLDERS = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync("[data-testid=stSkeleton] { animation: none !important }");
    document.adoptedStyleSheets.push(sheet);
}"""


def chromium():
    names = (os.environ.get("ANTLAB_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def unused_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@dataclass
class Server:
    process: subprocess.Popen
    port: int

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}/"


@contextmanager
def serving(*flags, command=None, env=None, **options):
    """`antlab` on a loopback port. A `command` of your own has {port} filled in."""
    port = unused_port()
    words = [*(command or [*ANTLAB, "--no-browser", "--port", "{port}"]), *flags]
    process = subprocess.Popen([w.replace("{port}", str(port)) for w in words], env=os.environ | (env or {}), **options)
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            assert process.poll() is None and time.monotonic() < deadline, "the server did not start"
            time.sleep(0.05)
        yield Server(process, port)
    finally:
        process.send_signal(signal.SIGINT)
        try:
            process.wait(15)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


@contextmanager
def browsing():
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=_QUIET)
        yield browser
        browser.close()


class Lab:
    """A visitor's tab. It notes script errors, and any request that would have left the machine."""

    def __init__(self, browser, url, width=1366, height=768, **options):
        self.url, self.faults = url, []
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.context.set_default_timeout(PATIENCE)
        self.context.add_init_script(_STILL_PLACEHOLDERS)
        self.context.on("requestfailed", self._note_outside)
        self.page = None
        self.new_tab()

    def new_tab(self):
        """Close the tab, and go on in a new one of the same browser."""
        if self.page:
            self.page.close()
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.view = self.page.locator("[data-cycle]")
        return self

    def _note_outside(self, request):
        if request.url.startswith("http") and "//127.0.0.1:" not in request.url:
            self.faults.append(f"asked for {request.url}")

    def open(self, **link):
        """The live page. In a keyword, `b_` stands for the link's `b.`."""
        link = {f"{key[0]}.{key[2:]}" if key[1] == "_" else key: value for key, value in link.items()}
        self.page.goto(f"{self.url}?{urlencode(link)}")
        self.wait("ready")
        return self

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).click()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()
        self.page.mouse.move(700, 2)  # or the button's tooltip covers its neighbours

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def pace(self, name):
        self.page.locator(".st-key-pace").get_by_role("button").click()
        self.page.get_by_role("menuitem", name=re.compile(f"^{re.escape(name)}($| for )")).click()

    def race_against(self, name):
        self._from_variants("rival", name)

    def menu_entry(self, key, name):
        """Open a menu of variants. `name` is a variant's name in code, or the bold words of another entry."""
        self.page.locator(f".st-key-{key}").get_by_role("button").first.click()
        menu = self.page.locator(f".st-key-menu-of-{key}")
        entry = menu.get_by_role("button").filter(has=self.page.get_by_text(name, exact=True))
        expect(entry).to_be_visible()
        return entry

    def _from_variants(self, key, name):
        entry = self.menu_entry(key, name)
        entry.click()
        expect(entry).to_be_hidden()

    def choose(self, name, option):
        if name == "variant":
            self._from_variants(name, option)
            return
        box = self.page.locator(f".st-key-{name}").get_by_role("combobox")
        box.hover()  # scrolls to it once it stands still. A scroll closes the list, so let the page hear of it first
        box.evaluate("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).first.click()

    def unfold(self, title):
        """Open an expander. While it grows it scrolls within itself, which moves its controls from under a click."""
        self.page.get_by_text(title, exact=True).click()
        box = self.page.locator("details[open]").filter(has=self.page.get_by_text(title, exact=True))
        box.evaluate("""async (box) => {
            do await new Promise(requestAnimationFrame);
            while (box.getAnimations().length || box.scrollHeight > box.clientHeight + 2);
        }""")

    def nudge(self, name, stops):
        """Move a slider by so many stops."""
        slider = self.page.locator(f".st-key-{name}").get_by_role("slider")
        for _ in range(abs(stops)):
            slider.press("ArrowRight" if stops > 0 else "ArrowLeft")

    def type(self, label, value):
        box = self.page.get_by_role("spinbutton", name=label, exact=True)
        box.fill(str(value))
        box.press("Enter")

    def upload(self, file):
        self.page.get_by_text("Open a file", exact=True).click()
        self.page.locator("input[type=file]").set_input_files(file)

    def download(self, name):
        with self.page.expect_download() as download:
            self.press(name)
        return download.value.path()

    def rewind(self, position):
        self.page.get_by_role("slider", name="Rewind").fill(str(position))

    def wait(self, status):
        expect(self.view).to_have_attribute("data-status", status)

    def reach(self, cycle):
        self.page.wait_for_function(f"document.querySelector('[data-cycle]')?.dataset.cycle >= {cycle}")

    def shows(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    @property
    def cycle(self):
        return int(self.view.get_attribute("data-cycle"))

    @property
    def profits(self):
        return [float(text.replace(",", "")) for text in self.view.locator(".profit").all_inner_texts()]

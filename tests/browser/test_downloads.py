"""A download takes one click, whatever the page is doing."""

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class SlowNetwork:
    """Can hold back what the server sends over Streamlit's socket, so that the page shows an earlier redraw."""

    def __init__(self, page):
        self.page, self.held = page, None
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, socket):
        self.socket = socket
        socket.connect_to_server().on_message(self._pass_on)

    def _pass_on(self, message):
        if self.held is None:
            self.socket.send(message)
        else:
            self.held.append(message)

    def hold_a_redraw(self):
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        self.held = []
        self.page.get_by_text("Paste", exact=True).click()
        while not any(ForwardMsg.FromString(message).HasField("script_finished") for message in self.held):
            self.page.wait_for_timeout(50)
        self.page.wait_for_timeout(200)  # Streamlit clears its files just after it sends that

    def catch_up(self):
        held, self.held = self.held, None
        for message in held:
            self.socket.send(message)


def test_a_click_that_crosses_a_redraw_downloads_the_file(lab):
    network = SlowNetwork(lab.page)
    lab.page.goto(f"{lab.url}instances")
    lab.shows("Tightness")
    network.hold_a_redraw()
    with lab.page.expect_download() as download:
        lab.page.get_by_role("button", name="OR-Library").click()
        network.catch_up()
    assert download.value.suggested_filename == "cb-5x100.txt"
    assert "100 5" in download.value.path().read_text("utf-8")


def test_a_download_that_fails_says_so_and_can_be_tried_again(lab):
    lab.page.goto(f"{lab.url}instances")
    button = lab.page.get_by_role("button", name="OR-Library")
    lab.page.route("**/antlab/download/*", lambda route: route.abort(), times=1)
    button.click()
    expect(lab.page.locator("[data-fault]")).to_have_attribute("data-fault", "The server cannot be reached. Try again.")
    with lab.page.expect_download():
        button.click()
    expect(lab.page.locator("[data-fault]")).to_have_count(0)

"""Holds back what the server sends over Streamlit's socket, so that the page shows an earlier redraw."""

from contextlib import contextmanager

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.studies import eventually


class SlowNetwork:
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

    @contextmanager
    def redraw_held(self):
        """Holds back the whole redraw that the block causes, and all that follows it until `catch_up`."""
        if self.held is None:
            expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
            self.held = []
        earlier = len(self.held)
        yield

        def finished():
            self.page.wait_for_timeout(20)  # messages arrive only during a call to Playwright
            return any(map(_ends_a_redraw, self.held[earlier:]))

        eventually(finished)

    def catch_up(self):
        while self.held:
            self.socket.send(self.held.pop(0))
        self.held = None


def _ends_a_redraw(message):
    read = ForwardMsg.FromString(message)
    return read.HasField("script_finished") and read.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY

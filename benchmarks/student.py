"""A visitor without a browser: it speaks Streamlit's protocol, presses buttons, and polls frames as the view does."""

import asyncio
import json
import re
import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect


class Student:
    def __init__(self, port, query=""):
        self.port, self.query, self.buttons, self.token = port, query, {}, None

    async def arrive(self):
        address = f"ws://127.0.0.1:{self.port}/_stcore/stream"
        self.socket = await connect(address, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=60)
        await self.press(None)
        return self

    async def leave(self):
        await self.socket.close()

    async def press(self, label):
        """Returns the seconds until the page is drawn again."""
        message = BackMsg()
        message.rerun_script.query_string = self.query
        if label:
            message.rerun_script.widget_states.widgets.add(id=self.buttons[label], trigger_value=True)
        began = time.perf_counter()
        await self.socket.send(message.SerializeToString())
        async with asyncio.timeout(60):
            async for data in self.socket:
                answer = ForwardMsg.FromString(data)
                element = answer.delta.new_element
                if element.WhichOneof("type") == "button":
                    self.buttons[element.button.label] = element.button.id
                elif token := re.search(rb'"token": ?"([\w-]+)"', data):
                    self.token = token[1].decode()
                    self.interval = float(re.search(rb'"interval": ?([\d.]+)', data)[1]) / 1000
                elif answer.WhichOneof("type") == "page_info_changed":
                    self.query = answer.page_info_changed.query_string
                elif answer.WhichOneof("type") == "script_finished":
                    return time.perf_counter() - began
        raise ConnectionError("the server hung up")

    async def look(self):
        """Returns the race's status."""
        reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
        frame = await self._frame(reader, writer, "")
        writer.close()
        return frame["status"]

    async def _frame(self, reader, writer, query):
        writer.write(f"GET /antlab/frame/{self.token}{query} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
        header = await reader.readuntil(b"\r\n\r\n")
        if header.split()[1] == b"200":
            return json.loads(await reader.readexactly(int(re.search(rb"content-length: (\d+)", header)[1])))
        return None

    async def watch(self, seconds):
        """Returns the frames a second that showed a new cycle, and the cycles a second."""
        reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
        heads, query, began = [], "", time.perf_counter()
        while (now := time.perf_counter()) < began + seconds:
            if frame := await self._frame(reader, writer, query):
                query = f"?version={frame['version']}&epoch={frame['epoch']}&since={frame['head']}"
                heads.append(frame["head"])
            await asyncio.sleep(max(0, now + self.interval - time.perf_counter()))
        writer.close()
        return len(set(heads)) / seconds, (heads[-1] - heads[0]) / seconds

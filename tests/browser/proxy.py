"""A loopback relay whose connections can be cut, as a dropped network cuts them."""

import socket
import threading
from contextlib import contextmanager, suppress


class Proxy:
    def __init__(self, target_port):
        self.target_port, self.down, self.sockets = target_port, False, []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.sockets.append(self.listener)
        self._close_all()

    @contextmanager
    def cut(self):
        self.down = True
        self._close_all()
        yield
        self.down = False

    def _close_all(self):
        while self.sockets:
            with suppress(OSError), self.sockets.pop() as connection:
                connection.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self.listener.accept()
                if self.down:
                    client.close()
                    continue
                server = socket.create_connection(("127.0.0.1", self.target_port))
                self.sockets += [client, server]
                for pair in ((client, server), (server, client)):
                    threading.Thread(target=self._relay, args=pair, daemon=True).start()

    @staticmethod
    def _relay(source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)

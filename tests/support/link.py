"""A radio link between a browser and the test's server, on loopback, that fails in the ways real ones do."""

import re
import socket
import threading
from contextlib import suppress


class Link:
    def __init__(self, server_port):
        self._server_port = server_port
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._state = "up"
        self._calls = []
        self.requests = []
        self._lock = threading.Lock()
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        """Both ends see every connection close, and new ones fail."""
        with self._lock:
            self._state = "cut"
            for call in self._calls:
                call.close()

    def go_silent(self):
        """Nothing gets through and nothing closes. The connections stay dead even after `restore`."""
        with self._lock:
            self._state = "silent"
            for call in self._calls:
                call.dead = True

    def lose_answers(self):
        """Writes reach the server, and their answers never come back. Reads and sockets still work."""
        self._state = "losing"

    def refuse_sockets(self):
        """HTTP works, and every websocket fails. `requests` gathers the addresses that are fetched."""
        self._state = "no sockets"

    def restore(self):
        self._state = "up"

    def close(self):
        self.cut()
        _hang_up(self._listener)

    def _accept(self):
        with suppress(OSError):  # The listener was closed.
            while True:
                near = self._listener.accept()[0]
                with self._lock:
                    self._connect(near)

    def _connect(self, near):
        if self._state == "cut":
            _hang_up(near)
            return
        call = _Call(near, socket.create_connection(("127.0.0.1", self._server_port)))
        call.dead = self._state == "silent"
        self._calls.append(call)
        for source, sink in ((call.near, call.far), (call.far, call.near)):
            threading.Thread(target=self._carry, args=(call, source, sink), daemon=True).start()

    def _carry(self, call, source, sink):
        with suppress(OSError):  # Either end hung up.
            while data := source.recv(65536):
                if source is call.far and call.doomed:
                    break
                if source is call.near and self._state == "no sockets":
                    if b"upgrade: websocket" in data.lower():
                        break
                    self.requests += re.findall(rb"^GET (\S+)", data)
                if source is call.near and self._state == "losing":
                    call.doomed |= data.startswith((b"POST ", b"PUT ", b"PATCH "))
                if not call.dead:
                    sink.sendall(data)
        if not call.dead:
            call.close()


class _Call:
    def __init__(self, near, far):
        self.near, self.far = near, far
        self.dead = self.doomed = False

    def close(self):
        _hang_up(self.near)
        _hang_up(self.far)


def _hang_up(connection):
    with suppress(OSError):  # Only a shutdown wakes a thread that is waiting on the socket.
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()

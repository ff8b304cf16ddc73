"""A weak link on loopback. It carries bytes, so it slows a websocket just as it slows a page."""

import re
import socket
import threading
import time
from contextlib import suppress
from queue import SimpleQueue
from typing import Self

PACKET_BYTES = 1460
#: What IP and TCP add to each packet.
HEADER_BYTES = 40


class _Direction:
    """Every connection's packets take turns on it."""

    def __init__(self, bits_a_second: int) -> None:
        self._bits_a_second, self._free_at, self._lock = bits_a_second, 0.0, threading.Lock()

    def carry(self, size: int) -> float:
        """Books the next turn for a packet, and gives the time at which all of it has been sent."""
        with self._lock:
            seconds = 8 * (size + HEADER_BYTES) / self._bits_a_second
            self._free_at = max(self._free_at, time.monotonic()) + seconds
            return self._free_at


def _wait_until(moment: float) -> None:
    time.sleep(max(0.0, moment - time.monotonic()))


def _hang_up(*ends: socket.socket) -> None:
    for end in ends:
        with suppress(OSError):  # Only a shutdown wakes a thread that is waiting on the socket.
            end.shutdown(socket.SHUT_RDWR)
        end.close()


class Throttle:
    def __init__(self, server_port: int, bits_a_second: int, round_trip_seconds: float) -> None:
        self._server_port, self._round_trip = server_port, round_trip_seconds
        self._up, self._down = _Direction(bits_a_second), _Direction(bits_a_second)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._ends: list[socket.socket] = []
        self.port: int = self._listener.getsockname()[1]
        self.bytes_down = self.requests = 0

    def __enter__(self) -> Self:
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        _hang_up(self._listener, *self._ends)

    def start_afresh(self) -> None:
        """Closes every connection, so that the next visit pays for its own, and starts counting again."""
        ends, self._ends = self._ends, []
        _hang_up(*ends)
        time.sleep(self._round_trip)
        self.bytes_down = self.requests = 0

    def _accept(self) -> None:
        with suppress(OSError):  # The listener was closed.
            while True:
                near = self._listener.accept()[0]
                # Nothing can be sent until TCP's own greeting has gone there and back.
                open_at = time.monotonic() + self._round_trip
                far = socket.create_connection(("127.0.0.1", self._server_port))
                self._ends += [near, far]
                for source, sink, direction in ((near, far, self._up), (far, near, self._down)):
                    sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    packets: SimpleQueue[tuple[float, bytes]] = SimpleQueue()
                    threading.Thread(
                        target=self._send, args=(source, direction, packets, open_at), daemon=True
                    ).start()
                    threading.Thread(
                        target=self._deliver, args=(sink, direction, packets), daemon=True
                    ).start()

    def _send(
        self,
        source: socket.socket,
        direction: _Direction,
        packets: SimpleQueue[tuple[float, bytes]],
        open_at: float,
    ) -> None:
        _wait_until(open_at)
        with suppress(OSError):  # Either end hung up.
            while packet := source.recv(PACKET_BYTES):
                sent_at = direction.carry(len(packet))
                packets.put((sent_at + self._round_trip / 2, packet))
                # A little early, so that a late thread leaves no gap on the link.
                _wait_until(sent_at - 0.02)
        packets.put((0, b""))

    def _deliver(
        self, sink: socket.socket, direction: _Direction, packets: SimpleQueue[tuple[float, bytes]]
    ) -> None:
        with suppress(OSError):
            for due, packet in iter(packets.get, (0, b"")):
                _wait_until(due)
                if direction is self._down:
                    self.bytes_down += len(packet)
                elif re.match(rb"[A-Z]+ /", packet):
                    self.requests += 1
                sink.sendall(packet)
        _hang_up(sink)

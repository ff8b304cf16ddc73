"""Compresses a socket's large messages, each once for all the boards that are sent it.

The usual way keeps a compressor for each socket, and so does the work again for every board.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.extensions import Extension
from websockets.extensions.permessage_deflate import PerMessageDeflate, ServerPerMessageDeflateFactory
from websockets.frames import Frame, Opcode
from websockets.typing import ExtensionParameter

#: A smaller message fits in one packet as it is.
LEAST_BYTES = 1400
#: A larger message is a whole board for one socket, and is not worth the memory to keep.
MOST_SHARED_BYTES = 100_000


def _deflated(data: bytes, window_bits: int) -> Frame:
    alone = PerMessageDeflate(True, True, window_bits, window_bits, {"level": 3})
    return alone.encode(Frame(Opcode.TEXT, data))


_shared = lru_cache(maxsize=64)(_deflated)


class _SharedDeflate(PerMessageDeflate):
    def encode(self, frame: Frame) -> Frame:
        if frame.opcode is not Opcode.TEXT or not frame.fin or len(frame.data) < LEAST_BYTES:
            return frame
        deflate = _shared if len(frame.data) <= MOST_SHARED_BYTES else _deflated
        return deflate(bytes(frame.data), self.local_max_window_bits)


class _Offer(ServerPerMessageDeflateFactory):
    def process_request_params(
        self, params: Sequence[ExtensionParameter], accepted_extensions: Sequence[Extension]
    ) -> tuple[list[ExtensionParameter], PerMessageDeflate]:
        answer, agreed = super().process_request_params(params, accepted_extensions)
        return answer, _SharedDeflate(True, True, agreed.remote_max_window_bits, agreed.local_max_window_bits)


class CompressingSockets(WebSocketsSansIOProtocol):
    """For `uvicorn.Config`."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        offer = _Offer(server_no_context_takeover=True, client_no_context_takeover=True)
        self.conn.available_extensions = [offer]

"""Limits on a request's address, its headers and the shape of its JSON, checked before anything is parsed."""

from itertools import accumulate

from starlette.exceptions import HTTPException
from starlette.types import Message, Receive, Scope

MAX_ADDRESS_BYTES = 8 * 1024
MAX_HEADER_BYTES = 32 * 1024
MAX_DEPTH = 16
#: A refusal has a line for each bad value. Without this limit, a small body could cause a huge answer.
MAX_VALUES = 10_000

_STEPS = {ord("["): 1, ord("{"): 1, ord("]"): -1, ord("}"): -1}
_NOT_BRACKETS = bytes(each for each in range(256) if each not in _STEPS)


def head_excess(scope: Scope) -> tuple[int, str] | None:
    """The status and message to refuse with, if the address or the headers are too long."""
    if len(scope["path"]) + len(scope["query_string"]) > MAX_ADDRESS_BYTES:
        return 414, f"This address is longer than {MAX_ADDRESS_BYTES:,} characters."
    if sum(len(name) + len(value) for name, value in scope["headers"]) > MAX_HEADER_BYTES:
        return 431, f"This request's headers are larger than {MAX_HEADER_BYTES:,} bytes."
    return None


def _json_excess(body: bytes) -> str | None:
    if _openings(body) <= MAX_DEPTH and len(body) <= MAX_VALUES:
        return None
    outside_text = b"".join(body.replace(b"\\\\", b"").replace(b'\\"', b"").split(b'"')[::2])
    brackets = outside_text.translate(None, _NOT_BRACKETS)[: 2 * MAX_VALUES]
    if any(depth > MAX_DEPTH for depth in accumulate(_STEPS[each] for each in brackets)):
        return f"Nest lists and objects at most {MAX_DEPTH} deep"
    if _openings(outside_text) + outside_text.count(b",") > MAX_VALUES:
        return f"Send at most {MAX_VALUES:,} values at once"
    return None


def _openings(text: bytes) -> int:
    return text.count(b"[") + text.count(b"{")


def checking_json(receive: Receive) -> Receive:
    """Checks the JSON once the whole body has come. The route's size limit bounds what is held here."""
    pieces: list[bytes] = []

    async def checked() -> Message:
        message = await receive()
        if message["type"] == "http.request":
            pieces.append(message.get("body", b""))
            if not message.get("more_body") and (excess := _json_excess(b"".join(pieces))):
                raise HTTPException(400, excess)
        return message

    return checked

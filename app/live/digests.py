"""A browser names the panels that it has by their digests, so that it is sent only the others."""

from collections.abc import Collection
from hashlib import blake2b

MOST_KNOWN = 4096
#: By Python's own hash, which is quick but differs between processes. So no old panel is held in memory.
_known: dict[int, str] = {}


def _digest(name: str, html: str) -> str:
    key = hash((name, html))
    if (digest := _known.get(key)) is None:
        if len(_known) >= MOST_KNOWN:
            _known.clear()
        digest = _known[key] = blake2b(f"{name}\n{html}".encode(errors="replace"), digest_size=6).hexdigest()
    return digest


def digests(panels: dict[str, str]) -> str:
    return ".".join(_digest(name, html) for name, html in panels.items())


def among(panels: dict[str, str], have: Collection[str]) -> dict[str, str]:
    return {name: html for name, html in panels.items() if _digest(name, html) in have}

"""Keeps a name in Arabic or Hebrew from reordering the tags and figures beside it.

This works on a finished page or panel, so no template can forget it, wherever the text came from.
"""

import re

from app.rules.legible import OVERRIDES, RIGHT_TO_LEFT, RIGHTWARD

_ASCII = bytes(range(128))
#: A tag, and text after it that reads from right to left. Users' text is escaped, so it holds no tag.
_TEXT = re.compile(rf"(^|<([^\s<>]*+)[^<>]*+>)([^<{RIGHTWARD}]*+[{RIGHTWARD}][^<]*+)")
#: What these hold is a value or a program, which must stay as it is.
_VERBATIM = frozenset({"textarea", "script", "style"})
#: These can hold no element, so they get Unicode's own isolates.
_PLAIN = frozenset({"option", "title", "text", "tspan"})


def _isolate(found: re.Match[str]) -> str:
    tag, name, text = found.groups()
    if name in _VERBATIM:
        return found[0]
    if name in _PLAIN:
        return tag + RIGHT_TO_LEFT.sub("\u2067\\g<0>\u2069", text)
    marked = RIGHT_TO_LEFT.sub(r"<bdi>\g<0></bdi>", text)
    # The text stays one element, because a flex layout would drop the spaces between its pieces.
    return f'{tag}<bdi dir="ltr">{marked}</bdi>'


def isolated(html: str) -> str:
    unusual = html.encode(errors="ignore").translate(None, _ASCII).decode()  # Far quicker than a search.
    if OVERRIDES.search(unusual):
        html = OVERRIDES.sub("", html)
    return _TEXT.sub(_isolate, html) if RIGHT_TO_LEFT.search(unusual) else html

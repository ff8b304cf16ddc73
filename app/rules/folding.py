"""Folding text, so that two ways of typing one name compare as equal."""

import unicodedata

#: Letters that Unicode does not split into a plain letter and an accent, and apostrophes, which many omit.
PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "\u0131": "i", "æ": "ae", "œ": "oe", "'": "", "’": ""}
)


def fold(text: str | None) -> str:
    """The text in lower case and plain letters. Each accent becomes a separate mark, for callers to drop."""
    return unicodedata.normalize("NFKD", (text or "").casefold()).translate(PLAIN)

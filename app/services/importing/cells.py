"""What people type in a cell."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeVar

T = TypeVar("T")

UNKNOWN = frozenset(
    {"-999", "-999.0", "not available", "n/a", "#n/a", "unknown", "unk", "null", "-", "--", "–", "—", "?"}
)
_WORD, _MARKS = re.compile(r"[^\W_]+"), re.compile(r"['’\u0300-\u036f]")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,2})?", re.IGNORECASE)


class Unclear(ValueError):
    """Why a row cannot be read. It ends a sentence that starts with the cell."""


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Words alone, without case, accents or punctuation."""
    return " ".join(_WORD.findall(_MARKS.sub("", unicodedata.normalize("NFKD", text.casefold()))))


def spellings(meanings: Mapping[T, str]) -> dict[str, T]:
    return {plain(word): meaning for meaning, words in meanings.items() for word in words.split(",")}


_ANSWERS = spellings({True: "yes,y,true,t,1,x,on,si,oui,ja", False: "no,n,false,f,0,off,none,non,nein"})


def yes_or_no(text: str) -> bool:
    if text in ("✓", "✔", "☑"):
        return True
    if plain(text) not in _ANSWERS:
        raise Unclear("is not yes or no")
    return _ANSWERS[plain(text)]


def number(text: str) -> float:
    """No list has figures in the thousands, so a comma is a decimal point."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if not _NUMBER.fullmatch(text):
        raise Unclear("is not a number")
    return float(text.replace(",", "."))


def whole(text: str) -> int:
    value = number(text)
    if not value.is_integer():
        raise Unclear("is not a whole number")
    return int(value)


def degrees(text: str) -> float:
    side = text[-1].upper()
    value = number(text.rstrip("NSEWnsew° "))
    return -abs(value) if side in "SW" else value


def keywords(text: str) -> list[str]:
    words = (each.strip().lower() for each in re.split(r"[,;/|]", text))
    usual = {"burns": "burn", "ob": "obstetric", "obstetrics": "obstetric", "peds": "pediatric"}
    return [usual.get(word, word) for word in words if word not in ("", "none")]

"""Comparing names and tags as people misread and mistype them. `static/js/filter.js` folds text alike."""

from collections import defaultdict
from collections.abc import Iterable

import regex

from app.rules.folding import fold

#: A Chinese or Korean name is written with or without spaces, so each character counts as a word.
_SYLLABLE = regex.compile(r"[\p{Han}가-힣]")
_MISREAD = str.maketrans("oilsbz", "011582")
#: Below this length a swapped pair is plain to see.
SHORTEST_SWAPPED = 3


def words(text: str | None) -> list[str]:
    """Without case, accents or punctuation. A # stays, since it marks a record's number."""
    spaced = _SYLLABLE.sub(r" \g<0> ", text or "")
    letters = fold(fold(spaced))  # The first pass spells out a sign such as № with a capital letter.
    return "".join(each for each in letters if each.isalnum() or each.isspace() or each == "#").split()


def same_name(one: str | None, other: str | None) -> bool:
    return sorted(words(one)) == sorted(words(other))


def _shape(tag: str) -> str:
    return "".join(words(tag)).translate(_MISREAD) or tag


def _misreadings(shape: str) -> set[str]:
    pairs = range(len(shape) - 1) if len(shape) >= SHORTEST_SWAPPED else ()
    return {shape, *(shape[:at] + shape[at + 1] + shape[at] + shape[at + 2 :] for at in pairs)}


def look_alikes(tags: Iterable[str]) -> dict[str, list[str]]:
    """For each tag, the others that differ by a swapped pair, by punctuation or by the likes of O and 0.

    One different digit does not count, or every tag on a roll would look like its neighbours.
    """
    by_shape = defaultdict(list)
    for tag in tags:
        by_shape[_shape(tag)].append(tag)
    return {
        tag: sorted(each for other in _misreadings(shape) for each in by_shape.get(other, ()) if each != tag)
        for shape, alike in by_shape.items()
        for tag in alike
    }

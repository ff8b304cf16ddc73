"""Whether a name or description is like another. It only suggests: a person decides who is who."""

import re
import unicodedata
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from app.rules.folding import fold

FILLER = re.compile("about|aged?|and|around|at|has|in|is|of|old|on|or|the|wearing|wears|with|years?|yo")
SEXES = frozenset({"male", "female"})
SAME = {
    **dict.fromkeys(("man", "boy"), "male"),
    **dict.fromkeys(("woman", "girl", "lady"), "female"),
    "grey": "gray",
}
#: Under this age a nameless patient may be unable to say who they are, so age alone is worth a look.
CHILD_YEARS = 13


class Person(NamedTuple):
    name: str | None
    description: str | None
    age_years: float | None = None
    name_confirmed: bool = False


class Likeness(NamedTuple):
    score: float
    #: Which of `name`, `description` and `age` agree.
    grounds: tuple[str, ...]


@lru_cache(maxsize=8192)
def words(text: str | None) -> tuple[str, ...]:
    """Without case, accents or punctuation. Single letters are left out, since they match too many people."""
    bare = "".join(each for each in fold(text) if not unicodedata.category(each).startswith("M"))
    return tuple(dict.fromkeys(word for word in re.findall(r"[^\W_]+", bare) if len(word) > 1))


@lru_cache(maxsize=8192)
def features(text: str | None) -> tuple[str, ...]:
    """The words of a description that say something."""
    return tuple(dict.fromkeys(SAME.get(word, word) for word in words(text) if not FILLER.fullmatch(word)))


@lru_cache(maxsize=65536)
def _closeness(one: str, other: str) -> float:
    """1 for the same word, less for a short form or a slip of spelling, and 0 for another word."""
    short, long = sorted((one, other), key=len)
    if one == other:
        return 1
    if {one, other} == SEXES or short.isdigit():
        return 0
    unspaced = unicodedata.east_asian_width(short[0]) == "W"
    if (len(short) >= 3 and long.startswith(short)) or (unspaced and short in long):
        return 0.8
    least = 0.75 if len(short) > 3 else 0.85
    matcher = SequenceMatcher(None, short, long)
    return matcher.ratio() if len(short) > 2 and matcher.quick_ratio() >= least <= matcher.ratio() else 0


def _shared(asked: tuple[str, ...], known: tuple[str, ...]) -> list[float]:
    """The closeness of each word that has a partner. No word is the partner of two."""
    pairs = sorted(((_closeness(one, other), one, other) for one in asked for other in known), reverse=True)
    found: dict[str, float] = {}
    taken = set()
    for closeness, one, other in pairs:
        if closeness and one not in found and other not in taken:
            found[one] = closeness
            taken.add(other)
    return list(found.values())


def _share(asked: tuple[str, ...], known: tuple[str, ...], *, least: int = 1) -> float:
    """From 0 to 1. It is 0 unless most words of the shorter text are in the other."""
    shared = _shared(asked, known)
    enough = len(shared) >= least and 2 * len(shared) > min(len(asked), len(known))
    return 2 * sum(shared) / (len(asked) + len(known)) if enough else 0


def _joined(name: tuple[str, ...], other: tuple[str, ...]) -> tuple[str, ...]:
    """With "de la cruz" as one word, if the other name writes it so."""
    for first, second in pairwise(name):
        if any((first + second) in word for word in other):
            return _joined(
                tuple(first + second if each == first else each for each in name if each != second), other
            )
    return name


def _by_name(asked: str | None, known: str | None) -> float:
    one, other = words(asked), words(known)
    return _share(_joined(one, other), _joined(other, one))


def _by_description(asked: str | None, known: str | None) -> float:
    one, other = features(asked), features(known)
    sexes = SEXES.intersection(one), SEXES.intersection(other)
    if all(sexes) and not sexes[0] & sexes[1]:
        return 0
    return _share(one, other, least=min(2, len(one)))


def search_score(query: str, person: Person) -> float:
    """0 if this person is no answer to it. A name counts for more than a description."""
    asked = features(query)
    by_name, by_description = _by_name(query, person.name), _by_description(query, person.description)
    if by_name or by_description:
        return 2 * by_name + by_description
    # Part of a name together with part of a description.
    mixed = _shared(asked, (*words(person.name), *features(person.description)))
    return sum(mixed) / len(asked) / 2 if asked and len(mixed) == len(asked) else 0


def _ages_agree(one: float | None, other: float | None) -> bool | None:
    """A stranger's age is a guess, and a wider one for an adult."""
    if one is None or other is None:
        return None
    return abs(one - other) <= max(2, 0.25 * max(one, other))


@lru_cache(maxsize=65536)
def likeness(missing: Person, patient: Person) -> Likeness | None:
    """An unconfirmed name may be someone else's, so only a confirmed one outweighs a like description."""
    by_name = _by_name(missing.name, patient.name)
    by_description = _by_description(missing.description, patient.description)
    by_age = _ages_agree(missing.age_years, patient.age_years)
    someone_else = by_age is False or (missing.name and patient.name and patient.name_confirmed)
    undescribed = not (missing.description and patient.description)
    child = by_age and not patient.name and undescribed and (patient.age_years or 0) < CHILD_YEARS
    if not (by_name or child or (by_description and not someone_else)):
        return None
    scores = {"name": 2 * by_name, "description": by_description, "age": 0.25 if by_age else 0}
    return Likeness(sum(scores.values()), tuple(ground for ground, score in scores.items() if score))

"""Whether a name or description is like another. It only suggests: a person decides who is who."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import regex

from app.rules.folding import fold
from app.rules.legible import visible
from app.rules.name_sounds import SYLLABLE, named_alike, spelled_alike, transcribes

Words = tuple[str, ...]
Closeness = Callable[[str, str], float]

#: In these alphabets a mark is an accent that many leave out. In Indic scripts it is a vowel.
_ALPHABETS = r"\p{Latin}\p{Greek}\p{Cyrillic}\p{Arabic}\p{Hebrew}"
_ACCENTS = regex.compile(rf"(?<=[{_ALPHABETS}])\p{{M}}+|\N{{ARABIC TATWEEL}}\p{{M}}*")
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}]*")
_LONE_LETTER = regex.compile(rf"[{_ALPHABETS}\p{{N}}]")
FILLER = re.compile("about|aged?|and|around|at|has|in|is|of|old|on|or|the|wearing|wears|with|years?|yo")
SEXES = frozenset({"male", "female"})
SAME = {
    **dict.fromkeys(("man", "boy"), "male"),
    **dict.fromkeys(("woman", "girl", "lady"), "female"),
    "grey": "gray",
}
#: Under this age a nameless patient may be unable to say who they are, so age alone is worth a look.
CHILD_YEARS = 13
#: The ages at which someone might be taken for each band.
BAND_YEARS = {"infant": (0, 2), "child": (0.5, CHILD_YEARS)}


class Person(NamedTuple):
    name: str | None
    description: str | None
    age_years: float | None = None
    name_confirmed: bool = False
    #: A child's, where no age was given.
    age_band: str | None = None


class Likeness(NamedTuple):
    score: float
    #: Which of `name`, `description` and `age` agree.
    grounds: tuple[str, ...]


@lru_cache(maxsize=8192)
def words(text: str | None) -> tuple[str, ...]:
    """Without case, accents or punctuation. Single letters are left out, since they match too many people.

    Each Chinese or Korean character is a word, so the spaces in such a name do not matter.
    """
    bare = unicodedata.normalize("NFC", _ACCENTS.sub("", fold(visible(text or ""))))
    found = _WORD.findall(SYLLABLE.sub(r" \g<0> ", bare))
    return tuple(dict.fromkeys(word for word in found if not _LONE_LETTER.fullmatch(word)))


@lru_cache(maxsize=8192)
def features(text: str | None) -> tuple[str, ...]:
    """The words of a description that say something."""
    return tuple(dict.fromkeys(SAME.get(word, word) for word in words(text) if not FILLER.fullmatch(word)))


@lru_cache(maxsize=65536)
def _described_alike(one: str, other: str) -> float:
    return 0 if {one, other} == SEXES else spelled_alike(one, other)


def _shared(asked: Words, known: Words, alike: Closeness = _described_alike) -> list[float]:
    """The closeness of each word that has a partner. No word is the partner of two."""
    pairs = [(closeness, one, other) for one in asked for other in known if (closeness := alike(one, other))]
    found: dict[str, float] = {}
    taken = set()
    for closeness, one, other in sorted(pairs, reverse=True):
        if one not in found and other not in taken:
            found[one] = closeness
            taken.add(other)
    return list(found.values())


def _share(asked: Words, known: Words, shared: list[float], *, least: int = 1) -> float:
    """From 0 to 1. It is 0 unless most words of the shorter text are in the other."""
    enough = len(shared) >= least and 2 * len(shared) > min(len(asked), len(known))
    return 2 * sum(shared) / (len(asked) + len(known)) if enough else 0


def _transcribes_both(first: str, second: str, word: str) -> bool:
    if (first + second + word).isascii() or not transcribes(first + second, word):
        return False
    return not (transcribes(first, word) or transcribes(second, word))


def _joined(name: Words, other: Words) -> Words:
    """With "de la cruz" or "小 明" as one word, if the other name writes it so."""
    for first, second in pairwise(name):
        both = first + second
        if any(both in word or _transcribes_both(first, second, word) for word in other):
            return _joined(tuple(both if each == first else each for each in name if each != second), other)
    return name


def _name_words(asked: str | None, known: str | None) -> tuple[Words, Words, list[float]]:
    """The words of each, and the closeness of those that they share, in any order."""
    one, other = _joined(words(asked), words(known)), _joined(words(known), words(asked))
    return one, other, _shared(one, other, named_alike)


def _by_name(asked: str | None, known: str | None) -> float:
    return _share(*_name_words(asked, known)) if asked and known else 0


def names_them(asked: str, name: str | None) -> bool:
    """Whether every word that was asked is like a word of this name."""
    wanted, _, shared = _name_words(asked, name)
    return len(shared) == len(wanted) > 0


def with_sex(description: str | None, sex: str | None) -> str | None:
    """Sex alone is no description, since it would match half of everyone."""
    unsaid = description and sex in SEXES and not SEXES.intersection(features(description))
    return f"{sex}, {description}" if unsaid else description


def _sexes_differ(one: str | None, other: str | None) -> bool:
    sexes = SEXES.intersection(features(one)), SEXES.intersection(features(other))
    return all(sexes) and not sexes[0] & sexes[1]


def _by_description(asked: str | None, known: str | None) -> float:
    one, other = features(asked), features(known)
    if not (one and other) or _sexes_differ(asked, known):
        return 0
    return _share(one, other, _shared(one, other), least=min(2, len(one)))


def search_score(query: str, person: Person) -> float:
    """0 if this person is no answer to it. A name counts for more than a description."""
    asked = features(query)
    by_name, by_description = _by_name(query, person.name), _by_description(query, person.description)
    if by_name or by_description:
        return 2 * by_name + by_description
    # Part of a name together with part of a description.
    mixed = _shared(asked, (*words(person.name), *features(person.description)))
    return sum(mixed) / len(asked) / 2 if asked and len(mixed) == len(asked) else 0


def ages_agree(one: float | None, other: float | None) -> bool | None:
    """A stranger's age is a guess, and a wider one for an adult."""
    if one is None or other is None:
        return None
    return abs(one - other) <= max(2, 0.25 * max(one, other))


@lru_cache(maxsize=65536)
def likeness(missing: Person, patient: Person) -> Likeness | None:
    """An unconfirmed name may be someone else's, so only a confirmed one outweighs a like description."""
    by_name = _by_name(missing.name, patient.name)
    by_description = _by_description(missing.description, patient.description)
    by_age = ages_agree(missing.age_years, patient.age_years)
    if patient.age_band in BAND_YEARS and missing.age_years is not None:
        youngest, oldest = BAND_YEARS[patient.age_band]
        by_age = youngest <= missing.age_years < oldest or None  # A glance rules nobody out.
    someone_else = by_age is False or (missing.name and patient.name and patient.name_confirmed)
    undescribed = not (missing.description and patient.description)
    child = by_age and not patient.name and undescribed and (patient.age_years or 0) < CHILD_YEARS
    if not (by_name or child or (by_description and not someone_else)):
        return None
    scores = {"name": 2 * by_name, "description": by_description, "age": 0.25 if by_age else 0}
    return Likeness(sum(scores.values()), tuple(ground for ground, score in scores.items() if score))


@lru_cache(maxsize=65536)
def reported_twice(one: Person, other: Person) -> bool:
    """Whether two reports may be of one person. A family name alone is not enough, as families go missing."""
    if ages_agree(one.age_years, other.age_years) is False or _sexes_differ(
        one.description, other.description
    ):
        return False
    described_alike = _by_description(one.description, other.description) >= 0.5
    if not (one.name and other.name):
        return described_alike
    first, second, shared = _name_words(one.name, other.name)
    whole = len(shared) == min(len(first), len(second)) > 0
    return whole and (len(shared) > 1 or len(first) == len(second) or described_alike)

"""Whether two words may be one name, however each is spelled and in whatever script."""

import re
from functools import cache, lru_cache

import jellyfish
import regex
from anyascii import anyascii
from nicknames import NickNamer

#: Each character of these scripts is a syllable, and a name is written with or without spaces between them.
SYLLABLE = regex.compile(r"[\p{Han}\p{Hangul}]")
#: Letter for letter, these scripts give few vowels or none.
_FEW_VOWELS = regex.compile(r"[^\p{Latin}\p{Cyrillic}\p{Greek}\p{Han}\p{Hangul}\p{Hiragana}\p{Katakana}\d]")
#: Korean family names whose usual spelling is far from their letters.
_CUSTOMARY = {"김": "kim", "이": "lee", "박": "park", "최": "choi", "강": "kang", "조": "cho", "권": "kwon"}
_CONSONANTS = {"ph": "f", "p": "f", "kh": "k", "ch": "k", "q": "k", "c": "k", "x": "ks", "j": "g", "z": "s"}
#: Persian and Urdu say some Arabic letters otherwise, and Hebrew's bet is a b as often as a v.
_OTHER_READING = str.maketrans("\u0636\u0638\u0630\u062b\u05d1", "zzzsb")
_CONSONANT = re.compile("|".join(_CONSONANTS))

#: How close each kind of likeness is, where 1 is the same word.
SAME_IN_LATIN, SHORT_FORM, SAME_SOUND, SAME_CONSONANTS = 0.9, 0.8, 0.75, 0.7


@lru_cache(maxsize=16384)
def in_latin(word: str) -> str:
    return _CUSTOMARY.get(word) or re.sub("[^a-z0-9]", "", anyascii(word).lower())


@lru_cache(maxsize=16384)
def _consonants(word: str) -> frozenset[str]:
    """Each way to read it, without the letters that Arabic and Hebrew use for vowels, or leave out."""
    readings = (in_latin(word), in_latin(word.translate(_OTHER_READING)))
    plain = (_CONSONANT.sub(lambda found: _CONSONANTS[found[0]], each) for each in readings)
    return frozenset(re.sub(r"(.)\1+", r"\1", re.sub("[aeiouvwy]|h$", "", each)) for each in plain) - {""}


@cache
def _nicknames() -> NickNamer:
    return NickNamer()


def spelled_alike(one: str, other: str) -> float:
    """1 for the same word, less for a short form or a slip of spelling, and 0 for another word."""
    short, long = sorted((one, other), key=len)
    if one == other:
        return 1
    if short.isdigit() or len(short) < 3:
        return 0
    if long.startswith(short):
        return SHORT_FORM
    allowed = 2 if len(short) > 5 else 1 if len(long) > 3 else 0
    slips = jellyfish.damerau_levenshtein_distance(short, long)
    return 1 - slips / (len(long) + 1) if slips <= allowed else 0


def _sound_alike(one: str, other: str) -> bool:
    """Two consonants are little to go on, so such names must also look somewhat alike."""
    sound = jellyfish.metaphone(one)
    if len(sound) < 2 or sound != jellyfish.metaphone(other):
        return False
    return len(sound) > 2 or jellyfish.jaro_winkler_similarity(one, other) >= 0.8


def transcribes(one: str, other: str) -> bool:
    """Whether two words are the same but for their scripts."""
    if in_latin(one) == in_latin(other):
        return bool(in_latin(one))
    across = bool(_FEW_VOWELS.match(one)) != bool(_FEW_VOWELS.match(other))
    return across and not _consonants(one).isdisjoint(_consonants(other))


@lru_cache(maxsize=65536)
def named_alike(one: str, other: str) -> float:
    """Like `spelled_alike`, for words of a name. Mohamed is like Muhammad, Bill like William, 李 like Li."""
    if one == other:
        return 1
    first, second = in_latin(one), in_latin(other)
    if transcribes(one, other):
        return SAME_IN_LATIN if first == second else SAME_CONSONANTS
    if SYLLABLE.match(one) and SYLLABLE.match(other):
        return 0
    if closeness := spelled_alike(first, second) if first else spelled_alike(one, other):
        return closeness
    familiar = first in _nicknames().nicknames_of(second) or second in _nicknames().nicknames_of(first)
    softened = first.replace("kh", "h"), second.replace("kh", "h")  # Cyrillic has one letter for both.
    return SAME_SOUND if familiar or _sound_alike(first, second) or _sound_alike(*softened) else 0

"""Tags that are probably one tag typed in two ways, such as A101, a 101 and A-101."""

import re
from functools import lru_cache

from anyascii import anyascii

_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")


@lru_cache(maxsize=32768)
def twin_shape(tag: str) -> str:
    """Its letters and digits, without case, accents, script or leading zeros. Twins have the same shape."""
    return _LEADING_ZEROS.sub("", re.sub("[^a-z0-9]", "", anyascii(tag).lower())) or tag


def _numbers(tag: str) -> list[int]:
    return [int(each) for each in re.findall(r"\d+", anyascii(tag))]


def are_twins(one: str, other: str) -> bool:
    """1-11 may be 111, but it is not 11-1."""
    first, second = _numbers(one), _numbers(other)
    return twin_shape(one) == twin_shape(other) and (first == second or min(len(first), len(second)) < 2)

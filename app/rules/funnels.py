"""Numbering patients at funnel points, so that no two points ever give the same number.

`begun` holds the first and the latest number of every point.
"""

from collections.abc import Collection

#: The blocks below this are kept for points yet to open, so that the second still starts at 100.
OVERFLOW_BLOCK = 10


def _new_block(block: int, begun: Collection[int]) -> int:
    return max([OVERFLOW_BLOCK, *(number // block + 1 for number in begun)]) * block


def _from(lowest: int, number: int, block: int, begun: Collection[int]) -> int:
    """A restore may have lost any number below `lowest`, so a point that would give one moves on."""
    if number >= lowest:
        return number
    return lowest if all(each < lowest for each in begun) else _new_block(block, begun)


def first_number(block: int, points: int, begun: Collection[int], lowest: int = 0) -> int:
    """For a point opened after this many others."""
    first = (points * block or 1) if points < OVERFLOW_BLOCK else _new_block(block, begun)
    return _from(lowest, first, block, begun)


def next_number(block: int, first: int, last: int | None, begun: Collection[int], lowest: int = 0) -> int:
    if last is None:
        return _from(lowest, first, block, begun)
    following = last + 1 if (last + 1) % block else _new_block(block, [*begun, last])
    return _from(lowest, following, block, begun)

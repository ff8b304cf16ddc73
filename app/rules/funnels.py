"""Numbering patients at funnel points, so that no two points ever give the same number.

`begun` holds the first and the latest number of every point.
"""

from collections.abc import Collection

#: The blocks below this are kept for points yet to open, so that the second still starts at 100.
OVERFLOW_BLOCK = 10


def _new_block(block: int, begun: Collection[int]) -> int:
    return max([OVERFLOW_BLOCK, *(number // block + 1 for number in begun)]) * block


def first_number(block: int, points: int, begun: Collection[int]) -> int:
    """For a point opened after this many others."""
    return (points * block or 1) if points < OVERFLOW_BLOCK else _new_block(block, begun)


def next_number(block: int, first: int, last: int | None, begun: Collection[int]) -> int:
    if last is None:
        return first
    return last + 1 if (last + 1) % block else _new_block(block, [*begun, last])

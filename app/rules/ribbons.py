"""The numbers that devices hold for writing on ribbons, as runs of a first and a last."""

from collections.abc import Iterable, Sequence

Run = tuple[int, int]
Runs = Iterable[Sequence[int]]

#: How many numbers a device is given at a time.
BLOCK = 50
#: For a device that has no numbers left and no signal. The server never counts through these.
RESERVE = range(100_000, 1_000_000)
#: Those from here up are picked at random, by a device that was never given any.
UNASSIGNED = 500_000
SPARES_PER_NUMBER = 20


def following(last: int, count: int = 1) -> int:
    """The first of the next `count` numbers."""
    return RESERVE.stop if last + count >= RESERVE.start and last + 1 < RESERVE.stop else last + 1


def spares_for(first: int) -> Run | None:
    """No two blocks overlap, so no two blocks' spares do."""
    start = RESERVE.start + (first - 1) * SPARES_PER_NUMBER
    last = start + BLOCK * SPARES_PER_NUMBER - 1
    return (start, last) if last < UNASSIGNED else None


def holds(runs: Runs, number: int) -> bool:
    return any(first <= number <= last for first, last in runs)


def is_written(runs: Runs, number: int) -> bool:
    """Whether a device has written this number on someone, or may yet. `runs` are all that were given out."""
    return number in RESERVE or holds(runs, number)


def joined(runs: Runs) -> list[list[int]]:
    found: list[list[int]] = []
    for first, last in sorted(map(tuple, runs)):
        if found and first <= found[-1][1] + 1:
            found[-1][1] = max(found[-1][1], last)
        else:
            found.append([first, last])
    return found


def without(runs: Runs, gone: Run) -> list[list[int]]:
    parts = (([first, min(last, gone[0] - 1)], [max(first, gone[1] + 1), last]) for first, last in runs)
    return [each for pair in parts for each in pair if each[0] <= each[1]]

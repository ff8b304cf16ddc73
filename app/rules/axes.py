"""Round numbers for a chart's axes."""

from itertools import count

MOST_STEPS = 6


def ticks(largest: float) -> list[int]:
    """From 0 to at least `largest`, in steps of 1, 2 or 5 times a power of ten."""
    steps = (each * 10**power for power in count() for each in (1, 2, 5))
    step: int = next(each for each in steps if each * MOST_STEPS >= largest)
    return [*range(0, max(step, int(-(-largest // step)) * step) + 1, step)]

"""The numbers on the product's own tags, such as K231F: a series letter, three digits and a check letter.

They start with a letter, so none is a funnel number or a record's #12. A tag's place in the whole
sequence is its position, and the last position is followed by the first.
"""

import re
from collections.abc import Collection

#: No B, G, I, O, Q, S or Z, which pass for digits in handwriting. That leaves a prime number of letters.
SPOKEN = {
    word[0]: word
    for word in (
        *("Alfa", "Charlie", "Delta", "Echo", "Foxtrot", "Hotel", "Juliett", "Kilo", "Lima", "Mike"),
        *("November", "Papa", "Romeo", "Tango", "Uniform", "Victor", "Whiskey", "X-ray", "Yankee"),
    )
}
LETTERS = "".join(SPOKEN)
#: No leading zero, which gets dropped over a radio.
NUMBERS = range(100, 1000)
POSITIONS = len(LETTERS) * len(NUMBERS)
#: All different, so one wrong character or two swapped digits never make another tag.
WEIGHTS = (2, 3, 5, 7)


def tag_at(position: int) -> str:
    series, place = divmod(position % POSITIONS, len(NUMBERS))
    digits = str(NUMBERS[place])
    check = sum(weight * value for weight, value in zip(WEIGHTS, (series, *map(int, digits)), strict=True))
    return f"{LETTERS[series]}{digits}{LETTERS[check % len(LETTERS)]}"


def position_of(start: str) -> int | None:
    """Reads K, K231 or a whole tag. None if it is none of those."""
    start = "".join(start.split()).upper()
    parts = re.fullmatch(f"([{LETTERS}])(?:([1-9][0-9][0-9])[A-Z]?)?", start)
    if parts is None:
        return None
    position = LETTERS.index(parts[1]) * len(NUMBERS) + NUMBERS.index(int(parts[2] or NUMBERS[0]))
    return position if tag_at(position).startswith(start) else None


def run_of(first: int, count: int) -> list[int]:
    return [(first + step) % POSITIONS for step in range(count)]


def next_free(after: int, count: int, taken: Collection[int]) -> int | None:
    """The first position from `after` on that begins `count` free ones in a row."""
    free = 0
    for position in range(after, after + POSITIONS + count):
        free = 0 if position % POSITIONS in taken else free + 1
        if free == count:
            return (position - count + 1) % POSITIONS
    return None


def spoken(tag: str) -> str:
    return " ".join(SPOKEN.get(character, character) for character in tag)

"""Text that is what it looks like: nothing unseen in a key, and nothing that reorders its neighbors.

`static/js/legible.js` does the same on a phone. `tests/support/legible_cases.py` tests both.
"""

import unicodedata

import regex

_UNSEEN = r"\p{Default_Ignorable_Code_Point}\u2800\ufff9-\ufffb"
_INVISIBLE = regex.compile(f"[{_UNSEEN}]+")
_INVISIBLE_AFTER_SPELLING = regex.compile(rf"(?<=[^\p{{Latin}}\p{{Common}}{_UNSEEN}]|\p{{So}})[{_UNSEEN}]")
#: Persian and Indic names are misspelled without their joiners, and some Han names without their selectors.
_NOT_SPELLING = regex.compile(r"[^\p{Join_Control}\p{Variation_Selector}\u200e\u200f\u061c]")
_ODD_SPACE = regex.compile(r"[\p{Z}--[ ]]", regex.V1)
_BREAK = regex.compile("[\u2028\u2029]")
#: Each of these sets the direction of whatever follows it, to the end of the paragraph.
OVERRIDES = regex.compile("[\u202a-\u202e\u2066-\u2069]")

RIGHTWARD = r"\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff\u200f"
#: Words that read from right to left, with a number that follows them, as in a call sign. The punctuation
#: that the boards put between two values ends the phrase. A quotation mark may be written for HTML.
RIGHT_TO_LEFT = regex.compile(
    rf"[{RIGHTWARD}](?:(?:[ \d.'\"’\-]|&#3[49];)*+[{RIGHTWARD}\p{{M}}\p{{Join_Control}}])*+"
    r"(?:['’]|&#39;)?(?:[ \-]?\d++(?![:./]\d))?"
)


def legible(text: str) -> str:
    """Without invisible characters, except those that belong to the spelling of another script."""
    if text.isascii():
        return text

    def spelling(run: regex.Match[str]) -> str:
        return _NOT_SPELLING.sub("", run[0]) if _INVISIBLE_AFTER_SPELLING.match(text, run.start()) else ""

    return _BREAK.sub(" ", _INVISIBLE.sub(spelling, text))


def visible(text: str) -> str:
    """For a tag, a call sign or any other key. Two that are drawn alike come out the same."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text))).strip()


def tag_key(tag: str) -> str:
    """A tag as it is matched. For a tag that has been through an input's checks, this is its `casefold`."""
    return visible(tag).casefold()

"""The cases that both `app/rules/legible.py` and `static/js/legible.js` must get right."""

#: A tag as it is typed or scanned, and its key.
TAG_KEYS = [
    ("A101", "a101"),
    ("  a101 ", "a101"),
    ("A-101", "a-101"),
    ("a 101", "a 101"),
    ("a\u00a0101", "a 101"),
    ("104\u200b", "104"),
    ("\ufeff104", "104"),
    ("\u200b 104 \u2060", "104"),
    ("1\u00ad0\u200d4\ufe0f", "104"),
    ("\u202e104\u202c", "104"),
    ("\u2067104\u2069\u200f\u061c", "104"),
    ("104\u3164\u2800\U000e0041\u034f", "104"),
    ("E\u03011", "é1"),
    ("Straße 1", "strasse 1"),
    ("STRAẞE 1", "strasse 1"),
    ("ΟΔΟΣ", "οδοσ"),
    ("\u0130\u0131", "i\u0307\u0131"),
    ("\ufb01 1", "fi 1"),
    ("می\u200cنا", "مینا"),
    ("\u200b", ""),
]

#: A sentence, with brackets around each phrase that must be kept from reordering its neighbors.
PHRASES = [
    "Medic 12 departed",
    "[מדיק 12] departed with 3",
    "[محمد مثال] · 12 y",
    "[בית חולים]: 3 red, 4 yellow",
    "[אבי], [דן], 104",
    "[ג'ורג'] ([مثال])",
    "[علی\u200cرضا مثال] 14:05",
    "[٣] red",
]

"""Long lists change a row at a time, so a row that the browser already has is sent as a stub.

`static/js/rows.js` leaves the row that a stub names as it is.
"""

import re
from functools import lru_cache

#: A list item or table row that has an id and no row inside it. Users' text is escaped, so it cannot match.
_ROW = re.compile(r'(<(li|tr) id="([^"]+)"[^<]*+(?:<(?!/?\2[ >])[^<]*+)*+</\2>)')


@lru_cache(maxsize=256)
def _pieces(html: str) -> list[str]:
    """For each row, the text before it, the row, its tag and its id. Then the text after the last."""
    return _ROW.split(html)


@lru_cache(maxsize=64)
def without_repeats(shown: str, html: str) -> str:
    """`html`, with a stub for each row that is the same in `shown`. Boards that show the same share it."""
    if "<li id=" not in shown and "<tr id=" not in shown:
        return html
    known, pieces = set(_pieces(shown)[1::4]), iter(_pieces(html))
    parts = [
        f'{before}<{tag} id="{row_id}" data-same></{tag}>' if row in known else before + row
        for before, row, tag, row_id in zip(pieces, pieces, pieces, pieces, strict=False)
    ]
    return "".join([*parts, _pieces(html)[-1]])

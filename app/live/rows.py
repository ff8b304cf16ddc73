"""Long lists change a row at a time, so a row that the browser already has is sent as a stub.

`static/js/rows.js` leaves the row that a stub names as it is.
"""

import re
from functools import lru_cache

#: A list item or table row that has an id and no row inside it. Users' text is escaped, so it cannot match.
_ROW = re.compile(r'<(li|tr) id="([^"]+)"[^<]*(?:<(?!/?\1[ >])[^<]*)*</\1>')


@lru_cache(maxsize=32)
def without_repeats(shown: str, html: str) -> str:
    """`html`, with a stub for each row that is the same in `shown`. Like boards share the result."""
    known = {match[0] for match in _ROW.finditer(shown)}
    return _ROW.sub(
        lambda row: f'<{row[1]} id="{row[2]}" data-same></{row[1]}>' if row[0] in known else row[0], html
    )

"""Templates stay readable, and a panel's name finds only one file."""

from collections import Counter

from app.paths import TEMPLATES

MAX_COLUMNS = 140


def test_no_line_of_a_template_is_too_long():
    widths = {
        f"{path.relative_to(TEMPLATES)}:{number}": len(line)
        for path in TEMPLATES.rglob("*.html")
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1)
    }
    assert widths
    assert {place: width for place, width in widths.items() if width > MAX_COLUMNS} == {}


def test_no_two_panels_share_a_name():
    """Panels are looked up by name alone, so one would hide the other."""
    names = Counter(path.name for path in TEMPLATES.glob("panels/*/*.html"))
    assert names
    assert [name for name, count in names.items() if count > 1] == []

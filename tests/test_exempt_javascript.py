"""Only the JavaScript files of the first release are exempt from `scripts/check-javascript`."""

from hashlib import sha256
from pathlib import Path

ROOT = Path(__file__).parents[1]
EXEMPT = ROOT / ".ci/javascript/exempt.txt"
#: The digest also catches a new file that takes the place of an old one.
DIGEST = "4dc52f9b2079facd740bc86bfd16e3c2fe35acefc187ec3ae3674cef2ab82119"


def test_the_list_holds_the_54_released_files_and_never_grows():
    assert len(set(EXEMPT.read_text(encoding="utf-8").splitlines())) == 54
    assert sha256(EXEMPT.read_bytes()).hexdigest() == DIGEST, "Make a new file pass the check instead."


def test_every_exempt_file_exists():
    names = EXEMPT.read_text(encoding="utf-8").splitlines()
    assert [name for name in names if not (ROOT / name).is_file()] == []

"""What can be checked, without Windows, of the claim that nothing assumes Unix."""

import mimetypes
import re

from app.paths import MIGRATIONS, STATIC, TEMPLATES
from app.routes.middleware import MEDIA_TYPES, BrowserGuard

UNIX_ONLY = {
    "a Unix module": r"^\s*(import|from) (fcntl|grp|pwd|resource|termios)\b",
    "a Unix call": r"\bos\.(fork|getuid|geteuid|killpg|statvfs|O_DIRECTORY)\b|AF_UNIX|add_signal_handler",
    "a Unix signal": r"\bSIG(ALRM|HUP|KILL|USR\d)\b",
    "a Unix path": r"[\"']/(dev|etc|proc|tmp|var)\b",
    "a time format that Windows lacks": r"(strftime\(\"|\{[\w.()]+:)[^\"}]*%(-[a-zA-Z]|[klPs])",
    "the system's default encoding": r"\.read_text\(\)|\.write_text\((?!.*encoding=)|\.open\((\"[rwax]\")?\)",
}


def test_the_source_uses_nothing_that_only_unix_has():
    files = [*TEMPLATES.with_name("app").rglob("*.py"), *MIGRATIONS.rglob("*.py"), *TEMPLATES.rglob("*.html")]
    assert len(files) > 100
    found = [
        f"{path.name}: {what}"
        for path in files
        for what, pattern in UNIX_ONLY.items()
        if re.search(pattern, path.read_text(encoding="utf-8"), re.MULTILINE)
    ]
    assert found == []


def test_static_files_are_served_by_our_own_types_whatever_the_system_says():
    mimetypes.add_type("text/plain", ".js")
    BrowserGuard(None)
    assert mimetypes.guess_type("main.js")[0] == "text/javascript"
    served = {each.suffix for each in STATIC.rglob("*.*") if "LICENSE" not in each.name}
    assert served <= MEDIA_TYPES.keys()

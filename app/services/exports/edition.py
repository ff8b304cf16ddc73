"""What every export and printed form is made from."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from app.models import Row
from app.services.privacy import redaction
from app.services.state.picture import Picture

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Edition:
    """The incident as one reader is to have it."""

    picture: Picture
    identities: bool
    #: Reunification's records are for Command only.
    enquiries: bool = False

    def of(self, row: Row, column: str) -> Any:
        """Any text that goes out is read through here."""
        value = getattr(row, column)
        return value if self.identities else redaction.strip_value(row.__tablename__, column, value, row)

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(ZoneInfo(self.picture.incident.timezone)).replace(microsecond=0)

    def filename(self, ending: str) -> str:
        """Only ASCII letters, digits and hyphens come before the ending, so it is safe in a header."""
        incident = self.picture.incident
        plain = unicodedata.normalize("NFKD", incident.name).encode("ascii", "ignore").decode()
        parts = (
            "DRILL" if incident.drill else "",
            "-".join(re.findall("[a-z0-9]+", plain.lower()))[:50].strip("-") or f"incident-{incident.id}",
            f"{self.local(self.picture.as_of):%Y%m%d-%H%M}",
            "" if self.identities else "no-identities",
            ending,
        )
        return "-".join(filter(None, parts))


def xml_text(text: str) -> str:
    """XML cannot hold a few characters that a user can type."""
    return _NOT_XML.sub("\ufffd", text)

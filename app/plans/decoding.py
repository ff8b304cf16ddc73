"""From the bytes of a plan file to its text, however an editor saved it."""

import codecs
from dataclasses import dataclass

from app.plans.errors import PlanError

MAX_BYTES = 256_000
NOT_TEXT = "This is not a text file. Save the plan as plain text, in UTF-8."


@dataclass(frozen=True)
class Decoded:
    text: str
    #: What to tell the author when the encoding had to be assumed.
    caution: str | None = None


def decode(data: bytes) -> Decoded:
    if len(data) > MAX_BYTES:
        raise PlanError(f"This file is over {MAX_BYTES // 1000} kB, which is too large to be a plan.")
    if b"\0" in data and not _utf_16(data):
        raise PlanError(NOT_TEXT)
    try:
        text = data.decode(_utf_16(data) or "utf-8-sig")
    except UnicodeDecodeError as error:
        if _utf_16(data):
            raise PlanError(NOT_TEXT) from error
        return _as_windows_1252(data, line=error.object.count(b"\n", 0, error.start) + 1)
    if "\0" in text:
        raise PlanError(NOT_TEXT)
    return Decoded(text)


def _utf_16(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # TOML starts with an ASCII character, so UTF-16 with no mark shows its byte order by the zero.
    if data[1:2] == b"\0":
        return "utf-16-le"
    return "utf-16-be" if data[:1] == b"\0" else None


def _as_windows_1252(data: bytes, *, line: int) -> Decoded:
    """`line` is the first that is not UTF-8."""
    if not data.decode("utf-8", errors="ignore").isascii():
        raise PlanError(
            f"This file mixes UTF-8 with another encoding, first on line {line}. "
            "Retype that line's special characters and save the file in UTF-8."
        )
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError as error:
        raise PlanError(
            f"This file is neither UTF-8 (see line {line}) nor Windows-1252. Save it in UTF-8."
        ) from error
    # Other code pages decode without an error too, so only the author can tell.
    sample = text.split("\n")[line - 1].strip()[:80]
    return Decoded(
        text,
        f"The file is not UTF-8, so it was read as Windows-1252. Line {line} reads: {sample} "
        "(if that is garbled, save the file in UTF-8).",
    )

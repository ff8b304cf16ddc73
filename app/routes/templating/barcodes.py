"""Barcodes as SVG data addresses, for an `img` of any size. Each includes the blank margin it needs."""

from urllib.parse import quote

import segno
from barcode.charsets.code128 import CODES, STOP  # type: ignore[import-untyped]
from barcode.codex import Code128  # type: ignore[import-untyped]

QUIET_BARS = 10
#: Code 128 takes its check symbol modulo this number.
_CHECK_MODULUS = 103
#: The library's stop pattern leaves out the bar that ends every barcode.
_FINAL_BAR = "11"


def _symbols(text: str) -> list[int]:
    """The start symbol, then the symbols that spell the text."""
    if not text.startswith("99"):
        return list(Code128(text).encoded)
    # The library mistakes a leading 99 for a change of character set, and drops it. Putting 00 in front
    # prevents that, and adds exactly one symbol, which is taken out again.
    start, _zeros, *rest = Code128(f"00{text}").encoded
    return [start, *rest]


def _modules(text: str) -> str:
    """The whole barcode, with 1 for each dark module and 0 for each light one."""
    symbols = _symbols(text)
    check = (symbols[0] + sum(place * symbol for place, symbol in enumerate(symbols))) % _CHECK_MODULUS
    return "".join([*(CODES[symbol] for symbol in (*symbols, check)), STOP, _FINAL_BAR])


def code128(text: str) -> str:
    """For laser scanners. It stretches to fill its box, which should give each module 0.3 mm or more."""
    modules = _modules(text)
    bars = "".join(f"M{QUIET_BARS + x} 0h1v1h-1z" for x, module in enumerate(modules) if module == "1")
    width = len(modules) + 2 * QUIET_BARS
    return "data:image/svg+xml," + quote(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} 1" preserveAspectRatio="none">'
        f'<path fill="#fff" d="M0 0h{width}v1H0z"/><path d="{bars}"/></svg>'
    )


def qr(text: str) -> str:
    """For cameras, at any angle. Never a Micro QR, and with the most error correction, for dirt."""
    return str(segno.make_qr(text, error="h").svg_data_uri(light="white", omitsize=True))

"""Barcodes as SVG data addresses, for an `img` of any size. Each includes the blank margin it needs."""

from urllib.parse import quote

import segno
from barcode.codex import Code128  # type: ignore[import-untyped]

QUIET_BARS = 10


class _Code128(Code128):  # type: ignore[misc]
    def _try_to_optimize(self, encoded: list[int]) -> list[int]:
        """The library takes a leading 99 for a change of character set, and drops it."""
        return encoded if self.code.startswith("99") else list(super()._try_to_optimize(encoded))


def code128(text: str) -> str:
    """For laser scanners. It stretches to fill its box, which should give each module 0.3 mm or more."""
    [modules] = _Code128(text).build()
    bars = "".join(f"M{QUIET_BARS + x} 0h1v1h-1z" for x, module in enumerate(modules) if module == "1")
    width = len(modules) + 2 * QUIET_BARS
    return "data:image/svg+xml," + quote(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} 1" preserveAspectRatio="none">'
        f'<path fill="#fff" d="M0 0h{width}v1H0z"/><path d="{bars}"/></svg>'
    )


def qr(text: str) -> str:
    """For cameras, at any angle. Never a Micro QR, and with the most error correction, for dirt."""
    return str(segno.make_qr(text, error="h").svg_data_uri(light="white", omitsize=True))

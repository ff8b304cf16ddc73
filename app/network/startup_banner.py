"""Telling the terminal where phones join, on any console."""

import sys
from itertools import zip_longest

import segno
import typer

from app.network.site import Site

#: One character shows two squares of a QR code, keyed by whether the upper and the lower one are dark.
#: The light squares are the ones drawn, so that the code still scans on a dark terminal without colors.
HALVES = {(0, 0): "█", (0, 1): "▀", (1, 0): "▄", (1, 1): " "}


def _encodable(text: str) -> str:
    encoding = getattr(sys.stdout, "encoding", None) or "ascii"
    return text.encode(encoding, errors="replace").decode(encoding)


def say(text: str) -> None:
    typer.echo(_encodable(text))


def qr_lines(text: str) -> list[str]:
    rows = list(segno.make_qr(text, error="l").matrix_iter(border=2))
    blocks = "".join(HALVES.values())
    if _encodable(blocks) != blocks:
        cells = typer.style("##", fg="bright_white", bg="bright_white"), typer.style("  ", bg="black")
        return ["".join(cells[dark] for dark in row) for row in rows]
    pairs = zip_longest(rows[::2], rows[1::2], fillvalue=[0] * len(rows))
    lines = ("".join(HALVES[each] for each in zip(upper, lower, strict=True)) for upper, lower in pairs)
    return [typer.style(line, fg="bright_white", bg="black") for line in lines]


def announce(site: Site) -> None:
    reach = site.reach()
    if reach.problem:
        say(reach.problem)
    else:
        say("\n".join(["", *qr_lines(f"{reach.url}/join"), ""]))
        say(f"Phones on the same network join at {reach.url}/join")
    for url, address in reach.addresses.items():
        if reach.problem or url != reach.url:
            say(f"  Also served: {url} ({', '.join(filter(None, (address.kind, address.interface)))})")
    if site.authority:
        say(f"Browsers warn until they trust the local certificate. The steps are at {reach.url}/certificate")
        say(f"  Its SHA-256 fingerprint: {site.fingerprint}")

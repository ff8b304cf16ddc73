"""Made-up interfaces in place of the machine's own. Nothing ever connects to their addresses."""

import io
from dataclasses import replace

import ifaddr
import zxingcpp
from PIL import Image


def adapters(addresses):
    """From an address for each interface's name."""
    return [
        ifaddr.Adapter(name, name, [ifaddr.IP((ip, 0, 0) if ":" in ip else ip, 24, name)])
        for name, ip in addresses.items()
    ]


def plug_in(monkeypatch, **addresses):
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters({"lo": "127.0.0.1", **addresses}))


def as_if_on_lan(server, **facts):
    """The test server still listens on loopback only."""
    parts = server.app.state.parts
    site = replace(parts.site, **{"host": "0.0.0.0", "port": server.port, **facts})
    server.app.state.parts = replace(parts, site=site)


def scanned(image):
    """The text of each code in a picture, or in the bytes of a PNG."""
    picture = Image.open(io.BytesIO(image)) if isinstance(image, bytes) else image
    return sorted(each.text for each in zxingcpp.read_barcodes(picture))

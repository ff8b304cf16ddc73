"""Which address a phone is given."""

import io
import sys

import pytest
from PIL import Image

from app.network import startup_banner
from app.network.interfaces import ranked
from app.network.site import LOOPBACK_ONLY, NO_NETWORK, NOT_COVERED, Site
from tests.support.networks import adapters, plug_in, scanned

LAN = Site("0.0.0.0", 8000)
MACHINES = {
    "linux": [
        ("wlp3s0", "10.42.0.1", "Hotspot"),
        ("wlan1", "192.168.1.20", "Wi-Fi"),
        ("enp0s31f6", "10.1.2.3", "Ethernet"),
        ("br0", "10.9.0.2", "Network"),
        ("wlan2", "fd00::5", "Wi-Fi"),
        ("tailscale0", "100.101.1.2", "VPN"),
        ("wwan0", "10.200.1.9", "Mobile data"),
        ("eth1", "169.254.7.7", "Self-assigned"),
        ("docker0", "172.17.0.1", "Virtual"),
    ],
    "windows": [
        ("Microsoft Wi-Fi Direct Virtual Adapter #2", "192.168.137.1", "Hotspot"),
        ("Intel(R) Wi-Fi 6 AX201 160MHz", "192.168.0.14", "Wi-Fi"),
        ("Realtek PCIe GbE Family Controller", "10.0.0.8", "Ethernet"),
        ("PANGP Virtual Ethernet Adapter", "10.250.0.4", "VPN"),
        ("Hyper-V Virtual Ethernet Adapter", "172.28.64.1", "Virtual"),
    ],
    "mac sharing": [
        ("bridge100", "192.168.2.1", "Hotspot"),
        ("en0", "192.168.1.9", "Network"),
        ("utun3", "10.8.0.2", "VPN"),
        ("bridge101", "192.168.64.1", "Virtual"),
    ],
    "mac on an iphone": [("en0", "172.20.10.2", "Hotspot"), ("en5", "10.0.0.2", "Network")],
}


@pytest.mark.parametrize("expected", MACHINES.values(), ids=MACHINES)
def test_the_networks_that_phones_use_come_first(expected):
    useless = {"lo": "127.0.0.1", "lo0": "::1", "awdl0": "fe80::1", "clat": "192.0.0.2", "eth9": "0.0.0.0"}
    found = ranked(adapters(useless | {name: ip for name, ip, _ in reversed(expected)}))
    assert [(each.interface, each.host, each.kind) for each in found] == expected


def test_a_hotspot_that_is_switched_on_later_is_found(monkeypatch):
    plug_in(monkeypatch)
    assert (LAN.reach().url, LAN.reach().problem) == ("http://127.0.0.1:8000", NO_NETWORK)
    plug_in(monkeypatch, docker0="172.17.0.1")
    assert LAN.reach().problem == NO_NETWORK
    plug_in(monkeypatch, docker0="172.17.0.1", wlan0="10.42.0.1")
    assert (LAN.reach().url, LAN.reach().problem) == ("http://10.42.0.1:8000", None)


@pytest.mark.parametrize(
    ("site", "origin", "chosen", "url"),
    [
        (LAN, "http://localhost:8000/", None, "http://192.168.1.20:8000"),
        (LAN, "http://0.0.0.0:8000/", None, "http://192.168.1.20:8000"),
        (LAN, "https://proxy.test/", None, "https://proxy.test"),
        (LAN, "http://10.1.2.3:8000/", None, "http://10.1.2.3:8000"),
        (LAN, None, "10.1.2.3", "http://10.1.2.3:8000"),
        (LAN, None, "elsewhere.test", "http://192.168.1.20:8000"),
        (LAN, None, "fd00::5", "http://192.168.1.20:8000"),
        (Site("10.1.2.3", 80), None, None, "http://10.1.2.3"),
        (Site("0.0.0.0", 8000, "field.test"), None, None, "http://field.test:8000"),
        (Site("::", 8000), None, None, "http://192.168.1.20:8000"),
        (Site("::", 8000, ipv6_only=True), None, None, "http://[fd00::5]:8000"),
        (Site(), "http://proxy.test/", None, "http://proxy.test"),
    ],
)
def test_a_phone_is_given_an_address_that_is_served(monkeypatch, site, origin, chosen, url):
    plug_in(monkeypatch, eth0="10.1.2.3", wlan0="192.168.1.20", wlan1="fd00::5")
    reach = site.reach(origin, chosen)
    assert (reach.url, reach.problem) == (url, None)


def test_a_server_on_loopback_offers_no_address_that_it_does_not_serve(monkeypatch):
    plug_in(monkeypatch, wlan0="192.168.1.20")
    reach = Site(port=8000).reach("http://localhost:8000/", "192.168.1.20")
    assert (reach.url, reach.addresses, reach.problem) == ("http://localhost:8000", {}, LOOPBACK_ONLY)


def test_a_public_address_is_not_offered_with_a_local_certificate(monkeypatch, tmp_path):
    plug_in(monkeypatch, eth0="203.0.113.9")
    assert LAN.with_local_certificate(tmp_path).reach().problem == NOT_COVERED


@pytest.mark.parametrize("encoding", ["utf-8", "cp437", "cp1252", "ascii"])
def test_the_terminals_code_scans_on_any_console(monkeypatch, encoding):
    plug_in(monkeypatch, wlan0="192.168.1.20", **{"以太网": "10.1.2.3"})
    screen = io.TextIOWrapper(io.BytesIO(), encoding=encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", screen)
    startup_banner.announce(LAN)

    _, drawing, words = f"\n{screen.buffer.getvalue().decode(encoding)}".split("\n\n")
    lines = drawing.split("\n")
    if "#" in drawing:
        rows = [[each == "#" for each in line[::2]] for line in lines]
    else:
        rows = [[each in lit for each in line] for line in lines for lit in ("█▀", "█▄")]
    picture = Image.frombytes("L", (len(rows[0]), len(rows)), bytes(255 * lit for row in rows for lit in row))
    assert scanned(picture.resize((300, 300), Image.NEAREST)) == ["http://192.168.1.20:8000/join"]
    assert "join at http://192.168.1.20:8000/join\n  Also served: http://10.1.2.3:8000 (Network" in words

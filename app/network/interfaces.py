"""This machine's own addresses, the likeliest for a phone first. Finding them sends nothing to anyone."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

import ifaddr

#: Phones at a scene are on these, in this order of likelihood.
LIKELY = ("Hotspot", "Wi-Fi", "Ethernet", "Network")
UNLIKELY = ("VPN", "Mobile data", "Self-assigned", "Virtual")

#: How Linux, macOS and Windows name each kind. The first match counts: Windows calls its hotspot, its VPNs
#: and its virtual machines' switches all "virtual".
NAMES = {
    "Hotspot": r"^u?ap\d|wi-fi direct|hosted network",
    "VPN": r"^(u?tun|tap|wg|ppp|ipsec|zt|gpd|cscotun|nordlynx)|"
    r"vpn|wireguard|tailscale|zerotier|wintun|anyconnect|pangp|fortinet",
    "Virtual": r"^(br-|veth|virbr|vmnet|vnic|vbox|lx[cd]|incus|cni|podman|flannel|dummy|bridge\d{3}|lo\d*\b)|"
    r"docker|virtual|hyper-v|vmware|loopback|bluetooth",
    "Mobile data": r"^(ww|rmnet)|mobile broadband|cellular",
    "Wi-Fi": r"^wl|wi-?fi|wireless|wlan|802\.11",
    "Ethernet": r"^(eth|en[opsx]|usb)|ethernet|gbe",
}
#: The addresses that Windows and NetworkManager take for a hotspot, and that iPhone and Android hotspots hand
#: out.
HOTSPOTS = tuple(
    ip_network(each) for each in ("192.168.137.1/32", "10.42.0.1/32", "172.20.10.0/28", "192.168.43.0/24")
)
#: A Mac that shares its connection does so on a bridge like those of its virtual machines.
MAC_SHARING = ip_address("192.168.2.1")
#: A stand-in that an IPv6-only network gives each machine, and that no other machine can reach.
TRANSLATED = ip_network("192.0.0.0/29")


@dataclass(frozen=True)
class Address:
    host: str
    kind: str
    interface: str = ""

    @property
    def likely(self) -> bool:
        return self.kind not in UNLIKELY


def own_addresses() -> list[Address]:
    """Read afresh each time, since a hotspot may be switched on at any moment."""
    try:
        return ranked(ifaddr.get_adapters())
    except OSError:
        return []


def ranked(adapters: Iterable[ifaddr.Adapter]) -> list[Address]:
    found = []
    for adapter in adapters:
        for each in adapter.ips:
            ip = ip_address(each.ip if isinstance(each.ip, str) else each.ip[0])
            if _usable(ip):
                found.append(Address(str(ip), _kind(adapter.nice_name, ip), adapter.nice_name))
    order = (*LIKELY, *UNLIKELY)
    return sorted(found, key=lambda each: (not each.likely, ":" in each.host, order.index(each.kind)))


def _usable(ip: IPv4Address | IPv6Address) -> bool:
    # A link-local IPv6 address needs a zone, which a browser does not take.
    return not (
        ip.is_loopback or ip.is_unspecified or ip in TRANSLATED or (ip.version == 6 and ip.is_link_local)
    )


def _kind(name: str, ip: IPv4Address | IPv6Address) -> str:
    if ip.is_link_local:
        return "Self-assigned"
    if name.startswith("bridge") and ip == MAC_SHARING:
        return "Hotspot"
    kind = next(
        (kind for kind, pattern in NAMES.items() if re.search(pattern, name, re.IGNORECASE)), "Network"
    )
    return "Hotspot" if kind in LIKELY and any(ip in each for each in HOTSPOTS) else kind

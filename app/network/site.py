"""Where the server listens, and so which address to give a phone."""

from dataclasses import dataclass, replace
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from app.network import agency_certificate, interfaces, local_authority
from app.network.interfaces import Address

EVERY_NETWORK = ("0.0.0.0", "::")
OWN_NAMES = ("localhost", "127.0.0.1", "::1")

LOOPBACK_ONLY = "Only this computer can reach the server. To let phones join, start it again with --lan."
NO_NETWORK = (
    "This computer is on no Wi-Fi, hotspot or Ethernet network, so phones cannot reach it. "
    "Join one or switch on a hotspot. The server needs no restart."
)
NOT_COVERED = (
    "The certificate covers none of this computer's addresses. "
    "Use a hotspot, or start the server with a certificate that does, or with none."
)


def _is_this_computer(host: str) -> bool:
    """Whether this host, typed into a phone, would lead to the phone itself."""
    try:
        return ip_address(host).is_loopback or ip_address(host).is_unspecified
    except ValueError:
        return f".{host}".endswith(".localhost")


@dataclass(frozen=True)
class Reach:
    #: Where to send a phone, with no slash at the end. If `problem` is set, this address may not work.
    url: str
    #: Every address that is served, by its URL, the likeliest first.
    addresses: dict[str, Address]
    problem: str | None = None


@dataclass(frozen=True)
class Site:
    """How the server is reached. A copy is sent to each worker process, so it holds only plain values."""

    #: The address that the socket is bound to.
    host: str = "127.0.0.1"
    port: int = 0
    #: A name that leads to this machine, to use in place of its addresses.
    name: str | None = None
    certificate: local_authority.Certificate | None = None
    #: What the agency's own certificate covers.
    certified: tuple[str, ...] = ()
    #: A socket bound to `::` takes IPv4 too, except on some systems.
    ipv6_only: bool = False
    #: The address of the proxy in front, which every link then carries.
    public_url: str | None = None

    @property
    def loopback_only(self) -> bool:
        return ip_address(self.host).is_loopback

    @property
    def authority(self) -> Path | None:
        return self.certificate.authority if self.certificate else None

    @property
    def own_url(self) -> str:
        """For a browser on this machine."""
        if self.public_url:
            return self.public_url
        own = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host) or self.name or self.host
        hosts = (own, self.name, "localhost" if _is_this_computer(own) else None, *self._certified_names)
        return self.url(next((each for each in hosts if each and self._covers(each)), own))

    @property
    def fingerprint(self) -> str | None:
        return local_authority.fingerprint(self.authority) if self.authority else None

    def url(self, host: str) -> str:
        scheme, usual_port = ("https", 443) if self.certificate else ("http", 80)
        port = "" if self.port == usual_port else f":{self.port}"
        return f"{scheme}://{f'[{host}]' if ':' in host else host}{port}"

    def reach(self, origin: str | None = None, chosen: str | None = None) -> Reach:
        """Where phones should join. `origin` is the URL that the user came by, and `chosen` their choice."""
        if self.public_url:
            return Reach(self.public_url, {})
        origin = (origin or self.own_url).rstrip("/")
        served = self._served()
        usable = self._usable(served)
        addresses = {self.url(each.host): each for each in usable}
        if picked := next((url for url, each in addresses.items() if each.host == chosen), None):
            return Reach(picked, addresses)
        # An address that already works from elsewhere, perhaps through a proxy, is better than any guess.
        if origin != self.own_url and not _is_this_computer(urlsplit(origin).hostname or ""):
            return Reach(origin, addresses)
        if self.loopback_only:
            return Reach(origin, addresses, LOOPBACK_ONLY)
        problem = None
        if self.host in EVERY_NETWORK and not any(each.likely for each in served):
            problem = NO_NETWORK
        elif self.certificate and not any(each.likely for each in usable):
            problem = NOT_COVERED
        return Reach(next(iter(addresses), origin), addresses, problem)

    def with_local_certificate(self, folder: Path) -> "Site":
        """Makes the local certificate, or renews it if it expires soon or lacks a current address."""
        hosts = [each.host for each in self._served() if local_authority.is_local(each.host)]
        if self.host not in EVERY_NETWORK:
            hosts.append(self.host)
        names = [*OWN_NAMES, *hosts, *filter(None, [self.name])]
        return replace(self, certificate=local_authority.local_certificate(folder, names))

    def with_agency_certificate(self, cert: Path, key: Path) -> "Site":
        names = agency_certificate.check(cert, key, name=self.name)
        return replace(
            self, certificate=local_authority.Certificate(cert.resolve(), key.resolve()), certified=names
        )

    @property
    def _certified_names(self) -> list[str]:
        return [each for each in self.certified if agency_certificate.is_host_name(each)]

    def _covers(self, host: str) -> bool:
        if self.authority:
            return local_authority.is_local(host)
        return self.certificate is None or agency_certificate.covers(self.certified, host)

    def _served(self) -> list[Address]:
        if self.loopback_only:
            return []
        found = interfaces.own_addresses()
        if self.host not in EVERY_NETWORK:
            return [each for each in found if each.host == self.host] or [Address(self.host, "Network")]
        if self.host == "0.0.0.0":
            return [each for each in found if ":" not in each.host]
        return [each for each in found if ":" in each.host or not self.ipv6_only]

    def _usable(self, served: list[Address]) -> list[Address]:
        """The certificate's names come after the likely addresses, because a name needs a DNS server."""
        if self.loopback_only:
            return []
        given = [Address(self.name, "Name")] if self.name else []
        names = [
            Address(each, "Name")
            for each in self._certified_names
            if each != self.name and not _is_this_computer(each)
        ]
        covered = [each for each in served if self._covers(each.host)]
        return sorted([*given, *covered, *names], key=lambda each: not each.likely)

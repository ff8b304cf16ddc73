"""The local certificate authority, and the server certificate that it signs.

A phone trusts the authority once. The server's certificate can then follow the laptop from one network to the
next. The authority can vouch for private addresses and local names only, so a stolen laptop cannot pose as a
public site to the phones that trust it.
"""

import os
import secrets
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from ipaddress import ip_address, ip_network
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    load_pem_private_key,
)
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from app import clock

LOCAL_DOMAINS = ("localhost", "local", "lan", "internal", "home.arpa", "test")
_PRIVATE = "10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 100.64.0.0/10 169.254.0.0/16 127.0.0.0/8 fc00::/7 ::1/128"
LOCAL_NETWORKS = tuple(ip_network(each) for each in _PRIVATE.split())

AUTHORITY_LIFE = timedelta(days=3650)
#: Even with `BACKDATING` added, this is under the 398 days that browsers allow a public certificate.
SERVER_LIFE = timedelta(days=365)
#: For a phone whose clock is behind.
BACKDATING = timedelta(days=30)
RENEW_WITHIN = timedelta(days=30)

Key = ec.EllipticCurvePrivateKey


class CertificateError(Exception):
    """Says what is wrong, and what to do about it."""


@dataclass(frozen=True)
class Certificate:
    """The paths of PEM files. An agency's own certificate has no `authority` for phones to install."""

    cert: Path
    key: Path
    authority: Path | None = None


def local_certificate(folder: Path, names: Iterable[str]) -> Certificate:
    """A certificate for these host names and addresses, made or renewed in `folder` only if need be."""
    wanted = list(dict.fromkeys(each.lower() for each in names))
    if outside := [each for each in wanted if not is_local(each)]:
        raise CertificateError(
            f"A local certificate cannot cover {outside[0]}. It covers private addresses, and names that end "
            f"in .{', .'.join(LOCAL_DOMAINS)}. For any other, use --cert and --key."
        )
    files = Certificate(folder / "server.crt", folder / "server.key", folder / "authority.crt")
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        authority, signer = _authority(folder)
        key = _server_key(files.key)
        if not _still_valid(files.cert, key, authority, wanted):
            _save(files.cert, _server_certificate(wanted, key, authority, signer).public_bytes(Encoding.PEM))
    except OSError as error:
        raise CertificateError(f"The certificate cannot be kept in {folder}: {error.strerror}.") from error
    return files


def is_local(name: str) -> bool:
    """Whether the local authority may vouch for this host name or address."""
    try:
        return any(ip_address(name) in network for network in LOCAL_NETWORKS)
    except ValueError:
        return name.isascii() and f".{name}".endswith(tuple(f".{each}" for each in LOCAL_DOMAINS))


def read_certificate(path: Path) -> x509.Certificate:
    return x509.load_pem_x509_certificate(path.read_bytes())


def names_in(certificate: x509.Certificate) -> list[str]:
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        return []
    return [str(each.value).lower() for each in names if isinstance(each, x509.DNSName | x509.IPAddress)]


def common_name(path: Path) -> str:
    return str(read_certificate(path).subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value)


def fingerprint(path: Path) -> str:
    """SHA-256, in pairs as a phone's settings show it."""
    return read_certificate(path).fingerprint(hashes.SHA256()).hex(" ").upper()


def _save(path: Path, content: bytes) -> None:
    """Writes a file that only its owner can read, in one step, since several workers may renew at once."""
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    Path(file.name).replace(path)


def _new_key(path: Path) -> Key:
    key = ec.generate_private_key(ec.SECP256R1())
    _save(path, key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
    return key


def _read_key(path: Path) -> Key | None:
    with suppress(FileNotFoundError, ValueError, TypeError):
        if isinstance(key := load_pem_private_key(path.read_bytes(), None), Key):
            return key
    return None


def _server_key(path: Path) -> Key:
    """The key is kept across renewals, so that a worker never reads a new certificate with an old key."""
    return _read_key(path) or _new_key(path)


def _authority(folder: Path) -> tuple[x509.Certificate, Key]:
    """Loads the authority, or makes the first one. It is never replaced, since phones may trust it."""
    path, key_path = folder / "authority.crt", folder / "authority.key"
    if not path.exists():
        _save(path, _authority_certificate(_new_key(key_path)).public_bytes(Encoding.PEM))
    afresh = f"delete {folder} to make a new one, which each phone must then trust."
    with suppress(ValueError):
        authority, key = read_certificate(path), _read_key(key_path)
        if (end := authority.not_valid_after_utc) < clock.now():
            raise CertificateError(
                f"The local authority ended on {end:%Y-%m-%d}. Check the clock, or {afresh}"
            )
        if key and key.public_key() == authority.public_key():
            return authority, key
    raise CertificateError(f"The local authority or its key is damaged. Restore both, or {afresh}")


def _still_valid(path: Path, key: Key, authority: x509.Certificate, names: list[str]) -> bool:
    try:
        certificate = read_certificate(path)
        certificate.verify_directly_issued_by(authority)
    except (FileNotFoundError, ValueError, InvalidSignature):
        return False
    return (
        certificate.public_key() == key.public_key()
        and set(names) <= set(names_in(certificate))
        and certificate.not_valid_before_utc <= clock.now() < certificate.not_valid_after_utc - RENEW_WITHIN
    )


def _certificate_builder(
    name: str, key: Key, life: timedelta, issuer: x509.Name | None = None
) -> x509.CertificateBuilder:
    """The fields that the authority's and the server's certificates share. An authority has no `issuer`."""
    subject, signs = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)]), issuer is None
    usage = x509.KeyUsage(
        digital_signature=True,
        key_cert_sign=signs,
        crl_sign=signs,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer or subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(clock.now() - BACKDATING)
        .not_valid_after(clock.now() + life)
        .add_extension(x509.BasicConstraints(ca=signs, path_length=0 if signs else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _authority_certificate(key: Key) -> x509.Certificate:
    permitted = [*map(x509.DNSName, LOCAL_DOMAINS), *map(x509.IPAddress, LOCAL_NETWORKS)]
    # The suffix tells two laptops' authorities apart in a phone's settings.
    builder = _certificate_builder(f"MCI Command {secrets.token_hex(3).upper()}", key, AUTHORITY_LIFE)
    return builder.add_extension(x509.NameConstraints(permitted, None), critical=True).sign(
        key, hashes.SHA256()
    )


def _alternative_name(name: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_address(name))
    except ValueError:
        return x509.DNSName(name)


def _server_certificate(
    names: list[str], key: Key, authority: x509.Certificate, signer: Key
) -> x509.Certificate:
    return (
        _certificate_builder("MCI Command server", key, SERVER_LIFE, authority.subject)
        .add_extension(x509.SubjectAlternativeName(map(_alternative_name, names)), critical=False)
        .add_extension(
            x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()), critical=False
        )
        .sign(signer, hashes.SHA256())
    )

"""Checking the agency's own certificate and key, so that a fault is named at the start."""

import re
import ssl
from collections.abc import Collection
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import load_pem_private_key

from app import clock
from app.network.local_authority import CertificateError, names_in


def is_host_name(text: str) -> bool:
    """Neither an address nor a wildcard."""
    return bool(re.fullmatch(r"([a-z0-9_-]{1,63}\.)*(?!\d+$)[a-z0-9_-]{1,63}", text))


def covers(names: Collection[str], host: str) -> bool:
    return host in names or (is_host_name(host) and f"*.{host.partition('.')[2]}" in names)


def check(cert: Path, key: Path, *, name: str | None = None) -> tuple[str, ...]:
    """Gives the names and addresses that the certificate covers."""
    certificate = _certificate(cert)
    if _key(key).public_key() != certificate.public_key():
        raise CertificateError(
            f"The key {key} does not belong to the certificate {cert}. "
            "If that file holds a chain, the server's own certificate must come first."
        )
    _check_dates(cert, certificate)
    names = tuple(names_in(certificate))
    _check_names(cert, names, name)
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(cert, key)
    except ssl.SSLError as error:
        raise CertificateError(
            f"The certificate {cert} cannot be served: "
            f"{error.reason or 'its chain is damaged, or its lines do not end in LF or CRLF'}."
        ) from error
    return names


def _read(what: str, path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise CertificateError(f"The {what} {path} cannot be read: {error.strerror}.") from error


def _certificate(path: Path) -> x509.Certificate:
    try:
        return x509.load_pem_x509_certificate(_read("certificate", path))
    except ValueError as error:
        raise CertificateError(
            f"{path} holds no PEM certificate, which is plain text that starts with BEGIN CERTIFICATE. "
            "Convert a DER, PFX or UTF-16 file first."
        ) from error


def _key(path: Path) -> PrivateKeyTypes:
    try:
        return load_pem_private_key(_read("key", path), password=None)
    except TypeError as error:
        raise CertificateError(
            f"The key {path} is encrypted. Make a copy with no passphrase: "
            f"openssl pkey -in {path} -out plain.key"
        ) from error
    except (ValueError, UnsupportedAlgorithm) as error:
        raise CertificateError(f"{path} holds no PEM private key. Name the key's file with --key.") from error


def _check_dates(path: Path, certificate: x509.Certificate) -> None:
    now, start, end = clock.now(), certificate.not_valid_before_utc, certificate.not_valid_after_utc
    if not start <= now <= end:
        fault = f"expired on {end:%Y-%m-%d}" if now > end else f"is not valid until {start:%Y-%m-%d}"
        raise CertificateError(
            f"The certificate {path} {fault}, and this computer's date is {now:%Y-%m-%d}. "
            "To serve now with a local one, use --tls alone."
        )


def _check_names(path: Path, names: tuple[str, ...], name: str | None) -> None:
    if not names:
        raise CertificateError(
            f"The certificate {path} has no subject alternative name, so browsers refuse it."
        )
    if name and not covers(names, name):
        raise CertificateError(f"The certificate {path} does not cover {name}. It covers {', '.join(names)}.")
    if not name and all("*" in each for each in names):
        raise CertificateError(
            f"The certificate {path} covers {names[0]}. Give this computer's name with --name."
        )

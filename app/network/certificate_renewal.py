"""Keeping the local certificate current while the server runs."""

import logging
import ssl
import time
from collections.abc import Callable

import uvicorn

from app.network.local_authority import CertificateError
from app.network.site import Site

#: Shorter than it takes a phone to join a hotspot that was just switched on.
RECHECK_SECONDS = 2.0

logger = logging.getLogger(__name__)


def renewing_context(
    site: Site, _config: uvicorn.Config, load: Callable[[], ssl.SSLContext]
) -> ssl.SSLContext:
    """A TLS context that renews the local certificate when the machine's addresses change.

    The check is made during a handshake. `load` reads the certificate's files.
    """
    first = current = load()
    if site.certificate is None or site.authority is None:
        return first
    path, checked, loaded = site.certificate.cert, 0.0, b""

    def choose(connection: ssl.SSLSocket | ssl.SSLObject, _name: str | None, _context: object) -> None:
        nonlocal current, checked, loaded
        if time.monotonic() - checked >= RECHECK_SECONDS:
            checked = time.monotonic()
            try:
                site.with_local_certificate(path.parent)
                if (content := path.read_bytes()) != loaded:  # Perhaps another worker renewed it.
                    current, loaded = load(), content
            except (CertificateError, OSError) as error:
                logger.error("The certificate was not renewed, so the last one is still served. %s", error)
        connection.context = current

    first.sni_callback = choose
    return first

"""The local certificate, and the agency's own."""

import os
import pickle
import ssl
from contextlib import suppress
from datetime import timedelta

import pytest
import uvicorn
from cryptography.hazmat.primitives import serialization as pem

from app import clock, server
from app.network import certificate_renewal, local_authority
from app.network.local_authority import CertificateError, local_certificate
from app.network.site import Site
from tests.support.networks import plug_in


def serving(files):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(files.cert, files.key)
    return context


def shake_hands(context, authority, host):
    """A strict client's handshake, in memory, so that a made-up address is never connected to."""
    trust = ssl.create_default_context(cafile=authority)
    trust.verify_flags |= ssl.VERIFY_X509_STRICT
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    phone = trust.wrap_bio(down, up, server_hostname=host)
    for end in (phone, context.wrap_bio(up, down, server_side=True)) * 2:
        with suppress(ssl.SSLWantReadError):
            end.do_handshake()
    return phone.getpeercert()


def later(monkeypatch, days):
    moment = clock.now() + timedelta(days=days)
    monkeypatch.setattr(clock, "now", lambda: moment)


def test_a_local_certificate_is_what_phones_ask_for(tmp_path):
    files = local_certificate(tmp_path / "tls", ["Field.test", "192.168.1.20", "::1"])

    for host in ("field.test", "192.168.1.20", "::1"):
        assert len(shake_hands(serving(files), files.authority, host)["subjectAltName"]) == 3
    made = local_authority.read_certificate(files.cert)
    assert made.not_valid_after_utc - made.not_valid_before_utc < timedelta(days=398)
    if os.name == "posix":
        assert [each.stat().st_mode & 0o777 for each in (tmp_path / "tls").glob("*.key")] == [0o600] * 2


@pytest.mark.parametrize("host", ["example.org", "contest", "203.0.113.9"])
def test_the_authority_cannot_vouch_for_a_public_name(tmp_path, monkeypatch, host):
    with pytest.raises(CertificateError, match=f"cannot cover {host}"):
        local_certificate(tmp_path, [host])
    monkeypatch.setattr(local_authority, "is_local", lambda _: True)
    files = local_certificate(tmp_path, [host])
    with pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree"):
        shake_hands(serving(files), files.authority, host)


def test_it_is_renewed_only_when_it_must_be_and_the_authority_is_kept(tmp_path, monkeypatch):
    files = local_certificate(tmp_path, ["10.0.0.1"])
    authority = files.authority.read_bytes()

    def renewed(*names):
        before = files.cert.read_bytes()
        return local_certificate(tmp_path, names).cert.read_bytes() != before

    assert not renewed("10.0.0.1")
    assert renewed("10.0.0.2")
    for damaged in (files.cert, files.key):
        damaged.write_text("damaged")
        assert renewed("10.0.0.2")
    later(monkeypatch, 330)
    assert not renewed("10.0.0.2")
    later(monkeypatch, 10)
    assert renewed("10.0.0.2")
    assert files.authority.read_bytes() == authority


def test_an_authority_that_phones_trust_is_never_replaced_unasked(tmp_path, monkeypatch):
    authority = local_certificate(tmp_path, ["localhost"]).authority
    before = authority.read_bytes()
    (tmp_path / "authority.key").unlink()
    with pytest.raises(CertificateError, match="damaged"):
        local_certificate(tmp_path, ["localhost"])
    later(monkeypatch, 4000)
    with pytest.raises(CertificateError, match="Check the clock"):
        local_certificate(tmp_path, ["localhost"])
    assert authority.read_bytes() == before


def test_a_running_server_covers_a_hotspot_that_is_switched_on_later(tmp_path, monkeypatch):
    monkeypatch.setattr(certificate_renewal, "RECHECK_SECONDS", 0)
    plug_in(monkeypatch)
    site = Site("0.0.0.0", 8000).with_local_certificate(tmp_path)
    options = pickle.loads(pickle.dumps(server.tls_options(site)))  # As a worker is given them.
    config = uvicorn.Config(lambda: None, factory=True, log_config=None, **options)
    config.load()
    with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
        shake_hands(config.ssl, site.authority, "10.42.0.1")

    plug_in(monkeypatch, wlan0="10.42.0.1")
    assert ("IP Address", "10.42.0.1") in shake_hands(config.ssl, site.authority, "10.42.0.1")[
        "subjectAltName"
    ]

    (tmp_path / "authority.key").unlink()  # A renewal that fails leaves the last certificate in service.
    assert shake_hands(config.ssl, site.authority, "10.42.0.1")


def test_links_carry_a_name_that_the_agencys_certificate_covers(tmp_path, monkeypatch):
    plug_in(monkeypatch, wlan0="192.168.1.20")
    named = local_certificate(tmp_path / "named", ["mci.test"])
    site = Site("0.0.0.0", 443).with_agency_certificate(named.cert, named.key)
    assert (site.own_url, site.reach().url, site.authority) == ("https://mci.test", "https://mci.test", None)

    wild = local_certificate(tmp_path / "wild", ["*.ems.test"])
    site = Site("0.0.0.0", 8000, "mci.ems.test").with_agency_certificate(wild.cert, wild.key)
    assert site.reach().url == "https://mci.ems.test:8000"
    for name, fault in ((None, "with --name"), ("a.b.ems.test", "does not cover a.b.ems.test")):
        with pytest.raises(CertificateError, match=fault):
            Site(name=name).with_agency_certificate(wild.cert, wild.key)


def test_each_fault_in_the_agencys_files_is_named(tmp_path, monkeypatch):
    files = local_certificate(tmp_path, ["mci.test"])
    cert, key, other_key = files.cert, files.key, tmp_path / "authority.key"
    locked, der, both = tmp_path / "locked.key", tmp_path / "cert.der", tmp_path / "both.pem"
    locked.write_bytes(
        pem.load_pem_private_key(key.read_bytes(), None).private_bytes(
            pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.BestAvailableEncryption(b"passphrase")
        )
    )
    der.write_bytes(local_authority.read_certificate(cert).public_bytes(pem.Encoding.DER))
    both.write_bytes((key.read_bytes() + cert.read_bytes()).replace(b"\n", b"\r\n"))

    def fault(cert, key):
        with pytest.raises(CertificateError) as caught:
            Site().with_agency_certificate(cert, key)
        return str(caught.value)

    assert Site().with_agency_certificate(both, both).certified == ("mci.test",)
    assert "missing.crt cannot be read" in fault(tmp_path / "missing.crt", key)
    assert "missing.key cannot be read" in fault(cert, tmp_path / "missing.key")
    assert "holds no PEM certificate" in fault(der, key)
    assert "holds no PEM private key" in fault(cert, cert)
    assert "is encrypted" in fault(cert, locked)
    assert "does not belong" in fault(cert, other_key)
    assert "no subject alternative name" in fault(files.authority, other_key)
    later(monkeypatch, 400)
    assert "expired on" in fault(cert, key)
    later(monkeypatch, -800)
    assert "not valid until" in fault(cert, key)

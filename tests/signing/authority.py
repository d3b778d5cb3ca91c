"""A company's certificate authority for tests, with its timestamp and revocation services."""

import asyncio
import threading
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import asn1crypto.keys
import asn1crypto.tsp
import asn1crypto.x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import (
    BestAvailableEncryption,
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs12,
)
from cryptography.x509 import ocsp
from cryptography.x509.oid import AuthorityInformationAccessOID, ExtendedKeyUsageOID, NameOID
from pyhanko.sign.timestamps import DummyTimeStamper

PASSPHRASE = "correct horse é"
_USES = (
    "digital_signature content_commitment key_encipherment data_encipherment key_agreement "
    "key_cert_sign crl_sign encipher_only decipher_only"
)


def day(offset):
    return datetime.now(UTC) + timedelta(days=offset)


def rsa_key():
    return rsa.generate_private_key(65537, 2048)


@dataclass
class Identity:
    key: object
    certificate: x509.Certificate
    file: Path

    def key_bytes(self, encoding=Encoding.PEM, passphrase=None):
        lock = BestAvailableEncryption(passphrase.encode()) if passphrase else NoEncryption()
        return self.key.private_bytes(encoding, PrivateFormat.PKCS8, lock)

    def certificate_bytes(self, encoding=Encoding.PEM):
        return self.certificate.public_bytes(encoding)


class Authority:
    """`url` is on loopback. `requests` lists what was asked there."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        self.requests, self.revoked = [], {}
        self.clock, self.list_dates = None, (day(-1), day(7))
        self.answering = True
        self._stamper = None
        self._server = HTTPServer(("127.0.0.1", 0), _Handler)
        self._server.authority = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        self.root = None
        self.root = self.issue("Company root", uses=("key_cert_sign", "crl_sign"), days=(-900, 900))
        self.file = folder / "root.pem"
        self.file.write_bytes(self.root.certificate_bytes())

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def issue(
        self, name, *, key=None, days=(-500, 500), uses=("content_commitment",), service="", by=None
    ):
        """`service` is `crl`, `ocsp` or `timestamp`. `by` is an intermediate authority."""
        key = key or ec.generate_private_key(ec.SECP256R1())
        subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
        issuer = by or self.root
        builder = x509.CertificateBuilder(
            issuer.certificate.subject if issuer else subject,
            subject,
            key.public_key(),
            x509.random_serial_number(),
            *(day(offset).replace(tzinfo=None) for offset in days),
        ).add_extension(x509.BasicConstraints("key_cert_sign" in uses, None), True)
        if uses:
            usage = x509.KeyUsage(**{use: use in uses for use in _USES.split()})
            builder = builder.add_extension(usage, True)
        if service:
            builder = builder.add_extension(self._extension(service), service == "timestamp")
        certificate = builder.sign(issuer.key if issuer else key, hashes.SHA256())
        file = self.folder / f"{certificate.serial_number:x}.p12"
        chain = [each.certificate for each in (by, self.root) if each]
        lock = BestAvailableEncryption(PASSPHRASE.encode())
        file.write_bytes(pkcs12.serialize_key_and_certificates(None, key, certificate, chain, lock))
        return Identity(key, certificate, file)

    def _extension(self, service):
        address = x509.UniformResourceIdentifier(f"{self.url}/{service}")
        if service == "crl":
            return x509.CRLDistributionPoints([x509.DistributionPoint([address], None, None, None)])
        if service == "ocsp":
            access = x509.AccessDescription(AuthorityInformationAccessOID.OCSP, address)
            return x509.AuthorityInformationAccess([access])
        return x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING])

    def revoke(self, identity, when=-2):
        self.revoked[identity.certificate.serial_number] = day(when)

    def crl(self, _=None):
        start, end = self.list_dates
        builder = x509.CertificateRevocationListBuilder().last_update(start).next_update(end)
        builder = builder.issuer_name(self.root.certificate.subject)
        for serial, when in self.revoked.items():
            entry = x509.RevokedCertificateBuilder().serial_number(serial).revocation_date(when)
            builder = builder.add_revoked_certificate(entry.build())
        return builder.sign(self.root.key, hashes.SHA256()).public_bytes(Encoding.DER)

    def ocsp(self, body):
        request = ocsp.load_der_ocsp_request(body)
        when = self.revoked.get(request.serial_number)
        builder = ocsp.OCSPResponseBuilder().add_response_by_hash(
            request.issuer_name_hash,
            request.issuer_key_hash,
            request.serial_number,
            request.hash_algorithm,
            ocsp.OCSPCertStatus.REVOKED if when else ocsp.OCSPCertStatus.GOOD,
            *self.list_dates,
            when,
            x509.ReasonFlags.key_compromise if when else None,
        )
        builder = builder.responder_id(ocsp.OCSPResponderEncoding.HASH, self.root.certificate)
        return builder.sign(self.root.key, hashes.SHA256()).public_bytes(Encoding.DER)

    def stamper(self, days=(-500, 500)):
        if self._stamper is None:
            clock = self.issue("Company clock", key=rsa_key(), days=days, service="timestamp")
            self._stamper = DummyTimeStamper(
                asn1crypto.x509.Certificate.load(clock.certificate_bytes(Encoding.DER)),
                asn1crypto.keys.PrivateKeyInfo.load(clock.key_bytes(Encoding.DER)),
            )
        self._stamper.fixed_dt = self.clock
        return self._stamper

    def timestamp(self, body):
        request = asn1crypto.tsp.TimeStampReq.load(body)
        return asyncio.run(self.stamper().async_request_tsa_response(request)).dump()

    def nonsense(self, _):
        return b"<html>Sign in</html>"


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        authority, service = self.server.authority, self.path[1:]
        authority.requests.append(service)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if not authority.answering:
            self.send_error(503)
            return
        kinds = {"crl": "pkix-crl", "ocsp": "ocsp-response"}
        answer = getattr(authority, service)(body)
        self.send_response(200)
        self.send_header("Content-Type", f"application/{kinds.get(service, 'timestamp-reply')}")
        self.send_header("Content-Length", str(len(answer)))
        self.end_headers()
        self.wfile.write(answer)

    do_GET = do_POST

    def log_message(self, *_):
        pass

import io
import socket

import pytest
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.signers import PdfTimeStamper
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader
from signing.authority import day
from signing.desk import ROLES

from calcpkg.signing.certificates import read_certificates


def distrust(desk, authority, *options):
    failures = desk.failures("--partial", *options, trust=authority.file)
    assert set(failures) <= {"trust"}
    return failures.get("trust", "")


def revocation_list(desk, authority):
    (desk.folder / "revoked.crl").write_bytes(authority.crl())
    return desk.folder / "revoked.crl"


@pytest.mark.parametrize(("service", "stored"), [("crl", "/CRLs"), ("ocsp", "/OCSPs")])
def test_timestamps_and_revocation_data_verify_offline(desk, authority, service, stored):
    for role in ROLES:
        key = authority.issue(role, service=service).file
        desk.sign(role, "--timestamp", f"{authority.url}/timestamp", "--embed-revocation", key=key)
    assert set(authority.requests) == {"timestamp", service}
    assert PdfReader(desk.pdf).root_object["/DSS"][stored]
    authority.requests.clear()
    report = desk.verify(trust=authority.file)
    assert report["verified"] and all(each["timestamp"] for each in report["signatures"])
    assert authority.requests == []


def test_nothing_is_fetched_unless_asked(desk, authority):
    key = authority.issue("One", service="crl").file
    desk.sign("preparer", "--trust", authority.file, key=key)
    assert distrust(desk, authority) == ""
    assert authority.requests == []


def test_a_timestamp_server_that_fails(desk, authority):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://name:secret@127.0.0.1:{deaf.getsockname()[1]}/"
        message = desk.refusal("preparer", "--timestamp", url)
    assert "could not be reached" in message and "secret" not in message
    nonsense = f"{authority.url}/nonsense"
    assert "no valid timestamp" in desk.refusal("preparer", "--timestamp", nonsense)
    authority.answering = False
    assert "no valid timestamp" in desk.refusal("preparer", "--timestamp", nonsense)
    assert "starts with `http`" in desk.refusal("preparer", "--timestamp", "")


def test_a_timestamp_must_be_trusted_too(desk, authority):
    desk.sign("preparer", "--timestamp", f"{authority.url}/timestamp")
    assert "timestamp by Company clock" in desk.failures("--partial")["trust"]
    assert desk.failures("--partial", "--trust", authority.file) == {}


@pytest.mark.parametrize("service", ["crl", "ocsp"])
def test_a_revoked_certificate_does_not_sign(desk, authority, service):
    one = authority.issue("One", service=service)
    authority.answering = False
    assert "revocation service" in desk.refusal("preparer", "--embed-revocation", key=one.file)
    authority.answering = True
    authority.revoke(one)
    assert "was revoked on" in desk.refusal("preparer", "--embed-revocation", key=one.file)
    offline = ("--crl", revocation_list(desk, authority))
    assert "was revoked on" in desk.refusal("preparer", *offline, key=one.file)


@pytest.mark.parametrize("service", ["crl", "ocsp"])
def test_a_later_revocation_outweighs_the_embedded_answer(desk, authority, service):
    one = authority.issue("One", service=service)
    desk.sign("preparer", "--embed-revocation", key=one.file)
    assert distrust(desk, authority, "--online") == ""
    authority.revoke(one)
    assert distrust(desk, authority) == ""
    assert "was revoked" in distrust(desk, authority, "--online")
    assert "was revoked" in distrust(desk, authority, "--crl", revocation_list(desk, authority))
    authority.answering = False
    assert "could not be checked" in distrust(desk, authority, "--online")


@pytest.mark.parametrize("service", ["crl", ""])
def test_an_outdated_list_counts_for_what_it_says(desk, authority, service):
    one = authority.issue("One", service=service)
    desk.sign("preparer", key=one.file)
    authority.list_dates = day(-300), day(-290)
    assert distrust(desk, authority, "--crl", revocation_list(desk, authority)) == ""
    authority.revoke(one, when=-310)
    assert "was revoked" in distrust(desk, authority, "--crl", revocation_list(desk, authority))


def test_a_revoked_intermediate_authority(desk, authority):
    office = authority.issue("Office", uses=("key_cert_sign", "crl_sign"))
    desk.sign("preparer", key=authority.issue("One", by=office).file)
    authority.revoke(office)
    fault = distrust(desk, authority, "--crl", revocation_list(desk, authority))
    assert "from an authority that was revoked" in fault


def test_a_timestamped_signature_outlives_both_certificates(desk, authority):
    authority.clock = day(-300)
    stamper = authority.stamper(days=(-400, -100))
    old = authority.issue("One", days=(-400, -200), service="crl")
    desk.sign_with_another_tool("preparer", old.file, stamper)
    assert distrust(desk, authority) == ""
    authority.revoke(old, when=-250)
    assert distrust(desk, authority, "--crl", revocation_list(desk, authority)) == ""
    authority.revoke(old, when=-350)
    assert "was revoked" in distrust(desk, authority, "--crl", revocation_list(desk, authority))


def test_without_a_timestamp_a_signature_expires_with_its_certificate(desk, authority):
    desk.sign_with_another_tool("preparer", authority.issue("One", days=(-400, -200)).file)
    assert "no timestamp shows" in distrust(desk, authority)


def test_an_archive_may_add_its_own_timestamp(desk, authority):
    desk.sign_all()
    writer = IncrementalPdfFileWriter(io.BytesIO(desk.pdf.read_bytes()))
    context = ValidationContext(trust_roots=read_certificates([authority.file]))
    archived = PdfTimeStamper(authority.stamper()).timestamp_pdf(writer, "sha256", context)
    desk.pdf.write_bytes(archived.getvalue())
    assert desk.failures() == {}

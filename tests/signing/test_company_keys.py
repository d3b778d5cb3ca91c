import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.serialization import Encoding
from signing.authority import PASSPHRASE, rsa_key


def saved(desk, name, data):
    (desk.folder / name).write_bytes(data)
    return desk.folder / name


def test_pem_and_der_keys_with_and_without_a_passphrase(desk, authority, monkeypatch):
    one, two = authority.issue("One", key=rsa_key()), authority.issue("Two", uses=())
    three = authority.issue("Three", uses=("digital_signature",))
    locked = saved(desk, "one.key", one.key_bytes(passphrase=PASSPHRASE))
    desk.sign("preparer", "--cert", saved(desk, "one.pem", one.certificate_bytes()), key=locked)
    monkeypatch.delenv("CALCPKG_PASSPHRASE")
    bundle = authority.file.read_bytes() + two.certificate_bytes() + two.key_bytes()
    desk.sign("checker", key=saved(desk, "two.pem", bundle))
    certificate = saved(desk, "three.cer", three.certificate_bytes(Encoding.DER))
    key = saved(desk, "three.der", three.key_bytes(Encoding.DER))
    desk.sign("approver", "--cert", certificate, key=key)
    assert desk.verify(trust=authority.file)["bottom_line"] == "VERIFIED."


def test_an_intermediate_authority_travels_with_the_signature(desk, authority):
    office = authority.issue("Office", uses=("key_cert_sign", "crl_sign"))
    desk.sign("preparer", "--trust", authority.file, key=authority.issue("One", by=office).file)
    assert desk.failures("--partial", trust=authority.file) == {}


def test_a_wrong_passphrase(desk, authority, monkeypatch):
    locked = saved(desk, "one.key", authority.issue("One").key_bytes(passphrase=PASSPHRASE))
    for wrong in ("wrong", ""):
        monkeypatch.setenv("CALCPKG_PASSPHRASE", wrong)
        assert "passphrase does not open" in desk.refusal("preparer")
        assert "passphrase does not open" in desk.refusal("preparer", key=locked)


def test_files_that_are_not_a_whole_key(desk, authority):
    bare = saved(desk, "bare.key", authority.issue("One").key_bytes())
    assert "no such file" in desk.refusal("preparer", key=desk.folder / "absent.p12")
    cut = (desk.keys / "preparer.p12").read_bytes()[:300]
    for data in (b"", b"notes", cut, desk.ca.read_bytes()):
        assert "no private key" in desk.refusal("preparer", key=saved(desk, "not.p12", data))
    assert "--cert" in desk.refusal("preparer", key=bare)
    assert "matches the key" in desk.refusal("preparer", "--cert", desk.ca, key=bare)
    assert "no certificate" in desk.refusal("preparer", "--cert", bare, key=bare)


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ({"days": (-20, -10)}, "expired on 20"),
        ({"days": (10, 20)}, "is not valid until 20"),
        ({"uses": ("key_agreement",)}, "not issued for signing"),
    ],
)
def test_a_certificate_that_cannot_sign_today(desk, authority, kind, words):
    assert words in desk.refusal("preparer", key=authority.issue("One", **kind).file)


def test_with_trust_every_signer_must_be_trusted(desk, authority):
    assert "not trusted" in desk.refusal("preparer", "--trust", authority.file)
    desk.sign("preparer")
    key = authority.issue("Two").file
    assert "`preparer` is not trusted" in desk.refusal(
        "checker", "--trust", authority.file, key=key
    )


# A PKCS#11 module reads its settings once a process, so every use of it has a process of its own.
STORE_CERTIFICATE = """
import sys, pkcs11
from pkcs11.util.x509 import decode_x509_certificate
module, file, label, number = sys.argv[1:]
with pkcs11.lib(module).get_token(token_label="badge").open(rw=True, user_pin="1234") as session:
    fields = decode_x509_certificate(open(file, "rb").read())
    names = {pkcs11.Attribute.LABEL: label, pkcs11.Attribute.ID: bytes.fromhex(number)}
    session.create_object({**fields, **names, pkcs11.Attribute.TOKEN: True})
"""


def test_a_pkcs11_token(desk, authority):
    modules = [
        path for top in ("/usr/lib", "/usr/local/lib") for path in Path(top).glob("softhsm/*.so")
    ]
    if not modules or not shutil.which("softhsm2-util"):
        pytest.skip("needs SoftHSM")
    (desk.folder / "tokens").mkdir()
    settings = f"directories.tokendir = {desk.folder / 'tokens'}\n".encode()
    environment = {**os.environ, "SOFTHSM2_CONF": str(saved(desk, "softhsm2.conf", settings))}

    def run(*command, pin="1234"):
        variables = {**environment, "CALCPKG_PASSPHRASE": pin}
        return subprocess.run(command, env=variables, capture_output=True, text=True)

    def sign(role, *options, module=modules[0], pin="1234"):
        main = "import sys; from calcpkg.cli import main; sys.exit(main())"
        command = ("sign", desk.pdf, "--role", role, "--pkcs11", module, *options)
        return run(sys.executable, "-c", main, *command, pin=pin)

    tool = ("softhsm2-util", "--pin", "1234")
    run(*tool, "--init-token", "--free", "--label", "badge", "--so-pin", "5678").check_returncode()
    one, two = authority.issue("One", key=rsa_key()), authority.issue("Two")
    for identity, label, number in ((one, "rsa", "01"), (two, "curve", "02")):
        key = saved(desk, "import.key", identity.key_bytes())
        where = ("--token", "badge", "--label", label, "--id", number)
        run(*tool, "--import", key, *where).check_returncode()
    der = saved(desk, "one.der", one.certificate_bytes(Encoding.DER))
    run(sys.executable, "-c", STORE_CERTIFICATE, modules[0], der, "rsa", "01").check_returncode()

    before = desk.pdf.read_bytes()
    for refused, words in (
        (sign("preparer", pin="0000"), "refused the PIN"),
        (sign("preparer"), "`curve` and `rsa`"),
        (sign("preparer", "--key", "curve", "--cert", der), "was not signed"),
        (sign("preparer", module=der), "cannot be loaded"),
    ):
        assert refused.returncode == 2 and words in " ".join(refused.stderr.split()), refused.stderr
    assert desk.pdf.read_bytes() == before

    assert sign("preparer", "--token", "badge", "--key", "rsa").stderr == ""
    certificate = saved(desk, "two.pem", two.certificate_bytes())
    assert sign("checker", "--key", "curve", "--cert", certificate).stderr == ""
    report = desk.verify("--partial", trust=authority.file)
    assert report["verified"] and [each["name"] for each in report["signatures"]] == ["One", "Two"]

import os

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.serialization import pkcs12
from support import run_cli


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CALCPKG_PASSPHRASE", "secret")


def test_makes_an_authority_and_three_locked_keys(tmp_path):
    assert run_cli("keygen").code == 0
    folder = tmp_path / ".keys"
    names = {path.name for path in folder.iterdir()}
    assert names == {".gitignore", "ca.pem", "preparer.p12", "checker.p12", "approver.p12"}
    assert b"PRIVATE" not in (folder / "ca.pem").read_bytes()
    authority = x509.load_pem_x509_certificate((folder / "ca.pem").read_bytes())
    for path in folder.glob("*.p12"):
        _, certificate, _ = pkcs12.load_key_and_certificates(path.read_bytes(), b"secret")
        certificate.verify_directly_issued_by(authority)
        with pytest.raises(ValueError):
            pkcs12.load_key_and_certificates(path.read_bytes(), None)
        assert os.name == "nt" or path.stat().st_mode & 0o777 == 0o600


def test_roles_stay_inside_the_folder(tmp_path):
    assert run_cli("keygen", "--out", "k", "--role", "../QA lead", "--role", "Prüfer").code == 0
    made = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.p12")}
    assert made == {"k/_QA lead.p12", "k/Prüfer.p12"}


def test_overwrites_nothing(tmp_path):
    (tmp_path / "checker.p12").write_text("mine")
    run = run_cli("keygen", "-o", ".")
    assert run.code == 2 and "checker.p12" in run.err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("roles", [[""], ["x" * 80], ["a\nb"], ["QA", "qa"], ["a/b", "a:b"]])
def test_refuses_roles_that_cannot_have_a_key(tmp_path, roles):
    assert run_cli("keygen", *(f"--role={role}" for role in roles)).code == 2
    assert not list(tmp_path.iterdir())


def test_without_a_terminal_names_the_variable(monkeypatch):
    monkeypatch.delenv("CALCPKG_PASSPHRASE")
    run = run_cli("keygen")
    assert run.code == 2 and "CALCPKG_PASSPHRASE" in run.err


@pytest.mark.parametrize(("answers", "expected"), [(["a", "a"], "a"), (["a", "b"], None)])
def test_a_new_passphrase_is_typed_twice(monkeypatch, answers, expected):
    from calcpkg.diagnostics import CalcError
    from calcpkg.signing.passphrase import passphrase

    monkeypatch.delenv("CALCPKG_PASSPHRASE")
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("getpass.getpass", lambda _: answers.pop())
    if expected:
        assert passphrase("passphrase", twice=True) == expected
    else:
        with pytest.raises(CalcError, match="differ"):
            passphrase("passphrase", twice=True)

"""The fixtures that the tests of signing and of proof share."""

import pytest
from signing.authority import PASSPHRASE, Authority
from signing.desk import Desk


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCPKG_PASSPHRASE", PASSPHRASE)
    return Desk(tmp_path)


@pytest.fixture
def authority(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    company = Authority(tmp_path / "company")
    yield company
    company.close()

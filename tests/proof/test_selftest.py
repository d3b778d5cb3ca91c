import json
import platform

from support import run_cli

from calcpkg.proof import selftest
from calcpkg.version import __version__


def test_this_installation_passes_and_leaves_a_record(tmp_path):
    run = run_cli("selftest", "-o", str(tmp_path / "record.txt"))
    assert run.code == 0, run.out
    record = (tmp_path / "record.txt").read_text("utf-8")
    assert record == run.out and record.endswith("PASSED: 12 of 12 cases agree.\n")
    for words in (f"calcpkg {__version__}", platform.platform(), "weasyprint ", "pyhanko "):
        assert words in record


def test_each_kind_of_case_can_fail(monkeypatch):
    cases = selftest.known_answers()
    cases[0]["values"]["F_si"] *= 1 + 1e-8
    cases[4]["criteria"]["tension"]["passed"] = True
    cases[-1]["content"] = cases[-1]["content"].replace("10 ton", "10 kip # 10 ton")
    monkeypatch.setattr(selftest, "known_answers", lambda: cases)
    monkeypatch.setattr(selftest, "render", lambda *_: 1 / 0)
    run = run_cli("selftest", "--json")
    outcomes = json.loads(run.out)["outcomes"]
    assert run.code == 1
    assert [number for number, each in enumerate(outcomes) if each["faults"]] == [0, 4, 10, 11]

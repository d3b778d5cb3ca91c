"""The cask body calc follows changed inputs. Expected loads are in kip and in."""

import pytest
from support import ROOT, run_cli

CALC = ROOT / "calcs" / "fsv-body-stress" / "calc.yaml"


def test_trunnion_loads_follow_the_inputs():
    changes = ("--set", "W=60 kip", "--set", "arm=2-1/2 in", "--set", "n_vert=2")
    values = run_cli("check", CALC, "--json", *changes).json["values"]
    assert values["P_rad"]["value"]["tiedown"] == pytest.approx(60 * 5 / 2)
    assert values["M_L"]["value"]["shock"] == pytest.approx(60 * 2.3 / 2 * 2.5)
    assert values["M_C"]["value"]["shock"] == pytest.approx(60 * 3.5 / 2 * 2.5)
    # The fit is to ratios of loads, so the weight and its sharing cancel.
    shock = (-13665 + 2 * 679) * 1.6 / 5 - 679 * 3.5
    assert values["s_shock"]["value"]["SBH"] == pytest.approx(shock)


def test_a_weaker_steel_fails_at_the_trunnion():
    ran = run_cli("check", CALC, "--json", "--set", "S_y=20 ksi")
    criterion = ran.json["criteria"]["tiedown_yield"]
    assert ran.code == 1
    assert criterion["governing"] == ["L16"]
    assert criterion["margin"] == pytest.approx(20000 / (2415 + 5283 - 209 + 13665) - 1)

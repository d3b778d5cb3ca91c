import math

import pytest
from support import ROOT

import calcpkg


def test_peak_duty_against_fixed_point_iteration():
    speed = 36 / 3600 / (math.pi * 0.0779**2 / 4)
    reynolds = 998.2 * speed * 0.0779 / 1.002e-3
    root = 7.0
    for _ in range(50):
        root = -2 * math.log10(0.045 / 77.9 / 3.7 + 2.51 * root / reynolds)
    drop = (120 / 0.0779 / root**2 + 6.5) * 998.2 * speed**2 / 2 + 998.2 * 9.80665 * 6
    results = calcpkg.evaluate(ROOT / "calcs" / "pipe-pressure-drop" / "calc.yaml")
    assert results.value("Deltap", "peak", unit="Pa") == pytest.approx(drop, rel=1e-10)

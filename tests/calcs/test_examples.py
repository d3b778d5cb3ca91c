"""Every example passes strictly, and gives the values worked out apart from calcpkg."""

import csv
from functools import cache

import pytest
from support import ROOT

import calcpkg

NAMES = sorted(path.parent.name for path in (ROOT / "calcs").glob("*/calc.yaml"))
SHEETS = sorted((ROOT / "tests" / "calcs").glob("*/*.csv"))


@cache
def evaluated(name):
    return calcpkg.evaluate(ROOT / "calcs" / name / "calc.yaml")


def rows_of(sheet):
    return list(csv.DictReader(sheet.read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("name", NAMES)
def test_example_passes_with_no_warning(name):
    assert evaluated(name).diagnostics == ()
    assert evaluated(name).status == "pass"


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_values_match_the_expected_ones(sheet):
    results, rows = evaluated(sheet.stem), rows_of(sheet)
    found = {
        (row["name"], row["case"]): results.value(
            row["name"], *filter(None, [row["case"]]), unit=row["unit"]
        )
        for row in rows
    }
    expected = {(row["name"], row["case"]): float(row["value"]) for row in rows}
    assert found == pytest.approx(expected, rel=1e-6, abs=1e-12)


def test_every_required_value_is_held():
    counts = {path.stem: len(rows_of(path)) for path in SHEETS if path.parent.name == "expected"}
    assert counts.pop("atlas-cradle") == 376
    assert sum(counts.values()) == 693

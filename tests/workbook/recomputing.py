"""Exporting calcs, changing cells as a checker would, and having LibreOffice recompute them."""

import shutil
import subprocess
from dataclasses import dataclass
from functools import cache

import numpy as np
import openpyxl
import pytest

from calcpkg.engine.evaluation import evaluate_with_workspace
from calcpkg.review.workbook.export import workbook_bytes
from calcpkg.source.loader import read_calc


@cache
def evaluate(path, /, **overrides):
    return evaluate_with_workspace(read_calc(path, overrides))


def export(path, target):
    results, workspace = evaluate(path)
    assert results.status != "error", [str(each) for each in results.diagnostics]
    target.write_bytes(workbook_bytes(results, workspace))
    return results


@dataclass
class Opened:
    book: openpyxl.Workbook

    def __post_init__(self):
        rows = list(self.book["Summary"].iter_rows(values_only=True))
        heads = [at for at, row in enumerate(rows) if row[1] == "Name in this workbook"]
        self.renamed = {row[0]: row[1] for row in rows[heads[0] + 1 :]} if heads else {}

    @classmethod
    def of(cls, path, computed=False):
        return cls(openpyxl.load_workbook(path, data_only=computed))

    def cells(self, name):
        ((title, address),) = self.book.defined_names[self.renamed.get(name, name)].destinations
        found = self.book[title][address.replace("$", "")]
        return [row[0] for row in found] if isinstance(found, tuple) else [found]

    def values(self, name):
        return [cell.value for cell in self.cells(name)]

    def checks(self, name):
        cells = self.cells(name)
        listed = cells[0].parent.title in ("Inputs", "Formulas")
        return [cell.offset(column=3 if listed else 2).value for cell in cells]

    def criteria(self):
        heads, *rows = self.book["Criteria"].iter_rows(values_only=True)
        return {row[0]: dict(zip(heads, row, strict=False)) for row in rows}

    def everything(self):
        return (c for sheet in self.book for row in sheet.iter_rows() for c in row if c.value)


def change(source, target, numbers):
    """`numbers` maps a name, or a name and the count of its row, to a new value."""
    opened = Opened.of(source)
    for key, number in numbers.items():
        name, row = key if isinstance(key, tuple) else (key, 0)
        opened.cells(name)[row].value = number
    opened.book.save(target)


def recompute(folder):
    """Every workbook in a folder, by its stem, with the values that LibreOffice finds."""
    if shutil.which("soffice") is None:
        pytest.skip("LibreOffice is not installed")
    files, out = sorted(folder.glob("*.xlsx")), folder / "recomputed"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", out, *files]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {path.stem: Opened.of(out / path.name, computed=True) for path in files}


def disagreements(opened, results):
    """Whatever is not calcpkg's value to 1e-9, unless the workbook marks it as stale."""
    wrong = {}
    for name, value in results.values.items():
        rows = zip(opened.values(name), np.ravel(value.numbers), opened.checks(name), strict=True)
        for found, expected, check in rows:
            if check != "STALE" and not np.isnan(expected) and found != _about(expected):
                wrong[name] = (found, expected)
    for key, verdict in results.verdicts.items():
        row = opened.criteria()[key]
        found = (row["Verdict"], row["Margin"])
        margin = "none" if verdict.margin is None else pytest.approx(verdict.margin, 1e-9, 1e-9)
        expected = ("pass" if verdict.passed else "FAIL", margin)
        if row["Check"] != "STALE" and found != expected:
            wrong[f"criterion {key}"] = (found, expected)
    return wrong


def _about(expected):
    return pytest.approx(expected, rel=1e-9, abs=0 if expected else 1e-12)

"""`calcpkg export` as a user meets it."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import blocks, run_cli, write_calc
from workbook.recomputing import Opened

BEAM = {
    "inputs": {
        "P": {"value": "40 kip", "description": "Load", "source": "spec, 2.1"},
        "L": "10 ft",
    },
    "references": {"spec": "The specification"},
    "formulas": {"M": {"expr": "P * L / 4", "unit": "kip*in"}},
}


def beam(folder, limit="2000 kip*in"):
    return write_calc(folder, blocks(**BEAM, criteria={"bending": f"M <= {limit}"}))


def test_a_file_and_its_folder_give_the_same_bytes(tmp_path):
    first, second = tmp_path / "a.xlsx", tmp_path / "new" / "b.XLSX"
    assert run_cli("export", beam(tmp_path / "beam"), "-o", first).code == 0
    assert run_cli("export", tmp_path / "beam", "-o", second).code == 0
    assert first.read_bytes() == second.read_bytes()
    with zipfile.ZipFile(first) as archive:
        assert {member.date_time[0] for member in archive.infolist()} == {1980}
    book = Opened.of(first)
    assert book.book.properties.modified.year == 1980
    assert book.values("M") == ["=P*L/4*ft_to_in"]
    row = [cell.value for cell in book.book["Inputs"][book.cells("P")[0].row]]
    assert [row[at] for at in (0, 1, 2, 6, 7)] == ["P", 40, "kip", "Load", "spec, 2.1"]


def test_bytes_do_not_depend_on_the_process(tmp_path):
    awkward = Path(__file__).with_name("awkward.calc.yaml")
    for seed in "12":
        command = [
            sys.executable,
            "-m",
            "calcpkg",
            "export",
            awkward,
            "-o",
            tmp_path / f"{seed}.xlsx",
        ]
        subprocess.run(command, env={**os.environ, "PYTHONHASHSEED": seed}, capture_output=True)
    assert (tmp_path / "1.xlsx").read_bytes() == (tmp_path / "2.xlsx").read_bytes()


def test_a_failing_calc_is_written(tmp_path):
    ran = run_cli("export", beam(tmp_path, "1000 kip*in"), "-o", tmp_path / "a.xlsx")
    assert (ran.code, "fails" in ran.out) == (1, True)
    assert Opened.of(tmp_path / "a.xlsx").criteria()["bending"]["calcpkg verdict"] == "FAIL"


def test_a_calc_with_errors_leaves_the_earlier_file(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(b"earlier")
    ran = run_cli("export", beam(tmp_path, "3 ft"), "-o", tmp_path / "a.xlsx")
    assert (ran.code, "Cannot compare" in ran.err) == (2, True)
    assert (tmp_path / "a.xlsx").read_bytes() == b"earlier"


@pytest.mark.parametrize(("name", "reason"), [("calc.yaml", ".xlsx"), ("rows.xlsx", "replace")])
def test_a_source_is_never_overwritten(tmp_path, name, reason):
    data = openpyxl.Workbook()
    for row in (["case", "n"], ["a", 1], ["b", 2]):
        data.active.append(row)
    data.save(tmp_path / "rows.xlsx")
    write_calc(tmp_path, blocks(cases={"rows": {"file": "rows.xlsx"}}, formulas={"y": "2 * n"}))
    before = (tmp_path / name).read_bytes()
    ran = run_cli("export", tmp_path, "-o", tmp_path / name)
    assert (ran.code, reason in ran.err) == (2, True)
    assert (tmp_path / name).read_bytes() == before


def test_an_imported_value_is_an_input_with_its_origin(tmp_path):
    write_calc(tmp_path, blocks(**BEAM), name="beam.calc.yaml")
    imports = {"beam": {"calc": "beam.calc.yaml", "revision": "0", "values": {"M_0": "M"}}}
    top = "document: {number: CALC-002, revision: 0, title: Other}"
    calc = write_calc(tmp_path, blocks(imports=imports, formulas={"y": "2 * M_0"}), top)
    assert run_cli("export", calc, "-o", tmp_path / "a.xlsx").code == 0
    (cell,) = Opened.of(tmp_path / "a.xlsx").cells("M_0")
    assert (cell.parent.title, cell.value) == ("Inputs", pytest.approx(1200))
    assert cell.offset(column=6).value == "Imported: M of CALC-001, revision 0"


def test_too_many_rows_are_refused(tmp_path):
    rows = "\n".join(f"r{at}, {at}" for at in range(1000))
    cases = {table: {"data": f"case, {table}_n\n{rows}"} for table in ("a", "b")}
    calc = write_calc(tmp_path, blocks(cases=cases, formulas={"y": "a_n * b_n"}))
    ran = run_cli("export", calc, "-o", tmp_path / "a.xlsx")
    assert (ran.code, "fewer rows" in ran.err) == (2, True)
    assert not (tmp_path / "a.xlsx").exists()

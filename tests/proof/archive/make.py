"""Add this release's PDF to the archive: `python tests/proof/archive/make.py`.

Every later release must unpack, recompute and verify each one, so none is ever replaced.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from calcpkg.cli import run
from calcpkg.version import __version__

SOURCES = {
    "package.yaml": "title: Archive\ndocument: {organization: Example works}\n",
    "load.calc.yaml": """\
document: {number: OLD-1, revision: 2, title: Load}
sections:
  - title: Load
    content:
      - inputs: {mass: 2000 kg}
      - formulas:
          P: {expr: mass * g_n, unit: kN}
      - criteria: {crane: P <= 50 kN}
""",
    "rod/rods.csv": "rod,A [mm^2]\nthin,200\nthick,400\n",
    "rod/calc.yaml": """\
document: {number: OLD-2, revision: 0, title: Hanger rod}
sections:
  - title: Tension
    content:
      - imports:
          load: {calc: ../load.calc.yaml, revision: 2, values: [P]}
      - inputs: {F_t: 150 MPa}
      - cases:
          rod: {file: rods.csv}
      - formulas:
          sigma: {expr: P / A, unit: MPa}
          d: {solve: pi * d^2 / 4 * F_t = P, between: [0 mm, 100 mm], unit: mm}
      - criteria: {tension: sigma <= F_t}
""",
}


def calcpkg(*arguments):
    if run([str(argument) for argument in arguments]) != 0:
        sys.exit(1)


if __name__ == "__main__":
    kept = Path(__file__).with_name(f"{__version__}.pdf")
    if kept.exists():
        sys.exit(f"{kept} is already in the archive.")
    os.environ["CALCPKG_PASSPHRASE"] = ""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "rod").mkdir()
        for path, text in SOURCES.items():
            (folder / path).write_bytes(text.encode())
        calcpkg("build", folder / "rod/calc.yaml", "-o", folder)
        calcpkg("keygen", "-o", folder)
        for role in ("preparer", "checker", "approver"):
            calcpkg("sign", folder / "OLD-2.pdf", "--role", role, "--key", folder / f"{role}.p12")
        shutil.copyfile(folder / "OLD-2.pdf", kept)
        shutil.copyfile(folder / "ca.pem", kept.with_suffix(".pem"))

"""The benchmark: `make bench`, or `make bench ONLY="atlas help"` for some groups.

Each time is the median wall time of a new process. The import floor is measured again beside
every group, so that the ratios hold on a machine whose speed drifts. The system reports the peak
memory of one process, so memory is taken from builds with `-j 1`.
"""

import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import workloads

REPEATS = 5
CALCPKG = [str(Path(sys.executable).with_name("calcpkg"))]
FLOOR = [
    sys.executable,
    "-c",
    "import weasyprint, sympy, pint, networkx, jsonschema, jinja2, ruamel.yaml",
]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def once(command, cwd=None):
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=cwd, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1000)


def side_by_side(*jobs, repeats=REPEATS):
    """The floor's cost and each job's, taken in turns."""
    runs = [[job() for job in (lambda: once(FLOOR), *jobs)] for _ in range(repeats)]
    return [
        Cost(*map(statistics.median, zip(*each, strict=True))) for each in zip(*runs, strict=True)
    ]


def checking(path):
    return lambda: once([*CALCPKG, "check", path])


def building(path, out, *options, cold=True):
    def job():
        if cold:
            shutil.rmtree(out, ignore_errors=True)
        return once([*CALCPKG, "build", path, "-o", out, *options])

    return job


def report(work, measured, unit, target, detail="", at_least=False):
    met = measured >= target if at_least else measured <= target
    goal = f"{'at least' if at_least else 'at most'} {target:g}"
    row = f"| {work} | {measured:.3g} {unit} | {goal} | {'met' if met else 'MISSED'} | {detail} |"
    print(row, flush=True)


def in_floors(work, seconds, floor, target):
    report(
        work,
        seconds / floor.seconds,
        "floors",
        target,
        f"{seconds:.2f} s; floor {floor.seconds:.2f} s",
    )


def equations(scratch):
    jobs = [building(workloads.chain(scratch / "calc", 150), scratch / "out")]
    if shutil.which("pdflatex"):
        script = workloads.handcalcs_script(scratch / "peer", 150)
        jobs.append(lambda: once([sys.executable, script], scratch / "peer"))
    floor, ours, *peer = side_by_side(*jobs)
    in_floors("150 equations to PDF", ours.seconds, floor, 1.6)
    work = "150 equations, against handcalcs and pdflatex"
    if peer:
        report(
            work,
            peer[0].seconds / ours.seconds,
            "times as fast",
            3,
            f"{peer[0].seconds:.2f} s",
            True,
        )
    else:
        print(f"| {work} | | | not run | needs pdflatex (Debian: texlive-latex-base) |")


def atlas(scratch):
    calc = workloads.ATLAS / "calc.yaml"
    builds = building(calc, scratch / "out"), building(calc, scratch / "out", "-j", "1")
    floor, build, alone, check = side_by_side(*builds, checking(calc))
    in_floors("CALC-3015133: build", build.seconds, floor, 3)
    report(
        "CALC-3015133: build, memory", alone.megabytes, "MB", 500, f"-j 1; {alone.seconds:.2f} s"
    )
    in_floors("CALC-3015133: check", check.seconds, floor, 1)


def serve(scratch):
    from preview import save_to_screen

    shutil.copytree(workloads.ATLAS, scratch / "calc")
    verdicts, pages = save_to_screen([*CALCPKG, "serve"], scratch / "calc", REPEATS)
    (floor,) = side_by_side()
    in_floors("CALC-3015133 in `serve`: save to verdicts", verdicts, floor, 0.2)
    in_floors("CALC-3015133 in `serve`: save to pages", pages, floor, 1.5)


def help(scratch):
    floor, cost = side_by_side(lambda: once([*CALCPKG, "--help"]))
    in_floors("`--help`", cost.seconds, floor, 0.2)


def large(scratch):
    chain, table = (
        workloads.chain(scratch / "chain", 1500),
        workloads.big_table(scratch / "rows", 100_000, 50),
    )
    floor, long, wide = side_by_side(checking(chain), checking(table), repeats=3)
    in_floors("`check` of 1,500 chained formulas", long.seconds, floor, 6)
    in_floors("`check` of 100,000 rows by 50 formulas", wide.seconds, floor, 4)
    report("The same, memory", wide.megabytes, "MB", 1000)


def tenfold(scratch):
    calcs = workloads.ATLAS / "calc.yaml", workloads.repeated_atlas(scratch / "calc", 10)
    _, one, ten = side_by_side(*(building(c, scratch / "out", "-j", "1") for c in calcs), repeats=3)
    work = "`build` at ten times CALC-3015133"
    report(f"{work}: time", ten.seconds / one.seconds, "times", 11, f"{ten.seconds:.1f} s")
    report(f"{work}: memory", ten.megabytes / one.megabytes, "times", 11, f"{ten.megabytes:.0f} MB")


def package(scratch):
    few, many = workloads.package(scratch / "few", 50), workloads.package(scratch / "many", 200)
    out = scratch / "out"
    jobs = (
        building(few, out, "-j", "1"),
        building(many, out, "-j", "1"),
        building(many, out, "-j", "2"),
    )
    _, small, one, two = side_by_side(*jobs, repeats=1)
    detail = f"{one.seconds:.1f} s and {two.seconds:.1f} s"
    report(
        "200 calcs, two cores against one",
        one.seconds / two.seconds,
        "times as fast",
        1.7,
        detail,
        True,
    )
    floor, again = side_by_side(building(many, out, cold=False))
    in_floors("200 calcs, nothing changed", again.seconds, floor, 1)
    detail = f"{one.megabytes:.0f} MB and {small.megabytes:.0f} MB"
    report(
        "Memory for 200 calcs against 50", one.megabytes / small.megabytes, "times", 1.15, detail
    )


GROUPS = {each.__name__: each for each in (equations, atlas, serve, help, large, tenfold, package)}

if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| Work | Measured | Target | | Detail |\n|---|---|---|---|---|")
    once([*CALCPKG, "--help"])
    for name in sys.argv[1:] or GROUPS:
        with tempfile.TemporaryDirectory() as folder:
            GROUPS[name](Path(folder))

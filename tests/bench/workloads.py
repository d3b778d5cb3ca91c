"""The calcs that the benchmark times, written into a scratch folder. Seeded, so always the same."""

import json
import random
import re
from pathlib import Path

from ruamel.yaml import YAML

ATLAS = Path(__file__).resolve().parents[2] / "calcs" / "atlas-cradle"

# Each gives a length from the lengths x and y, the force P and the modulus E.
FORMS = (
    "({x} + {y}) / 2",
    "sqrt({x}^2 + {y}^2) * 0.7",
    "{x} * {y} / ({x} + {y}) * 2",
    "{x} + P * {y} / (E * {x}^2)",
    "{x} * (1 - 0.2 * ({y} / ({x} + {y}))^2)",
    "({x}^3 + {y}^3) / ({x}^2 + {y}^2)",
    "{x} * cos(theta) + {y} * sin(theta) / 4",
    "sqrt(4 * P / (pi * E)) + 0.9 * {y}",
    "max({x}, {y}) - 0.1 * min({x}, {y})",
    "{x} * (1 + 3 * P * {y} / (2 * E * {x}^3)) / (1 + {y} / (40 * {x}))",
)
INPUTS = {"x_0": (12.5, "in"), "x_1": (9.25, "in"), "P": (40, "kip"), "E": (29000, "ksi")}
INPUTS |= {"theta": (0.5, "rad")}


def write(folder, content, number="BENCH-1"):
    folder.mkdir(parents=True, exist_ok=True)
    calc = {
        "document": {"number": number, "revision": 0, "title": "Benchmark"},
        "sections": [{"title": "Work", "content": content}],
    }
    YAML().dump(calc, folder / "calc.yaml")
    return folder / "calc.yaml"


def equations(count, seed=0):
    """Each uses the one before it, and an earlier one."""
    pick = random.Random(seed)
    return {
        f"x_{n}": FORMS[n % len(FORMS)].format(x=f"x_{n - 1}", y=f"x_{pick.randrange(n - 1)}")
        for n in range(2, count + 2)
    }


def chain(folder, count, number="BENCH-1", seed=0):
    inputs = {name: f"{value} {unit}" for name, (value, unit) in INPUTS.items()}
    criteria = {"length": f"x_{count + 1} <= 100 in"}
    formulas = equations(count, seed)
    return write(
        folder, [{"inputs": inputs}, {"formulas": formulas}, {"criteria": criteria}], number
    )


def handcalcs_script(folder, count):
    """The same equations for handcalcs, on plain numbers, which spares it the work of units."""
    folder.mkdir(parents=True, exist_ok=True)
    lines = [f"{name} = {value}" for name, (value, _) in INPUTS.items()]
    lines += [f"{name} = {text.replace('^', '**')}" for name, text in equations(count).items()]
    script = f"""
import pathlib, subprocess
from math import cos, pi, sin, sqrt
from handcalcs.decorator import handcalc

@handcalc()
def work():
    {(chr(10) + "    ").join(lines)}
    return locals()

body = work()[0].replace("aligned", "align*")
head = r"\\documentclass{{article}}\\usepackage{{amsmath}}\\allowdisplaybreaks\\begin{{document}}"
pathlib.Path("peer.tex").write_text(head + body.strip(" $\\n") + r"\\end{{document}}")
subprocess.run(["pdflatex", "-interaction=batchmode", "peer.tex"], check=True)
"""
    (folder / "peer.py").write_text(script)
    return folder / "peer.py"


def big_table(folder, rows, count):
    folder.mkdir(parents=True, exist_ok=True)
    pick = random.Random(0)
    lines = (
        f"r{n},{pick.uniform(8, 14):.3f},{pick.uniform(8, 14):.3f},{pick.uniform(20, 60):.2f}"
        for n in range(rows)
    )
    (folder / "rows.csv").write_text("case,x_0 [in],x_1 [in],P [kip]\n" + "\n".join(lines))
    content = [
        {"inputs": {"E": "29000 ksi", "theta": "0.5 rad"}},
        {"cases": {"row": {"file": "rows.csv"}}},
        {"formulas": equations(count)},
        {"criteria": {"length": f"x_{count + 1} <= 100 in"}},
    ]
    return write(folder, content)


def package(folder, count):
    for n in range(count):
        chain(folder / f"calc-{n:03}", 10, f"BENCH-{n:03}", seed=n)
    (folder / "package.yaml").write_text("title: Benchmark\n")
    return folder


def repeated_atlas(folder, times):
    """CALC-3015133 several times over in one document, each copy with names of its own."""
    calc = YAML(typ="base").load(ATLAS / "calc.yaml")
    keys = set(_keys(calc["sections"])) | set(re.findall(r",(\w+)", _head(ATLAS / "casks.csv")))
    words = "|".join(map(re.escape, sorted(keys, key=len, reverse=True)))
    pattern = re.compile(rf"(?<!\w)({words})(?!\w)")
    sections = []
    for copy in range(times):
        suffix = rf"\1_{copy}" if copy else r"\1"
        (folder / str(copy)).mkdir(parents=True)
        for path in set(ATLAS.iterdir()) - {ATLAS / "calc.yaml"}:
            text = path.read_text("utf-8")
            if path.suffix == ".csv":
                text = re.sub(
                    r"(?m)(?<=^)\w+(?=,)|(?<=,)\w+(?= \[|,)",
                    lambda m, s=suffix: pattern.sub(s, m[0]),
                    text,
                )
            (folder / str(copy) / path.name).write_text(text, "utf-8")
        sections += _renamed(calc["sections"], lambda text, s=suffix: pattern.sub(s, text), copy)
    calc["sections"] = sorted(sections, key=lambda section: "appendix" in section)
    (folder / "calc.yaml").write_text(json.dumps(calc, indent=1, ensure_ascii=False), "utf-8")
    return folder / "calc.yaml"


_NAMING_BLOCKS = ("inputs", "formulas", "criteria", "cases", "assumptions", "references", "columns")


def _head(path):
    return path.read_text("utf-8").partition("\n")[0]


def _keys(node):
    if isinstance(node, dict):
        for key, value in node.items():
            if key == "id":
                yield value
            if key in _NAMING_BLOCKS and isinstance(value, dict):
                yield from value
            yield from _keys(value)
    elif isinstance(node, list):
        for item in node:
            yield from _keys(item)


def _renamed(node, rename, copy, key=""):
    if isinstance(node, dict):
        named = key in _NAMING_BLOCKS
        return {rename(k) if named else k: _renamed(v, rename, copy, k) for k, v in node.items()}
    if isinstance(node, list):
        return [_renamed(item, rename, copy) for item in node]
    if key == "file":
        return f"{copy}/{node}"
    return node if key in ("summary", "unit") else rename(node)

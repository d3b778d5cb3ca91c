"""Imports point only one way, as docs/architecture.md lists the parts."""

import ast
import re

from support import ROOT

PACKAGE = ROOT / "calcpkg"


def ranks():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    table = page.partition("## Parts")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| (`.*?) \|", table, re.M)
    return {name: rank for rank, row in enumerate(rows) for name in re.findall(r"`(\w+)/?`", row)}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            modules = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (module.split(".")[1] for module in modules if module.startswith("calcpkg."))


def test_imports_point_up_the_list():
    rank = ranks()
    wrong = [
        f"{path.relative_to(ROOT)} imports {other}"
        for path in PACKAGE.rglob("*.py")
        if not (own := path.relative_to(PACKAGE).parts[0].removesuffix(".py")).startswith("__")
        for other in imported_parts(path)
        if other != own and rank[other] >= rank[own]
    ]
    assert wrong == []


def test_text_is_never_run():
    runs_text = re.compile(r"(?<![\w.])(eval|exec)\(|\b(sympify|parse_expr|lambdify)\b")
    assert [p for p in PACKAGE.rglob("*.py") if runs_text.search(p.read_text("utf-8"))] == []

import textwrap

import pytest

from calcpkg.diagnostics import CalcError
from calcpkg.source.loader import read_stored

HEAD = "document: {number: C-1, revision: 0, title: T}\n"
SECTION = "sections:\n- title: S\n  content:\n"


def calc_text(content, head=HEAD):
    """The content starts on line 5, indented by two spaces."""
    return head + SECTION + textwrap.indent(textwrap.dedent(content).lstrip("\n"), "  ")


@pytest.fixture(name="calc_text", scope="session")
def calc_text_fixture():
    return calc_text


@pytest.fixture(scope="session")
def load():
    def load(content, files=None, overrides=None, head=HEAD):
        stored = {"calc.yaml": calc_text(content, head), **(files or {})}
        stored = {k: v.encode() if isinstance(v, str) else v for k, v in stored.items()}
        return read_stored(stored, "calc.yaml", overrides or {})

    return load


@pytest.fixture(scope="session")
def problems(load):
    """Every diagnostic, whether or not loading could go on."""

    def problems(*args, **options):
        try:
            return load(*args, **options).diagnostics
        except CalcError as refusal:
            return refusal.diagnostics

    return problems


@pytest.fixture(scope="session")
def said():
    """What the caret stands under, then the message and the hint."""

    def said(diagnostic):
        at = diagnostic.place
        marked = at.source_line[at.column - 1 : at.column - 1 + at.length]
        return marked, f"{diagnostic.message} {diagnostic.hint}"

    return said

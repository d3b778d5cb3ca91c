"""Each formula's printed derivation, confirmed by the second evaluation."""

from collections.abc import Mapping

from calcpkg.diagnostics import listed
from calcpkg.engine.examples import Example
from calcpkg.engine.frame import Frame
from calcpkg.engine.operands import printed_quantity
from calcpkg.engine.results import Derivation, Line
from calcpkg.engine.second_opinion import SecondOpinion
from calcpkg.engine.solving import Root
from calcpkg.engine.terms import Dressed, Term, from_si
from calcpkg.engine.working import Working
from calcpkg.engine.workspace import Workspace
from calcpkg.formula.text import formula_text
from calcpkg.formula.tree import Link, Name, Number, Sum
from calcpkg.source.model import Formula
from calcpkg.units.digits import format_number
from calcpkg.units.display import unit_symbol


def derive_all(
    workspace: Workspace, examples: Mapping[str, Example], second: SecondOpinion
) -> dict[str, Derivation]:
    """A formula that is not confirmed stops being `ready`, and so does all that rests on it."""
    derivations = {}
    for name, term in workspace.terms.items():
        if name in workspace.ready and workspace.ready.issuperset(workspace.uses[name]):
            where = workspace.cells[name].value.definition.name
            with workspace.attempt(f"`{name}` cannot be computed", where):
                derivations[name] = _derive(workspace, name, term, examples[name], second)
        if name not in derivations:
            workspace.ready -= {name, *workspace.graph.downstream(name)}
    return derivations


def _derive(
    workspace: Workspace, name: str, term: Term, example: Example, second: SecondOpinion
) -> Derivation:
    value = workspace.cells[name].value
    formula = value.definition
    assert isinstance(formula, Formula)
    frame = Frame(example.row)
    result = printed_quantity(
        value.printed(tuple(example.row[t] for t in value.tables)), value.unit
    )
    second.confirm_name(name, example.row, result)
    working = Working(workspace, frame)
    steps, numbers = working.steps(term, frame, result)
    if formula.solve:
        root = term.parts[0] if isinstance(term, Dressed) else term
        assert isinstance(root, Root)
        left, right = (side.symbols() for side in root.parts)
        main = [Line(left, (("=", right),), "solve"), Line(Name(name), tuple(steps))]
        *checks, residual = _residual_lines(root, frame, working)
        lines = (*main, *checks, *working.lines, residual)
    else:
        lines = (Line(Name(name), (("=", term.symbols()), *steps)), *working.lines)
    return Derivation(
        lines=lines,
        substituted=formula_text(numbers, workspace.names.definitions),
        printed=result.digits,
        row=workspace.labels(example.row),
        row_reason=example.reason,
        notes=(*_empirical_note(formula), *working.notes),
        confirmed="partial" if second.partial else "full",
    )


def _residual_lines(root: Root, frame: Frame, working: Working) -> list[Line]:
    """Both sides at the root, and what is left between them."""
    inner = frame.inner()
    inner.variables[root.variable] = root.found(frame)
    left, right = root.parts
    values = working.sides(left, right, inner)
    lines = []
    for side, value in zip(root.parts, values, strict=True):
        if steps := working.steps(side, inner, value)[0]:
            lines.append(Line(side.symbols(), tuple(steps), "check"))
    unit = working.workspace.units.difference(max(values, key=lambda v: len(v.unit.terms)).unit)
    residual = format_number(float(from_si(root.residual.run(inner), unit)), 2)
    difference = Sum(Name("left"), (Link("-", Name("right")),))
    return [
        *lines,
        Line(difference, (("=", Number(printed_quantity(residual, unit))),), "residual"),
    ]


def _empirical_note(formula: Formula) -> list[str]:
    if formula.empirical is None:
        return []
    units = [
        f"`{name.value}` ({unit_symbol(unit)})" for name, unit in formula.empirical if unit.terms
    ]
    if formula.unit is not None and formula.unit.terms:
        units.append(f"the result ({unit_symbol(formula.unit)})")
    return [f"Empirical, on plain numbers: {listed(units)}."] if units else []

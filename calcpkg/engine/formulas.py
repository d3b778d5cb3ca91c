"""A whole formula or function to a term, with its `empirical`, `solve` and `unit`."""

from dataclasses import replace

from calcpkg.diagnostics import CalcError
from calcpkg.engine import kinds
from calcpkg.engine.kinds import NUMBER, Kind
from calcpkg.engine.scope import Scope, checking
from calcpkg.engine.solving import compile_solve
from calcpkg.engine.terms import Converted, Dressed, Stripped, Term, walk_terms
from calcpkg.formula.tree import Call, Name, ungrouped
from calcpkg.source.model import Formula, Function
from calcpkg.units.unit import NO_UNIT


def compile_formula(formula: Formula, scope: Scope) -> Term:
    scope = _with_plain_numbers(formula, replace(scope, text=formula.expression.text))
    term = (
        compile_solve(formula, scope) if formula.solve else scope.compile(formula.expression.tree)
    )
    return _finished(formula, term, scope)


def compile_function(function: Function, scope: Scope) -> Term:
    """`scope` binds the parameters to the arguments of one call."""
    scope = _with_plain_numbers(function, replace(scope, text=function.expression.text))
    body = _finished(function, scope.compile(function.expression.tree), scope)
    if function.unit is None or function.empirical is not None:
        return body
    unit = scope.workspace.units.as_meant(body.kind, function.unit)
    return scope.make(Converted, body.node, Kind.of(unit), [body], unit=unit)


def _with_plain_numbers(definition: Formula | Function, scope: Scope) -> Scope:
    plain: dict[str, Term] = {}
    for name, unit in definition.empirical or ():
        if name.value != definition.name.value:
            term = replace(scope, text=name).compile(Name(name.value, end=len(name.value)))
            with checking(name):
                kinds.check_shown_in(term.kind, unit)
            unit = scope.workspace.units.as_meant(term.kind, unit)
            plain[name.value] = scope.make(Stripped, term.node, NUMBER, [term], unit=unit)
    return scope.binding(plain) if plain else scope


def _finished(definition: Formula | Function, term: Term, scope: Scope) -> Term:
    unit, text = definition.unit, definition.expression.text
    if definition.empirical is not None:
        if not term.kind.dimension.is_pure:
            raise _not_plain(definition, term)
        with checking(text):
            kinds.require_number(term.kind)
        unit = unit or NO_UNIT
        return scope.make(Dressed, term.node, Kind.of(unit), [term], unit=unit)
    if unit is not None:
        with checking(definition.unit_typed or text):
            kinds.check_shown_in(term.kind, unit)
        root = ungrouped(term.node)
        if unit.dimension.mark("cycle") and isinstance(root, Call) and root.function == "sqrt":
            scope.warn(
                root,
                f"A root such as `sqrt(k / m)` counts radians, but `{unit.text}` counts cycles.",
                "Divide it by `2 * pi`, or write `unit: rad/s`.",
            )
    return term


def _not_plain(definition: Formula | Function, term: Term) -> CalcError:
    listed = {name.value for name, _ in definition.empirical or ()}
    for part in walk_terms(term):
        name = part.node.name if isinstance(part.node, Name) else None
        if name and name not in listed and not part.kind.dimension.is_pure:
            return part.error(
                f"`{name}` has a unit, but an empirical formula works on plain numbers.",
                f"Under `empirical`, say what unit `{name}` is a number of.",
            )
    return term.error(
        "An empirical formula must give a plain number, which `unit` then gives a meaning.",
        "Remove the units from the numbers in it.",
    )

"""`solve`: the one value of a formula's own name that satisfies its equation."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from calcpkg.diagnostics import listed
from calcpkg.engine import kinds, roots
from calcpkg.engine.algebra import Algebra
from calcpkg.engine.calculus import is_short
from calcpkg.engine.frame import Frame, RowFault
from calcpkg.engine.kinds import NUMBER, Kind, Mismatch
from calcpkg.engine.sampling import Sampler
from calcpkg.engine.scope import KindError, Scope
from calcpkg.engine.terms import Operation, RowByRow, Stripped, Term, Variable, quantity_text
from calcpkg.formula.functions import SAME
from calcpkg.formula.symbolic import NotAFormula
from calcpkg.formula.tree import Compare, Link, Name, Sum
from calcpkg.source.model import Formula
from calcpkg.units.dimension import Dimension
from calcpkg.units.display import unit_symbol
from calcpkg.units.unit import NO_UNIT

# A dimension that no real quantity has, which shows how the unknown enters a mismatch.
_PROBE = Dimension.of(substance=Fraction(1_000_003))
_BETWEEN = "Give `between: [low, high]`, with units, so that it holds the one root you want."


@dataclass(eq=False, kw_only=True)
class Root(RowByRow):
    """Its parts are the equation's two sides. `complete` says the candidates are all the roots."""

    variable: Variable
    residual: Term
    bounds: tuple[Term, ...]
    candidates: tuple[Term, ...]
    complete: bool

    def __post_init__(self) -> None:
        super().__post_init__()
        self._found: dict[tuple[int, ...], float] = {}

    def inside(self) -> tuple[Term, ...]:
        return (*self.parts, *self.bounds)

    def one(self, frame: Frame) -> float:
        residual = Sampler(self.residual, self.variable, frame)
        low, high = self._range(frame)
        closed = [x for _, x in self._closed_roots(frame)]
        found = [x for x in closed if low - SAME * abs(low) <= x <= high + SAME * abs(high)]
        if not (self.complete and len(closed) == len(self.candidates)):
            near = closed[0] if closed else self.variable.unit.factor
            xs = roots.samples_between(low, high) if self.bounds else roots.samples_anywhere(near)
            found += roots.search(residual, xs)
        found = roots.distinct(found)
        if len(found) == 1:
            self._found[tuple(frame.row[table] for table in self.tables)] = found[0]
            return found[0]
        if found:
            some = [quantity_text(x, self.variable.unit) for x in sorted(found, key=abs)[:4]]
            reason = f"its equation has several roots, among them {listed(some)}"
            raise self.fault(frame, reason, _BETWEEN)
        raise self._no_root(frame, residual, closed)

    def found(self, frame: Frame) -> float:
        """The root at the frame's row, without searching again."""
        index = tuple(frame.row[table] for table in self.tables)
        known = not self.variables and index in self._found
        return np.float64(self._found[index] if known else self.one(frame.inner()))

    def expansion(self, frame: Frame) -> Term | None:
        if not self.candidates:
            return None
        root = self.found(frame)
        same = (c for c, x in self._closed_roots(frame) if math.isclose(x, root, rel_tol=1e-9))
        return next(filter(is_short, same), None)

    def note(self, frame: Frame) -> str:
        span = f" {self._span(frame, printed=True)}" if self.bounds else ""
        if self.expansion(frame) is not None:
            return f"Rearranged in closed form; it is the only root found{span}."
        return f"Solved numerically; it is the only root found{span}."

    def _range(self, frame: Frame) -> list[float]:
        return sorted(float(bound.run(frame)) for bound in self.bounds) or [-math.inf, math.inf]

    def _span(self, frame: Frame, printed: bool = False) -> str:
        unit = self.variable.unit
        shown = replace(unit, text=unit_symbol(unit)) if printed else unit
        return "between {} and {}".format(*(quantity_text(x, shown) for x in self._range(frame)))

    def _closed_roots(self, frame: Frame) -> list[tuple[Term, float]]:
        residual = Sampler(self.residual, self.variable, frame.inner())
        found = []
        for candidate in self.candidates:
            with suppress(RowFault):
                if roots.is_root(residual, x := float(candidate.run(frame))):
                    found.append((candidate, x))
        return found

    def _no_root(self, frame: Frame, residual: Sampler, closed: list[float]) -> RowFault:
        if residual.last_fault is not None and not residual.has_value:
            return residual.last_fault
        if not self.bounds:
            return self.fault(frame, "its equation has no real root", "Check it and its inputs.")
        hint = "Check the equation, or widen `between`. A pole or a jump is not a root."
        if closed:
            hint = f"There is one at {quantity_text(closed[0], self.variable.unit)}."
        return self.fault(frame, f"its equation has no root {self._span(frame)}", hint)


def compile_solve(formula: Formula, scope: Scope) -> Term:
    equation = formula.expression.tree
    assert isinstance(equation, Compare)
    bounds = [scope.compile_other(bound) for bound in formula.between or ()]
    kind = _unknown_kind(formula, bounds, scope)
    if formula.empirical is not None:
        bounds = [_plain(bound, formula, scope) for bound in bounds]
    for bound in bounds:
        with replace(scope, text=bound.text).checking(bound.node):
            kinds.alike(kind, bound.kind, "compare")
    variable, (left, right) = _sides(formula, kind, scope)
    if variable not in left.variables | right.variables:
        raise scope.error(
            equation,
            f"This equation does not contain `{formula.name.value}`, which it is to be solved for.",
            "`solve` finds the entry's own name; use that name for the unknown.",
        )
    if formula.empirical is None:
        variable.unit = formula.unit or scope.workspace.units.preferred(
            kind, [*bounds, left, right]
        )
    candidates: list[Term] = []
    complete = False
    with suppress(NotAFormula):
        candidates, complete = Algebra(variable, scope).roots(left, right)
    if not (bounds or candidates or complete):
        raise scope.error(equation, "This equation has no closed form here.", _BETWEEN)
    difference = Sum(Name("left"), (Link("-", Name("right")),), end=equation.end)
    return scope.make(
        Root,
        equation,
        kind,
        [left, right],
        uses=[left, right, *bounds],
        without=[variable],
        variable=variable,
        residual=scope.make(Operation, difference, Kind(left.kind.dimension), [left, right]),
        bounds=tuple(bounds),
        candidates=tuple(candidates),
        complete=complete,
    )


def _sides(formula: Formula, kind: Kind, scope: Scope) -> tuple[Variable, tuple[Term, ...]]:
    variable = scope.make(Variable, Name(formula.name.value), kind, [])
    equation = scope.binding({formula.name.value: variable}).compile(formula.expression.tree)
    for side in equation.parts:
        with scope.checking(side.node):
            kinds.require_number(side.kind)
    return variable, equation.parts


def _plain(bound: Term, formula: Formula, scope: Scope) -> Term:
    if bound.kind.dimension.is_pure and not bound.kind.is_angle:
        return bound
    unit = formula.unit or NO_UNIT
    with replace(scope, text=bound.text).checking(bound.node):
        kinds.check_shown_in(bound.kind, unit)
    return scope.make(Stripped, bound.node, NUMBER, [bound], unit=unit)


def _unknown_kind(formula: Formula, bounds: list[Term], scope: Scope) -> Kind:
    if formula.empirical is not None:
        return NUMBER
    if formula.unit is not None:
        return Kind.of(formula.unit)
    for bound in bounds:
        if not bound.kind.is_zero:
            return replace(bound.kind, literal=None, pi=0)
    try:
        _sides(formula, Kind(_PROBE), scope)
    except KindError as failure:
        if not isinstance(failure.fault, Mismatch):
            raise
        ratio = failure.fault.ratio
        power = Fraction(ratio.bases[-1] / _PROBE.bases[-1]).limit_denominator(100)
        if not power:
            raise
        return Kind((ratio / _PROBE**power) ** (-1 / power))
    return NUMBER

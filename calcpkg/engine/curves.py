"""Linear interpolation in a curve, never beyond its ends."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from calcpkg.engine import kinds
from calcpkg.engine.frame import Frame, RowFault, element
from calcpkg.engine.kinds import Kind
from calcpkg.engine.scope import Scope
from calcpkg.engine.terms import Converted, Term, quantity_text, to_si
from calcpkg.formula.functions import SAME
from calcpkg.formula.tree import Call, Link, Name, Number, Product, Sum
from calcpkg.source.model import Column, Curve
from calcpkg.units.display import unit_symbol
from calcpkg.units.preferred import describe
from calcpkg.units.unit import Quantity


@dataclass(eq=False, kw_only=True)
class Lookup(Term):
    curve: Curve
    scope: Scope

    def __post_init__(self) -> None:
        super().__post_init__()
        self._xs = to_si(self.curve.x.values, self.curve.x.unit)
        self._ys = to_si(self.curve.y.values, self.curve.y.unit)
        slack = SAME * max(abs(self._xs[0]), abs(self._xs[-1]))
        self._low, self._high = self._xs[0] - slack, self._xs[-1] + slack

    def run(self, frame: Frame) -> Any:
        x = self.parts[0].run(frame)
        if self.variables and isinstance(x, float):
            at = frame.decide(lambda: self._segment(x, frame))
        else:
            at = self._segment(x, frame)
        xs, ys = self._xs, self._ys
        share = (x - xs[at]) / (xs[at + 1] - xs[at])
        # At a point of the table, give its value exactly.
        share = share - share * (abs(share) < SAME) + (1 - share) * (abs(1 - share) < SAME)
        return ys[at] * (1 - share) + ys[at + 1] * share

    def points(self, frame: Frame) -> tuple[Quantity, Quantity, Quantity, Quantity]:
        """The points on either side of the argument: x and y below, then x and y above."""
        at = int(self._segment(self.parts[0].run(frame), frame))
        x, y = self.curve.x, self.curve.y
        return _cell(x, at), _cell(y, at), _cell(x, at + 1), _cell(y, at + 1)

    def expansion(self, frame: Frame) -> Term:
        x_1, y_1, x_2, y_2 = map(Number, self.points(frame))
        rise, run, along = (
            Sum(a, (Link("-", b),)) for a, b in ((y_2, y_1), (x_2, x_1), (Name("x"), x_1))
        )
        line = Sum(y_1, (Link("+", Product(rise, (Link("*", along), Link("/", run)))),))
        unit = self.curve.x.unit
        x = self.scope.make(Converted, self.node, Kind.of(unit), self.parts, unit=unit)
        return self.scope.generated(line, {"x": x})

    def note(self, frame: Frame) -> str:
        x_1, y_1, x_2, y_2 = (
            f"{q.digits} {unit_symbol(q.unit)}".strip() for q in self.points(frame)
        )
        return f"Interpolated linearly between the points ({x_1}, {y_1}) and ({x_2}, {y_2})."

    def _segment(self, x: Any, frame: Frame) -> Any:
        outside = (x < self._low) | (x > self._high)
        if outside.any() and (row := frame.first(self.tables, outside)) is not None:
            column = self.curve.x
            raise RowFault(
                self.place(),
                f"the curve `{self.curve.name.value}` runs from {column.digits[0]} to "
                f"{f'{column.digits[-1]} {column.unit.text}'.strip()}, but is read at "
                f"{quantity_text(element(x, self.tables, row), column.unit, 7)}",
                "Curves are never extrapolated. Add points that cover this value.",
                row,
            )
        return self._xs[1:-1].searchsorted(x, "right")


def compile_lookup(node: Call, curve: Curve, argument: Term, scope: Scope) -> Term:
    wanted = Kind.of(curve.x.unit)
    with scope.checking(node):
        kinds.require_number(argument.kind)
        if argument.kind.dimension.bases != wanted.dimension.bases and not argument.kind.is_zero:
            raise kinds.Mismatch(
                f"The curve `{curve.name.value}` is read at {describe(wanted.dimension)}, but "
                f"this is {describe(argument.kind.dimension)}.",
                "Check the argument, and the unit in the head of the curve's first column.",
                argument.kind.dimension,
                wanted.dimension,
            )
        kinds.alike(argument.kind, wanted, "match")
    return scope.make(Lookup, node, Kind.of(curve.y.unit), [argument], curve=curve, scope=scope)


def _cell(column: Column, index: int) -> Quantity:
    digits = column.digits[index]
    return Quantity(Fraction(digits), digits, column.unit)

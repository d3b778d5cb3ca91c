"""Linear interpolation in a curve, never beyond its ends."""

import itertools
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from calcpkg.engine import kinds
from calcpkg.engine.frame import Frame, RowFault, element
from calcpkg.engine.kinds import Kind
from calcpkg.engine.scope import Scope
from calcpkg.engine.terms import Applied, Converted, Term, quantity_text, to_si
from calcpkg.formula.functions import SAME, total
from calcpkg.formula.tree import Call, Link, Name, Node, Number, Product, Sum
from calcpkg.source.model import Column, Curve
from calcpkg.units.display import unit_symbol
from calcpkg.units.preferred import describe
from calcpkg.units.unit import Quantity

# Beyond this many trapezoids, a derivation gives the area and does not list them.
MAX_TRAPEZOIDS = 30


@dataclass(eq=False, kw_only=True)
class Lookup(Term):
    curve: Curve
    scope: Scope

    def __post_init__(self) -> None:
        super().__post_init__()
        self._xs = to_si(self.curve.x.values, self.curve.x.unit)
        self._ys = to_si(self.curve.y.values, self.curve.y.unit)
        self._slack = SAME * max(abs(self._xs[0]), abs(self._xs[-1]))

    def run(self, frame: Frame) -> Any:
        x = self.parts[0].run(frame)
        if self.variables and isinstance(x, float):
            return self._on(frame.decide(lambda: self._segment(x, frame)), x)
        return self._on(self._segment(x, frame), x)

    def expansion(self, frame: Frame) -> Term:
        x_1, y_1, x_2, y_2 = map(Number, self._points(frame))
        rise, run, along = _less(y_2, y_1), _less(x_2, x_1), _less(Name("x"), x_1)
        line = Sum(y_1, (Link("+", Product(rise, (Link("*", along), Link("/", run)))),))
        return self.scope.generated(line, {"x": self._in_table_unit(self.parts[0])})

    def note(self, frame: Frame) -> str:
        x_1, y_1, x_2, y_2 = (
            f"{each.digits} {unit_symbol(each.unit)}".strip() for each in self._points(frame)
        )
        return f"Interpolated linearly between the points ({x_1}, {y_1}) and ({x_2}, {y_2})."

    def area(self, start: float, end: float, frame: Frame) -> float:
        """The exact integral of the straight pieces."""
        low, high = sorted((start, end))
        xs = np.array([low, *self._xs[self._points_between(low, high, frame)], high])
        ys = np.interp(xs, self._xs, self._ys)
        area = total(*(np.diff(xs) * (ys[:-1] + ys[1:]) / 2))
        return float(area if start <= end else -area)

    def trapezoids(self, start: Term, end: Term, frame: Frame) -> Term | None:
        """The same integral as a sum that a checker can follow."""
        low, high = start.run(frame), end.run(frame)
        between = self._points_between(low, high, frame)
        if low >= high or len(between) > MAX_TRAPEZOIDS:
            return None
        names: dict[str, Term] = {}

        def limit(term: Term, name: str) -> tuple[Node, Node]:
            (on,) = np.nonzero(abs(self._xs - term.run(frame)) <= self._slack)
            if len(on):
                return self._point(on[0])
            names[name] = self._in_table_unit(term)
            names[f"at_{name}"] = self.scope.make(
                Lookup, self.node, self.kind, [term], curve=self.curve, scope=self.scope
            )
            return Name(name), Name(f"at_{name}")

        corners = [limit(start, "start"), *map(self._point, between), limit(end, "end")]
        two = Link("/", Number(Quantity(Fraction(2), "2")))
        first, *rest = (
            Product(Sum(y_1, (Link("+", y_2),)), (two, Link("*", _less(x_2, x_1))))
            for (x_1, y_1), (x_2, y_2) in itertools.pairwise(corners)
        )
        tree = Sum(first, tuple(Link("+", each) for each in rest)) if rest else first
        return self.scope.generated(tree, names)

    def _on(self, at: Any, x: Any) -> Any:
        xs, ys = self._xs, self._ys
        share = (x - xs[at]) / (xs[at + 1] - xs[at])
        if not isinstance(share, float) or not SAME < share < 1 - SAME:
            # At a point of the table, give its value exactly.
            share = share - share * (abs(share) < SAME) + (1 - share) * (abs(1 - share) < SAME)
        return ys[at] * (1 - share) + ys[at + 1] * share

    def _point(self, index: int) -> tuple[Node, Node]:
        return Number(_cell(self.curve.x, index)), Number(_cell(self.curve.y, index))

    def _points(self, frame: Frame) -> tuple[Quantity, ...]:
        """The points on either side of the argument: x and y below, then x and y above."""
        at = int(self._segment(self.parts[0].run(frame), frame))
        return tuple(_cell(c, i) for i in (at, at + 1) for c in (self.curve.x, self.curve.y))

    def _points_between(self, low: float, high: float, frame: Frame) -> Any:
        for limit in (low, high):
            self._segment(np.float64(limit), frame)
        return np.flatnonzero((self._xs > low + self._slack) & (self._xs < high - self._slack))

    def _in_table_unit(self, term: Term) -> Term:
        unit = self.curve.x.unit
        return self.scope.make(Converted, self.node, Kind.of(unit), [term], unit=unit)

    def _segment(self, x: Any, frame: Frame) -> Any:
        xs = self._xs
        outside = (x < xs[0] - self._slack) | (x > xs[-1] + self._slack)
        if (outside.any() if outside.ndim else outside) and (
            row := frame.first(self.tables, outside)
        ) is not None:
            column = self.curve.x
            raise RowFault(
                self.place(),
                f"the curve `{self.curve.name.value}` runs from {column.digits[0]} to "
                f"{f'{column.digits[-1]} {column.unit.text}'.strip()}, but is read at "
                f"{quantity_text(element(x, self.tables, row), column.unit, 7)}",
                "Curves are never extrapolated. Add points that cover this value.",
                row,
            )
        return xs[1:-1].searchsorted(x, "right")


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


def compile_end(node: Call, scope: Scope) -> Term:
    """`first(F)` and `last(F)`: where a curve starts and ends."""
    (name,) = node.arguments
    curve = scope.workspace.names.definitions.get(name.name) if isinstance(name, Name) else None
    if not isinstance(curve, Curve):
        raise scope.error(
            name,
            f"`{node.function}` gives an end of a curve's range, but this is not a curve's name.",
            "For the end of a time history, write `final(...)`.",
        )
    end = _cell(curve.x, 0 if node.function == "first" else -1)
    body = scope.compile(Number(end, start=node.start, end=node.end))
    body = scope.make(Converted, node, Kind.of(end.unit), [body], unit=end.unit)
    return scope.make(Applied, node, body.kind, [], uses=[body], body=body)


def _cell(column: Column, index: int) -> Quantity:
    digits = column.digits[index]
    return Quantity(Fraction(digits), digits, column.unit)


def _less(a: Node, b: Node) -> Node:
    return Sum(a, (Link("-", b),))

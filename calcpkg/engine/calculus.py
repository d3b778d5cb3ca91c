"""`integral` and `derivative`: a closed form where a short one exists, and otherwise numeric."""

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calcpkg.engine import kinds
from calcpkg.engine.algebra import Algebra
from calcpkg.engine.curves import Lookup
from calcpkg.engine.frame import Frame, RowFault
from calcpkg.engine.kinds import Kind
from calcpkg.engine.logic import Choice
from calcpkg.engine.sampling import Choices, Sampler, boundary
from calcpkg.engine.scope import Scope
from calcpkg.engine.terms import Operation, RowByRow, Term, Variable, quantity_text, walk_terms
from calcpkg.formula.functions import NOISE
from calcpkg.formula.symbolic import NotAFormula
from calcpkg.formula.tree import Call, Name, Node, walk
from calcpkg.units.display import unit_symbol
from calcpkg.units.unit import Level

# The most nodes in a closed form that is still printed.
SHORT = 70
_MAX_CORNERS = 2000


@dataclass(eq=False, kw_only=True)
class _Calculus(RowByRow):
    variable: Variable
    closed: Term | None
    scope: Scope

    def estimate(self, frame: Frame) -> tuple[float, float]:
        """The numeric value and a bound on its error."""
        raise NotImplementedError

    def sampler(self, frame: Frame) -> Sampler:
        return Sampler(self.parts[0], self.variable, frame.inner())

    def error_text(self, frame: Frame) -> str:
        value, error = self.estimate(frame)
        unit = self.scope.workspace.units.of_term(self)
        # A round bound, since the estimate's own digits differ between processors.
        bound = max(error, 1e-10 * abs(value)) / unit.factor
        if not bound:
            return "its estimated error is zero"
        bound = 10.0 ** math.ceil(math.log10(bound) - 1e-6)
        return f"its estimated error is below {bound:.0e} {unit_symbol(unit)}".strip()


@dataclass(eq=False, kw_only=True)
class Integral(_Calculus):
    """`certain` says that the closed form needs no numeric check for poles between the limits."""

    certain: bool

    def run(self, frame: Frame) -> Any:
        if self.closed is not None and self.certain:
            return self.part_value(self.closed, frame)
        return super().run(frame)

    def equivalent(self) -> Term | None:
        return self.closed if self.certain else None

    def one(self, frame: Frame) -> float:
        if (curve := self._curve(frame)) is not None:
            return curve.area(self.parts[2].run(frame), self.parts[3].run(frame), frame)
        value, error = self.estimate(frame)
        exact = self._closed_value(frame)
        if exact is None:
            return value
        if abs(exact - value) > 1e-6 * abs(exact) + 100 * error:
            raise self.fault(
                frame,
                "the integral's closed form and its numeric value disagree",
                "Split it into parts where the integrand changes sharply.",
            )
        return exact

    def expansion(self, frame: Frame) -> Term | None:
        if (curve := self._curve(frame)) is not None:
            return curve.trapezoids(self.parts[2], self.parts[3], frame)
        return None if self._closed_value(frame) is None else self.closed

    def note(self, frame: Frame) -> str:
        if (curve := self._curve(frame)) is not None:
            return f"The area under the curve `{curve.curve.name.value}`, as a sum of trapezoids."
        if self.expansion(frame) is not None:
            return "Integrated in closed form."
        return f"Integrated numerically by adaptive Gauss-Kronrod rule; {self.error_text(frame)}."

    def estimate(self, frame: Frame) -> tuple[float, float]:
        from scipy.integrate import quad

        start, end = (float(limit.run(frame)) for limit in self.parts[2:])
        if start == end:
            return 0.0, 0.0
        integrand = self.sampler(frame)
        edges, scale = self._edges(integrand, *sorted((start, end)))
        pieces = [
            quad(integrand, a, b, epsabs=1e-14 * scale, epsrel=1e-10, limit=100, full_output=1)
            for a, b in itertools.pairwise(edges)
        ]
        value, error = (math.fsum(piece[at] for piece in pieces) for at in (0, 1))
        size = max(scale, math.fsum(abs(piece[0]) for piece in pieces))
        # SciPy adds a message to a piece that it could not settle.
        diverges = any("diverg" in piece[3] for piece in pieces if len(piece) > 3)
        if diverges or not error <= 1e-7 * size:
            raise self.fault(
                frame,
                "the integral does not converge",
                "Check that the integrand stays finite between the limits.",
            )
        value = 0.0 if abs(value) < NOISE * size else value
        return (value if start < end else -value), error

    def _curve(self, frame: Frame) -> Lookup | None:
        """The integrand in this row, if it is a curve read at the variable itself."""
        term: Term | None = self.parts[0]
        while term is not None and not isinstance(term, Lookup):
            by_row = isinstance(term, Choice) and self.variable not in term.parts[0].variables
            term = term.expansion(frame) if by_row else term.equivalent()
        return term if term is not None and term.parts[0] is self.variable else None

    def _closed_value(self, frame: Frame) -> float | None:
        with suppress(RowFault):
            return None if self.closed is None else float(self.closed.run(frame))
        return None

    def _edges(self, integrand: Sampler, low: float, high: float) -> tuple[list[float], float]:
        """Where to split the range, so that no corner, pulse or thin layer is stepped over."""
        xs = np.linspace(low, high, 65)
        values, choices = zip(*map(integrand.traced, xs), strict=True)
        sizes = np.nan_to_num(np.abs(values))
        width = high - low
        edges = {low, high, *xs[::32], xs[np.argmax(sizes)]}
        for share in (1e-2, 1e-5):
            edges |= {low + share * width, high - share * width, -share * width, share * width}
        for summit in self._summits(integrand, xs):
            edges |= {summit + side * width / 10**n for n in range(2, 9) for side in (-1, 1)}
        for (a, before), (b, after) in itertools.pairwise(zip(xs, choices, strict=True)):
            while before != after and len(edges) < _MAX_CORNERS:
                _, a = boundary(lambda x, was=before: integrand.traced(x)[1] == was, a, b)  # type: ignore[misc]
                before = integrand.traced(a)[1]
                edges.add(a)
        inner = sorted(x for x in edges if low + 1e-11 * width < x < high - 1e-11 * width)
        apart = [b for a, b in itertools.pairwise([low, *inner]) if b - a > 1e-11 * width]
        return [low, *apart, high], float(np.median(sizes)) * width

    def _summits(self, integrand: Sampler, xs: Any) -> Iterator[float]:
        """A narrow bell can lie between any two samples, but its exponent shows where."""
        from scipy.optimize import minimize_scalar

        frame = integrand.frame
        for term in walk_terms(self.parts[0]):
            if not (isinstance(term, Operation) and getattr(term.node, "function", "") == "exp"):
                continue
            known = term.variables <= {self.variable, *frame.variables}
            if self.variable in term.variables and known and set(term.tables) <= set(frame.row):
                exponent = Sampler(term.parts[0], self.variable, frame)
                values = np.nan_to_num([exponent.or_nan(x) for x in xs], nan=-1e300)
                at = int(np.argmax(values))
                low, high = max(at - 1, 0), min(at + 1, len(xs) - 1)
                if values[at] - min(values[low], values[high]) > 1:
                    yield minimize_scalar(
                        lambda x, f=exponent: -f.or_nan(x),
                        bounds=(xs[low], xs[high]),
                        method="bounded",
                        options={"xatol": 1e-10 * (xs[high] - xs[low])},
                    ).x


@dataclass(eq=False, kw_only=True)
class Derivative(_Calculus):
    """`here` is the expression itself at the point, where it must have a value."""

    here: Term

    def run(self, frame: Frame) -> Any:
        self.here.run(frame)
        return super().run(frame) if self.closed is None else self.part_value(self.closed, frame)

    def equivalent(self) -> Term | None:
        return self.closed

    def one(self, frame: Frame) -> float:
        return self.estimate(frame)[0]

    def note(self, frame: Frame) -> str:
        if self.closed is not None:
            return "Differentiated in closed form."
        return f"Differentiated numerically by central differences; {self.error_text(frame)}."

    def estimate(self, frame: Frame) -> tuple[float, float]:
        function = self.sampler(frame)
        x = float(self.parts[1].run(frame))
        reach = abs(x) or self.variable.unit.factor
        value, choices = function.traced(x)
        slope, error = self._slope(function, choices, x, reach)
        for side in (x - 1e-9 * reach, x + 1e-9 * reach):
            beside, other = function.traced(side)
            if other != choices and not math.isnan(beside):
                jumps = not math.isclose(function.on_piece(other, x), value, rel_tol=1e-7)
                other_slope, other_error = self._slope(function, other, x, reach)
                if jumps or abs(other_slope - slope) > 1e-6 * abs(slope) + error + other_error:
                    raise self.fault(
                        frame,
                        f"there is a corner or a jump at {quantity_text(x, self.variable.unit)}, "
                        "so there is no single slope",
                        "Take the derivative a little to one side.",
                    )
        return slope, error

    def _slope(self, f: Sampler, piece: Choices, x: float, reach: float) -> tuple[float, float]:
        from scipy.differentiate import derivative

        smooth = np.vectorize(lambda at: f.on_piece(piece, at), otypes=[float])
        for step in (1e-2 * reach, 1e-4 * reach, 1e-6 * reach):
            found = derivative(smooth, x, initial_step=step, maxiter=5, tolerances={"rtol": 1e-9})
            slope, error = float(found.df), float(found.error)
            noise = 100 * NOISE * float(np.max(np.abs(smooth([x - step, x + step])))) / step
            if error <= 1e-7 * abs(slope):
                return slope, error
            if abs(slope) + error <= noise:
                return 0.0, noise
        raise self.fault(
            f.frame, "the derivative does not settle", "Check that the expression is smooth there."
        )


def compile_integral(node: Call, scope: Scope) -> Term:
    start, end = (scope.compile(limit) for limit in node.arguments[2:])
    with scope.checking(node):
        along = kinds.alike(start.kind, end.kind, "integrate between")
    variable, body = _varying(node, along, [start, end], scope)
    with scope.checking(node.arguments[0]):
        kinds.require_true_zero(body.kind)
    kind = _derived_kind(body.kind, along, 1)
    if kind.is_angle and along.is_angle:
        kind = kinds.NUMBER  # The integral of `sin(x)` is no angle.
    closed, certain = None, False
    with suppress(NotAFormula):
        closed, certain = Algebra(variable, scope).integral(body, start, end)
    closed = _if_short(closed, kind)
    parts = [body, variable, start, end]
    fields = {"variable": variable, "closed": closed, "certain": certain, "scope": scope}
    return scope.make(Integral, node, kind, parts, without=[variable], **fields)  # type: ignore[arg-type]


def compile_derivative(node: Call, scope: Scope) -> Term:
    at = scope.compile(_variable_name(node, scope))
    with scope.checking(node.arguments[1]):
        kinds.require_whole(at.kind)
    variable, body = _varying(node, at.kind, [at], scope)
    with scope.checking(node.arguments[0]):
        kinds.require_whole(body.kind)
    if variable not in body.variables:
        raise at.error(
            "The expression does not depend on this name.", "Name one that the expression uses."
        )
    kind = _derived_kind(body.kind, at.kind, -1)
    closed = None
    with suppress(NotAFormula):
        closed = _if_short(Algebra(variable, scope).derivative(body, at), kind)
    return scope.make(
        Derivative,
        node,
        kind,
        [body, at],
        without=[variable],
        variable=variable,
        closed=closed,
        here=scope.compile(node.arguments[0]),
        scope=scope,
    )


def is_short(term: Term) -> bool:
    return sum(1 for _ in walk(term.symbols())) <= SHORT


def _if_short(closed: Term | None, kind: Kind) -> Term | None:
    if closed is None or not is_short(closed):
        return None
    return closed if closed.kind.is_zero or closed.kind.dimension.fits(kind.dimension) else None


def _variable_name(node: Call, scope: Scope) -> Name:
    name: Node = node.arguments[1]
    if not isinstance(name, Name) or name.name in ("pi", "g_n"):
        raise scope.error(
            name,
            f"The second argument of `{node.function}` is the name of what varies.",
            "Write a name here, such as `x`.",
        )
    return name


def _varying(node: Call, kind: Kind, like: list[Term], scope: Scope) -> tuple[Variable, Term]:
    name = _variable_name(node, scope)
    kind = replace(kind, literal=None)
    unit = scope.workspace.units.preferred(kind, like)
    variable = scope.make(Variable, name, kind, [], unit=unit)
    inner = scope.binding({name.name: variable})
    shadows = name.name in scope.local and scope.local[name.name] is not scope.varied.get(name.name)
    if not shadows:
        inner = replace(inner, varied={**scope.varied, name.name: variable})
    return variable, inner.compile(node.arguments[0])


def _derived_kind(body: Kind, along: Kind, power: int) -> Kind:
    kind = Kind(body.dimension * along.dimension**power)
    return replace(kind, level=Level.DIFFERENCE) if kind.is_temperature else kind

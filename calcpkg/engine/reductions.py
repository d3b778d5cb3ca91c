"""`max`, `min`, `sum` and `mean` over the rows of tables."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from calcpkg.diagnostics import listed
from calcpkg.engine.frame import Frame, Position, RowFault, scalar_if_single
from calcpkg.engine.kinds import Kind
from calcpkg.engine.scope import Scope
from calcpkg.engine.terms import Pinned, Term, positions
from calcpkg.formula.functions import BUILTINS
from calcpkg.formula.tree import Call, Label, Link, Name, Node, Number, Pick, Product, Sum
from calcpkg.units.unit import Quantity

# Beyond this many rows, a derivation gives the outcome and does not list every operand.
MAX_LISTED = 40


@dataclass(eq=False, kw_only=True)
class Reduction(Term):
    function: str
    over: Mapping[str, int]
    scope: Scope

    @property
    def count(self) -> int:
        return math.prod(self.over.values())

    def run(self, frame: Frame) -> Any:
        (part,) = self.parts
        reduce = BUILTINS[self.function].over_rows
        assert reduce is not None
        axes = tuple(axis for axis, table in enumerate(part.tables) if table in self.over)
        result = reduce(part.everywhere(frame.across(tuple(self.over))), axes)
        row = frame.first(self.tables, ~np.isfinite(result))
        if row is not None:
            raise RowFault(self.place(), "the result is too large to hold", "", row)
        return scalar_if_single(result)

    def deciding_row(self, frame: Frame) -> Position | None:
        """The row that a `max` or `min` takes its value from."""
        if self.function not in ("max", "min"):
            return None
        values = self.parts[0].everywhere(frame.across(tuple(self.over)))
        best = np.argmax(values) if self.function == "max" else np.argmin(values)
        index = np.unravel_index(best, tuple(self.over.values()))
        return dict(zip(self.over, map(int, index), strict=True))

    def expansion(self, frame: Frame) -> Term | None:
        if self.count <= MAX_LISTED:
            rows: list[Position] = list(positions(self.over))
        elif (deciding := self.deciding_row(frame)) is not None:
            rows = [deciding]
        else:
            return None
        items = {str(number): self._pinned(row) for number, row in enumerate(rows)}
        if len(items) == 1:
            return items["0"]
        return self.scope.generated(self._listing([Name(key) for key in items]), items)

    def note(self, frame: Frame) -> str:
        row = self.deciding_row(frame)
        if row is None:
            return f"The {self.function} is over all {self.count:,} rows." if self.count > 1 else ""
        labels = " / ".join(self.scope.workspace.labels(row).values())
        extreme = "largest" if self.function == "max" else "least"
        return f"Of {self.count:,} rows, the {extreme} is {labels}." if self.count > 1 else ""

    def _pinned(self, row: Position) -> Term:
        (part,) = self.parts
        node = part.symbols()
        if isinstance(node, Name):
            labels = self.scope.workspace.labels(row).values()
            node = Pick(node, tuple(Label(label) for label in labels))
        return self.scope.make(Pinned, node, part.kind, [part], without=row, row=row)

    def _listing(self, names: list[Name]) -> Node:
        if self.function in ("max", "min"):
            return Call(self.function, tuple(names))
        added = Sum(names[0], tuple(Link("+", name) for name in names[1:]))
        count = Number(Quantity(Fraction(len(names)), str(len(names))))
        return added if self.function == "sum" else Product(added, (Link("/", count),))


def compile_reduction(node: Call, kind: Kind, argument: Term, scope: Scope) -> Term:
    if not argument.tables:
        raise scope.error(
            node,
            f"`{node.function}` of one argument runs over the rows of a table, but this has a "
            "single value.",
            "Give it two or more values, or a value that comes from `cases`. For the largest "
            "value in a time history, write `peak(...)`.",
        )
    over = dict(argument.sizes)
    if node.over:
        table = scope.workspace.words.get(node.over, ("",))[0]
        if table not in over:
            raise scope.error(
                node,
                f"This value does not vary over `{node.over}`.",
                f"Write `over=` with {listed([f'`{each}`' for each in over], 'or')}.",
            )
        over = {table: over[table]}
    return scope.make(
        Reduction,
        node,
        kind,
        [argument],
        without=over,
        function=node.function,
        over=over,
        scope=scope,
    )

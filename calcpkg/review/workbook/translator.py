"""The engine's terms in; spreadsheet expressions out, one for all the rows of a formula."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from calcpkg.engine.calculus import Derivative, Integral
from calcpkg.engine.curves import Lookup
from calcpkg.engine.frame import Position
from calcpkg.engine.logic import Choice, Comparison, Junction, Negation
from calcpkg.engine.reductions import Reduction
from calcpkg.engine.solving import Root
from calcpkg.engine.terms import (
    Applied,
    Constant,
    Dressed,
    Operation,
    Pinned,
    Reference,
    RowByRow,
    Stripped,
    Term,
    Variable,
    Words,
)
from calcpkg.engine.workspace import Workspace
from calcpkg.formula.functions import BUILTINS
from calcpkg.formula.tree import Call, Label, Name
from calcpkg.review.workbook import logic, methods, operations
from calcpkg.review.workbook.book import Book, Line
from calcpkg.review.workbook.conversions import Conversions
from calcpkg.review.workbook.curves import CurveTable
from calcpkg.review.workbook.expressions import Expr, call, joined, number, quoted
from calcpkg.review.workbook.measures import PLAIN, ZERO, Measure
from calcpkg.review.workbook.sheets import STALE
from calcpkg.review.workbook.steps import Steps

# Any other label is read from a cell of text.
_QUOTABLE = re.compile(r"(?!.*_x)[\w .,/+-]{0,60}")
# A reduction of more rows than this is worked out once, not again in each row that uses it.
_MANY_ROWS = 200


@dataclass(frozen=True)
class Export:
    """What every formula of one workbook shares. `lines` and `curves` are by the calc's names."""

    workspace: Workspace
    book: Book
    conversions: Conversions
    lines: dict[str, Line] = field(default_factory=dict)
    curves: dict[str, CurveTable] = field(default_factory=dict)

    def translator(self, subject: str, wanted: Measure = PLAIN) -> "Translator":
        return Translator(self, Steps(self.book, subject), wanted)


@dataclass(frozen=True)
class Translator:
    """One formula, at some point within it.

    `wanted` is the result's measure. `pins` are the rows picked here, `across` the tables being
    reduced, and `bound` what stands for each variable. `watched` gathers the tests for staleness.
    """

    export: Export
    steps: Steps
    wanted: Measure
    pins: Position = field(default_factory=dict)
    across: frozenset[str] = frozenset()
    bound: Mapping[Term, Expr] = field(default_factory=dict)
    watched: dict[Expr, None] = field(default_factory=dict)

    @property
    def book(self) -> Book:
        return self.export.book

    def convert(self, expr: Expr, wanted: Measure) -> Expr:
        return self.export.conversions.convert(expr, wanted)

    def binding(self, variable: Variable, value: Expr) -> "Translator":
        return replace(self, bound={**self.bound, variable: value})

    def where(self, condition: Expr) -> "Translator":
        conditions = (*self.steps.conditions, condition)
        return replace(self, steps=replace(self.steps, conditions=conditions))

    def translate(self, term: Term) -> Expr:
        """What has no live form becomes a value in a step of its own."""
        try:
            expr = self.live(term)
        except methods.NoLiveForm:
            if term.variables or not isinstance(term, RowByRow):
                raise
            expr = self._read(methods.held_step(self, term))
        return self.steps.fitted(expr.counting(ZERO) if term.kind.is_zero else expr)

    def live(self, term: Term) -> Expr:
        conversions = self.export.conversions
        match term:
            case Operation():
                return operations.operation(self, term)
            case Reference():
                return self._read(self.export.lines[term.cell.value.name])
            case Constant():
                return self._constant(term)
            case Variable():
                return self.bound[term]
            case Words():
                return self._words(term)
            case Pinned():
                return self._within(term).translate(term.parts[0])
            case Stripped():
                inner = self.translate(term.parts[0])
                return self.convert(inner, conversions.measure(term.unit)).counting(PLAIN)
            case Dressed():
                inner = self.convert(self.translate(term.parts[0]), PLAIN)
                return inner.counting(conversions.measure(term.unit))
            case Choice():
                return self.choice(term, Translator.translate)
            case Comparison() | Junction() | Negation():
                return logic.test(self, term)
            case Reduction():
                return self._reduction(term)
            case Lookup():
                curve = self.export.curves[term.curve.name.value]
                x = self.convert(self.translate(term.parts[0]), curve.x)
                return curve.value_at(self.steps.brief(x))
            case Root():
                return methods.root(self, term)
            case Integral():
                return methods.integral(self, term)
            case Derivative():
                return methods.derivative(self, term)
            case Applied(node=Call("first" | "last" as which, (Name(name),))):
                return self.export.curves[name].end(which)
        if (same := term.equivalent()) is None:
            raise methods.NoLiveForm
        return self.translate(same)

    def choice(self, term: Choice, branch: Callable[["Translator", Term], Expr]) -> Expr:
        test = self.translate(term.parts[0])
        taken = zip((test, call("NOT", test)), term.parts[1:], strict=True)
        yes, no = self.alike([branch(self.where(condition), part) for condition, part in taken])
        return call("IF", test, yes, no).counting(yes.measure)

    def common_measure(self, operands: Sequence[Expr]) -> Measure:
        """The one that takes the fewest conversions, and else the smallest."""
        measures = [each.measure for each in operands if not each.measure.fits_any] or [ZERO]
        return max(
            dict.fromkeys(measures),
            key=lambda m: (measures.count(m) + (m == self.wanted), -m.factor),
        )

    def alike(self, operands: Sequence[Expr]) -> list[Expr]:
        measure = self.common_measure(operands)
        return [self.convert(operand, measure) for operand in operands]

    def stale(self) -> Expr | None:
        """Whether what was translated so far uses a value that has gone stale."""
        return self._any(list(self.watched))

    def moved(self, term: Term) -> Expr | None:
        """Whether anything that a term is computed from is no longer as calcpkg had it."""
        return self._any(list(dict.fromkeys(self._movements(term))))

    def _any(self, tests: list[Expr]) -> Expr | None:
        return self.steps.gathered("OR", tests) if len(tests) > 1 else next(iter(tests), None)

    def _movements(self, term: Term) -> Iterator[Expr]:
        line = None
        match term:
            case Reference(node=Name(name)) | Words(node=Name(name)):
                line = self.export.lines.get(name)  # a table's own labels have none
            case Lookup():
                line = self.export.curves[term.curve.name.value].line
            case Applied(node=Call("first" | "last", (Name(name),))):
                line = self.export.curves[name].line
        if line is not None:
            yield joined(self._check(line), "<>", quoted(line.fine))
        for part in term.beneath():
            yield from self._within(term)._movements(part)

    def _within(self, term: Term) -> "Translator":
        if isinstance(term, Pinned):
            across = self.across.difference(term.row)
            return replace(self, pins={**self.pins, **term.row}, across=across)
        if isinstance(term, Reduction):
            pins = {table: row for table, row in self.pins.items() if table not in term.over}
            across = self.across.union(term.over)
            return replace(self, pins=pins, across=across, steps=self.steps.always)
        return self

    def _check(self, line: Line) -> Expr:
        reduced = self.across.intersection(line.check.tables)
        return self.book.link(line.overall if reduced else line.check, self.pins)

    def _read(self, line: Line) -> Expr:
        if line.may_go_stale:
            self.watched[joined(self._check(line), "=", quoted(STALE))] = None
        return self.book.value(line, self.pins)

    def _constant(self, term: Constant) -> Expr:
        if term.quantity is None:
            return Expr("PI()")
        if term.node == Name("g_n"):
            return self.export.conversions.gravity
        exact = term.quantity.exact
        typed = number(float(exact))
        if "/" in term.quantity.digits:
            typed = joined(number(exact.numerator), "/", number(exact.denominator)).bracketed()
        return typed.counting(self.export.conversions.measure(term.quantity.unit))

    def _words(self, term: Words) -> Expr:
        node = term.node
        if isinstance(node, Name) and node.name in self.export.lines:
            return self._read(self.export.lines[node.name])
        if not isinstance(node, Label):
            return self.book.link(self.book.labels(term.tables[0]), self.pins)
        if _QUOTABLE.fullmatch(node.text):
            return quoted(node.text)
        line = self.steps.reserve((), "", "A label that the formula quotes")
        self.book.write_values(line.cells, [node.text], "text")
        return self.book.value(line)

    def _reduction(self, term: Reduction) -> Expr:
        (part,), over = term.parts, tuple(term.over)
        for variable in part.variables:
            # A variable keeps its value while the reduction runs over the rows that give it.
            if set(over).intersection(self.book.tables_of(self.bound[variable])):
                raise methods.NoLiveForm
        inner = self._within(term)
        each = inner.translate(part)
        if isinstance(part, Reference) and part.tables[-len(over) :] == over:
            cells = self.export.lines[part.cell.value.name].cells
        else:
            kept = tuple(table for table in self.book.tables_of(each) if table not in over)
            cells = self.steps.line(each, f"What `{term.function}` runs over", kept + over).cells
        rows = self.book.link(cells, inner.pins, over)
        result = call(BUILTINS[term.function].sheet.form, rows).counting(each.measure)
        if operations.cancels(term):
            size = call("MAX", call("MAX", rows), joined(Expr("0"), "-", call("MIN", rows)))
            result = operations.without_noise(result, size)
        if term.count > _MANY_ROWS:
            return inner.steps.apart(result, f"The {term.function} of {term.count:,} rows")
        return result

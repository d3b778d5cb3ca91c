"""A curve as a table of points, and formulas that read a value or an area from it."""

from calcpkg.review.workbook.book import LIST_CHECKS, Book, Caption, Line
from calcpkg.review.workbook.checks import write_given
from calcpkg.review.workbook.conversions import Conversions
from calcpkg.review.workbook.expressions import Expr, pattern
from calcpkg.review.workbook.sheets import CHANGED, SAME, Cells, Live
from calcpkg.source.model import Column, Curve

_COLUMNS = ("x", "y", "from", "slope", "area")
_VALUE = "LOOKUP({0},{3},{2})+({0}-LOOKUP({0},{3},{1}))*LOOKUP({0},{3},{4})"
_AREA = (
    "LOOKUP({0},{3},{5})+({0}-LOOKUP({0},{3},{1}))"
    "*(LOOKUP({0},{3},{2})+({0}-LOOKUP({0},{3},{1}))*LOOKUP({0},{3},{4})/2)"
)


class CurveTable:
    """`line` holds the check that no point was changed."""

    def __init__(self, book: Book, conversions: Conversions, curve: Curve, caption: Caption):
        self.x, self.y = conversions.measure(curve.x.unit), conversions.measure(curve.y.unit)
        self._book, sheet = book, book.sheets["Curves"]
        sheet.widths = [16, 16, 16, 16, 16, 12, 10, 12, 10]
        sheet.append([" · ".join(filter(None, caption))], "title")
        overall = Cells(sheet, LIST_CHECKS, sheet.append(["Read up to", "", "", "Points"]))
        x, y = (f"{name} [{c.unit.text}]" if c.unit.text else name for name, c in _axes(curve))
        heads = (x, y, "Segment from", "Slope", "Area so far", "calcpkg x", "Check", "calcpkg y")
        first = sheet.append((*heads, "Check"), "head") + 1
        points = (("point", len(curve.x.values)),)
        columns = [Cells(sheet, column, first, points) for column in range(1, 10)]
        end = Cells(sheet, 2, overall.row)
        self._names = [
            book.name(cells, f"{caption.name}_{word}")
            for cells, word in zip((*columns[:5], end), (*_COLUMNS, "end"), strict=True)
        ]
        for axis, (_, given) in enumerate(_axes(curve)):
            issued, check = columns[5 + 2 * axis : 7 + 2 * axis]
            write_given(book, Line(columns[axis], issued, check, check), given.values)
        self._write_segments(columns, end, float(curve.x.unit.offset / curve.x.unit.scale))
        same = "+".join(f'COUNTIF({columns[at].whole(sheet)},"{SAME}")' for at in (6, 8))
        book.write(overall, Expr(f'IF({same}={2 * columns[0].count},"{SAME}","{CHANGED}")'))
        self.line = Line(overall, overall, overall, overall, fine=SAME)
        sheet.append()

    def value_at(self, x: Expr) -> Expr:
        return self._read(_VALUE, x).counting(self.y)

    def end(self, which: str) -> Expr:
        """The `first` or `last` x."""
        form = "INDEX({0},1)" if which == "first" else "INDEX({0},ROWS({0}))"
        return pattern(form, self._names[0]).counting(self.x)

    def area_to(self, x: Expr) -> Expr:
        """The sum of trapezoids from the first point."""
        return self._read(_AREA, x).counting(self.x * self.y)

    def _read(self, form: str, x: Expr) -> Expr:
        # Below the first point, `LOOKUP` itself gives an error.
        return pattern("IF({0}>{6},NA()," + form + ")", x, *self._names)

    def _write_segments(self, columns: list[Cells], end: Cells, zero: float) -> None:
        first, count = columns[0].row, columns[0].count
        last, shift = first + count - 1, f"+{zero!r}" if zero else ""
        # An end that is missed only by rounding is still on the curve.
        slack = f"1E-12*MAX(ABS(A{first}{shift}),ABS(A{last}{shift}))"

        def start(at: int) -> Live:
            return Live(f"A{first + at}" if at else f"A{first}-{slack}")

        def slope(at: int) -> Live:
            a = min(first + at, last - 1)
            return Live(f"IF(A{a + 1}>A{a},(B{a + 1}-B{a})/(A{a + 1}-A{a}),NA())")

        def area(at: int) -> Live | float:
            a = first + at - 1
            return Live(f"E{a}+(A{a + 1}-A{a})*(B{a}+B{a + 1})/2") if at else 0.0

        for cells, content in zip(columns[2:5], (start, slope, area), strict=True):
            cells.fill(content, "live")
        rising = f"COUNT({columns[3].whole(end.sheet)})={count}"
        self._book.write(end, Expr(f"IF({rising},A{last}+{slack},NA())"))


def _axes(curve: Curve) -> tuple[tuple[str, Column], ...]:
    return ("x", curve.x), ("y", curve.y)

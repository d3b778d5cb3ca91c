"""Published values beside the recomputed ones: the counts, and then those that do not agree."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from calcpkg.engine.results import Compared
from calcpkg.report import notation
from calcpkg.report.blocks.tables import frame_of
from calcpkg.report.context import Context
from calcpkg.report.page.flow import Flow
from calcpkg.report.page.grid import Cell, Grid, Head, Row, cells, print_grid, titled
from calcpkg.report.page.grid import without_empty_columns as trimmed
from calcpkg.report.page.runs import Runs, words
from calcpkg.source import model
from calcpkg.units.digits import format_number

# Agreeing values are listed too when there are no more than this.
_FEW = 30


def print_comparison(context: Context, flow: Flow, comparison: model.Comparison) -> None:
    compared = next(context.comparisons)
    counts = Counter(item.outcome for item in compared)
    limit = notation.percent(comparison.tolerance)
    outcomes = (
        ("Agrees", counts["agrees"], "Within half of the published value's last digit"),
        ("Within tolerance", counts["within"], f"Not to the last digit, but within {limit}"),
        ("Differs", counts["differs"], f"By more than {limit}"),
        ("Total", len(compared), "Published values compared"),
    )
    rows = [
        Row([Cell(words(name)), notation.number_cell(str(count)), Cell(words(meaning))])
        for name, count, meaning in outcomes
    ]
    heads = [*titled("Outcome"), Head(words("Values"), "centre"), *titled("Meaning")]
    print_grid(
        flow, replace(frame_of(context, comparison, comparison.title), heads=heads, rows=rows)
    )
    titles = {"differs": "Values that differ", "within": "Values within tolerance"}
    if counts["agrees"] <= _FEW:
        titles["agrees"] = "Values that agree"
    for outcome, title in titles.items():
        if chosen := [item for item in compared if item.outcome == outcome]:
            print_grid(flow, _listing(context, chosen, words(title, "italic")))


def _listing(context: Context, compared: Sequence[Compared], title: Runs) -> Grid:
    """Notes are numbered below the table, since one often explains many rows."""
    numbers: dict[str, int] = {}
    rows = []
    for item in compared:
        published = item.published
        note = str(numbers.setdefault(published.note, len(numbers) + 1)) if published.note else ""
        difference = ""
        if item.difference is not None:
            difference = format_number(100 * item.difference, decimals=2)
            difference = f"+{difference}" if float(difference) > 0 else difference
        row = [
            *cells(context.symbol(published.name.value), words(published.case.value)),
            notation.quantity_cell(published.quantity),
            notation.quantity_cell(item.computed),
            notation.number_cell(difference),
            *cells(words(published.where), words(note)),
        ]
        rows.append(Row(row))
    values = [Head(words(name), "centre") for name in ("Published", "Recomputed", "Difference (%)")]
    heads = [
        *titled("Symbol", "Case"),
        *values,
        *titled("Published in"),
        Head(words("Note"), "centre"),
    ]
    notes = [words(f"{number}. {note}") for note, number in numbers.items()]
    return trimmed(Grid(heads, rows, title=title, notes=notes))

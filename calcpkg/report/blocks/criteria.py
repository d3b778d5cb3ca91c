"""Each criterion with its verdict, and the table of them all."""

from collections.abc import Sequence

import numpy as np

from calcpkg.engine.results import Verdict
from calcpkg.report import notation
from calcpkg.report.blocks.derivations import (
    INDENT,
    equation_rows,
    lead_lines,
    note_lines,
    unverified_note,
)
from calcpkg.report.blocks.diagram import print_diagram
from calcpkg.report.context import Context
from calcpkg.report.page.drawing import Drawing, height_of
from calcpkg.report.page.flow import Flow
from calcpkg.report.page.grid import Cell, Grid, Head, Row, print_grid, titled
from calcpkg.report.page.grid import without_empty_columns as trimmed
from calcpkg.report.page.runs import Runs, bold, joined, words, wrap
from calcpkg.report.prose import phrase
from calcpkg.source import model
from calcpkg.units.digits import format_number

_FAILING_LISTED = 40
_BADGE = (44.0, 14.0)
_SIZE = 9.0


def margin_text(verdict: Verdict) -> str:
    return notation.number_text(verdict.printed_margin)


def verdict_word(passed: bool) -> Runs:
    return words("PASS", "bold") if passed else words("FAIL", "bold", "alert")


def print_criteria(context: Context, flow: Flow, criteria: Sequence[model.Criterion]) -> None:
    width = flow.paper.measure
    diagrams = {key.value for key in context.calc.document.review.diagrams}
    for criterion in criteria:
        key, mark = criterion.id.value, context.outline.mark(criterion)
        verdict = context.results.verdicts[key]
        title = (words(mark.label, "bold"), phrase(context, criterion.description))
        lead = joined((*title, words(f"({key})", colour="muted")), "  ")
        rows = equation_rows(context, verdict.lines, width)
        used = context.results.criterion_uses.get(key, ())
        rows[0].uses += [context.anchors[name] for name in used if name in context.anchors]
        rows[-1].keep = True
        notes = (_failing_rows(context, verdict), unverified_note(context, verdict.unverified))
        strips = [
            *lead_lines(lead, context.cite(criterion.source), width),
            *rows,
            _outcome(context, verdict, width),
            *note_lines(notes, width),
        ]
        strips[0].anchors.append((mark.anchor, 0, 0, width, strips[0].height))
        with flow.barred(key in context.changes.criteria):
            flow.draw(strips, "criterion")
        if key in diagrams:
            print_diagram(context, flow, verdict)


def _fact(name: str, value: Runs) -> Runs:
    return words(f"{name}\N{NO-BREAK SPACE}", colour="muted") + value if value else ()


def _outcome(context: Context, verdict: Verdict, width: float) -> Drawing:
    """A band of facts. A failure's badge is solid and a pass's is open, so both copy in black."""
    sides = (
        _fact("Demand", notation.quantity(verdict.demand) if verdict.demand else ()),
        _fact("Capacity", notation.quantity(verdict.capacity) if verdict.capacity else ()),
        _fact("Margin", bold(words(margin_text(verdict) or "not defined"))),
    )
    cases: tuple[Runs, ...] = ()
    if verdict.tables:
        passing, every = int(verdict.row_passed.sum()), verdict.row_passed.size
        cases = (
            _fact("Governing case", words(context.row_text(verdict.governing))),
            words(f"{passing} of {notation.counted(every, 'row')} pass{'es' * (every == 1)}"),
        )
    badge_width, badge_height = _BADGE
    facts = joined((joined(sides, "     "), joined(cases, "     ")), "\n")
    lines = wrap(facts, _SIZE, width - INDENT - badge_width - 20)
    top, height = 6.0, max(height_of(lines), badge_height) + 7
    band = Drawing(top + height)
    band.rectangle((INDENT, top, width - INDENT, height), fill="band")
    band.write(lines, INDENT + 6, top + (height - height_of(lines)) / 2, _SIZE)
    left, badge_top = width - badge_width - 5, top + (height - badge_height) / 2
    area = (left, badge_top, badge_width, badge_height)
    if verdict.passed:
        band.rectangle(area, "ink", "paper", 0.8)
    else:
        band.rectangle(area, "alert", "alert", 0.8)
    word = words("PASS", "bold") if verdict.passed else words("FAIL", "bold", "paper")
    band.write(wrap(word, 9.5, badge_width), left + badge_width / 2, badge_top + 1.3, 9.5, "centre")
    return band


def _failing_rows(context: Context, verdict: Verdict) -> Runs:
    if verdict.passed or not verdict.tables:
        return ()
    failing = np.argwhere(~verdict.row_passed)
    listed = []
    for index in map(tuple, failing[:_FAILING_LISTED].tolist()):
        row = {t: context.labels(t)[at] for t, at in zip(verdict.tables, index, strict=True)}
        margin = float(verdict.row_margins[index])
        digits = verdict.printed_margin if row == verdict.governing else ""
        if margin == margin:
            digits = digits or format_number(margin, 2)
        shown = f" (margin\N{NO-BREAK SPACE}{notation.number_text(digits)})" if digits else ""
        listed.append(context.row_text(row) + shown)
    more = f"; and {len(failing) - len(listed)} more" if len(failing) > len(listed) else ""
    return words("Failing rows: ", "bold", "alert") + words(
        "; ".join(listed) + more + ".", colour="alert"
    )


def print_summary(context: Context, flow: Flow, summary: model.Summary) -> None:
    verdicts = [context.results.verdicts[c.id.value] for c in context.calc.entries(model.Criterion)]
    if not verdicts:
        flow.html("<p>This calculation has no criteria.</p>")
        return
    rows = []
    for verdict in verdicts:
        criterion = verdict.criterion
        mark = context.outline.mark(criterion)
        flag = (notation.UNVERIFIED,) if verdict.unverified else ()
        row = [
            Cell(words(mark.number, colour="link", link=f"#{mark.anchor}")),
            Cell(phrase(context, criterion.description) or words(criterion.id.value)),
            notation.quantity_cell(verdict.demand),
            notation.quantity_cell(verdict.capacity),
            notation.number_cell(verdict.printed_margin),
            Cell(words(context.row_text(verdict.governing))),
            Cell(verdict_word(verdict.passed) + flag),
        ]
        changed = criterion.id.value in context.changes.criteria
        rows.append(Row(row, changed=changed, kind="plain" if verdict.passed else "marked"))
    numbers = [Head(words(name), "centre") for name in ("Demand", "Capacity", "Margin")]
    heads = [*titled("No.", "Criterion"), *numbers, *titled("Governing case", "Verdict")]
    notes = [words("Margin = capacity / demand − 1, in the governing case.")]
    title = words("Summary of criteria", "bold")
    print_grid(flow, trimmed(Grid(heads, rows, title=title, notes=notes, keys=2)))

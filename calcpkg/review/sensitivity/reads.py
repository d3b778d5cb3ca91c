"""A term in; the named values that it reads, and at which rows, out."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from calcpkg.engine.frame import Frame, Position, RowFault, Tables
from calcpkg.engine.reductions import Reduction
from calcpkg.engine.terms import Pinned, Reference, Term

# The tables that are fixed, each with its row. Any other table is taken whole.
Rows = tuple[tuple[str, int], ...]


class Read(NamedTuple):
    name: str
    rows: Rows


def rows_of(tables: Tables, row: Position) -> Rows:
    return tuple((table, row[table]) for table in tables if table in row)


def slice_at(tables: Tables, row: Position) -> tuple[slice, ...]:
    return tuple(slice(row[t], row[t] + 1) if t in row else slice(None) for t in tables)


def reads(term: Term, row: Position) -> Iterator[Read]:
    """In reading order, in both branches of an `if`. A `max` or `min` reads its deciding row."""
    pending = [(term, row)]
    while pending:
        term, row = pending.pop()
        if isinstance(term, Reference):
            yield Read(term.cell.value.name, rows_of(term.tables, row))
        elif isinstance(term, Pinned):
            row = {**row, **term.row}
        elif isinstance(term, Reduction):
            row = _reduced(term, row)
        pending += [(part, row) for part in reversed(term.beneath())]


def _reduced(term: Reduction, row: Position) -> Position:
    outer = {table: index for table, index in row.items() if table not in term.over}
    if not term.variables and all(table in row for table in term.tables):
        with suppress(RowFault):
            return {**outer, **(term.deciding_row(Frame(outer)) or {})}
    return outer

"""Values that the document shows outside derivations: in prose, in tables, and of histories."""

import math

from calcpkg.diagnostics import CalcError
from calcpkg.engine import kinds
from calcpkg.engine.frame import Frame
from calcpkg.engine.history import Simulation
from calcpkg.engine.operands import Operand, printed_quantity
from calcpkg.engine.results import HistoryRecord, HistoryRun, Line
from calcpkg.engine.scope import checking
from calcpkg.engine.second_opinion import SecondOpinion
from calcpkg.engine.terms import Term, from_si
from calcpkg.engine.working import Working
from calcpkg.engine.workspace import Workspace
from calcpkg.formula.tree import Call, Expression, Name, Node
from calcpkg.source.model import Inline, Table
from calcpkg.units.digits import format_number
from calcpkg.units.unit import Quantity

_METHODS = {
    "DOP853": "SciPy's DOP853 (explicit Runge-Kutta of order 8), restarted at each event",
    "Radau": "SciPy's Radau (implicit Runge-Kutta of order 5), restarted at each event",
}


def inline_values(workspace: Workspace, second: SecondOpinion) -> dict[Node, Quantity | str]:
    found: dict[Node, Quantity | str] = {}
    for prose in workspace.calc.prose():
        for part in prose.parts:
            if isinstance(part, Inline) and part.kind == "value":
                tree, text = part.expression
                if tree not in found and workspace.can_evaluate(part.expression):
                    with workspace.attempt("This value cannot be computed", text) as scope:
                        found[tree] = _inline(workspace, scope.compile(tree), second)
    return found


def _inline(workspace: Workspace, term: Term, second: SecondOpinion) -> Quantity | str:
    if term.tables:
        label = workspace.tables[term.tables[0]][0]
        raise term.error(
            "This has one value a row, so it cannot stand in a sentence.",
            f'Pick a row, as in `M["{label}"]`, or take `max(...)` or `min(...)`.',
        )
    frame = Frame()
    if term.kind.sort == "label":
        return str(term.run(frame))
    with checking(term.text, term.node.start, term.node.end):
        kinds.require_whole(term.kind)
        unit = workspace.units.of_term(term)
        kinds.check_shown_in(term.kind, unit)
    value = Working(workspace, frame).printed(term, frame, unit)
    second.confirm_term(term, frame, value)
    return value


def check_table(workspace: Workspace, table: Table) -> None:
    """Every column must be a value, in a unit that fits it."""
    tables: set[str] = set()
    for column in table.flat_columns():
        if (text := column.name) is None:
            continue
        name = Expression(Name(text.value, end=len(text.value)), text)
        if workspace.can_evaluate(name):
            with workspace.attempt("", text) as scope:
                term = scope.compile(name.tree)
                if text.value not in workspace.cells:
                    raise CalcError(
                        text.error(
                            f"`{text.value}` is not an input, a column or a formula.",
                            "Remove it. The rows' labels are always printed.",
                        )
                    )
                if column.unit is not None:
                    with checking(text):
                        kinds.check_shown_in(term.kind, column.unit)
                    meant = workspace.units.as_meant(term.kind, column.unit)
                    if meant != column.unit:
                        message = f"`{text.value}` is a temperature difference."
                        raise CalcError(text.error(message, f"Write `unit: {meant.text}`."))
                scope.sizes(name.tree, tables | set(term.tables))
                tables.update(term.tables)


def history_record(workspace: Workspace, simulation: Simulation) -> HistoryRecord:
    """Call this last, once everything that reads the history has done so."""
    time, states = simulation.time, simulation.states
    lines = [
        Line(Call("derivative", (state.node, time.node)), (("=", rate.symbols()),))
        for state, rate in zip(states, simulation.rates, strict=True)
    ]
    lines += [
        Line(state.node, (("=", start.symbols()),), "at the start")
        for state, start in zip(states, simulation.starts, strict=True)
    ]
    lines.append(Line(time.node, (("<=", simulation.until.symbols()),), "for"))
    if simulation.stop is not None:
        lines.append(Line(simulation.stop.symbols(), (), "stop when"))
    runs = []
    for run in simulation.runs.values():
        frame = Frame(run.row)
        starts = tuple(
            Operand.rounded(float(from_si(start.run(frame), state.unit)), state.unit).quantity()
            for state, start in zip(simulation.states, simulation.starts, strict=True)
        )
        end = format_number(float(from_si(run.path.times[-1], time.unit)))
        runs.append(
            HistoryRun(
                row=workspace.labels(run.row),
                starts=starts,
                end_time=printed_quantity(end, time.unit),
                stopped=simulation.stop is not None,
                change=None if run.change is None else _bound(run.change, simulation),
            )
        )
    methods = sorted({run.path.method for run in simulation.runs.values()})
    return HistoryRecord(
        lines=tuple(lines),
        method="; ".join(_METHODS[method] for method in methods),
        tolerance=simulation.history.tolerance,
        tighter_tolerance=simulation.tighter_tolerance,
        runs=tuple(runs),
    )


def _bound(change: float, simulation: Simulation) -> float:
    """A round figure above the change, whose own digits would differ between processors."""
    least = 10 * simulation.history.tolerance
    return float(f"1e{math.ceil(math.log10(max(change, least)) - 1e-9)}")

"""Time histories: compiling one, running it for each row, and reading `peak` and `final`."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from calcpkg.diagnostics import CalcError, TextFault
from calcpkg.engine import kinds
from calcpkg.engine.frame import Frame, Position, RowFault
from calcpkg.engine.kinds import Kind
from calcpkg.engine.logic import require_test
from calcpkg.engine.scope import Scope, checking
from calcpkg.engine.terms import RowByRow, Term, Variable, positions, quantity_text
from calcpkg.formula.tree import Call, Name, Node, walk
from calcpkg.source.model import History, State
from calcpkg.units.dimension import TIME
from calcpkg.units.preferred import describe

if TYPE_CHECKING:
    from calcpkg.engine.stepping import Trajectory

TIGHTER_BY = 100
# A result that moves by more than this under the tighter tolerance is not printed.
MAX_CHANGE = 1e-4


@dataclass(eq=False)
class Run:
    """`change` is the largest relative change so far of a result read from the two."""

    row: Position
    path: "Trajectory"
    tighter: "Trajectory"
    change: float | None = None


@dataclass(eq=False)
class Simulation:
    history: History
    time: Variable
    states: list[Variable]
    starts: list[Term]
    rates: list[Term]
    until: Term
    stop: Term | None
    sizes: dict[str, int]
    runs: dict[tuple[int, ...], Run] = field(default_factory=dict)

    @property
    def names(self) -> dict[str, Term]:
        spellings = (self.history.time, *(state.name for state in self.history.states))
        return {s.value: v for s, v in zip(spellings, (self.time, *self.states), strict=True)}

    @property
    def terms(self) -> list[Term]:
        return [*self.starts, *self.rates, self.until, *filter(None, [self.stop])]

    @property
    def tighter_tolerance(self) -> float:
        return max(self.history.tolerance / TIGHTER_BY, 3e-14)

    def run_at(self, row: Position) -> Run:
        return self.runs[tuple(row[table] for table in self.sizes)]

    def run_all(self) -> None:
        self.runs = {tuple(row.values()): self._run(row) for row in positions(self.sizes)}

    def _run(self, row: Position) -> Run:
        from calcpkg.engine.stepping import TRIES, Stepper, System, Unfinished

        system = System(self.time, self.states, self.rates, self.stop)
        frame = Frame(row)
        start = np.array([term.run(frame) for term in self.starts], float)
        until = float(self.until.run(frame))
        if until <= 0:
            raise RowFault(self.until.place(), "`until` is not after the start", "", row)

        def attempt(method: str, allowed: int) -> Run:
            def path(steps: int, rtol: float, atol: object) -> "Trajectory":
                stepper = Stepper(system, Frame(row), method, allowed * (1 + steps // 100))
                return stepper.run(start, until, steps, rtol=rtol, atol=atol)

            # A rough run first, since an absolute tolerance needs each state's size.
            rough = path(60, 1e-6, 1e-12)
            floor = 1e-3 * np.abs(rough.states(rough.times)).max(axis=1) + 1e-30
            loose, tight = self.history.tolerance, self.tighter_tolerance
            return Run(row, path(100, loose, loose * floor), path(237, tight, tight * floor))

        for tried in TRIES:
            try:
                return attempt(*tried)
            except Unfinished as failure:
                if not failure.out_of_steps or tried is TRIES[-1]:
                    reason = f"{failure.reason} (at {quantity_text(failure.time, self.time.unit)})"
                    raise RowFault(self.history.name.place(), reason, failure.hint, row) from None
        raise AssertionError


@dataclass(eq=False, kw_only=True)
class Reading(RowByRow):
    simulation: Simulation
    function: str

    def beneath(self) -> tuple[Term, ...]:
        return (*self.inside(), *self.simulation.terms)

    def one(self, frame: Frame) -> float:
        run = self.simulation.run_at(frame.row)
        (value, scale), (tighter, _) = (self._read(path, frame) for path in (run.path, run.tighter))
        # What the integration cannot tell from zero is zero, as a speed at the moment of stopping.
        if max(abs(value), abs(tighter)) <= min(self.simulation.history.tolerance, 1e-7) * scale:
            value = tighter = 0.0
        change = abs(value - tighter) / max(abs(value), abs(tighter), 1e-300)
        if change > max(MAX_CHANGE, 10 * self.simulation.history.tolerance):
            raise self.fault(
                frame,
                f"it changes by {100 * change:.2g} % when the history's tolerance is tightened",
                "Give the history a smaller `tolerance`, or an `until` nearer the event's end.",
            )
        run.change = max(run.change or 0.0, change)
        return value

    def note(self, frame: Frame) -> str:
        what = "The largest value in" if self.function == "peak" else "The value at the end of"
        return f"{what} the time history “{self.simulation.history.name.value}”."

    def _read(self, path: "Trajectory", frame: Frame) -> tuple[float, float]:
        (term,) = self.parts
        times, values = path.samples(term, frame)
        value = path.peak(term, frame, times, values) if self.function == "peak" else values[-1]
        return float(value), float(np.abs(values).max())


def compile_history(history: History, scope: Scope) -> Simulation:
    workspace = scope.workspace
    until = scope.compile_other(history.until)
    with checking(history.until.text):
        kinds.require_number(until.kind)
        if until.kind.dimension.bases != TIME.bases:
            raise TextFault("`until` must be a time.", "Give it a unit, as in `0.1 s`.")
    unit = workspace.units.preferred(Kind(TIME), [until])
    time = scope.make(Variable, Name(history.time.value), Kind(TIME), [], unit=unit)
    starts = [scope.compile_other(state.start) for state in history.states]
    names = _states(history, starts, scope.binding({history.time.value: time}))
    states = [names[state.name.value] for state in history.states]
    inner = scope.binding({history.time.value: time, **names})
    rates = [inner.compile_other(state.rate) for state in history.states]
    for state, variable, rate in zip(history.states, states, rates, strict=True):
        _check_rate(state, variable.kind, rate.kind)
    stop = require_test(inner.compile_other(history.stop)) if history.stop else None
    simulation = Simulation(history, time, states, starts, rates, until, stop, {})
    tables = {table for term in simulation.terms for table in term.tables}
    simulation.sizes = scope.sizes(Name("", end=len(history.name.value)), tables)
    return simulation


def compile_reading(node: Call, scope: Scope) -> Term:
    simulation = simulation_in(node, scope)
    if simulation is None:
        raise scope.error(
            node,
            f"`{node.function}` reads a time history, but this names no state of one.",
            "Name a state, as in `peak(u)`. For the largest value over rows, write `max(...)`.",
        )
    if scope.workspace.depends_on(simulation.history.name.value, scope.varied):
        raise scope.error(
            node,
            "An integral or derivative cannot vary an input of a time history.",
            "Run the history over a table of cases instead.",
        )
    term = scope.binding(simulation.names).compile(node.arguments[0])
    with scope.checking(node):
        kinds.require_whole(term.kind)
    return scope.make(
        Reading,
        node,
        replace(term.kind, literal=None),
        [term],
        tables=simulation.sizes,
        without=simulation.names.values(),
        simulation=simulation,
        function=node.function,
    )


def simulation_in(node: Node, scope: Scope) -> Simulation | None:
    """The one history whose states or time an expression names."""
    names = [each.name for each in walk(node) if isinstance(each, Name)]
    found = scope.workspace.names.histories_named(n for n in names if n not in scope.local)
    if len(found) > 1:
        raise scope.error(
            node,
            f"This could read the history `{found[0]}` or `{found[1]}`.",
            "Use the states of one history. If they share a name for time, give each its own.",
        )
    return scope.workspace.simulations[found[0]] if found else None


def _states(history: History, starts: list[Term], scope: Scope) -> dict[str, Variable]:
    """A state that starts at a bare 0 with no `unit` takes its dimension from its rate."""
    known: dict[str, Variable] = {}

    def add(state: State, kind: Kind, like: Term) -> None:
        unit = state.unit or scope.workspace.units.preferred(kind, [like])
        known[state.name.value] = scope.make(Variable, Name(state.name.value), kind, [], unit=unit)

    for state, start in zip(history.states, starts, strict=True):
        with checking(state.start.text):
            kinds.require_whole(start.kind)
            if state.unit is not None:
                kinds.check_shown_in(start.kind, state.unit)
        if state.unit is not None:
            unit = scope.workspace.units.as_meant(start.kind, state.unit)
            add(replace(state, unit=unit), Kind.of(unit), start)
        elif not start.kind.is_zero:
            add(state, replace(start.kind, literal=None), start)
    waiting = {state.name.value: state for state in history.states if state.name.value not in known}
    while waiting:
        ready = [
            state
            for state in waiting.values()
            if not any(isinstance(n, Name) and n.name in waiting for n in walk(state.rate.tree))
        ]
        if not ready:
            raise CalcError(
                next(iter(waiting.values())).start.text.error(
                    "The unit of this state cannot be told from a bare 0.",
                    "Give the start a unit, as in `0 in` or `0 deg`.",
                )
            )
        rate = scope.binding(known).compile_other(ready[0].rate)
        add(waiting.pop(ready[0].name.value), Kind(rate.kind.dimension * TIME), rate)
    return known


def _check_rate(state: State, kind: Kind, rate: Kind) -> None:
    wanted = Kind(kind.dimension / TIME)
    with checking(state.rate.text):
        kinds.require_true_zero(rate)
        if not rate.is_zero and rate.dimension.bases != wanted.dimension.bases:
            raise TextFault(
                f"The rate of `{state.name.value}` must be {describe(wanted.dimension)}, but this "
                f"is {describe(rate.dimension)}.",
                "A rate is the state's change per unit of time.",
            )
        kinds.alike(wanted, rate, "match")

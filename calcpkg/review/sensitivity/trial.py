"""Evaluating again with one input changed, then putting the workspace back as it was.

Only what lies between the input and the target is run, and only in the input's own row where
that is all it can reach.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from calcpkg.diagnostics import CalcError
from calcpkg.engine.frame import Frame, Position, RowFault
from calcpkg.engine.history import Run, Simulation
from calcpkg.engine.reductions import Reduction
from calcpkg.engine.terms import Cell, Pinned, Term, walk_terms
from calcpkg.engine.workspace import Workspace
from calcpkg.review.sensitivity.quick_roots import for_trials
from calcpkg.review.sensitivity.reads import slice_at
from calcpkg.review.sensitivity.target import Target, index_at
from calcpkg.review.sensitivity.work import run_work, term_work, uses_method

# What evaluation raises where the calc has no value.
NO_VALUE = (RowFault, CalcError)

_LOOSEST_TOLERANCE = 1e-9
_LEAST_STEPS = 100
_EVALUATIONS_A_STEP = 100


@contextmanager
def scratch(workspace: Workspace, names: Iterable[str] = ()) -> Iterator[None]:
    """Within it, these names' values and every history's runs may be replaced."""
    cells = [(cell, cell.si) for name in names if (cell := workspace.cells.get(name))]
    simulations = [(simulation, simulation.runs) for simulation in workspace.simulations.values()]
    try:
        for simulation, runs in simulations:
            # Reading a run records a change in it.
            simulation.runs = {key: replace(run) for key, run in runs.items()}
        with np.errstate(all="ignore"):
            yield
    finally:
        for cell, si in cells:
            cell.si = si
        for simulation, runs in simulations:
            simulation.runs = runs


def put(cell: Cell, row: Position, si: Any) -> None:
    """Give a cell a new value in some rows, leaving the array that it had untouched."""
    if cell.value.tables:
        whole = np.array(cell.si, float)
        whole[slice_at(cell.value.tables, row)] = si
        cell.si = whole
    else:
        cell.si = np.float64(si)


class Reruns(dict[tuple[int, ...], Run]):
    """A history's runs, each made when first read. Rows outside `reach` stay as `before`.

    One integration serves, as the build has already shown that the tolerance is tight enough.
    """

    def __init__(
        self, simulation: Simulation, before: dict[tuple[int, ...], Run], reach: Position
    ) -> None:
        self._simulation, self._before, self._reach = simulation, before, reach

    def __missing__(self, key: tuple[int, ...]) -> Run:
        run = self._before[key]
        reached = all(run.row[table] == index for table, index in self._reach.items())
        self[key] = self._again(run) if reached else run
        return self[key]

    def _again(self, run: Run) -> Run:
        from calcpkg.engine.stepping import Stepper, Unfinished

        simulation, was, frame = self._simulation, run.path, Frame(run.row)
        start = np.array([term.run(frame) for term in simulation.starts], float)
        until = float(simulation.until.run(frame))
        rtol = min(simulation.history.tolerance, _LOOSEST_TOLERANCE)
        sizes = np.abs(was.states(was.times)).max(axis=1)
        # A state that never moved has no size to judge its error by.
        atol = np.where(sizes > 0, rtol * 1e-3 * sizes, 1e-14)
        allowed = _EVALUATIONS_A_STEP * (len(was.times) + _LEAST_STEPS)
        try:
            if until > 0:
                stepper = Stepper(was.system, frame, was.method, allowed)
                path = stepper.run(start, until, _LEAST_STEPS, rtol=rtol, atol=atol)
                return Run(run.row, path, path)
        except Unfinished:
            pass
        raise RowFault(simulation.history.name.place(), "it does not finish", "", run.row)


class Trial:
    """The steps from one input, at one row, to a target.

    `reach` is the part of the target's tables that the input can move, and `work` what one
    evaluation costs.
    """

    def __init__(self, workspace: Workspace, target: Target, name: str, row: Position) -> None:
        self._workspace, self._name, self._row = workspace, name, row
        self._reach: dict[str, Position] = {name: row}
        self.work = 0.0
        self.has_history = False
        self._target = target
        self._quick: dict[str, Term] = {}
        for step in target.upstream:
            if used := [each for each in workspace.uses[step] if each in self._reach]:
                self._add(step, used)
        direct = [each for each in target.uses if each in self._reach]
        self.reach = self._narrowed(direct, [target.term], target.term.tables)
        self.work += 2 * term_work(target.term, self.reach)

    @property
    def has_method(self) -> bool:
        """Whether a numeric method is among the steps."""
        return any(map(uses_method, (self._target.term, *self._quick.values())))

    @contextmanager
    def running(self) -> Iterator[None]:
        with scratch(self._workspace, self._reach):
            self._runs = {name: each.runs for name, each in self._workspace.simulations.items()}
            for name, reach in self._reach.items():
                if reach and (cell := self._workspace.cells.get(name)):
                    cell.si = np.array(cell.si, float)
            self._untouched = True
            yield

    def set(self, si: float, *, quick: bool = True) -> None:
        """Call this while `running`. Raises one of `NO_VALUE` where a step has none."""
        workspace, given = self._workspace, self._workspace.cells[self._name]
        if self._untouched and si == given.si[index_at(given.value.tables, self._row)]:
            return
        self._untouched = False
        for name, reach in self._reach.items():
            if simulation := workspace.simulations.get(name):
                simulation.runs = Reruns(simulation, self._runs[name], reach)
            elif cell := workspace.cells.get(name):
                value: Any = np.float64(si)
                if name != self._name:
                    term = (
                        self._quick[name] if quick else for_trials(self._quick[name], quick=False)
                    )
                    value = term.everywhere(Frame(reach)) if term.tables else term.run(Frame())
                if reach:
                    cell.si[slice_at(cell.value.tables, reach)] = value
                else:
                    cell.si = value if cell.value.tables else np.float64(value)

    def _add(self, step: str, used: list[str]) -> None:
        if term := self._workspace.terms.get(step):
            self._reach[step] = self._narrowed(used, [term], term.tables)
            self.work += 1 + term_work(term, self._reach[step])
            self._quick[step] = for_trials(term, quick=True)
        elif simulation := self._workspace.simulations.get(step):
            self._reach[step] = self._narrowed(used, simulation.terms, simulation.sizes)
            self.work += run_work(simulation, self._reach[step])
            self.has_history = True
        else:  # A function or a state, which passes on what reaches it.
            self._reach[step] = self._narrowed(used, [], self._row)

    def _narrowed(self, used: list[str], terms: list[Term], tables: Iterable[str]) -> Position:
        """The input's row, in each table where no other row of these terms can have moved."""
        kept = {t for t in tables if t in self._row and all(t in self._reach[u] for u in used)}
        for part in (part for term in terms for part in walk_terms(term)) if kept else ():
            if isinstance(part, Pinned | Reduction):
                kept.difference_update(part.row if isinstance(part, Pinned) else part.over)
        return {table: index for table, index in self._row.items() if table in kept}

"""Which unit a result is shown in."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from calcpkg.engine import habits, kinds
from calcpkg.engine.curves import Lookup
from calcpkg.engine.kinds import Kind
from calcpkg.engine.scope import checking
from calcpkg.engine.solving import Root
from calcpkg.engine.terms import (
    Applied,
    Constant,
    Converted,
    Dressed,
    Pinned,
    Reference,
    Term,
    Variable,
    walk_terms,
)
from calcpkg.formula.tree import Name
from calcpkg.source.model import Calc, CaseTable, Curve, Formula, Input
from calcpkg.units.preferred import preferred_unit
from calcpkg.units.unit import Level, System, Unit


class UnitChooser:
    def __init__(self, calc: Calc) -> None:
        self._calc = calc
        typed = [unit for unit in _typed_units(calc) if unit.terms]
        self._typed = tuple(unit for unit, _ in Counter(typed).most_common(24))
        self._system = _majority(typed)

    def of_result(self, formula: Formula, term: Term) -> tuple[Unit, Kind]:
        """The unit of a formula, and its kind as later formulas see it."""
        kind = term.kind
        if formula.unit is None:
            with checking(formula.expression.text):
                kinds.require_whole(kind)
                circular = kind.dimension == kinds.RATE and habits.is_root(term)
                unit = self._calc.units.unit("rad/s") if circular else self.of_term(term)
                kinds.check_shown_in(kind, unit)
            derived = kind.derived and kind.is_temperature
            # The pi of a circumference counts revolutions, but not one left in a force or torque.
            pi = 0 if kind.dimension.exponent("mass") else kind.pi
            return unit, replace(Kind.of(unit), derived=derived, pi=pi)
        unit = self.as_meant(kind, formula.unit)
        return unit, Kind.of(self.as_operand(kind, unit))

    def of_term(self, term: Term) -> Unit:
        """The unit that a term has of itself, or else the one an engineer would choose."""
        own = _own_unit(term)
        keep = own is not None and self._calc.system in (None, own.system or self._calc.system)
        return own if own is not None and keep else self.preferred(term.kind, [term])

    def preferred(self, kind: Kind, like: Sequence[Term]) -> Unit:
        """A unit for `kind` in the manner of the units in some terms."""
        near = [unit for term in like for unit in _units_in(term)]
        system = self._calc.system or _majority(near) or self._system or "si"
        # A stiffness in kip/in gives inches, whatever other lengths the calc has.
        far = () if near and not any(kind.dimension.bases[1:]) else self._typed
        seen = [unit for unit in (*near, *far) if unit.system in (None, system)]
        unsure = kind.derived and kind.level in (Level.GAUGE, Level.ABSOLUTE)
        level = Level.PLAIN if unsure else kind.level
        unique = tuple({unit.text: unit for unit in seen}.values())
        return preferred_unit(kind.dimension, level, system, unique)

    def as_meant(self, kind: Kind, unit: Unit) -> Unit:
        """A difference of temperatures that is asked for in `degF` is in `delta_degF`."""
        return self.as_operand(kind, unit) if unit.level is Level.READING else unit

    def as_operand(self, kind: Kind, unit: Unit) -> Unit:
        """In a line of numbers, a difference in `K` says that it is one, too."""
        return self.difference(unit) if kind.level is Level.DIFFERENCE else unit

    def difference(self, unit: Unit) -> Unit:
        """The unit of a step on the same scale."""
        delta = f"delta_{unit.text}"
        stepped = Kind.of(unit).is_temperature and self._calc.units.knows(delta)
        return self._calc.units.unit(delta) if stepped else unit

    def gravity(self) -> Unit:
        """The unit in which `g_n` is put into a line of numbers."""
        us = (self._calc.system or self._system) == "us"
        feet = Counter(t.name for unit in self._typed for t in unit.terms)
        length = ("ft" if feet["ft"] > feet["in"] else "in") if us else "m"
        return self._calc.units.unit(f"{length}/s^2")


def _own_unit(term: Term) -> Unit | None:
    while isinstance(term, Pinned) or term.is_group:
        term = term.parts[0]
    if isinstance(term, Applied) and isinstance(term.body, Converted | Dressed):
        return term.body.unit
    if isinstance(term, Reference):
        return term.cell.value.unit
    if isinstance(term, Root):
        return term.variable.unit
    if isinstance(term, Lookup):
        return term.curve.y.unit
    if isinstance(term, Converted | Dressed | Variable):
        return term.unit
    if isinstance(term, Constant) and term.quantity and term.node != Name("g_n"):
        return term.quantity.unit
    return None


def _units_in(term: Term) -> Iterator[Unit]:
    for each in walk_terms(term):
        unit = _own_unit(each)
        if unit is not None and unit.terms:
            yield unit


def _typed_units(calc: Calc) -> Iterator[Unit]:
    for entry in calc.entries(object):
        if isinstance(entry, Input):
            yield entry.quantity.unit
        elif isinstance(entry, CaseTable):
            yield from (column.unit for column in entry.columns)
        elif isinstance(entry, Curve):
            yield from (entry.x.unit, entry.y.unit)


def _majority(units: Sequence[Unit]) -> System | None:
    votes = Counter(unit.system for unit in units if unit.system)
    if votes["us"] == votes["si"]:
        return None
    return "us" if votes["us"] > votes["si"] else "si"

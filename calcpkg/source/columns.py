"""A column of text cells to a `Column`: its name, its unit, and a number or a fault a row."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from calcpkg.diagnostics import Diagnostic, Text, TextFault
from calcpkg.source.cells import SPREADSHEET_ERROR, Notation
from calcpkg.source.grid import HEADING, NUMBER_START, Field
from calcpkg.source.model import Column
from calcpkg.source.overrides import kind_of_unit, same_kind
from calcpkg.source.reader import Reader, need
from calcpkg.units.digits import shortest_number
from calcpkg.units.unit import NO_UNIT, Level, Quantity, Unit

# Numbers already spelled as they print, which need no quantity reader.
_NUMBER = r"-?(?:[1-9][0-9]{0,29}+|0)(?:\.[0-9]{1,30}+)?+(?:e-?[1-9][0-9]?+)?+"
_PLAIN = re.compile(_NUMBER)
_ALL_PLAIN = re.compile(rf"(?:{_NUMBER}\n)*+")
_PLACEHOLDERS = ("", "-", "–", "—", "?", "n/a", "na", "nan", "tbd")
_PRESSURE_LEVELS = {Level.GAUGE, Level.ABSOLUTE}
_CONVERTED_DIGITS = 15


class CellFaults(Mapping[int, Diagnostic]):
    """Errors by row, each placed only when it is asked for: most are never shown."""

    def __init__(self, field: Field, faults: dict[int, TextFault]) -> None:
        self._field, self._faults = field, faults

    def __getitem__(self, row: int) -> Diagnostic:
        fault = self._faults[row]
        return self._field.at(row).locate(fault)

    def __contains__(self, row: object) -> bool:
        return row in self._faults

    def __iter__(self) -> Iterator[int]:
        return iter(self._faults)

    def __len__(self) -> int:
        return len(self._faults)

    def reordered(self, order: list[int]) -> "CellFaults":
        field = replace(self._field, rows=[self._field.rows[old] for old in order])
        moved = {new: self._faults[old] for new, old in enumerate(order) if old in self._faults}
        return CellFaults(field, moved)


def split_heading(heading: Text) -> tuple[Text, Text | None]:
    """The name and the unit of `W [kip]` or `W (kip)`."""
    found = HEADING.fullmatch(heading.value) if len(heading.value) < 500 else None
    if found is None or found.lastindex == 1:
        return heading, None
    group = found.lastindex or 1
    start = heading.origin.text.find(found[group], heading.start + found.end(1), heading.end)
    unit = Text(found[group], heading.origin, max(start, heading.start), heading.end)
    return replace(heading, value=found[1]), unit


def declared_unit(reader: Reader, field: Field, given: Text | None = None) -> Unit | None:
    """The unit in a column's heading, its row of units or its `columns` entry, which must agree."""
    below = field.unit
    if below and below.value[0] + below.value[-1] in ("[]", "()"):
        below = split_heading(below)[1] or below
    spellings = [text for text in (split_heading(field.heading)[1], below, given) if text]
    units = [need(reader.unit(text)) for text in spellings]
    for text, unit in zip(spellings[1:], units[1:], strict=True):
        if _measure(unit) != _measure(units[0]):
            message = f"This column is in `{spellings[0].value}`, and here in `{text.value}`."
            hint = "Give its unit once. To show it in another, set `unit` in a `table` block."
            raise reader.refuse(text, message, hint)
    return units[0] if units else None


def _measure(unit: Unit) -> tuple[object, ...]:
    return unit.dimension, unit.scale, unit.pi_power, unit.offset, unit.level


def read_column(
    reader: Reader, name: Text, field: Field, unit: Unit | None, notation: Notation
) -> Column:
    cells = field.cells
    joined = "\n".join(cells) + "\n"
    if notation.decimal_comma and notation.doubtful == "." and "." not in joined:
        joined = joined.replace(",", ".")
        cells = tuple(cell.replace(",", ".") for cell in cells)
    elif "." in notation.doubtful:
        joined = "?"
    faults = field.known_faults()
    if not faults and joined.count("\n") == len(cells) and _ALL_PLAIN.fullmatch(joined):
        values = np.fromiter(map(float, cells), np.float64, len(cells))
        return Column(name=name, unit=unit or NO_UNIT, values=values, digits=cells)
    if unit is None and not faults and _is_words(field.cells):
        message = f"The column `{name.value}` holds words, not numbers."
        hint = f'Compare it with a label, as in `if({name.value} == "{max(field.cells)}", a, b)`.'
        return Column(
            name=name,
            unit=NO_UNIT,
            values=np.full(len(cells), np.nan),
            digits=field.cells,
            faults=CellFaults(field, dict.fromkeys(range(len(cells)), TextFault(message, hint))),
            is_text=True,
        )
    return _mixed_column(reader, name, field, unit, notation, faults)


def _is_words(cells: tuple[str, ...]) -> bool:
    filled = [cell for cell in cells if cell.lower() not in _PLACEHOLDERS]
    if any(map(SPREADSHEET_ERROR.fullmatch, filled)):
        return False
    return 2 * sum(1 for cell in filled if not NUMBER_START.match(cell)) > len(filled)


def _mixed_column(
    reader: Reader,
    name: Text,
    field: Field,
    declared: Unit | None,
    notation: Notation,
    faults: dict[int, TextFault],
) -> Column:
    """Cell by cell, with each spelling read once. The first unit met stands for the column."""
    plain: dict[str, tuple[float, str]] = {}
    quantities: dict[str, Quantity] = {}
    refused: dict[str, TextFault] = {}
    for cell in dict.fromkeys(field.cells):
        if _PLAIN.fullmatch(cell) and not ("." in notation.doubtful and "." in cell):
            plain[cell] = (float(cell), cell)
            continue
        try:
            quantities[cell] = notation.quantity(reader.units, cell, declared)
        except TextFault as fault:
            refused[cell] = fault.with_traceback(None)
    unit = declared or next((x.unit for x in quantities.values() if x.unit.terms), NO_UNIT)
    if declared is None and unit.terms:
        bare = [cell for cell in plain if plain[cell][0] or unit.offset]
        refused.update(dict.fromkeys(bare, _no_unit(unit)))
    for cell, quantity in quantities.items():
        try:
            plain[cell] = _in_unit(quantity, unit)
        except TextFault as fault:
            refused[cell] = fault.with_traceback(None)
    if refused:
        found = {row: refused[cell] for row, cell in enumerate(field.cells) if cell in refused}
        faults = dict(sorted((found | faults).items()))
    pairs = [
        (math.nan, cell) if row in faults else plain[cell] for row, cell in enumerate(field.cells)
    ]
    return Column(
        name=name,
        unit=unit,
        values=np.array([value for value, _ in pairs], np.float64),
        digits=tuple(digits for _, digits in pairs),
        faults=CellFaults(field, faults),
    )


def _no_unit(unit: Unit) -> TextFault:
    return TextFault(
        "This cell has no unit, but others in its column have.",
        f"Add its unit, or put one in the heading, as in `[{unit.text}]`.",
    )


def _in_unit(quantity: Quantity, unit: Unit) -> tuple[float, str]:
    own = quantity.unit
    if own is unit or _measure(own) == _measure(unit):
        return float(quantity.exact), quantity.digits
    if not own.terms:
        raise _no_unit(unit)
    unsure = own.level != unit.level and {own.level, unit.level} & _PRESSURE_LEVELS
    if unsure or not same_kind(unit, own):
        message = f"This cell is {kind_of_unit(own)}, but its column is {kind_of_unit(unit)}."
        raise TextFault(message, f"Give it in `{unit.text}`." if unit.text else "Remove its unit.")
    turns = Fraction(math.pi) ** (own.pi_power - unit.pi_power)
    exact = (quantity.exact * own.scale * turns + own.offset - unit.offset) / unit.scale
    if exact and not 1e-300 < abs(exact) < 1e300:
        raise TextFault("This number is out of range.", "Check its exponent.")
    return float(exact), shortest_number(float(exact), _CONVERTED_DIGITS)

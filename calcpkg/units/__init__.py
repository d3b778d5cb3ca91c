"""Units and quantities: reading them from text, and writing them for people."""

from calcpkg.units.reader import UnitReader

__all__ = ["UnitReader"]

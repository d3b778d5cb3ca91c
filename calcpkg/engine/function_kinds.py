"""The kind that a built-in function gives, by its rule."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce

from calcpkg.diagnostics import TextFault
from calcpkg.engine.kinds import (
    NUMBER,
    Kind,
    alike,
    raised,
    require_pure,
    require_true_zero,
    require_whole,
)
from calcpkg.formula.functions import BUILTINS, Rule
from calcpkg.units.dimension import ANGLE


def result_kind(function: str, arguments: Sequence[Kind]) -> Kind:
    rule = BUILTINS[function].rule
    for kind in arguments:
        (require_whole if rule == "among" else require_true_zero)(kind)
    return _RULES[rule](function, arguments)


def _pure(function: str, arguments: Sequence[Kind]) -> Kind:
    require_pure(arguments[0], f"The argument of `{function}`")
    return NUMBER


def _trig(function: str, arguments: Sequence[Kind]) -> Kind:
    dimension = arguments[0].dimension
    if dimension.is_pure and (dimension.mark("cycle") or dimension.mark("turn")):
        raise TextFault(
            f"`{function}` needs an angle, but this counts cycles or revolutions.",
            f"Write `{function}(2 * pi * f * t)`.",
        )
    return replace(_pure(function, arguments), radians=True)


def _arc(function: str, arguments: Sequence[Kind]) -> Kind:
    _pure(function, arguments)
    return Kind(ANGLE)


def _among(function: str, arguments: Sequence[Kind]) -> Kind:
    kind = reduce(lambda a, b: alike(a, b, f"take `{function}` of"), arguments)
    return kind if kind.is_zero else replace(kind, literal=None)


def _arc2(function: str, arguments: Sequence[Kind]) -> Kind:
    _among(function, arguments)
    return Kind(ANGLE)


def _step(function: str, arguments: Sequence[Kind]) -> Kind:
    if len(arguments) == 1 and (not arguments[0].dimension.is_pure or arguments[0].is_angle):
        raise TextFault(
            f"`{function}` of a value with a unit depends on the unit, so it needs a step.",
            f"Write `{function}(x, 1/8 in)`, with the step you want.",
        )
    return _among(function, arguments)


_RULES: dict[Rule, Callable[[str, Sequence[Kind]], Kind]] = {
    "pure": _pure,
    "trig": _trig,
    "arc": _arc,
    "arc2": _arc2,
    "root": lambda _, arguments: raised(arguments[0], Fraction(1, 2)),
    "abs": _among,
    "sign": lambda _, __: NUMBER,
    "among": _among,
    "total": _among,
    "step": _step,
}

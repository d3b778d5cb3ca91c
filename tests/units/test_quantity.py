"""Quantities as engineers type them: read as meant, or refused."""

import contextlib
import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calcpkg.diagnostics import TextFault
from calcpkg.units import UnitReader
from calcpkg.units.quantity import convert
from calcpkg.units.vocabulary import vocabulary

READER = UnitReader()

READINGS = {
    "1.5 in": "1 1/2 in|1-1/2 in|1½ in|1 ½ in|1-½″|1.5\"|1.5''|1 1⁄2 in|+1.5in."
    "|1.5-in|1.5 [in]|3/2 in",
    "-1.5 in": "-1 1/2 in|−1-1/2 in|–1½ in",
    "66 in": "5 ft 6 in|5'-6\"|5' 6\"|5'6''|5′-6″|5’ - 6”|5ft6in|5 feet, 6 inches|5 ft.-6 in.",
    "66.5 in": "5'-6 1/2\"|5'-6-1/2\"|5 ft 6½ in",
    "60.50 in": "5'-0.50\"",
    "62 in": "5ft2in",
    "-6 in": "-0'-6\"",
    "5 ft": "5'|5. ft|05 ft",
    "5 ft^2": "5 ft2|5 sq ft",
    "279893 lbf": "279,893 lbf|279 893 lbf|279\u202f893\u00a0lbf",
    "1777140.5 lbf": "1,777,140.5 lbf|1 777 140,5 lbf",
    "28.3e6 psi": "28.3E+06 psi|28.3 x 10^6 psi|28.3×10⁶ psi|28.3*10**6 psi|28.3·10^(6)psi",
    "1e-6 1/degF": "10^-6 /°F|10⁻⁶/degF|1e-6 1/degF",
    "0.50 in": "0.50 in|.50 in",
    "0.0": "-0.0|0.0 -",
    "2/3": "2/3|⅔|4/6",
    "2 eV": "2eV",
    "100 1/s": "100 1/s|100/s",
    "30.25 deg": "30°15'|30° 15′ 0″|30 deg 15 min|30.25°",
    "-0.51 deg": "-0°30'36\"",
}


@pytest.mark.parametrize(("meant", "spellings"), READINGS.items())
def test_readings(meant, spellings):
    for typed in spellings.split("|"):
        quantity = READER.quantity(typed)
        assert f"{quantity.digits} {quantity.unit.text}".strip() == meant, typed
        assert quantity.exact == Fraction(meant.split()[0]), typed


@pytest.mark.parametrize(
    ("text", "si"),
    [("5 mil", 127e-6), ("-40 °F", 233.15), ("-459.67 degF", 0), ("9 delta_degF", 5),
     ("5e-6 in/in/°F", 9e-6), ("5 %", 0.05), ("180°", math.pi), ("10 KN", 1e4), ("20 Nm", 20)],
)  # fmt: skip
def test_values_in_si(text, si):
    assert READER.quantity(text).si == pytest.approx(si, rel=1e-15)


REFUSALS = {
    "comma": "1,5 m|0,500 m|1,50|12,34 in|1234,567|,5",
    "separators": "1,23,456|1.234,5|1.2.3|1,000,00",
    "range": "10-12 in|10 – 12 in|10 to 12 in|10 in - 12 in|1/2-3/4 in|1 - 1/2 in",
    "two values": "2 in-3 in|1h3min",
    "tolerance": "10 ± 1|10 +/- 1 mm|10 mm ±1",
    "arithmetic": "2*3|2 + 3 in|1.5/2|2 x 4|2^3|28.3 x 106 psi|2 in x 4 in",
    "date": "2024-01-05|1/2/2024|5.1.2024|05-Jan-24",
    "start with a number": "nan|.nan|-inf|in|<5|(500)|~5 in|--5|٣",
    "missing": "| ",
    "out of range": "1e999|1e-999|1e308 km|1e-305 nm|" + "9" * 99,
    "zero": "1/0|-460 degF|-274 °C",
    "negative": "-1 psia",
    "fraction below one": "1 3/2 in|11⁄2 in",
    "feet": "5'-6|5 ft 6 mm|5'-14\"|5.5 ft 6 in|1'000",
    "minutes": "30°75'|30.5°15'|30°15",
    "no place": "5 m 20 cm|12 34|5 (1)|1 0000",
    "left over": "5 1|5-",
    "too long": "1" * 5000,
}


@pytest.mark.parametrize(("reason", "texts"), REFUSALS.items(), ids=list(REFUSALS))
def test_refusals(reason, texts):
    for typed in texts.split("|"):
        with pytest.raises(TextFault) as caught:
            READER.quantity(typed)
        assert reason in caught.value.message, typed
        assert caught.value.hint


@pytest.mark.parametrize(("text", "at"), [("  500 ft-lb", "lb"), ("−1,5 m", "1,5"), ("2 µx", "µx")])
def test_offsets_are_into_the_text_as_typed(text, at):
    with pytest.raises(TextFault) as caught:
        READER.quantity(text)
    assert text[caught.value.start : caught.value.end] == at


def test_decimal_commas():
    for typed, meant in [("1,500", "1.500"), ("1.234,5 m", "1234.5"), ("1.000.000", "1000000"),
                         ("0.500", "0.500"), ("2,5e3", "2.5e3")]:  # fmt: skip
        assert READER.quantity(typed, decimal_comma=True).digits == meant
    for typed in ("1.500", "1,777,140"):
        with pytest.raises(TextFault):
            READER.quantity(typed, decimal_comma=True)


def test_only_a_bare_number_takes_the_default():
    kip = READER.unit("kip")
    assert READER.quantity("1 1/2", kip).unit == READER.quantity("2", kip).unit == kip
    assert READER.quantity("2 kN", kip).unit.text == "kN"
    with pytest.raises(TextFault, match="absolute zero"):
        READER.quantity("-300", READER.unit("degC"))


@pytest.mark.parametrize(
    ("text", "unit", "digits"),
    [("76.2 mm", "in", "3"), ("100 degC", "degF", "212"), ("300 K", "degC", "26.85"),
     ("5 delta_degC", "delta_degF", "9"), ("1800 rpm", "Hz", "30"), ("5 %", "", "0.05"),
     ("10 mm", "in", "0.393700787402"), ("180 deg", "rad", "3.14159265359"),
     ("0.50 in*kip", "kip*in", "0.50")],
)  # fmt: skip
def test_convert(text, unit, digits):
    converted = convert(READER.quantity(text), READER.unit(unit))
    assert (converted.digits, converted.unit.text) == (digits, unit)
    assert converted.si == pytest.approx(READER.quantity(text).si, rel=1e-15)


@pytest.mark.parametrize(
    ("text", "unit"),
    [("1 kip", "in"), ("30 psig", "psia"), ("30 psia", "psi"), ("5 degF", "delta_degF"),
     ("1 Sv", "Gy"), ("60 rpm", "rad/s"), ("30", "deg"), ("1e300 km", "nm"), ("-5 K", "degC")],
)  # fmt: skip
def test_convert_refuses(text, unit):
    with pytest.raises(TextFault):
        convert(READER.quantity(text), READER.unit(unit))


PIECES = [
    *"0123456789 .,/*-+^()[]'\"°·√×½²⁻e%",
    " ",
    " ",
    "/",
    "10^",
    "e308",
    "^24",
    "^0.5",
    "per ",
]
WORDS = sorted(vocabulary().senses)
PIECE = st.sampled_from(PIECES) | st.sampled_from(WORDS)
TEXT = st.text(max_size=30) | st.lists(PIECE, max_size=9).map("".join)


@settings(max_examples=600)
@given(st.sampled_from(["", "1", "-2.5 ", "1e300 "]), TEXT, st.booleans())
def test_any_text_gives_a_value_or_a_fault(number, rest, decimal_comma):
    text = number + rest
    try:
        quantity = READER.quantity(text, decimal_comma=decimal_comma)
    except TextFault as fault:
        assert fault.message and fault.hint
        assert 0 <= fault.start <= (len(text) if fault.end is None else fault.end) <= len(text)
    else:
        assert math.isfinite(quantity.si) and 0 < quantity.unit.factor < math.inf
        assert Fraction(quantity.digits) == quantity.exact
        assert UnitReader().unit(quantity.unit.text) == quantity.unit


@given(TEXT, TEXT)
def test_any_definition_is_taken_or_refused(spelling, meaning):
    reader = UnitReader()
    with contextlib.suppress(TextFault):
        reader.define(spelling, meaning)
        assert reader.knows(spelling)
    assert reader.unit("in").scale == Fraction("0.0254")


@given(st.integers(0, 999), st.integers(0, 11), st.integers(1, 15), st.sampled_from(" -"))
def test_feet_inches_and_sixteenths(feet, inches, sixteenths, gap):
    quantity = READER.quantity(f"{feet}'{gap}{inches}{gap}{sixteenths}/16\"")
    assert quantity.exact == 12 * feet + inches + Fraction(sixteenths, 16)

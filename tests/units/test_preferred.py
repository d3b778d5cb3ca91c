"""The unit of a result that names none, and the words for a dimension."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calcpkg.units import UnitReader
from calcpkg.units.dimension import Dimension
from calcpkg.units.naming import KINDS
from calcpkg.units.preferred import describe, preferred_unit
from calcpkg.units.unit import Level

unit = UnitReader().unit

# A unit with the result's dimension and level; the system; the units seen; the choice.
CHOICES = """
Pa; us; kip*ft in^3; ksi
Pa; us; kip ft in^3; ksi
Pa; us; lbf in^2; psi
Pa; us; psi ksi; psi
Pa; us; kip in^2 psf; ksi
Pa; us; psf ksi; psf
Pa; us; pcf ft in ksi; psf
Pa; us; kip ft^2 in ksi; ksf
Pa; us; psig in; psi
Pa; us; ; ksi
Pa; si; N mm; MPa
Pa; si; kN mm^2 GPa; MPa
Pa; si; kN m^2 MPa mm; kPa
Pa; si; kg/m^3 m/s m mm bar; bar
Pa; si; kg/m^3 m/s mm; Pa
Pa; si; kip in^2 ksi; MPa
J; us; kip ft; kip*ft
J; us; lbf in Btu; lbf*in
J; us; ksi in^3; kip*in
J; us; in*kip; in*kip
J; si; kN mm J; kN*m
J; si; N mm; N*mm
J; si; MPa mm^3; kN*m
J; si; W s kN*m; J
J; si; kg m/s kN*m; J
J; si; kg m J; N*m
J; us; lbm Btu/(lbm*degF) delta_degF kip*in; Btu
J/rad; us; kip in deg; kip*in/rad
J/rad; si; kW rad/s; kN*m
J*rad; us; kip*in deg; kip*in
N; us; psi in^2; lbf
N; us; ksi in^2 kip*in/in; kip
N; si; kg m/s^2; N
N/m; si; kN mm; kN/m
N/m; us; psf ft; lbf/ft
m^3; us; kip*ft ksi; in^3
m^2; us; ft in; ft^2
m; us; ft in; ft
m; us; kip ft ksi in^4; in
m; si; kN m GPa cm^4; mm
m*rad; us; in deg; in
m/cycle; us; in/cycle; in/cycle
kg; us; kip g_n; lbm
m/s; us; ft s; ft/s
m/s^2; us; g_n; g_n
W; us; lbf ft/s; hp
W; us; Btu/(hr*ft*degF) ft delta_degF; Btu/hr
W/(m^2*K); si; ; W/(m^2*K)
N*m*rpm; si; N*m rpm; N*m*rev/s
Pa*m^0.5; us; ksi in; ksi*in^0.5
N*s/m; us; lbf in; lbf*s/in
kg/m; si; kg/m^3 mm^2; kg/m
rad; us; rad; deg
in/in; us; % deg;
rad^2; us; deg;
1/s; us; Hz rpm; 1/s
Hz; us; rpm; Hz
rpm; us; Hz; rpm
deg/s; si; Hz; rad/s
degC; us; delta_degF degR; degF
degF; si; ; degC
delta_K; us; degF; delta_degF
delta_degF; si; degC; delta_degC
K; us; degF; degR
barg; us; psi; psig
psia; si; barg bara; bara
Sv/s; us; ; mrem/hr
Gy; si; mSv; Gy
V; us; A ohm; V
"""


@pytest.mark.parametrize("row", CHOICES.strip().splitlines())
def test_choices(row):
    like, system, seen, meant = (cell.strip() for cell in row.split(";"))
    units = [unit(text) for text in seen.split()]
    assert preferred_unit(unit(like).dimension, unit(like).level, system, units).text == meant


@pytest.mark.parametrize("system", ["us", "si"])
def test_every_kind_has_a_unit_of_its_own_dimension(system):
    for dimension in KINDS:
        assert preferred_unit(dimension, Level.PLAIN, system).dimension == dimension


POWER = st.sampled_from([0, 0, 0, 1, 1, -1, 2, -2, 3, Fraction(1, 2), Fraction(-7, 5)])
MARK = st.sampled_from([0, 0, 0, 0, 1, -1])
SEEN = "kip psi ft in^4 kN mm MPa kg W Btu degF psig rpm deg % g_n pcf m^2 hr".split()  # noqa: SIM905


@given(
    st.builds(Dimension, st.tuples(*[POWER] * 6), st.tuples(*[MARK] * 6)),
    st.sampled_from(["us", "si"]),
    st.lists(st.sampled_from(SEEN), unique=True, max_size=5),
)
def test_any_dimension_gets_a_plain_unit_that_fits_and_reads_back(dimension, system, seen):
    chosen = preferred_unit(dimension, Level.PLAIN, system, [unit(text) for text in seen])
    assert chosen.dimension.fits(dimension)
    assert (chosen.level, chosen.offset) == (Level.PLAIN, 0)
    assert UnitReader().unit(chosen.text) == chosen


def test_huge_exponents_fall_back_to_si():
    assert preferred_unit(Dimension.of(length=500), Level.PLAIN, "us").factor == 1


def test_a_calcs_own_words_may_be_seen():
    reader = UnitReader()
    reader.define("bag", "94 lbf")
    seen = [reader.unit("bag"), unit("ft")]
    assert preferred_unit(unit("N").dimension, Level.PLAIN, "us", seen).text == "bag"
    assert preferred_unit(unit("J").dimension, Level.PLAIN, "us", seen).text == "kip*ft"


@pytest.mark.parametrize(
    ("text", "words"),
    [("", "a pure number"), ("deg", "an angle"), ("in*rad", "a length"),
     ("Sv", "an equivalent dose"),
     ("plf", "a force per length"), ("kg/m^2", "a mass per area"), ("1/m", "a number per length"),
     ("N*s/K", "a force times time per temperature"), ("m^0.5", "a length to the power 0.5")],
)  # fmt: skip
def test_describe(text, words):
    assert describe(unit(text).dimension) == words

"""STIX Two Math through HarfBuzz: shaping, metrics, the MATH table and subsets.

Every length that leaves this module is in ems.
"""

import unicodedata
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import uharfbuzz as hb

from calcpkg.diagnostics import TextFault

FONT_NAME = "STIXTwoMath-Regular"
UNITS_PER_EM = 1000


class Metrics(NamedTuple):
    advance: float
    height: float
    depth: float
    italic_correction: float


class Part(NamedTuple):
    """A piece of a delimiter that is too tall for any one glyph."""

    glyph: int
    length: float
    repeats: bool


def font_path() -> Path:
    """The font file in ziamath's wheel. Importing ziamath would parse the whole font."""
    spec = find_spec("ziamath")
    if spec is None or spec.origin is None:
        raise TextFault("The font for equations is not installed.", "Install calcpkg again.")
    return Path(spec.origin).parent / "fonts" / f"{FONT_NAME}.ttf"


@cache
def _font() -> hb.Font:
    return hb.Font(hb.Face(hb.Blob(font_path().read_bytes())))


@cache
def constant(name: str) -> float:
    """One of the MATH table's constants, by HarfBuzz's name for it."""
    value: int = _font().get_math_constant(hb.OTMathConstant[name])
    return value / (100 if "PERCENT" in name else UNITS_PER_EM)


@cache
def metrics(glyph: int) -> Metrics:
    font = _font()
    ink = font.get_glyph_extents(glyph)
    lengths = (
        font.get_glyph_h_advance(glyph),
        ink.y_bearing,
        -ink.height - ink.y_bearing,
        font.get_math_glyph_italics_correction(glyph),
    )
    return Metrics(*(length / UNITS_PER_EM for length in lengths))


def shape(text: str, script_level: int = 0) -> list[tuple[int, int, float]]:
    """For each glyph: its id, the offset in `text` where it starts, and its kerned advance."""
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character) for character in text])
    buffer.direction = "ltr"
    buffer.script = "Zmth"
    buffer.cluster_level = hb.BufferClusterLevel.CHARACTERS
    hb.shape(_font(), buffer, {"ssty": script_level, "liga": False})
    shaped = [
        (info.codepoint, info.cluster, position.x_advance / UNITS_PER_EM)
        for info, position in zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=True)
    ]
    for glyph, offset, _ in shaped:
        if not glyph:
            raise _missing(text[offset])
    return shaped


def _missing(character: str) -> TextFault:
    code = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    shown = f"`{character}` ({code})" if character.isprintable() else code
    return TextFault(
        f"The font for equations has no character {shown}.",
        "Use Latin, Greek or Cyrillic letters. A name can keep its spelling if you give it a "
        "`symbol` to print.",
    )


@cache
def glyph_of(character: str) -> int:
    return shape(character)[0][0]


def accent_point(glyph: int) -> float:
    """Where along the glyph an accent is centred."""
    return float(_font().get_math_glyph_top_accent_attachment(glyph) / UNITS_PER_EM)


def corner_kern(glyph: int, corner: str, height: float) -> float:
    """How far a script at this height moves away from a corner, such as `TOP_RIGHT`."""
    kern = _font().get_math_glyph_kerning(glyph, hb.OTMathKern[corner], int(height * UNITS_PER_EM))
    return float(kern / UNITS_PER_EM)


@cache
def variants(character: str) -> tuple[int, ...]:
    """The character's glyphs from the shortest to the tallest."""
    glyph = glyph_of(character)
    return tuple(x.glyph for x in _font().get_math_glyph_variants(glyph, "TTB")) or (glyph,)


@cache
def assembly(character: str) -> tuple[tuple[Part, ...], float]:
    """The parts that build the character at any height, lowest first, and their least overlap."""
    parts, _ = _font().get_math_glyph_assembly(glyph_of(character), "TTB")
    return (
        tuple(Part(x.glyph, x.full_advance / UNITS_PER_EM, bool(x.flags)) for x in parts),
        _font().get_math_min_connector_overlap("TTB") / UNITS_PER_EM,
    )


def subset(glyphs: Iterable[int]) -> tuple[bytes, dict[int, int]]:
    """A TrueType file with only these glyphs, and the id that each has in it."""
    request = hb.SubsetInput()
    request.glyph_set.update(hb.Set(glyphs))
    request.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NO_LAYOUT_CLOSURE
    for table in (b"MATH", b"GSUB", b"GPOS", b"GDEF"):
        request.drop_table_tag_set.add(int.from_bytes(table))
    plan = hb.SubsetPlan(_font().face, request)
    return plan.execute().blob.data, dict(plan.old_to_new_glyph_mapping.items())

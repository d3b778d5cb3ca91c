"""Text to units and quantities, through the vocabulary and one calc's own definitions."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from calcpkg.diagnostics import TextFault, did_you_mean, listed
from calcpkg.units.characters import plain, quoted
from calcpkg.units.dimension import Exponent
from calcpkg.units.expression import WORD, Word, words_of
from calcpkg.units.naming import describe
from calcpkg.units.product import Factor, product
from calcpkg.units.quantity import read_quantity
from calcpkg.units.registry import named_unit
from calcpkg.units.unit import Level, Quantity, Term, Unit
from calcpkg.units.vocabulary import PREFIXES, Beside, Entry, Joined, Question, Sense, vocabulary

_GRAMMAR = ("per", "sq", "square", "squared", "cu", "cubic", "cubed", "sqrt", "and", "or", "not")
_SIZES = (Level.PLAIN, Level.DIFFERENCE)


class UnitReader:
    """Every method that cannot read its text raises `TextFault`, with offsets into that text."""

    def __init__(self) -> None:
        self._defined: dict[str, list[Factor]] = {}
        self._settled: dict[Question, list[Factor]] = {}
        self._units: dict[str, Unit] = {}

    def unit(self, text: str) -> Unit:
        unit = self._units.get(text)
        if unit is None:
            factors = self._factors(text)
            chained = text.count("/") > 1 and "/(" not in text and "^(" not in text
            unit = self._units[text] = product(factors, chained)
        return unit

    def quantity(
        self, text: str, default: Unit | None = None, *, decimal_comma: bool = False
    ) -> Quantity:
        """A bare number takes the `default` unit."""
        return read_quantity(text, self.unit, default, decimal_comma)

    def knows(self, text: str) -> bool:
        """Whether `text` is made of unit words, counting those that would ask."""
        try:
            words = words_of(text)
        except TextFault:
            pieces = text.split("*")  # `W/m*K` asks too.
            return 1 < len(pieces) < 20 and all(piece and self.knows(piece) for piece in pieces)
        return all(
            self._own(word.spelling) is not None
            or word.spelling in vocabulary().senses
            or (len(word.spelling) > 1 and vocabulary().apart_from_case(word.spelling))
            for word in words
        )

    def define(self, spelling: str, meaning: str) -> None:
        """Settle an ambiguous word or add a new one. Offsets in a fault are into `meaning`."""
        word = plain(spelling).strip()
        sense = _sense(word)
        if not all(map(WORD.fullmatch, word.split(" ", 1 if sense else 0))) or word in _GRAMMAR:
            raise TextFault(
                f"{quoted(spelling)} cannot be the name of a unit.",
                "Define one word of letters, as in `lb: lbf` or `bag: 94 lbf`.",
            )
        factors = self._meaning(word, meaning, sense)
        if isinstance(sense, Entry | Joined):
            if _same(UnitReader().unit(word), product(factors)):
                return
            raise TextFault(
                f"`{word}` is already a unit, and its meaning cannot be changed.",
                "Choose another word for the new unit.",
            )
        self._defined[word] = factors
        if sense is not None and (word == sense.word or sense not in self._settled):
            self._settled[sense] = factors
        self._units.clear()

    def _meaning(self, word: str, meaning: str, sense: Sense | None) -> list[Factor]:
        if not meaning.strip():
            raise TextFault(f"`{word}` is given no meaning.", "Write it as in `lb: lbf`.")
        if not re.match(r" *(?!1 */ *[^\d ])[-+]?[\d.¼-¾⅐-⅞]", plain(meaning)):
            return self._factors(meaning)
        amount = self.quantity(meaning)
        if not 1e-30 < amount.si < 1e30 or amount.unit.level not in _SIZES:
            raise TextFault(
                f"{quoted(meaning.strip())} cannot be the size of a unit.",
                "Give an amount above zero in a plain unit, as in `bag: 94 lbf`.",
            )
        scale = amount.exact * amount.unit.scale
        unit = replace(amount.unit, text=word, terms=(Term(word, word),), scale=scale)
        for choice in sense.choices if isinstance(sense, Question) else ():
            if _same(UnitReader().unit(choice), unit):
                return UnitReader()._factors(choice)
        if not word.isascii() or not word.isidentifier():
            raise TextFault(f"`{word}` cannot name a new unit.", "Use the letters A to Z.")
        return [(unit, 1)]

    def _factors(self, text: str) -> list[Factor]:
        words = words_of(text)
        return [factor for word in words for factor in self._in_context(word, words)]

    def _in_context(self, word: Word, words: Sequence[Word]) -> list[Factor]:
        rule = self._rule(word, words)
        if rule is None:
            return self._word(word)
        if len(rule.choices) == 1:
            return _raised(UnitReader()._factors(rule.choices[0]), word.own * word.outer)
        clear = rule.choices[0]
        if not word.spelling.lower().startswith((clear, "deg")):
            raise _ask(word, rule.choices, definable=False)
        # The short name would ask when the text is read back.
        unit = named_unit(_name(clear))
        return [(replace(unit, terms=(Term(clear, unit.terms[0].symbol),)), word.own * word.outer)]

    def _rule(self, word: Word, words: Sequence[Word]) -> Beside | None:
        exponent = word.own * word.outer
        if len(words) == 1 or exponent.denominator > 1:
            return None
        rule = vocabulary().beside.get((_name(word.spelling), int(exponent)))
        others = (part for other in words if other is not word for part in _parts(other))
        if rule and all(_is_among(other, rule.neighbours) for other in others):
            return rule
        return None

    def _word(self, word: Word) -> list[Factor]:
        exponent = word.own * word.outer
        if (own := self._own(word.spelling)) is not None:
            return _raised(own, exponent)
        if isinstance(trap := vocabulary().senses.get(f"{word.spelling}^{word.own}"), Question):
            raise _ask(replace(word, spelling=trap.word), trap.choices, definable=False)
        match sense := _sense(word.spelling):
            case Entry():
                return [(named_unit(sense.name), exponent)]
            case Joined():
                return [factor for part in _parts(word) for factor in self._word(part)]
            case Question():
                if sense in self._settled:
                    return _raised(self._settled[sense], exponent)
                raise _ask(word, sense.choices, definable=True)
        raise self._unknown(word)

    def _own(self, spelling: str) -> list[Factor] | None:
        if spelling in self._defined or _sense(spelling) is not None:
            return self._defined.get(spelling)
        # A short word's plural is too easily another unit: `Ms` is not several `M`.
        singulars = (spelling.removesuffix("s"), spelling.removesuffix("es"))
        return next((self._defined[s] for s in singulars if s in self._defined and s[1:]), None)

    def _unknown(self, word: Word) -> TextFault:
        typed = quoted(word.spelling)
        if others := vocabulary().apart_from_case(word.spelling):
            choices: list[str] = []
            for other in others:
                sense = vocabulary().senses[other]
                if not (isinstance(sense, Joined) and len(sense.parts) == 1 and others[1:]):
                    choices += sense.choices if isinstance(sense, Question) else [other]
            return TextFault(
                f"{typed} is not a unit: capitals matter, as `m` is milli and `M` is mega.",
                f"Write {_either(choices or others)}.",
                word.start,
                word.end,
            )
        otherwise = "If it is a unit of your own, add it to `units.define`, as in `bag: 94 lbf`."
        known = [spelling for spelling in vocabulary().senses if spelling.isidentifier()]
        hint = did_you_mean(word.spelling, [*known, *self._defined])
        hint = f"{hint} {otherwise}".strip()
        return TextFault(f"{typed} is not a known unit.", hint, word.start, word.end)


def _sense(typed: str) -> Sense | None:
    """What a spelling means, in the wrong case too where that leaves no doubt."""
    words = vocabulary()
    if typed in words.senses or len(typed) < 2:
        return words.senses.get(typed)
    spellings = words.apart_from_case(typed)
    if len(spellings) != 1:
        return None
    spelling = spellings[0]
    if typed[0] != spelling[0] and (_may_be_prefixed(typed) or _needs_its_case(spelling)):
        return None
    # `kG` is a kilogauss and `uM` is micromolar, which the vocabulary lacks.
    if len(typed) == 2 and _may_be_prefixed(typed) and typed[1] in "SMG":
        return None
    return words.senses[spelling]


def _may_be_prefixed(typed: str) -> bool:
    """`pA` is a picoampere, which the vocabulary lacks, and not a slip for `Pa`."""
    return typed[0] in PREFIXES and typed[0].islower() and typed[1].isupper()


def _needs_its_case(spelling: str) -> bool:
    """Milli is not mega, and `US` and `NA` are not microseconds and nanoamperes."""
    if spelling[0] == "M":
        return not spelling.isupper() or spelling[1:] in vocabulary().senses
    return spelling[0] in "mnu" and spelling != "min" and spelling[1:] in vocabulary().senses


def _parts(word: Word) -> list[Word]:
    sense = _sense(word.spelling)
    if not isinstance(sense, Joined):
        return [word]
    *first, last = (replace(word, spelling=name, own=Fraction(n)) for name, n in sense.parts)
    return [*first, replace(last, own=last.own * word.own)]


def _name(spelling: str) -> str:
    sense = _sense(spelling)
    return sense.name if isinstance(sense, Entry) else spelling


def _is_among(word: Word, neighbours: frozenset[str]) -> bool:
    name = _name(word.spelling)
    return name in neighbours or f"{name}^{word.own * word.outer}" in neighbours


def _raised(factors: Sequence[Factor], power: Exponent) -> list[Factor]:
    return [(unit, exponent * power) for unit, exponent in factors]


def _same(first: Unit, second: Unit) -> bool:
    return replace(first, text="", terms=(), system=None) == replace(
        second, text="", terms=(), system=None
    )


def _either(choices: Sequence[str]) -> str:
    return listed([f"`{choice}`" for choice in choices], "or")


def _ask(word: Word, choices: Sequence[str], definable: bool) -> TextFault:
    explained = [f"`{c}` ({describe(UnitReader().unit(c).dimension)})" for c in choices]
    hint = f"Write {listed(explained, 'or')}"
    if definable:
        key = '"#"' if word.spelling == "#" else word.spelling
        hint += f", or say once what it means under `units.define`, as in `{key}: {choices[0]}`"
    message = f"`{word.spelling}` can mean more than one unit{'' if definable else ' here'}."
    return TextFault(message, hint + ".", word.start, word.end)

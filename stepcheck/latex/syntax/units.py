"""Finds the units that follow numbers."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from stepcheck.latex.syntax.pieces import GAP, GROUP, Piece, Pieces, written
from stepcheck.latex.syntax.vocabulary import CLOSERS, SIGNS
from stepcheck.latex.words import words

#: The text of a piece whose one part spells a unit.
UNIT = "\\mathrm"


class Unit(NamedTuple):
    """`scale` times these powers of the base units."""

    scale: Fraction
    powers: dict[str, int]


def _units(names: str, scale: Fraction | int = 1, **powers: int) -> dict[str, Unit]:
    return dict.fromkeys(names.split(), Unit(Fraction(scale), powers))


_SI = {
    **_units("m", m=1),
    **_units("s sec", s=1),
    **_units("g", Fraction(1, 1000), kg=1),
    **_units("A", A=1),
    **_units("K", K=1),
    **_units("Hz bps Bd baud", s=-1),
    **_units("N", kg=1, m=1, s=-2),
    **_units("Pa", kg=1, m=-1, s=-2),
    **_units("J", kg=1, m=2, s=-2),
    **_units("W", kg=1, m=2, s=-3),
    **_units("C", A=1, s=1),
    **_units("V", kg=1, m=2, s=-3, A=-1),
    **_units("Ω Ohm", kg=1, m=2, s=-3, A=-2),
    **_units("H", kg=1, m=2, s=-2, A=-2),
    **_units("F", kg=-1, m=-2, s=4, A=2),
    **_units("bit Bit bits rad"),
}
_POWERS = {"": 0, "p": -12, "n": -9, "μ": -6, "u": -6, "m": -3, "c": -2, "k": 3, "M": 6, "G": 9, "T": 12}
_PREFIXES = {prefix: Fraction(10) ** power for prefix, power in _POWERS.items()}
_UNITS = {
    **{p + name: u._replace(scale=u.scale * n) for p, n in _PREFIXES.items() for name, u in _SI.items()},
    **_units("meters metres", m=1),
    **_units("seconds", s=1),
    **_units("min minutes", 60, s=1),
    **_units("h hours", 3600, s=1),
    **_units("dB dBm dBi dBc dBsm dBFS", dB=1),
    **_units("dBW", dBW=1),
    **_units("nat nats", nat=1),
    **_units("%", Fraction(1, 100)),
    **_units("byte bytes Byte", 8),
    **_units("Bits radians sample samples symbol symbols Symbol pulses taps cycles bins pixels years days"),
}
_FACTOR = re.compile(r"([/ ]?)\\?([A-Za-zμΩ%]+)(?:\^(-?\d))?")
_CHARACTERS = {"\\mu": "μ", "\\Omega": "Ω", "\\%": "%", "/": "/", "\\cdot": " "}
#: Nobody means these as products, though they are set in italics.
_IN_ITALICS = re.compile(r"[kMG]?Hz|dB[mWi]|km/[hs]")
_ENDS = SIGNS | CLOSERS | words(r"+ - / , . ; & \cdot \times \quad ⇒ ⇔")
_LONGEST = 12


def unit_of(spelling: str) -> Unit | None:
    """What follows a slash may be any word, and then it is a count: bits per letter."""
    factors = list(_FACTOR.finditer(spelling))
    if not factors or "".join(factor[0] for factor in factors) != spelling or factors[0][1]:
        return None
    scale, powers = Fraction(1), dict[str, int]()
    for sign, name, exponent in (factor.groups() for factor in factors):
        if name not in _UNITS and not (sign == "/" and len(name) > 3):
            return None
        unit, power = _UNITS.get(name, _UNITS["bit"]), int(exponent or 1) * (-1 if sign == "/" else 1)
        scale *= unit.scale**power
        powers |= {base: powers.get(base, 0) + n * power for base, n in unit.powers.items()}
    return Unit(scale, powers)


def with_units(row: Pieces) -> list[Piece]:
    """A unit after a number becomes one piece. One that only labels a formula, as bit/s may, is dropped."""
    found, index = list[Piece](), 0
    while index < len(row):
        piece = row[index]
        count, spelling = _unit_at(row, index) if found else (0, "")
        if count and _is_quantity(found, piece, spelling):
            name = Piece(spelling.replace("%", "\\%"), piece.place)
            found.append(Piece(UNIT, piece.place, ((name,),), space=1))
        elif not (count and _is_label(found[-1], spelling)):
            count = 1
            if piece.text in ("\\frac", "\\sqrt", GROUP):
                piece = piece._replace(parts=tuple(tuple(with_units(part)) for part in piece.parts))
            is_currency = piece.text == "\\$" and any(p.is_digit for p in row[index + 1 : index + 2])
            found += [piece] * (not is_currency)
        index += count
    return _without_other_unit(found)


def _without_other_unit(row: list[Piece]) -> list[Piece]:
    """In 4 (6 dB) the bracket says the same again."""
    if [piece.text for piece in row[-2:]] != [UNIT, ")"]:
        return row
    start = max((at for at, piece in enumerate(row) if piece.text == "("), default=0)
    is_plain = all(piece.is_digit or piece.text in ".,-" for piece in row[start + 1 : -2])
    is_apart = start and row[start].space and (row[start - 1].is_digit or row[start - 1].text == UNIT)
    return row[:start] if is_plain and is_apart else row


def _unit_at(row: Pieces, index: int) -> tuple[int, str]:
    """How many pieces the longest unit takes up, and its spelling."""
    start = index + (row[index].text == GAP)
    if start == len(row) or row[start].is_digit or row[start].text in _ENDS:
        return 0, ""
    for end in range(min(len(row), start + _LONGEST), start, -1):
        if end == len(row) or row[end].text in _ENDS:
            spelling, italics = "".join(_spelt(row[start:end])), written(row[start:end])
            if unit_of(spelling) or _IN_ITALICS.fullmatch(spelling := italics):
                return end - index, spelling
    return 0, ""


def _spelt(pieces: Pieces) -> Iterator[str]:
    """What cannot be part of a unit is a question mark."""
    for before, piece in zip((None, *pieces), pieces, strict=False):
        if piece.style in ("upright", "prose", "operator"):
            is_next_word = before is not None and (before.style or before.text == "^") and piece.space
            yield " " * bool(is_next_word) + piece.text.strip("[]().,")
        elif piece.text == "\\frac":
            above, below = ("".join(_spelt(part)) for part in piece.parts)
            yield f"{above}/{below.replace(' ', '/')}"
        elif piece.text == GROUP:
            yield from _spelt(piece.parts[0])
        else:
            yield "^" + written(piece.parts[0]) if piece.text == "^" else _CHARACTERS.get(piece.text, "?")


def _is_quantity(before: Pieces, first: Piece, spelling: str) -> bool:
    """In 2Ω and an upright 2N the letter is a variable, unless it is set off."""
    side = list(takewhile(lambda piece: piece.text not in SIGNS, reversed(before)))[::-1]
    if not side or side[-1].text in _ENDS - CLOSERS or side[-1].style == "operator":
        return False
    text = written(side)
    if re.search(r"[A-Za-z]", re.sub(r"\\mathrm\{[^}]*\}|\\(?:frac|cdot|times|sqrt|pi|log|ln)", "", text)):
        return side[-1].is_digit and (len(spelling) > 1 or spelling == "%") and "Ω" not in spelling
    is_long = len(spelling) > 1 or spelling in "ms%" or (spelling != "Ω" and re.search(r"[\d.]\d$", text))
    return bool(re.search(r"\d", text) and (is_long or first.space))


def _is_label(before: Piece, spelling: str) -> bool:
    follows_a_formula = before.is_letter or before.text in (*CLOSERS, "\\frac", "_", "^")
    return (
        follows_a_formula and not before.style and bool(re.match(r"(?:[Bb]it|nat|bps|Hz|dB|rad/)", spelling))
    )

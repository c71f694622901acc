"""The stretches of a formula that stand elsewhere in the document, exactly or but for a small change."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from stepcheck.documents.sketches.sheet import Sheet, Side
from stepcheck.documents.sketches.symbols import Symbol
from stepcheck.documents.sketches.values import BINDERS, CLOSING, MEANS, OPENING, TRANSPOSES, is_name

_NEAREST = 16
_LEAST_BITS = 7
_LONGEST_GAP = 8
_GAPS = ((1, 1), *((0, n) for n in range(1, _LONGEST_GAP)), *((n, 0) for n in range(1, _LONGEST_GAP)))
_SIGNS = ("+", "-")
_POWERS = {("2",), ("-", "1"), ("*",), ("H",), (r"\mathrm{H}",), *((mark,) for mark in TRANSPOSES)}
#: These, like words, are seldom mistyped as other letters.
_FIXED = (r"\Delta", r"\pi", "d", *MEANS)
_IN_NUMBERS = (r"\frac", "{", "}", r"\pi", r"\sqrt")
_NO_PART = {",", "|", "=", "^", "_", r"\dots"}


class Stretch(NamedTuple):
    """`side.keys[start:end]` stand in `other` too, `shift` places further on."""

    other: Side
    start: int
    end: int
    shift: int
    bits: float


class Variant(NamedTuple):
    """`other` has `new` where the side has `old`, at `at`. The bits measure what agrees around it."""

    other: Side
    at: int
    old: Sequence[Symbol]
    new: Sequence[Symbol]
    kind: str
    bits_before: float
    bits_after: float
    is_whole: bool

    @property
    def bits(self) -> float:
        return self.bits_before + self.bits_after


def stretches_of(side: Side, sheet: Sheet) -> list[Stretch]:
    found, reached = [], dict[tuple[Side, int], int]()
    for at in range(len(side.keys) - 1):
        places = sheet.pairs[side.keys[at : at + 2]]
        middle = bisect(places, side.item, key=lambda place: place[0].item)
        for other, there in places[max(0, middle - _NEAREST) : middle + _NEAREST]:
            shift = there - at
            if (shift or other is not side) and reached.get((other, shift), 0) <= at:
                start, end = _reach(side, other, at, shift, -1) + 1, _reach(side, other, at, shift, 1)
                reached[other, shift] = end
                found.append(Stretch(other, start, end, shift, bits_of(side.keys[start:end], sheet)))
    return found


def _reach(side: Side, other: Side, at: int, shift: int, step: int) -> int:
    """The first place, going that way, at which they differ."""
    own, theirs = side.keys, other.keys
    while 0 <= at < len(own) and 0 <= at + shift < len(theirs) and own[at] == theirs[at + shift]:
        at += step
    return at


def bits_of(keys: Sequence[str], sheet: Sheet) -> float:
    """How unlikely it is that these stand together by chance."""
    return sum(sheet.bits[key] for key in keys)


def variants_of(side: Side, stretches: Sequence[Stretch], sheet: Sheet) -> Iterator[Variant]:
    seen = set()
    for stretch in (stretch for stretch in stretches if stretch.bits >= _LEAST_BITS):
        other = stretch.other
        for at, there, lost, gained in _gaps_beside(side, stretch):
            old, new = side.symbols[at - 1 : at - 1 + lost], other.symbols[there - 1 : there - 1 + gained]
            if (other, at, there, lost, gained) not in seen and (kind := kind_of(old, new)):
                seen.add((other, at, there, lost, gained))
                start = _reach(side, other, at - 1, there - at, -1) + 1
                end = _reach(side, other, at + lost, there + gained - at - lost, 1)
                before, after = (
                    bits_of(part, sheet) for part in (side.keys[start:at], side.keys[at + lost : end])
                )
                if before + after >= 2 * _LEAST_BITS:
                    yield Variant(other, at, old, new, kind, before, after, end - start == len(side.keys))


def _gaps_beside(side: Side, stretch: Stretch) -> Iterator[tuple[int, int, int, int]]:
    """Where each starts in either formula, and its length there. The two agree again beyond it."""
    own, theirs = side.keys, stretch.other.keys
    for lost, gained in _GAPS:
        for at, there in (
            (stretch.end, stretch.end + stretch.shift),
            (stretch.start - lost, stretch.start + stretch.shift - gained),
        ):
            is_inside = 0 < at < len(own) - lost and 0 < there < len(theirs) - gained
            if is_inside and own[at - 1] == theirs[there - 1] and own[at + lost] == theirs[there + gained]:
                yield at, there, lost, gained


def kind_of(old: Sequence[Symbol], new: Sequence[Symbol]) -> str:
    """What slip of the pen would give the one for the other, if any."""
    if old and new:
        return _kind_of_change(old[0], new[0])
    bases = [symbol.base for symbol in old or new]
    depths = [*accumulate((base in OPENING) - (base in CLOSING) for base in bases)]
    if min(depths) < 0 or depths[-1] or bases[0] in OPENING or _NO_PART & {*bases} or bases[-1] == r"\frac":
        return ""
    if len(bases) == 1 and bases[0] in (*_SIGNS, r"\log"):
        return "operator" if new or bases == ["-"] else ""
    if all(base[0].isdigit() or base in _IN_NUMBERS for base in bases):
        return "coefficient" if new else ""
    return "omission" if new else ""


def _kind_of_change(old: Symbol, new: Symbol) -> str:
    if sum(a != b for a, b in zip(old[:4], new[:4], strict=True)) != 1:
        return ""
    if old.base != new.base:
        return _class_of(old.base) if _class_of(old.base) == _class_of(new.base) else ""
    if old.marks != new.marks:
        return "mark" if len(new.marks) >= len(old.marks) else ""
    own, theirs = (old.lower, new.lower) if old.lower != new.lower else (old.upper, new.upper)
    if not (own and theirs):  # A script is lost far more often than one is added.
        kind = "subscript" if old.lower != new.lower else "power" if theirs in _POWERS else ""
        return "" if own or old.base in BINDERS else kind
    if len(own) == len(theirs):
        (a, b), *more = ((a, b) for a, b in zip(own, theirs, strict=True) if a != b)
        return "" if more else "shift" if a in _SIGNS else "index" if is_name(a) and is_name(b) else "numeral"
    shorter, longer = sorted((own, theirs), key=len)
    return "shift" if len(longer) == len(shorter) + 2 and {*longer} - {*shorter} <= {*_SIGNS, "1"} else ""


def _class_of(base: str) -> str:
    if base.startswith(r"\mathrm") or base in _FIXED:
        return ""
    return "sign" if base in _SIGNS else "number" if base[0].isdigit() else "letter" if is_name(base) else ""

"""Terms that repeat each other, or break the pattern of their neighbours."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, product

from stepcheck.documents.sketches.copies import kind_of
from stepcheck.documents.sketches.retyping import differences
from stepcheck.documents.sketches.sheet import Sheet, Side
from stepcheck.documents.sketches.symbols import Symbol
from stepcheck.documents.sketches.values import (
    BINDERS,
    CLOSING,
    OPENING,
    agree,
    is_name,
    spelt,
)
from stepcheck.latex.syntax.vocabulary import SIGNS

Part = Sequence[Symbol]
_OF_SCRIPTS = {"index", "numeral", "mark", "shift"}
_STRUCTURE = (OPENING | CLOSING | BINDERS | {"|", r"\|", r"\cdot", r"\frac", ","}) - {"{", "}"}
_COMMAS = (",", ";", "|", r"\|", *SIGNS)


def broken_patterns(side: Side, sheet: Sheet) -> Iterator[str]:
    for is_sum, parts in runs_in(side.symbols):
        if is_sum and side.position and _is_one_term_twice(parts) and not _is_worked_out(side):
            yield f"both terms of a sum are `{written(side, parts[0])}`"
        if twice := _repeated_before_dots(parts):
            yield f"`{written(side, twice)}` stands twice in a run with dots"
        counts = _counts_in(parts)
        for symbols in counts:
            yield from _broken_count(symbols, counts, side, sheet)
    before, after = side.before, side.after
    if before and after and not any(agree(side.tokens, other.tokens) for other in (before, after)):
        is_exact = side.sign == after.sign == "="
        changes = chain(
            _passing_changes(before, side, after, is_exact),
            _passing_forms(before, side, after) if is_exact else (),
        )
        yield from (f"the sides before and after it both have {words}" for words in changes)


def _passing_changes(before: Side, side: Side, after: Side, is_exact: bool) -> Iterator[str]:
    """What the two have otherwise, in the same place. A bound may put one letter for another."""
    later = {c.result for c in differences(side.tokens, after.tokens) if not c.changed & _STRUCTURE}
    for change in differences(side.tokens, before.tokens):
        if change.result in later and (is_exact or not any(map(is_name, change.changed))):
            yield change.words


def _passing_forms(before: Side, side: Side, after: Side) -> Iterator[str]:
    """A name or an operator has one index or mark in the two, wherever it stands, and another here."""
    lost = [symbol for symbol in before.symbols if symbol.key in after.keys and symbol.key not in side.keys]
    for old, new in product((s for s in side.symbols if s.key not in before.keys + after.keys), lost):
        kinds = {kind_of([old], [new]), kind_of([new], [old])}
        if old.base == new.base and old.base not in CLOSING and kinds & _OF_SCRIPTS:
            yield f"`{written(before, [new])}` in place of `{written(side, [old])}`"


def runs_in(symbols: Part) -> Iterator[tuple[bool, list[Part]]]:
    """The members of each list, and the terms of each sum, with which it is. A matrix has neither."""
    opened = [0]
    for at, symbol in enumerate((*symbols, Symbol(")"))):
        if symbol.base in OPENING:
            opened.append(at + 1)
        elif symbol.base in CLOSING and opened:
            inside = symbols[opened.pop() : at]
            members = _split(inside, _COMMAS) if symbol.base != r"\end" else []
            yield False, members
            yield from ((True, _split(member, ("+", "-"))) for member in members)


def _split(symbols: Part, separators: Sequence[str]) -> list[Part]:
    parts, depth = [list[Symbol]()], 0
    for symbol in symbols:
        depth += (symbol.base in OPENING) - (symbol.base in CLOSING)
        if depth or symbol.base not in separators:
            parts[-1].append(symbol)
        else:
            parts.append([])
    return [part for part in parts if part]


def _is_one_term_twice(terms: Sequence[Part]) -> bool:
    """In a longer sum a term may be added and taken away, or come twice from a product."""
    keys = [[symbol.key for symbol in term] for term in terms]
    return len(keys) == 2 and keys[0] == keys[1] and any(is_name(symbol.base) for symbol in terms[0])


def _repeated_before_dots(parts: Sequence[Part]) -> Part | None:
    """As in x₁, x₁, …, xₙ. The run x₁, x₁, …, x₁ is meant, and so is x₁, x₁, x₂, x₂, …, xₙ."""
    keys = [[symbol.key for symbol in part] for part in parts]
    for at in (at for at in range(2, len(keys) - 1) if "dots" in keys[at][0]):
        is_twice = keys[at - 2] == keys[at - 1] != keys[at + 1] and any(s.lower for s in parts[at - 1])
        if is_twice and len({*map(tuple, keys)}) == len(keys) - 1:
            return parts[at - 1]
    return None


def _is_worked_out(side: Side) -> bool:
    """Does the side before give just this, or the side after make use of it?"""
    others = [other.tokens for other in (side.before, side.after) if other]
    is_zero = any(other.tokens[:1] in (("0",), (r"\mathbf{0}",)) for other in side.chain)
    return is_zero or any(agree(side.tokens, other) for other in others)


def _broken_count(symbols: Part, counts: Sequence[Part], side: Side, sheet: Sheet) -> Iterator[str]:
    """As in b₀ + b₂x + b₂z + b₃xz. A short count needs the missing name nearby, as c₂ for c₁x₁ + c₁x₂."""
    starts, numbers = _starts(symbols), [symbol.lower for symbol in symbols]
    for k, symbol in enumerate(symbols):
        start, *more = {*starts[:k], *starts[k + 1 :]}
        if more or start == starts[k] or numbers.count(symbol.lower) != 2:
            continue
        meant = symbol.key.replace(f"_ {symbol.lower[0]}", f"_ {start + k}")
        is_led = len(symbols) > 2 or [start, start] in map(_starts, counts)
        is_known = any(map(side.is_near, sheet.holders[meant]))
        if meant not in side.keys and (len(symbols) > 3 or (is_led and is_known)):
            yield f"`{written(side, [symbol])}` stands twice, where the count asks for {start + k}"


def _starts(symbols: Part) -> list[int]:
    """Where a count by ones would have to start, to give each its number."""
    return [int(symbol.lower[0]) - k for k, symbol in enumerate(symbols)]


def _counts_in(parts: Sequence[Part]) -> list[list[Symbol]]:
    """For each letter that has a number under it once in each of several parts, those symbols."""
    found = defaultdict[str, list[list[Symbol]]](list)
    for part in parts:
        numbered = [s for s in part if is_name(s.base) and len(s.lower) == 1 and s.lower[0].isdecimal()]
        for base in dict.fromkeys(symbol.base for symbol in numbered):
            found[base].append([symbol for symbol in numbered if symbol.base == base])
    return [[each[0] for each in own] for own in found.values() if len(own) > 1 and max(map(len, own)) == 1]


def written(side: Side, part: Part) -> str:
    return spelt(side.tokens[part[0].start : part[-1].end])

"""Letters that nothing gives a value or a meaning, and variables that have gone missing."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from stepcheck.documents.sketches.sheet import Sheet, Side
from stepcheck.documents.sketches.symbols import Symbol, symbols_of
from stepcheck.documents.sketches.values import BINDERS, MEANS, Tokens, end_of, is_name
from stepcheck.latex.syntax.vocabulary import GREEK

_DIFFERENTIALS = ("d", r"\mathrm{d}", r"\partial")
#: Letters that are written with no introduction.
_CUSTOMARY = frozenset({*"cdeijCEI", r"\pi", r"\Delta", r"\hbar"})
_COMMAS = (",", "|", ";")
_EQUALS = ("=", ":=", "≡", "≈", "∝", "≤", "≥")
_INDICES = frozenset({*"ijklmnt", r"\ell"})
_SENTENCE = 4  # Formulas.
_LONG = 12  # Symbols.
_OPTIMUM = re.compile(r"\\(mathrm\{)?(arg)?(max|min|sup|inf)\}?")
_TRANSFORM = re.compile(r"\\math[a-z]+\{([FLZH]|\w*FT)\}")


@lru_cache(maxsize=5000)
def bound_in(tokens: Tokens) -> frozenset[str]:
    """What stands under any operator, or after a d."""
    found = set[str]()
    for at, (token, after) in enumerate(pairwise(tokens)):
        is_operand = (is_name(token) or token in ")]}'") and not token.startswith(r"\mathrm")
        if token in _DIFFERENTIALS:
            found.add(after)
        elif after == "_" and (token in MEANS or not is_operand):
            found |= {*tokens[at + 2 : end_of(tokens, at + 2)]}
    found.update(*(symbol.lower for symbol in symbols_of(tokens) if symbol.base in BINDERS))
    return frozenset(filter(is_name, found))


def stray_letters(side: Side, sheet: Sheet) -> Iterator[str]:
    is_plain = not (side.has_words or r"\begin" in side.tokens or any(map(_has_transform, side.chain)))
    if side.position and side.sign in _EQUALS and is_plain:
        for check in (_lost_variable, _other_index, _passing_letter, _lone_label, _escaped_index):
            yield from check(side, sheet)
    yield from _idle_sum(side, sheet)
    yield from _idle_optimum(side)


def _lost_variable(side: Side, sheet: Sheet) -> Iterator[str]:
    """h(t) = sinc(f), beside a line about H(f); or p(x|z) = N(z; …)."""
    own, theirs = _parameters(side.chain[0]), _arguments(side.symbols[:4])
    present = {*side.tokens, *map(str.lower, _arguments(side.symbols))}  # Z is a random variable for z.
    for lost in (x for x in own if side.position == 1 and x.islower() and x not in present):
        if lost == own[0] and theirs and side.keys[4:5] in ((";",), ("|",)):
            yield f"it is a function of {lost} on the left, and of {theirs[0]} on the right"
        for letter in _new_letters(side):
            near = (other for other in sheet.holders[letter] if side.is_near(other) and not other.position)
            if any(letter in _parameters(other) for other in near):
                yield f"it is a function of {lost} on the left, and of {letter} on the right"


def _other_index(side: Side, sheet: Sheet) -> Iterator[str]:
    """Y[m] = H[m] X[n], where the document also has X[m]."""
    known = {token for other in side.chain[: side.position] for token in other.tokens} | {*side.beside}
    meant = {index for _, index, _ in _members(side.chain[0])} - bound_in(side.chain[0].tokens)
    for stem, index, form in _members(side) if side.sign == "=" and not MEANS & {*side.tokens} else ():
        is_free = index not in known | bound_in(side.tokens) and side.tokens.count(index) == 1
        beside = (other for other in sheet.holders[index] if abs(other.item - side.item) <= _SENTENCE)
        if is_free and not any(other.tokens == (index,) for other in beside):
            others = {member for other in sheet.holders[stem] for member in _members(other)}
            for letter in sorted(letter for letter in meant if (stem, letter, form) in others):
                yield f"nothing gives the index {index} of {stem} a value, and the left side has {letter}"


def _members(side: Side) -> Iterator[tuple[str, str, str]]:
    """The letter and the index of each x_k, x[k] and x(t), and whether that is set low or in brackets."""
    for at, symbol in enumerate(side.symbols):
        bracket = side.keys[at + 2 : at + 5]
        if is_name(symbol.base) and len(symbol.lower) == 1 and symbol.lower[0] in _INDICES:
            yield symbol.base, symbol.lower[0], "_"
        elif is_name(symbol.base) and bracket[::2] == ("(", ")") and bracket[1] in _INDICES:
            yield symbol.base, bracket[1], "("


def _passing_letter(side: Side, sheet: Sheet) -> Iterator[str]:
    """One that comes in one link and goes in the next. From a definition it may cancel."""
    is_definition = side.position == 1 and len(side.chain[0].symbols) <= 2
    after = [] if is_definition else side.chain[side.position + 1 :]
    for letter in (new for new in _new_letters(side) if after and new not in after[0].tokens):
        others = [other for other in sheet.holders[letter] if letter in _bare_letters(other)]
        subjects = {o.chain[0].keys[1] for o in others if len(o.chain) > 1 and len(o.chain[0].symbols) == 1}
        is_defined = any(len(other.symbols) == 1 and len(other.chain) > 1 for other in others)
        is_defined |= not subjects.isdisjoint(after[0].keys)  # It goes into a name.
        is_meant = is_defined or side.tokens.count(letter) > 1 or letter in _arguments(side.symbols)
        if not (is_meant or any(map(side.is_said_by, others))):
            yield f"{letter} is in neither the side before nor the side after, and nothing defines it"


def _lone_label(side: Side, sheet: Sheet) -> Iterator[str]:
    """A later link has μ_s, which the document has nowhere else, where the side before had μ_θ."""
    before = side.chain[side.position - 1].symbols if side.position > 1 and side.sign == "=" else ()
    lost = {s.base: s for s in before if _has_label(s) and not _has(side, s)}
    for new in (s for s in side.symbols if _has_label(s) and s.base in lost and len(side.symbols) > _LONG):
        is_once = sum(s[:3] == new[:3] for s in side.symbols) == 1
        if is_once and not any(_has(other, new) for other in sheet.holders[new.base] if other is not side):
            old, own = (f"{s.base}_{s.lower[0]}" for s in (lost[new.base], new))
            yield f"`{own}` stands nowhere else, and the side before has `{old}`"


def _has_label(symbol: Symbol) -> bool:
    """Of one letter, which is no index."""
    is_named = _is_letter(symbol.base) and len(symbol.lower) == 1 and _is_letter(symbol.lower[0])
    return is_named and symbol.lower[0] not in _INDICES


def _has(side: Side, name: Symbol) -> bool:
    """With any power."""
    return name.lower[0] in bound_in(side.tokens) or any(s[:3] == name[:3] for s in side.symbols)


def _escaped_index(side: Side, sheet: Sheet) -> Iterator[str]:
    """It is summed over in a line nearby, but not here, though something else is."""
    earlier = {token for other in side.chain[: side.position] for token in other.tokens}
    free = {*_arguments(side.symbols), *(t for symbol in side.symbols for t in symbol.lower[:1])}
    is_explicit = len(side.chain[0].tokens) > 1  # `0 = …` may hold for each value of a letter.
    free -= earlier | bound_in(side.tokens) | {*side.beside}
    for letter in sorted(free) if is_explicit and _summed(side) else ():
        near = [other for other in sheet.holders[letter] if side.is_near(other, 1)]
        is_said = any(side.is_said_by(other) and other.tokens == (letter,) for other in near)
        if letter.islower() and not is_said and any(letter in _summed(other) for other in near):
            yield f"nothing gives {letter} a value, though a line nearby sums over it"


def _idle_sum(side: Side, sheet: Sheet) -> Iterator[str]:
    """Its terms lack its index, though one of their letters has that index in a line nearby."""
    for index, at in _summed(side).items():
        if index not in side.tokens[side.symbols[at].end :]:
            for symbol in (symbol for symbol in side.symbols[at:] if symbol.key == symbol.base):
                near = (s for s in sheet.holders[index] if side.is_near(s, 1) and s.chain is not side.chain)
                if any((symbol.base, index, "_") in _members(other) for other in near):
                    yield f"no term has the index {index} of its sum; {symbol.key} may have lost it"


def _idle_optimum(side: Side) -> Iterator[str]:
    """A formula may depend on its variable unseen. But ĥ is not h, and f(x) is not g(x)."""
    tokens = side.tokens
    for at in (at for at, token in enumerate(tokens[:-5]) if _OPTIMUM.fullmatch(token)):
        mark, _, letter, after = tokens[at + 1 : at + 5]
        body = tokens[end_of(tokens, at + 2) :] if mark == "_" and is_name(letter) else ()
        if after == "(":
            argument = tokens[at + 4 : end_of(tokens, at + 4)]
            heads = (head for k, head in enumerate(body, 1) if body[k : k + len(argument)] == argument)
            is_idle = letter not in body and any(head.islower() and _is_letter(head) for head in heads)
        else:
            forms = {bool(s.marks or s.upper == ("*",)) for s in symbols_of(body) if s.base == letter}
            is_idle = after in ("}", "∈") and forms == {True}
        if is_idle:
            yield f"it is an optimum over {letter}, which does not stand in it"


def _summed(side: Side) -> dict[str, int]:
    """The index of each sum or product, with the place of its symbol."""
    sums = ((s.lower, at) for at, s in enumerate(side.symbols) if s.base in (r"\sum", r"\prod"))
    return {lower[0]: at for lower, at in sums if lower and _is_letter(lower[0])}


def _new_letters(side: Side) -> list[str]:
    known = {token for other in side.chain[: side.position] for token in other.tokens}
    return sorted(_bare_letters(side) - known - bound_in(side.tokens) - {*side.beside} - _CUSTOMARY)


def _bare_letters(side: Side) -> set[str]:
    """Those that stand for a number: they have no index and no mark, and are not applied to anything."""
    pairs = zip(side.symbols, side.keys[2:], strict=True)
    return {
        s.base for s, after in pairs if _is_letter(s.base) and not (s.lower or s.marks or after in ("(", "_"))
    }


def _parameters(side: Side) -> list[str]:
    """Of a side that is a function of some letters, as f(x | a, b) is."""
    keys = side.keys[1:-1]
    is_call = len(keys) > 3 and is_name(side.symbols[0].base) and (keys[1], keys[-1]) == ("(", ")")
    is_plain = is_call and all(map(is_name, keys[2:-1:2])) and all(key in _COMMAS for key in keys[3:-1:2])
    return list(keys[2:-1:2]) if is_plain else []


def _arguments(symbols: tuple[Symbol, ...]) -> list[str]:
    """The letters that stand alone in a list."""
    triples = zip(symbols, symbols[1:], symbols[2:], strict=False)
    opening, closing = ("(", *_COMMAS), (")", *_COMMAS)
    return [b.key for a, b, c in triples if is_name(b.key) and a.key in opening and c.key in closing]


def _is_letter(token: str) -> bool:
    return (len(token) == 1 and token.isalpha()) or token in GREEK


def _has_transform(side: Side) -> bool:
    """It changes the variable without binding it."""
    return any(_TRANSFORM.fullmatch(t) and r"\{" in side.tokens[k : k + 8] for k, t in enumerate(side.tokens))

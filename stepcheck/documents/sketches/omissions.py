"""Slips that the other side of a link suggests: a factor lost or left over, a lost plus, another index."""

from collections.abc import Iterator
from itertools import islice, product

from stepcheck.documents.sketches.copies import kind_of
from stepcheck.documents.sketches.retyping import Retyping
from stepcheck.documents.sketches.symbols import symbols_of
from stepcheck.documents.sketches.values import OPENING, Tokens, agree, end_of, is_name, value_of

_LONGEST, _MOST_CHANGES = 300, 250
_STARTS = ("+", "-", "(", "[", r"\{")


def omission_in(wrong: Tokens, right: Tokens) -> Retyping | None:
    """The link must do some algebra besides. One that only drops a factor may use that it is 1."""
    own, theirs = ({token for token in side if is_name(token)} for side in (wrong, right))
    if len(wrong) > _LONGEST or len(own ^ theirs) > 1 or not (value_of(wrong) and value_of(right)):
        return None
    changes = islice(_changes(wrong, right), _MOST_CHANGES)
    found = next((change for change in changes if agree(change.result, right, 1)), None)
    return found if found and _keys(found.result) != _keys(right) else None


def _changes(wrong: Tokens, right: Tokens) -> Iterator[Retyping]:
    for start, end in _factors(wrong):
        if start and wrong[start - 1] not in ("+", "-", *OPENING):
            yield Retyping(wrong, start, start, ("+",))
        if len(wrong) > 1 + end - start and wrong[start:end] not in (right[a:b] for a, b in _factors(right)):
            yield Retyping(wrong, start, end, ())
    for old, new in product(symbols_of(wrong), {symbol.key: symbol for symbol in symbols_of(right)}.values()):
        if is_name(old.base) and kind_of([old], [new]) in ("mark", "index", "shift", "numeral"):
            yield Retyping(wrong, old.start, old.end, right[new.start : new.end])
    starts = [at for at, before in enumerate(("(", *wrong[:-1])) if before in _STARTS and wrong[at] != "-"]
    starts += [at + 2 for at in range(len(wrong)) if wrong[at : at + 2] in ((r"\frac", "{"), ("}", "{"))]
    for factor, at in product(dict.fromkeys(right[a:b] for a, b in _factors(right)), starts):
        yield Retyping(wrong, at, at, factor)


def _factors(tokens: Tokens) -> Iterator[tuple[int, int]]:
    """The start and end of each name, with its argument if it has one, and of each fraction 1/n."""
    for symbol in symbols_of(tokens):
        if is_name(symbol.base) or symbol.base == r"\log":
            yield symbol.start, symbol.end
            if tokens[symbol.end : symbol.end + 1] in (("(",), ("[",)):
                yield symbol.start, end_of(tokens, symbol.end)
        elif tokens[symbol.start : symbol.start + 4] == (r"\frac", "{", "1", "}"):
            yield symbol.start, end_of(tokens, symbol.start + 4)


def _keys(tokens: Tokens) -> list[str]:
    return sorted(symbol.key for symbol in symbols_of(tokens))

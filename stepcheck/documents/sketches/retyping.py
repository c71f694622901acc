"""The slips of the pen that part one formula from another."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import chain, islice, pairwise, takewhile
from typing import NamedTuple

from stepcheck.documents.sketches import values
from stepcheck.documents.sketches.values import BINDERS, CLOSING, OPENING, Tokens, end_of, is_name, spelt
from stepcheck.latex.syntax.vocabulary import SIGNS

_LONGEST = 300
_MOST_LETTERS = 150
_EDGE = ("",) * 3
_HALF, _SQUARE, _INVERSE = map(values.tokens_of, (r"\frac{1}{2}", "^{2}", "^{-1}"))
_ARITHMETIC = {"{", "}", "^", "/", r"\frac", r"\pi", r"\sqrt", r"\cdot"}
_STARTS = OPENING | {"+", "-"}
_FLIPPED = {"+": ("-",), "-": ("+",)}

#: Pairs of a formula and what it is said to equal.
Given = Sequence[tuple[Tokens, Tokens]]


class Retyping(NamedTuple):
    """`new` is to stand for `tokens[start:end]`."""

    tokens: Tokens
    start: int
    end: int
    new: Tokens

    @property
    def changed(self) -> set[str]:
        return {*self.tokens[self.start : self.end], *self.new}

    @property
    def result(self) -> Tokens:
        return self.tokens[: self.start] + self.new + self.tokens[self.end :]

    @property
    def words(self) -> str:
        """With a few whole symbols on either side, to find it by."""
        tokens = self.tokens
        spans = [(at, end_of(tokens, at)) for at, token in enumerate(tokens) if token == "{"]
        cuts = [k for k, t in enumerate(tokens) if t not in "{^_" and not any(a < k < b for a, b in spans)]
        start = max((k for k in cuts if k < self.start - 1), default=0)
        end = min((k for k in cuts if k > self.end + 1), default=len(tokens))
        new = tokens[start : self.start] + self.new + tokens[self.end : end]
        return f"`{spelt(new)}` in place of `{spelt(tokens[start:end])}`"


def mend_of(wrong: Tokens, right: Tokens, given: Given = ()) -> Retyping | None:
    """A change that gives the two one value."""
    right, whole = written_in(right, given), written_in(wrong, given)
    own, theirs = ({token for token in side if is_name(token)} - {r"\pi", "e"} for side in (whole, right))
    if len(whole) > _LONGEST or len(own ^ theirs) > 1 or not all(map(values.value_of, (whole, right))):
        return None
    factors = (c for c in differences(wrong, right, 4) if all(map(str.isdigit, c.changed - _ARITHMETIC)))
    numbers = chain(factors, _of_signs_and_numbers(wrong, right)) if own == theirs else ()
    changes = chain(
        (change for change in numbers if not _is_in_argument(wrong, change.start)),
        islice(_of_letters(wrong, right, own, theirs), _MOST_LETTERS),
    )
    return next((change for change in changes if values.agree(written_in(change.result, given), right)), None)


def written_in(tokens: Tokens, given: Given) -> Tokens:
    for old, new in given:
        for at in reversed(range(len(tokens))):
            end = at + len(old)
            if tokens[at:end] == old and tokens[end : end + 1] not in (("_",), ("'",)):
                tokens = (*tokens[:at], "{", *new, "}", *tokens[end:])
    return tokens


def _of_letters(wrong: Tokens, right: Tokens, own: set[str], theirs: set[str]) -> Iterator[Retyping]:
    """A line that only puts one letter for another may use that they are equal."""
    labels = {right[k + 2] for k in range(len(right)) if right[k : k + 4 : 3] == ("_", "}")}
    labels -= {"2"} if r"\|" in right else set()  # It may name a norm.
    for at, token in enumerate(wrong):
        names = (theirs - own or theirs) if token in (own - theirs or own) else set()
        for name in sorted((labels if wrong[at - 2 : at + 2 : 3] == ("_", "}") else names) - {token}):
            change = Retyping(wrong, at, at + 1, (name,))
            if change.result != right or (own == theirs and not _is_in_argument(wrong, at)):
                yield change


def _of_signs_and_numbers(tokens: Tokens, other: Tokens) -> Iterator[Retyping]:
    numbers = sorted({token for token in other if token.isdigit()} | {"1", "2", "4"})
    for at, (before, token) in enumerate(pairwise(("{", *tokens, "}"))):
        found: list[tuple[int, Tokens]] = [(1, (number,)) for number in numbers if token.isdigit()]
        found += [(len(part), ()) for part in (_SQUARE, _INVERSE) if tokens[at : at + len(part)] == part]
        if token in _FLIPPED:
            found += [(1, () if token == "-" and before in OPENING else _FLIPPED[token])]
        elif before in _STARTS and token not in CLOSING:
            found += [(0, ("-",))] * (before in OPENING) + [(0, ("2",)), (0, _HALF)] * (not token.isdigit())
        is_end = is_name(before) or before in CLOSING or before in ("|", r"\|")
        if is_end and token not in ("^", "_", *OPENING) and r"\}" not in tokens[max(0, at - 4) : at - 1]:
            found += [(0, part) for part in (_SQUARE, _INVERSE) if part[2] in other]
        yield from (Retyping(tokens, at, at + length, new) for length, new in found)


def _is_in_argument(tokens: Tokens, at: int) -> bool:
    """Of a function, which may be even or periodic; or in a subscript or a limit, which may be shifted."""
    for k in (k for k in range(1, at) if tokens[k] in OPENING):
        inside, before = tokens[k : end_of(tokens, k)], tokens[k - 1]
        is_short = len(inside) < 8 or (SIGNS & {*inside} and not BINDERS & {*inside})
        is_limit = before == "^" and tokens[k - 2] == "}" and BINDERS & {*tokens[max(0, k - 10) : k]}
        is_argument = is_short and tokens[k] != "{" and before not in _STARTS
        if k + len(inside) > at and (is_argument or is_limit or before == "_"):
            return True
    return False


def differences(wrong: Tokens, right: Tokens, most: int = 1) -> Iterator[Retyping]:
    """Those of at `most` so many symbols, between stretches that are the same."""
    matcher = SequenceMatcher(None, _EDGE + wrong + _EDGE, _EDGE + right + _EDGE, autojunk=False)
    for a, b in pairwise(matcher.get_matching_blocks() if len(wrong + right) < 4 * _LONGEST else ()):
        start, end, first, last = (k - len(_EDGE) for k in (a.a + a.size, b.a, a.b + a.size, b.b))
        is_framed = min(a.size, b.size) >= 2 and a.size + b.size >= 8
        if is_framed and 0 < max(weight(wrong[start:end]), weight(right[first:last])) <= most:
            yield Retyping(wrong, start, end, right[first:last])


def weight(tokens: Sequence[str]) -> int:
    return 1 if tokens in (_HALF, _INVERSE) else sum(token not in ("{", "}", "^", "_") for token in tokens)


def wrong_letter(side: Tokens, other: Tokens) -> Retyping | None:
    """One letter of both stands for another, in a long stretch that is else copied."""
    own, theirs = ([tokens[max(0, k - 4) : k + 5] for k in range(len(tokens))] for tokens in (side, other))
    shared = {*filter(is_name, side)} & {*other}
    lost = [k for k, new in enumerate(other[:_LONGEST]) if new in shared and theirs[k] not in own]
    for at in (at for at, old in enumerate(side[:_LONGEST]) if old in shared and own[at] not in theirs):
        for k in (k for k in lost if side[at - 1] == other[k - 1] and side[at] != other[k]):
            frame = _shared(side[:at][::-1], other[:k][::-1]), _shared(side[at + 1 :], other[k + 1 :])
            if min(frame) > 2 and sum(frame) > 10:
                return Retyping(side, at, at + 1, (other[k],))
    return None


def _shared(left: Tokens, right: Tokens) -> int:
    return weight([a for a, _ in takewhile(lambda pair: pair[0] == pair[1], zip(left, right, strict=False))])


def wrong_bracket(side: Tokens, other: Tokens) -> Retyping | None:
    """One that `other` has with another sign between two terms. It is no conjugate, and no shift of time."""
    own, theirs = ({s[k : end_of(s, k)]: k for k, t in enumerate(s) if t in OPENING} for s in (side, other))
    for part, start in own.items():
        is_meant = part in theirs or any(t in values.UNITS and s not in "{=" for s, t in pairwise(part))
        for at in (k for k, t in enumerate(part) if t in _FLIPPED and part[k - 1] not in OPENING):
            is_copy = Retyping(part, at, at + 1, _FLIPPED[part[at]]).result in theirs.keys() - own.keys()
            if is_copy and not is_meant and (weight(side) > 20 or not _is_in_argument(side, start + at)):
                return Retyping(side, start + at, start + at + 1, _FLIPPED[part[at]])
    return None

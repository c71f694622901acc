"""Sums and integrals whose variable is not the one that their terms have."""

from collections.abc import Iterator
from itertools import pairwise

from stepcheck.documents.sketches.values import BINDERS, CLOSING, OPENING, Tokens, end_of, is_name, spelt

_INDICES = frozenset({*"ijklt", r"\ell"})
_VARIABLES = frozenset({*"xyzt", r"\tau"})
_DIFFERENTIALS = (("d",), (r"\mathrm{d}",))


def faults_in(side: Tokens, others: Tokens) -> Iterator[str]:
    """`others` is all else that could give a letter its value."""
    given, head = free_in(others), () if BINDERS & {*others[:8]} else others[: (*others, "=").index("=")][:8]
    head = head[: (*head, r"\{").index(r"\{")]  # A transform binds the variable of its operand.
    for at, lower, upper, start, end in _binders(side):
        body, around = side[start:end], (t for a, low, _, _, b in _binders(side) if a <= at < b for t in low)
        loose = free_in(body) - given - free_in(side[:at] + side[end:]) - {*around, *upper}
        if lower[-1:] == (r"\infty",) and upper in (lower, lower[2:]):
            yield f"it starts and ends at `{spelt(upper)}`"
        if (
            side[at] == r"\int"
            and upper
            and body[-2:-1] in _DIFFERENTIALS
            and sum((token,) in _DIFFERENTIALS for token in body) == 1
        ):
            by, inside = body[-1], _VARIABLES & {a for a, b in pairwise(body[:-1]) if b not in "_(["}
            is_twice = by in head and by not in (*lower, *upper) and inside & loose
            if is_twice or (inside and by in _VARIABLES - {*body[:-2]}):
                yield f"the integral is over {by}, but may be meant over {min(is_twice or inside)}"
        elif lower[1:2] == ("=",) and "," not in lower and is_name(index := lower[0]):
            if (upper == (index,) and index not in given) or body[:5] == (side[at], "_", "{", index, "="):
                yield f"{index} is the index of a sum, and also its limit or the index of the next"
            members = {
                (body[k - 1], body[k + 2]) for k in range(len(body)) if body[k : k + 4 : 3] == ("_", "}")
            }
            is_idle = index not in body or index in head
            members |= {
                (body[k - 1], body[k + 1]) for k in range(len(body)) if body[k : k + 3 : 2] == ("[", "]")
            }
            for stem, letter in sorted(members):
                is_meant = is_idle or (stem, index) in members or letter in side[:at]
                is_meant |= upper == (letter.upper(),)  # The k of a sum up to K.
                if is_name(stem) and letter in (_INDICES | {*"mnpqr" * (index in head)}) & loose and is_meant:
                    yield f"nothing gives the index {letter} of {stem} a value, in a sum over {index}"


def free_in(tokens: Tokens) -> set[str]:
    bound = [(at, end, {*lower[: (*lower, "=").index("=")]}) for at, lower, _, _, end in _binders(tokens)]
    bound += _families(tokens)
    return {t for k, t in enumerate(tokens) if not any(a <= k < b and t in own for a, b, own in bound)}


def _families(tokens: Tokens) -> Iterator[tuple[int, int, set[str]]]:
    """The start, the end and the index of each {μ_k}_{k=1}^K."""
    for at in (at for at, token in enumerate(tokens) if token in OPENING):
        end = end_of(tokens, at)
        if tokens[end : end + 2] == ("_", "{") and tokens[end + 3 : end + 4] in (("=",), ("∈",)):
            yield at, end + 3, {tokens[end + 2]}


def _binders(tokens: Tokens) -> Iterator[tuple[int, Tokens, Tokens, int, int]]:
    """The place of each, its limits, and the start and end of the term that it governs."""
    for at in (at for at, token in enumerate(tokens) if token in BINDERS):
        start, limits = at + 1, {}
        while tokens[start : start + 1] in (("_",), ("^",)):
            limits[tokens[start]], start = tokens[start + 2 : (end := end_of(tokens, start + 1)) - 1], end
        end = start
        while end < len(tokens) and tokens[end] not in ("+", "-", "=", *CLOSING):
            end = end_of(tokens, end) if tokens[end] in OPENING else end + 1
        yield at, limits.get("_", ()), limits.get("^", ()), start, end

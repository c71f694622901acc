"""A formula that was copied and given other letters, but for one that was overlooked."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from stepcheck.documents.sketches.patterns import runs_in
from stepcheck.documents.sketches.retyping import Retyping
from stepcheck.documents.sketches.sheet import Sheet, Side
from stepcheck.documents.sketches.values import Tokens, is_name

_FARTHEST, _SHORTEST = 12, 12


def half_renamed(side: Side, sheet: Sheet) -> Iterator[str]:
    """The model is another line nearby, with its left side, or the term before."""
    if side.has_words:
        return
    for other in (s for s in sheet.sides if len(s.tokens) == len(side.tokens) and side.is_near(s, _FARTHEST)):
        is_model = side.position and other.position and other.chain is not side.chain
        if is_model and (change := _overlooked(_with_subject(side), _with_subject(other))):
            yield f"it is {other.named_from(side)} in other letters, and would then have {change.words}"
    for _, parts in runs_in(side.symbols):
        for model, copy in pairwise(side.tokens[part[0].start : part[-1].end] for part in parts):
            if change := _overlooked(copy, model):
                yield f"a term is the one before it in other letters, and would then have {change.words}"


def _with_subject(side: Side) -> Tokens:
    return (*side.chain[0].tokens, side.sign, *side.tokens)


def _overlooked(copy: Tokens, model: Tokens) -> Retyping | None:
    """One letter of the model has become another, but for one place. A lone renaming needs no second copy."""
    becomes = _renaming(copy, model) if len(copy) == len(model) else {}
    split = [old for old, counts in becomes.items() if len(counts) > 1]
    if len(split) != 1 or len(counts := becomes[old := split[0]]) != 2 or counts[old] != 1:
        return None
    (new,) = counts.keys() - {old}
    is_lone = all(letter in counts for letter, counts in becomes.items()) and len(copy) > _SHORTEST
    if new in becomes.get(new, ()) or not (counts[new] > 1 or is_lone):
        return None
    at = next(at for at in range(len(copy)) if copy[at] == model[at] == old and _is_label(copy, at))
    return Retyping(copy, at, at + 1, (new,))


def _renaming(copy: Tokens, model: Tokens) -> dict[str, Counter[str]]:
    """What each letter of the model has become. Empty if more than letters or signs differ."""
    becomes = defaultdict[str, Counter[str]](Counter)
    for at, (own, theirs) in enumerate(zip(copy, model, strict=True)):
        if _is_label(copy, at) and _is_label(model, at):
            becomes[theirs][own] += 1
        elif own != theirs and {own, theirs} != {"+", "-"}:
            return {}
    return becomes


def _is_label(tokens: Tokens, at: int) -> bool:
    return is_name(tokens[at]) or (tokens[at].isdigit() and tokens[at - 2 : at] == ("_", "{"))

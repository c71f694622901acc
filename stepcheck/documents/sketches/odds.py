"""Weighs whether a near-copy is a slip or a meant variation, as a spelling checker does with a word.

The weights are log-odds, fitted to slips planted in real documents by `benchmarks/slips.py fit`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import log

from stepcheck.documents.sketches.copies import Stretch, Variant, stretches_of, variants_of
from stepcheck.documents.sketches.letters import bound_in
from stepcheck.documents.sketches.retyping import Retyping
from stepcheck.documents.sketches.sheet import LONGEST_NAME, Sheet, Side
from stepcheck.documents.sketches.symbols import Symbol
from stepcheck.documents.sketches.values import agree, is_name

Clues = dict[str, float]

LEAST_ODDS = 0.8
_LONGEST = 150
_NOTE = 30  # In fewer formulas than this, most letters are new.
WEIGHTS: Clues = {
    "letter": 0.2,
    "index": -1.2,
    "numeral": -0.4,
    "shift": 0.0,
    "sign": 0.3,
    "number": -0.7,
    "coefficient": -2.6,
    "power": 0.1,
    "mark": -0.3,
    "subscript": -0.6,
    "operator": -0.6,
    "omission": -2.7,
    "made twice": -2.2,
    "length of the copy": 1.3,
    "its shorter end": 0.4,
    "length of the side": -0.8,
    "copies": 0.7,
    "distance": -0.1,
    "sides before and after": 0.9,
    "same side": -1.2,
    "same subject": 0.8,
    "other row": -0.9,
    "other case": -0.5,
    "substitution": -0.7,
    "a name": -0.8,
    "old name nowhere else": 1.2,
    "old letter not near": 1.4,
    "old letter once": -1.0,
    "old letter bound": -0.9,
    "new letter in the side": 1.3,
    "new letter bound": 0.5,
    "written so elsewhere": -2.7,
    "written so before": -1.8,
    "written so after": -2.2,
}


def miscopied(side: Side, sheet: Sheet) -> Iterator[str]:
    """Of two sides that point to each other, only the likelier is reported."""
    odds, found = _likeliest(side, sheet)
    if found is None or odds < LEAST_ODDS:
        return
    other = found.other
    theirs, back = _likeliest(other, sheet) if other is not side else (0, None)
    if back and back.other is side and (theirs, other.place) > (odds, side.place):
        return
    start = found.old[0].start if found.old else side.symbols[found.at - 2].end if found.at > 1 else 0
    new = other.tokens[found.new[0].start : found.new[-1].end] if found.new else ()
    change = Retyping(side.tokens, start, found.old[-1].end if found.old else start, new)
    yield f"a part seems miscopied: by {other.named_from(side)}, it would have {change.words}"


def _likeliest(side: Side, sheet: Sheet) -> tuple[float, Variant | None]:
    weighed = ((odds_of(clues), variant) for variant, clues in clues_in(side, sheet))
    return max(weighed, key=lambda pair: pair[0], default=(0, None))


def odds_of(clues: Clues) -> float:
    return sum(WEIGHTS[name] * value for name, value in clues.items())


def clues_in(side: Side, sheet: Sheet) -> Iterator[tuple[Variant, Clues]]:
    """For each change that some other place suggests. A side that is plain algebra from the last has none."""
    is_a_name = not side.position and len(side.symbols) <= LONGEST_NAME
    if is_a_name or len(side.keys) > _LONGEST or (side.before and agree(side.before.tokens, side.tokens, 3)):
        return
    stretches = stretches_of(side, sheet)
    by_change, places = defaultdict(list), defaultdict(set)
    for variant in (v for v in variants_of(side, stretches, sheet) if not _is_meant(side, v)):
        by_change[variant.at, len(variant.old), *(symbol.key for symbol in variant.new)].append(variant)
        places[variant.other, _exchanged(variant)].add(variant.at)
    for variants in by_change.values():
        best = max(variants, key=lambda v: v.bits * (1.5 if v.other in (side.before, side.after) else 1))
        clues: Clues = {best.kind: 1, "made twice": len(places[best.other, _exchanged(best)]) > 1}
        clues |= _of_copies(side, best, variants) | _of_wording(side, best, stretches)
        yield best, clues | _of_names(side, best, sheet)


def _is_meant(side: Side, variant: Variant) -> bool:
    """Two quantities must differ somewhere, and the results of two examples may."""
    other = variant.other
    earlier = [{each.keys for each in one.chain[: one.position]} for one in (side, other)]
    is_same = other.chain is not side.chain and not earlier[0].isdisjoint(earlier[1])
    if is_same and (side.scene != other.scene or side.may_be_another_case(other)):
        return variant.kind not in ("letter", "index")
    is_counterpart = len(other.chain) > 1 and bool(side.position) == bool(other.position)
    if variant.is_whole and not is_same and (is_counterpart or other.chain is side.chain):
        return True
    is_parameter = variant.kind == "letter" and side.position and variant.old[0].key in side.chain[0].keys
    is_apart = not is_same and other.chain is not side.chain
    return bool(is_parameter and is_apart) or _is_customary(side, variant) or _names_its_data(side, variant)


def _names_its_data(side: Side, variant: Variant) -> bool:
    """The W of p(W, Z) is made of the w_n of its own chain, which has no x_n for an X."""
    rest = {token for other in side.chain if other is not side for token in other.tokens}
    old, new = ({x.lower() for x in tokens if x != x.lower()} for tokens in _exchanged(variant))
    return variant.kind == "letter" and not side.position and bool(old & rest and new - rest)


def _is_customary(side: Side, variant: Variant) -> bool:
    """Two bounds or terms differ in a sign, two tables in a number, and two words in a letter."""
    other = variant.other
    if variant.kind in ("sign", "operator"):
        is_bound = any(each.sign in ("<", "≤", ">", "≥") for each in (*side.chain, *other.chain))
        is_negated = variant.at > 1 and (side.tokens[0] == "-") != (other.tokens[0] == "-")
        return other is side or is_negated or (is_bound and side.sign != other.sign)
    if variant.kind == "number":
        return r"\begin" in side.tokens
    old, new = (bool(letters & bound_in(side.tokens)) for letters in _exchanged(variant))
    # A bound letter has its own name in each formula, and a limit may be put in for it.
    return (old and not new) or (variant.kind == "letter" and side.has_words)


def _of_copies(side: Side, best: Variant, variants: Sequence[Variant]) -> Clues:
    """How much speaks for the change, and from where."""
    other, others = best.other, {variant.other for variant in variants}
    is_apart = other.thread is not side.thread
    return {
        "length of the copy": log(best.bits / 30),
        "its shorter end": log(min(best.bits_before, best.bits_after) / 8 + 0.2),
        "length of the side": log(len(side.keys) / 10),
        "copies": log(len({variant.other for variant in variants if variant.bits > 0.6 * best.bits})),
        "distance": log(1 + abs(other.display - side.display)),
        "sides before and after": side.before in others and side.after in others,
        "same side": other is side,
        "same subject": other.chain is not side.chain and other.chain[0].keys == side.chain[0].keys,
        "other row": is_apart and other.item == side.item,
        "other case": is_apart and _is_another_case(side, best),
        "substitution": not is_apart and best.kind in ("letter", "shift", "omission"),
    }


def _of_wording(side: Side, best: Variant, stretches: Sequence[Stretch]) -> Clues:
    """How much speaks for it as it is written."""
    found, at = Clues(), side.thread.index(side)
    for stretch in (s for s in stretches if s.start < best.at and s.end > best.at + len(best.old)):
        where = "before" if stretch.other in side.thread[: at + 1] else "after"
        name = f"written so {where if stretch.other.thread is side.thread else 'elsewhere'}"
        found[name] = max(found.get(name, 0), min(stretch.bits / best.bits, 1.5))
    return found


def _of_names(side: Side, best: Variant, sheet: Sheet) -> Clues:
    old, new = ([*filter(is_name, tokens)] for tokens in _exchanged(best))
    found, bound, is_long = Clues(), bound_in(side.tokens), len(sheet.sides) > _NOTE
    if best.old and best.new and is_name(best.old[0].base):
        found["a name"] = 1
        found["old name nowhere else"] = is_long and sheet.holders[best.old[0].key] == [side]
    if len(old) == 1:
        near = [*filter(side.is_near, sheet.holders[old[0]])]
        found["old letter not near"] = is_long and near == [side]
        found["old letter once"] = side.tokens.count(old[0]) == 1
        found["old letter bound"] = old[0] in bound
    if len(new) == 1:
        found["new letter in the side"] = new[0] in side.tokens
        found["new letter bound"] = new[0] in bound
    return found


def _is_another_case(side: Side, variant: Variant) -> bool:
    """Do the other sides of their chains differ in what is exchanged, or their first sides in one symbol?"""
    own, theirs = ({t for s in one.chain if s is not one for t in s.tokens} for one in (side, variant.other))
    old, new = _exchanged(variant)
    a, b = side.chain[0].keys, variant.other.chain[0].keys
    is_sibling = side.position and len(a) == len(b) and sum(x != y for x, y in zip(a, b, strict=True)) == 1
    return bool(old & (own - theirs) or new & (theirs - own) or is_sibling)


def _exchanged(variant: Variant) -> tuple[frozenset[str], frozenset[str]]:
    """The tokens that would go, and those that would come."""
    old, new = map(_tokens_in, (variant.old, variant.new))
    return frozenset(old - new), frozenset(new - old)


def _tokens_in(symbols: Sequence[Symbol]) -> Counter[str]:
    return Counter(token for s in symbols for token in (s.base, *s.marks, *s.lower, *s.upper))

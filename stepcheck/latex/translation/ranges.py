"""The index of a sum or a product, and the values that it takes."""

from collections.abc import Collection
from dataclasses import replace

import sympy as sp

from stepcheck.claims.understood import is_counter
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.indices import Span, keys_of, spelt
from stepcheck.latex.syntax.tree import Name, Node, alone, mentions
from stepcheck.latex.syntax.usage import arguments_after, index_of
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.symbols import symbol

PAIRED = frozenset("ijkl")
_WHOLE_SETS = {"Z": (-sp.oo, sp.oo), "Z+": (1, sp.oo)}


def range_of(big: Node, body: Node, context: Context) -> tuple[str, sp.Expr, sp.Expr, Node | None]:
    """The index, its first and last values, and any condition on it."""
    if found := _range_beside(big, context):
        return found
    big, condition = _without_condition(big)
    return *_range(big, body, context), condition


def compared_in(big: Node) -> tuple[Name, str, Name] | None:
    """The two letters and the sign of "j ≠ i" or "i < j", with nothing else at the sum."""
    lower = big.child("lower")
    chains = lower.children[0].children if lower and not big.child("upper") else ()
    if len(chains) != 1 or len(chains[0].children) != 3:
        return None
    a, sign, b = map(alone, chains[0].children)
    if isinstance(a, Name) and isinstance(b, Name) and sign.text in tuple("≠<>≤≥") and a.text != b.text:
        return a, sign.text, b
    return None


def _range_beside(big: Node, context: Context) -> tuple[str, sp.Expr, sp.Expr, Node | None] | None:
    """Inside a sum over i, the j of j ≠ i or j > i keeps within the range of i."""
    if (compared := compared_in(big)) is None:
        return None
    own, sign, other = compared
    if own.text in context.bound and other.text not in context.bound:
        own, sign, other = other, sign.translate(str.maketrans("<>≤≥", "><≥≤")), own
    outer = context.bound.get(other.text)
    if (
        outer is None
        or outer not in context.ends
        or own.text in context.scope.ranges
        or other.text not in PAIRED
    ):
        return None
    (first, last), words = context.ends[outer], f"{own.text} keeps within the range of {other.text}"
    context.assume(words, big.place)
    if sign == "≠":
        return own.text, first, last, big.children[1].children[0]
    context.warn("range", own.text, f"the range of this sum is not given in full, and {words}", big.place)
    step = int(sign in "<>")
    return (own.text, first, outer - step, None) if sign in "<≤" else (own.text, outer + step, last, None)


def _without_condition(big: Node) -> tuple[Node, Node | None]:
    """What stands under the sign after the range: the j ≠ i of "j = 1, j ≠ i", or of "j ≠ i" alone."""
    lower, index = big.child("lower"), index_of(big)
    if lower is None or index is None:
        return big, None
    whole = lower.children[0]
    first, *rest = whole.children
    if not rest and [part.text for part in first.children[1::2]] == ["≠"]:
        first, rest = replace(first, children=first.children[:1]), [first]
    chains = [chain for chain in rest if chain.kind == "chain"]
    if not chains or not all(len(chain.children) > 1 and mentions(chain, index.text) for chain in chains):
        return big, None
    own = replace(lower, children=(replace(whole, children=(first,)),))
    children = tuple(own if child is lower else child for child in big.children)
    return replace(big, children=children), replace(whole, children=tuple(rest))


def lower_chain(operator: Node) -> tuple[Node, ...]:
    lower = operator.child("lower")
    if lower is None:
        return ()
    chains = lower.children[0].children
    if len(chains) > 1:
        raise Unreadable("only one index, with no further condition, is read under a sign", lower.place)
    return chains[0].children


def _range(big: Node, body: Node, context: Context) -> tuple[str, sp.Expr, sp.Expr]:
    chain, upper, index = lower_chain(big), big.child("upper"), index_of(big)
    signs = [node.text for node in chain[1::2]]
    if upper and index is None and len(chain) == 1:
        return _missing_index(big, body, context), context.value(chain[0]), context.value(upper.children[0])
    if index is None:
        name = _missing_index(big, body, context) if not chain else ""
        return name, *_given_range(big, body, name, "", context)
    if upper and signs == ["="]:
        return index.text, context.value(chain[2]), context.value(upper.children[0])
    if upper and not signs:
        one, zero = f"{index.text} starts at 1", f"{index.text} starts at 0"
        first = sp.Integer(context.decide("bound", index.text, True, one, zero, big.place))
        return index.text, first, context.value(upper.children[0])
    if not upper and len(signs) == 1 and signs[0] in "≥>":
        return index.text, _end(chain[2], signs[0], 1, context), sp.oo
    if not upper and len(signs) == 2 and set(signs) <= set("≤<"):
        return index.text, _end(chain[0], signs[0], 1, context), _end(chain[4], signs[1], -1, context)
    if not upper and signs == ["="] and spelt(chain[2]) == "1":  # Only its end is left unsaid.
        signs = []
    if not upper and signs in (["="], ["∈"]) and (period := in_angles(chain[2])):
        last = context.value(period) - 1
        note_period(index.text, sp.S.Zero, last, big, context)
        return index.text, sp.S.Zero, last
    if upper or signs not in ([], ["∈"]):
        raise Unreadable("this range is not understood; write it as \\sum_{k=a}^{b}", big.place)
    if (
        not signs
        and index.text not in context.scope.ranges
        and _is_over_all_integers(big, body, index.text, context)
    ):
        return index.text, -sp.oo, sp.oo
    return index.text, *_given_range(big, body, index.text, spelt(chain[2]) if signs else "", context)


def in_angles(node: Node) -> Node | None:
    """The N of ⟨N⟩."""
    node = alone(node)
    return node.children[0] if node.text == "\\langle\\rangle" and len(node.children) == 1 else None


def note_period(name: str, first: sp.Expr, last: sp.Expr, sign: Node, context: Context) -> None:
    """Nothing says that an unknown function is periodic, so a failure refutes nothing."""
    words = f"one period of {name} runs from {first} to {last}"
    context.assume(words, sign.place)
    context.warn("range", name, f"any period may be meant, and {words}", sign.place)


def _is_over_all_integers(big: Node, body: Node, index: str, context: Context) -> bool:
    """A sum that sifts, shifts a signal as x[n − k] does, or transforms one. With N it may be one period."""
    terms = [node.children for node in body.walk() if node.kind == "term"]
    calls = [(items[i], b) for items in terms for i in range(len(items)) if (b := arguments_after(items, i))]
    calls = [(name, bracket) for name, bracket in calls if mentions(bracket, index)]
    is_shifted = any(b.text == "[]" and alone(b.children[0]).kind == "sum" for _, b in calls)
    is_shifted |= any(b.text == "[]" for _, b in calls) and any(mentions(body, v) for v in ("omega", "Omega"))
    is_sifted = any(name.text == "delta" for name, _ in calls)
    if big.children[0].text != "sum" or not (is_sifted or (is_shifted and not mentions(body, "N"))):
        return False
    words = f"{index} runs over all the integers"
    context.assume(words, big.place)
    if not is_sifted:
        context.warn("range", index, f"the range of this sum is not given, and {words}", big.place)
    return True


def _end(node: Node, sign: str, step: int, context: Context) -> sp.Expr:
    """The nearest whole index on the side that `step` points to."""
    value, is_strict = context.value(node), sign in "<>"
    counted = value.xreplace({n: sp.Dummy(integer=True) for n in value.free_symbols if is_counter(n)})
    if counted.is_integer or value.is_infinite:
        return value + step * is_strict
    if context.decide("bound", str(value), True, f"{value} is any real", f"{value} is whole", node.place):
        value = (sp.ceiling if (step > 0) != is_strict else sp.floor)(value)
    return value + step * is_strict


def _given_range(
    big: Node, body: Node, index: str, set_name: str, context: Context
) -> tuple[sp.Expr, sp.Expr]:
    ranges = context.scope.ranges
    ends = ranges.get(set_name) or _WHOLE_SETS.get(set_name) or ranges.get(index)
    if ends:
        return sp.S.One * ends[0], sp.S.One * ends[1]
    hint = f"% stepcheck: range {index or 'k'} = FIRST .. LAST"
    message = f"the range of this {big.children[0].text} is not given; add the hint `{hint}`"
    if not context.scope.has_open_ranges or set_name in ("N", "Q", "R", "C"):
        raise Unreadable(message, big.place)
    context.warn("range", set_name or index, message, big.place)
    span = Span((), region=set_name) if set_name else _span_of(keys_of(index, [body]), context)
    if span.last:
        name, less, _ = span.last.partition("-")
        last = sp.oo if name == "\\infty" else symbol(name, context) - len(less)
        context.assume(f"{index} runs from {span.first} to {last}", big.place)
        return sp.Integer(span.first), last
    name = span.region or span.keys[0]
    first, count = sp.Symbol(f"first_{name}", real=True), _count(name, big, context)
    if span.size:
        context.assume(f"{index} takes {span.size} values", big.place)
        count = symbol(span.size, context)
    return first, first + count - 1


def _count(name: str, written: Node, context: Context) -> sp.Expr:
    """Inside a sum over k, the sets C_k are not all of one size."""
    indices = (x for key, x in context.bound.items() if x in context.ends and mentions(written, key))
    is_member = "_" in name or not name.isidentifier()
    extra = sp.Add(*(sp.Mod(sp.floor(x), 3) for x in indices if is_member))
    return sp.Symbol(f"count_{name}", integer=True, positive=True) + extra


def set_size(bars: Node, context: Context) -> sp.Expr | None:
    """The |S| beside a sum over S."""
    name = spelt(bars.children[0])
    is_set = bars.text == "||" and any(span.region == name for span in context.own_usage.spans)
    return _count(name, bars, context) if is_set and name not in context.scope.ranges else None


def _span_of(keys: tuple[str, ...], context: Context) -> Span:
    """A sum with no range has that of the others over the same index or sequence, if they agree.

    Those of its own chain come first. Far from it, one letter alone is no evidence.
    """
    own, everywhere = context.own_usage, context.usage
    near, far = _linked(keys, own.spans), _linked(keys, everywhere.spans)
    shown = own.variables - own.indices
    beside = [span for span in everywhere.spans if near & {*span.keys}]
    choices = (
        [span for span in own.spans if near & {*span.keys} and not span.size],
        [span for span in beside if span.last.partition("-")[0] in shown],
        [span for span in beside if not span.size and (span.region or near & {*span.keys[1:]})],
        [span for span in own.spans if near & {*span.keys}],
        [span for span in everywhere.spans if span.size and far & {*span.keys}],
    )
    letter = min(key for key in far if ":" not in key)
    for spans in choices:
        found = {span._replace(keys=(letter,)) for span in spans if _is_usable(span, keys[0], context)}
        if len(found) == 1:
            return found.pop()
    return Span((letter,))


def _is_usable(span: Span, index: str, context: Context) -> bool:
    """Does it give a range that can be written here? The set N(i) may differ with each i."""
    size = span.last.partition("-")[0] or span.size or span.region
    varies = size in (index, *context.bound) or size.partition("_")[2] in context.usage.indices
    return size == "\\infty" or (size.isidentifier() and not varies and span.region not in ("N", "Z"))


def _linked(keys: Collection[str], spans: Collection[Span]) -> set[str]:
    """With the keys of each sum with no range that shares one of them, and so on."""
    found = set(keys)
    for span in spans:
        if not (span.last or span.region) and found & {*span.keys} and not found >= {*span.keys}:
            return _linked(found | {*span.keys}, spans)
    return found


def _missing_index(big: Node, body: Node, context: Context) -> str:
    candidates = [name for name in context.scope.ranges if mentions(body, name) and name not in context.bound]
    if not candidates and context.scope.has_open_ranges:
        usual = sorted(context.usage.indices - context.bound.keys())
        candidates = [name for name in usual if mentions(body, name) and not mentions(big, name)]
        if len(candidates) == 1:
            context.warn(
                "range", None, f"this names no index, and {candidates[0]} is taken for it", big.place
            )
    if len(candidates) != 1:
        hint = "% stepcheck: range INDEX = FIRST .. LAST"
        raise Unreadable(f"this {big.children[0].text} names no index; add the hint `{hint}`", big.place)
    return candidates[0]

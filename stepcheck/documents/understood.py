"""The conditions that a document's notation takes for granted. Each is shown with the verdict."""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import binders_in
from stepcheck.claims.understood import is_counter


def understood(sides: sp.Tuple, stated: Sequence[sp.Basic]) -> list[sp.Basic]:
    """What the author has `stated` of a name stands in place of these."""
    free = {symbol for symbol in sides.free_symbols if symbol.is_real}
    untyped = free - {c.args[0] for c in stated if isinstance(c, sp.Contains)}
    unsigned = free - {symbol for c in stated if not isinstance(c, sp.Contains) for symbol in c.free_symbols}
    sums = [binder for binder in binders_in(sides) if not binder.is_integral]
    counts = [
        (count, least) for count, least in _counts(sides) if count.free_symbols & free and not count.has(sp.I)
    ]
    places = sp.Tuple(*(count for count, _ in counts), *(end for b in sums for end in (b.low, b.high)))
    # The claim itself makes the number of terms whole.
    counters = set(filter(is_counter, places.free_symbols & untyped))
    found = [sp.Contains(n, sp.S.Integers) for n in sp.ordered(counters)]
    for count, least in counts:
        found += _whole(count, untyped - counters, free)
        if least is not None and count.free_symbols <= unsigned:
            found.append(count >= least)
        elif least is not None and not count.free_symbols <= free:
            found += [n >= 0 for n in sp.ordered(count.free_symbols & unsigned) if is_counter(n)]
    for index, length in _harmonics(sides):
        found += [sp.Contains(index, sp.S.Integers), index >= 0, index < length] * (index in unsigned)
    lengths = (binder.length for binder in sums if binder.is_finite)
    return found + [
        n >= 1 for n in lengths if n.free_symbols and n.free_symbols <= unsigned and not n.has(sp.floor, sp.I)
    ]


def _harmonics(sides: sp.Tuple) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """Where exp(2πj(k − l)n/N) is summed over N values of n, the free ones of k and l are among those."""
    is_divided = any(p.exp.is_negative and p.has(sp.exp, sp.sin) for p in sides.atoms(sp.Pow))
    for total in () if is_divided else sp.ordered(sides.atoms(sp.Sum)):
        n, low, high = total.limits[0]
        waves = (wave.exp for wave in total.function.atoms(sp.exp) if low == 0 and wave.has(n))
        turns = sp.expand(sp.Add(*waves) * (high + 1) / (2 * sp.pi * sp.I * n))
        is_plain = all(k.is_Symbol or (-k).is_Symbol for k in sp.Add.make_args(turns))
        if is_plain and (turns.is_Add or sides.has(sp.KroneckerDelta)):
            yield from ((index, high + 1) for index in sp.ordered(turns.free_symbols) if is_counter(index))


def _counts(sides: sp.Tuple) -> Iterator[tuple[sp.Expr, int | None]]:
    """The n of n!, of (−1)ⁿ, of x[n] and of an nth derivative, each with its least value."""
    for node in sp.preorder_traversal(sides):
        if isinstance(node, sp.factorial | sp.factorial2):
            yield node.args[0], -1 if isinstance(node, sp.factorial2) else 0
        elif isinstance(node, sp.binomial):
            yield node.args[1], 0
        elif isinstance(node, sp.Derivative):
            yield from ((order, 0) for _, order in node.variable_count)
        elif isinstance(node, sp.KroneckerDelta):
            yield from ((index, None) for index in node.args if index.is_Symbol)
        elif node.is_Pow and node.base == -1:
            yield node.exp, None
        elif isinstance(node, AppliedUndef) and node.func.__name__.endswith(("[]", "_")):
            yield node.args[0], None


def _whole(count: sp.Expr, others: set[sp.Symbol], free: set[sp.Symbol]) -> list[sp.Basic]:
    """Of the terms with letters that do not count, only the sum need be whole."""
    terms = sp.Add.make_args(sp.expand(count))
    rest = sp.Add(*(t for t in terms if t.free_symbols & others or (t.is_number and not t.is_integer)))
    if not rest.free_symbols:
        return []
    if rest.free_symbols <= free and all(rest.diff(symbol).is_Rational for symbol in rest.free_symbols):
        return [
            sp.Contains(-rest if rest.could_extract_minus_sign() else rest, sp.S.Integers, evaluate=False)
        ]
    return [sp.Contains(symbol, sp.S.Integers) for symbol in sp.ordered(rest.free_symbols & others)]

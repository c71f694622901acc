"""What O(…), o(…) and dots claim of an approximation's error, and the limit that they imply."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from stepcheck.claims.step import Remainder
from stepcheck.latex import Place, Unreadable
from stepcheck.latex.translation.remainders import REMAINDERS, BigO, Dots


class Split(NamedTuple):
    """`implied` is the size that must be small for the remainder to be less than the terms kept."""

    left: sp.Expr
    right: sp.Expr
    remainder: Remainder | None = None
    implied: tuple[sp.Expr, ...] = ()


def without_remainders(side: sp.Expr) -> sp.Expr:
    return side.xreplace(dict.fromkeys(side.atoms(*REMAINDERS), sp.S.Zero))


def split(left: sp.Expr, right: sp.Expr, is_equation: bool, place: Place) -> Split:
    """The exact side comes first. After ≈, a remainder on the left is what has been dropped."""
    if not right.has(*REMAINDERS):
        if not is_equation or not left.has(*REMAINDERS):
            return Split(without_remainders(left), right)
        left, right = right, left
    marks = list(sp.ordered(right.atoms(*REMAINDERS)))
    sizes = [
        _size(side, mark, place) for side in (right, left) for mark in sp.ordered(side.atoms(*REMAINDERS))
    ]
    sizes = list(dict.fromkeys(sizes))
    size = sizes[0] if len(sizes) == 1 else sp.Add(*map(abs, sizes))
    kept = without_remainders(right)
    if not size.free_symbols <= without_remainders(left).free_symbols | kept.free_symbols:
        raise Unreadable("the remainder has a variable that the rest of the relation lacks", place)
    remainder = Remainder("O" if sp.Tuple(left, right).has(BigO) else "o", size)
    implied = _implied(marks[0], sizes[0], kept) if len(marks) == 1 else ()
    return Split(without_remainders(left), kept, remainder, implied)


def _size(side: sp.Expr, mark: sp.Expr, place: Place) -> sp.Expr:
    """f·(1 + O(s)) is f + O(f·s)."""
    shift = sp.Dummy(real=True)
    moved = without_remainders(side.xreplace({mark: shift}))
    slope = moved.diff(shift).xreplace({shift: sp.S.Zero})
    is_enclosed = any(part.has(mark) for part in side.atoms(sp.Sum, sp.Product, sp.Integral, sp.Limit))
    if (
        is_enclosed
        or _is_in_exponent(mark, side)
        or slope == 0
        or sp.Tuple(slope, without_remainders(side)).has(sp.nan, sp.zoo, sp.Subs)
    ):
        raise Unreadable("a remainder is read only where it is a small change of a term or a factor", place)
    return (slope * mark.args[0]).as_coeff_Mul()[1]


def _is_in_exponent(mark: sp.Expr, side: sp.Expr) -> bool:
    return any(power.exp.has(mark) for power in side.atoms(sp.Pow, sp.exp))


def _implied(mark: sp.Expr, size: sp.Expr, kept: sp.Expr) -> tuple[sp.Expr, ...]:
    """x for 1 + x + O(x²), 1/n for n²/2 + O(n), and d/r for r + d + O(d²/r)."""
    bases = mark.args[0].as_powers_dict()
    centred = [base for base, power in bases.items() if base.is_Add and power.is_positive]
    if centred and len(mark.free_symbols) == 1:
        return tuple(centred) if len(centred) == 1 and centred[0].diff(*mark.free_symbols).is_number else ()
    if centred and not isinstance(mark, Dots):
        return ()
    terms = sp.Add.make_args(sp.expand_mul(kept)) if kept != 0 else ()
    ratios = [sp.powsimp(size.replace(sp.Abs, sp.Id) / term).as_powers_dict() for term in terms]
    exponents = {x: [ratio.get(x, sp.S.Zero) for ratio in ratios] for x in mark.free_symbols}
    if isinstance(mark, Dots) and len(terms) > 2:  # Only the series' own variable is small.
        exponents = {x: powers for x, powers in exponents.items() if not sp.Tuple(*centred).has(x)}
        exponents = {x: powers for x, powers in exponents.items() if len(set(powers)) > 2}
    signs = {x: sign for x, powers in exponents.items() if (sign := _direction(powers))}
    if len(mark.free_symbols) == 1 and (n := min(mark.free_symbols)).name in ("n", "N"):
        return (1 / n,) if signs.get(n, -1) < 0 else ()
    if len(signs) == 1:
        return tuple(x**sign for x, sign in signs.items())
    # Dots do not say which of the last term's letters is the small one.
    is_clear = sorted(signs.values()) == [-1, 1] or (len(signs) > 1 and not isinstance(mark, Dots))
    return (sp.Mul(*(x**sign for x, sign in signs.items())),) if is_clear else ()


def _direction(exponents: Sequence[sp.Expr]) -> int:
    """1 if no exponent is negative and some are positive, −1 the other way round, and otherwise 0."""
    signs = {sp.sign(exponent) for exponent in exponents} - {sp.S.Zero}
    return int(signs.pop()) if signs in ({sp.S.One}, {sp.S.NegativeOne}) else 0

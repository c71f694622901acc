"""From a ≪ b to the size that tends to 0, and the signs that go without saying."""

from collections.abc import Iterable, Sequence
from itertools import combinations

import sympy as sp

from stepcheck.latex import MuchLess


def size_of(limit: sp.Basic) -> sp.Expr:
    """x ≫ 0 and x ≪ −1 say that x is far from 0."""
    less, more = (side.replace(sp.Abs, sp.Id) if _is_real(side) else side for side in limit.args)
    if less.is_number and less.is_nonpositive:
        return 1 / more
    if more.is_number and more.is_nonpositive:
        return -1 / less
    return less / more


def within(limits: Sequence[sp.Basic], variables: set[sp.Symbol]) -> list[sp.Basic]:
    """Those in these variables alone. Failing that, r ≫ λ says of a relation with no λ that r is large."""
    if whole := [limit for limit in limits if limit.free_symbols <= variables]:
        return whole
    sizes = (size_of(limit) for limit in limits if not limit.has(sp.Add))
    parts = (size.as_independent(*variables, as_Add=False)[1] for size in sizes)
    return limits_for(part for part in parts if part.free_symbols and part.free_symbols <= variables)


def consistent(limits: Sequence[sp.Basic]) -> list[sp.Basic]:
    """None, if they send one variable or ratio to two places: then some belong to another relation."""
    for first, second in combinations(map(size_of, limits), 2):
        is_one_variable = (
            len((first * second).free_symbols) == 1 and first.free_symbols == second.free_symbols
        )
        if (first * second).is_number or (is_one_variable and _vanish_apart(first, second)):
            return []
    return list(limits)


def _vanish_apart(first: sp.Expr, second: sp.Expr) -> bool:
    """Of two sizes in one variable: does only one of them vanish at 0?"""
    at_zero = [size.subs(dict.fromkeys(size.free_symbols, 0)) == 0 for size in (first, second)]
    return at_zero[0] != at_zero[1]


def limits_for(sizes: Iterable[sp.Expr]) -> list[sp.Basic]:
    return [MuchLess(*size.as_numer_denom()) for size in sizes]


def signs_under(limits: Sequence[sp.Basic], stated: Sequence[sp.Basic]) -> list[sp.Basic]:
    """What is much greater than something else is positive, and so is each of its factors."""
    found = []
    for less, more in (limit.args for limit in limits):
        great = -less if more.is_number and more.is_nonpositive else more
        coefficient, rest = great.as_coeff_Mul()
        factors = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(rest)]
        free = [x for x in factors if x.is_Symbol and x.is_real and x not in signed(stated)]
        if coefficient > 0:
            found += [x > 0 for x in free]
        elif free == [rest]:
            found.append(rest < 0)
    return found


def signed(conditions: Iterable[sp.Basic]) -> set[sp.Symbol]:
    """The variables whose range is already restricted."""
    orders = (c for c in conditions if not isinstance(c, sp.Contains | sp.Ne))
    return {symbol for condition in orders for symbol in condition.free_symbols}


def _is_real(side: sp.Expr) -> bool:
    return not side.has(sp.I) and all(symbol.is_real for symbol in side.free_symbols)

"""Tells a neglected offset, as in M − 1 ≈ M + 1, from a series: nothing in it has been expanded."""

from collections import defaultdict

import sympy as sp

from stepcheck.judging.approximations.ladder import Ladder, quotient


def differ_by_offsets(ladder: Ladder) -> bool:
    """Are the sides one formula, once the lesser term is struck from each sum such as N + 1 or r − d?"""
    moving, known = set(ladder.approach.moves), ladder.last.point.numbers.keys()
    names: dict[sp.Expr, sp.Dummy] = defaultdict(sp.Dummy)

    def is_offset(expr: sp.Basic) -> bool:
        if not (expr.is_Add and len(expr.args) == 2 and expr.free_symbols <= known):
            return False
        moved = [term for term in expr.args if term.free_symbols & moving]
        return len(moved) == 1 and _is_product_of_powers(moved[0], moving)

    def greater(pair: sp.Expr) -> sp.Expr:
        ratio = quotient(ladder.of(pair.args[0]), ladder.of(pair.args[1]), ladder.last)
        if ratio is None:
            return pair
        number, rest = pair.args[0 if abs(ratio) > 1 else 1].as_coeff_Mul()
        # A name keeps the powers of 1 + x apart, and (N + 1)² from N² + 1.
        return number * (rest if all(f.is_Symbol for f in sp.Mul.make_args(rest)) else names[rest])

    def outline(side: sp.Expr) -> tuple[object, ...]:
        struck = {pair: greater(pair) for pair in side.atoms(sp.Add) if is_offset(pair)}
        return bool(side.is_rational_function(*moving)), *(p.xreplace(struck) for p in sp.fraction(side))

    return outline(ladder.gauge.claim.lhs) == outline(ladder.rhs)


def _is_product_of_powers(term: sp.Expr, symbols: set[sp.Symbol]) -> bool:
    powers = (f.as_base_exp() for f in sp.Mul.make_args(term) if f.free_symbols & symbols)
    return all(base.is_Symbol and exponent.is_Integer for base, exponent in powers)

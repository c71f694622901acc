"""Reduces an identity of matrices to identities of numbers, by words or by entries."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import product

import sympy as sp

from stepcheck.claims.claim import Claim
from stepcheck.claims.declarations import Scope
from stepcheck.claims.matrices import nodes as n
from stepcheck.claims.matrices.names import MatrixName
from stepcheck.claims.matrices.shapes import shape_of
from stepcheck.errors import InputError, ProofError
from stepcheck.functions import calls_in
from stepcheck.proofs.facts import Facts
from stepcheck.proofs.linear import vanishes
from stepcheck.proofs.matrices import entries
from stepcheck.proofs.matrices.algebra import Algebra, with_common_indices
from stepcheck.proofs.matrices.words import Polynomial, added, scaled

#: Proves an identity of numbers, and gives its rules and the theorems that they trust.
Prover = Callable[[Claim], tuple[Iterable[str], Iterable[str]]]
_MOST_CLEARINGS = 3


def by_words(claim: Claim) -> list[str]:
    """The rules that were used. Raises ProofError."""
    *written, rules = _sides(claim)
    left, right = sides = with_common_indices(_without_roots(sp.Tuple(*written)))
    facts = Facts(claim)
    # What holds wherever a free variable is not 0 holds there too, if both sides are continuous.
    has_jumps = sides.has(sp.Piecewise, n.Rank, n.Pseudoinverse) or calls_in(
        sides, lambda f: f.jumps or f.cuts and f.head is not sp.log
    )
    has_roots = any(not p.exp.is_integer for p in sides.atoms(sp.Pow))
    divisors = set() if has_jumps or has_roots else facts.continuous_variables()
    algebra = Algebra(divisors, {inverse.args[0] for inverse in sides.atoms(n.Inverse)})

    def is_zero(polynomial: Polynomial, depth: int) -> bool:
        left_over = {word: c for word, c in polynomial.items() if not vanishes(c, facts)}
        return not left_over or (depth > 0 and any(is_zero(p, depth - 1) for p in algebra.cleared(left_over)))

    for side in (left, right):  # So that the rule of each inverse is known before any word is reduced.
        algebra.matrix(side)
    difference = added([algebra.matrix(left), scaled(algebra.matrix(right), sp.S.NegativeOne)])
    if not is_zero(algebra.times(difference), _MOST_CLEARINGS):
        raise ProofError("no proof was found")
    return [*rules, *algebra.used, "noncommutative algebra"]


def by_entries(claim: Claim, prove: Prover) -> tuple[list[str], list[str]]:
    left, right, rules = _sides(claim)
    conditions, places = list(claim.conditions), []
    for size, name in zip(
        shape_of(left - right if left != right else left), ("#row", "#column"), strict=True
    ):
        if size.is_Integer and size <= entries.LARGEST_WRITTEN_OUT:
            places.append([sp.Integer(k + 1) for k in range(size)])
        else:
            places.append([index := sp.Symbol(name, integer=True, positive=True)])
            conditions.append(index <= size)
    rules, trusts = [*rules, "entry by entry"], list[str]()
    for i, j in product(*places):
        lhs, rhs = (entries.entry(side, i, j) for side in (left, right))
        if sp.Tuple(lhs, rhs).has(sp.nan, sp.zoo):
            raise ProofError("no proof was found")
        step = replace(claim.step, lhs=lhs, rhs=rhs, scope=Scope(), assume=conditions, given={}, regime=())
        try:
            own, trusted = prove(Claim(step))
        except InputError:
            raise ProofError("no proof was found") from None
        rules, trusts = [*rules, *own], [*trusts, *trusted]
    return list(dict.fromkeys(rules)), list(dict.fromkeys(trusts))


def _without_roots(sides: sp.Tuple) -> sp.Tuple:
    """A positive definite matrix is the square of another, which is its root."""
    new: dict[sp.Basic, sp.Basic] = {}
    for root in (p for p in sides.atoms(sp.Pow) if p.exp.is_Rational and p.exp.q == 2):
        x = root.base.args[0] if isinstance(root.base, n.Inverse) else root.base
        if isinstance(x, MatrixName) and "positive definite" in x.properties:
            own = MatrixName(f"√{x.name}", x.rows, x.columns, x.properties)
            new |= {x: own**2, root: n.power(own, 2 * root.exp * (1 if x == root.base else -1))}
    return sides.xreplace(new)


def _sides(claim: Claim) -> tuple[sp.Expr, sp.Expr, list[str]]:
    """A gradient is equal to what gives the same change in every real direction."""
    sides = [side.args[0] if isinstance(side, n.Whole) else side for side in (claim.lhs, claim.rhs)]
    for side, other in (sides, sides[::-1]):
        if isinstance(side, n.Transposed):
            side, other = side.args[0], n.Transposed(other)
        if isinstance(side, n.Slopes) and not other.has(n.Slopes):
            (direction,), change = side.args[0].args
            assert isinstance(direction, MatrixName)
            if not n.is_matrix(change):
                return change, n.Trace(n.Transposed(direction) * other), ["differentials"]
            is_row = n.form(change)[0]
            return change, n.Transposed(direction) * other if is_row else other * direction, ["differentials"]
    return sides[0], sides[1], []
